"""Writing files: whole or not at all, and never over an input."""

import os
import shutil
from collections.abc import Collection, Iterable
from itertools import count
from pathlib import Path

from ratingcore.model.errors import InputError


def write_atomically(
    path: Path, parts: Iterable[bytes], inputs: Collection[Path] = (), *, keep_old: bool = False
) -> Path | None:
    """With `keep_old`, a different file in the way is copied aside, and its new name returned."""
    draft = kept = None
    try:
        if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
            raise InputError(f"{path}: this is an input file; choose another name for the output")
        if path.is_char_device() or path.is_fifo():
            with path.open("wb") as device:
                device.writelines(parts)
            return None
        target = path.resolve()
        draft = target.with_name(f".{target.name}.{os.urandom(4).hex()}.part")
        with draft.open("xb") as file:
            file.writelines(parts)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            draft.chmod(target.stat().st_mode)
            if keep_old and target.read_bytes() not in (b"", draft.read_bytes()):
                names = (path.with_name(f"{path.name}.{number}.bak") for number in count(1))
                kept = next(name for name in names if not name.exists())
                shutil.copy2(target, kept)
        draft.replace(target)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written: {error.strerror}; check that its folder exists "
            "and that no other program has it open"
        ) from None
    finally:
        if draft is not None and draft.exists():
            draft.unlink()
    return kept


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be made a folder: {error.strerror}") from None
