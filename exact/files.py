"""Reading users' files as they are really saved, and writing ours whole or not at all."""

import codecs
import os
import re
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from exact.errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


@contextmanager
def reporting(action: str, path: PathLike) -> Iterator[None]:
    """Turn the system's refusal into one line."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot {action} {os.fspath(path)}: {error.strerror or error}") from None


def read_text(path: PathLike, max_bytes: int) -> str:
    """The file's text, with any byte-order mark removed and every line end made `\\n`."""
    with reporting("read", path), Path(path).open("rb") as file:
        data = file.read(max_bytes + 1)
    if len(data) > max_bytes:
        raise InputError(f"{os.fspath(path)} is larger than the limit of {max_bytes:,} bytes")
    try:
        text = _decode(data)
    except UnicodeDecodeError as error:
        raise InputError(f"{os.fspath(path)} is not valid {error.encoding} text") from None
    if "\0" in text:
        raise InputError(f"{os.fspath(path)} is not a text file")
    return re.sub("\r\r?\n|\r", "\n", text.lstrip("\ufeff"))


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    # Without a mark, UTF-16 shows in the zero half of each ASCII character.
    for zeros, encoding in ((data[1::2], "utf-16-le"), (data[::2], "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros):
            return data.decode(encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Code pages agree on ASCII, which is all that carries meaning in our formats.
        return data.decode("cp1252", errors="replace")


def write_whole(path: PathLike, content: str | bytes) -> None:
    """Write beside the target and rename, so that a reader never sees half a file."""
    data = content.encode() if isinstance(content, str) else content
    with reporting("write", path):
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)  # A device or a pipe must not be replaced.
            return
        target = Path(os.path.realpath(path))  # Nor must a link.
        draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
        try:
            with draft.open("wb") as file:
                if target.exists():
                    shutil.copymode(target, draft)
                file.write(data)
                file.flush()
                os.fsync(file.fileno())  # Or a power cut could keep the name and lose the data.
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
