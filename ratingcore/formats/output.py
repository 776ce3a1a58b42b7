"""Writing files: whole or not at all, and never over an input."""

import os
from collections.abc import Collection
from pathlib import Path

from ratingcore.model.errors import InputError


def write_atomically(path: Path, data: bytes, inputs: Collection[Path] = ()) -> None:
    draft = None
    try:
        if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
            raise InputError(f"{path}: this is an input file; choose another name for the output")
        if path.is_char_device() or path.is_fifo():
            path.write_bytes(data)
            return
        target = path.resolve()
        draft = target.with_name(f".{target.name}.{os.urandom(4).hex()}.part")
        with draft.open("xb") as file:
            file.write(data)
            os.fsync(file.fileno())
        if target.is_file():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written: {error.strerror}; check that its folder exists "
            "and that no other program has it open"
        ) from None
    finally:
        if draft is not None and draft.exists():
            draft.unlink()


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be made a folder: {error.strerror}") from None
