"""XML without entities, and within the limits."""

import io
import re
from pathlib import Path
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException, ElementTree

from ratingcore.io import limits
from ratingcore.io.files import Files
from ratingcore.model.errors import InputError


def read_xml(files: Files, path: Path) -> Element:
    data = files.read_bytes(path, limits.XML_BYTES)
    named = re.match(rb"""\s*<\?xml[^>]*encoding=["'](?![uU][tT][fF])([\w.-]+)""", data)
    text = files.decode(path, data, named[1].decode() if named else None).lstrip()
    if text.count("<") - text.count("</") > limits.XML_ELEMENTS:
        raise InputError(f"{path}: over the limit of {limits.XML_ELEMENTS} elements")
    depth = 0
    try:
        for event, element in ElementTree.iterparse(io.StringIO(text), ("start", "end")):
            depth += 1 if event == "start" else -1
            if depth > limits.NESTING:
                raise InputError(f"{path}: nested deeper than the limit of {limits.NESTING}")
            root: Element = element
    except DefusedXmlException:
        raise InputError(f"{path}: XML entities are refused; export the file again") from None
    except ElementTree.ParseError as error:
        raise InputError(f"{path}: damaged XML: {error}; export the file again") from None
    return root
