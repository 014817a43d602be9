"""A sweep's file: a header line, then a line for each finished point (docs/how-to/sweeps.md).

Lines are only ever appended, each on disk before the next begins, so the worst that a crash can
leave is a torn last line. The file can outgrow memory, and is read a line at a time.
"""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from exact.display import Json
from exact.errors import InputError, quoted
from exact.files import PathLike, is_stream, read_line, reporting, unicode_form

FORMAT, FORMAT_VERSION = "exact-sweep", 1
_MAX_HEADER_BYTES = 50_000_000
_RECORD_START = b'{"point":'


def read_sweep(path: PathLike) -> Iterator[Json]:
    """Yield the finished points of a sweep's file. The sweep may still be running.

    Each has "point", "parameters", and the keys of `exact census --json`, or in a sweep of one
    population those of `exact solve --json` or `exact finite --json`.

    >>> _ = exact.sweep("grid.jsonl", model="L3", eps=[0.01, 0.02])
    >>> [point["parameters"]["ei"] for point in exact.read_sweep("grid.jsonl")]
    ['1/100', '1/50']
    """
    with reporting("read", path), Path(path).open("rb") as file:
        journal = Journal(file, path)
        yield from journal.records(journal.header())


def encode(document: Json) -> bytes:
    return json.dumps(document, separators=(",", ":")).encode() + b"\n"


class Journal:
    """A sweep's open file."""

    def __init__(self, file: BinaryIO, path: PathLike) -> None:
        self._file, self._name = file, os.fspath(path)
        self._encoding = "utf-8"

    def header(self) -> Json:
        """Return the header, and learn the encoding, which an editor may have changed."""
        self._file.seek(0)
        self._encoding = unicode_form(self._file.read(100))
        self._file.seek(0)
        header = self._decode(read_line(self._file, self._encoding, _MAX_HEADER_BYTES))
        if header.get("format") != FORMAT:
            raise InputError(f"{self._name} is not a sweep's file, which is JSON Lines")
        if (version := header.get("version")) != FORMAT_VERSION:
            raise InputError(
                f"{self._name} has format version {quoted(version)}; "
                f"this release reads {FORMAT_VERSION}"
            )
        if not isinstance(header.get("points"), int):
            raise self._damaged(1)
        return header

    def records(self, header: Json) -> Iterator[Json]:
        """Yield what follows the header. The position is left at the end, or at a torn line."""
        seen = set()
        lines = iter(lambda: read_line(self._file, self._encoding, sys.maxsize), b"")
        for number, line in enumerate(lines, 2):
            record = self._decode(line)
            point = record.get("point")
            if isinstance(point, int) and 0 <= point < header["points"] and point not in seen:
                seen.add(point)
                yield record
            elif not record and _is_torn(line, _RECORD_START, self._encoding):
                self._file.seek(-len(line), os.SEEK_CUR)
                return
            elif line.decode(self._encoding, errors="replace").strip():
                raise self._damaged(number)

    def resume(self, settings: Json) -> set[int]:
        """Return the points already done. Nothing is written until the whole file is accepted."""
        header = {"format": FORMAT, "version": FORMAT_VERSION, **settings}
        first_line = encode(header)
        self._file.seek(0)
        start = self._file.read(len(first_line) + 1)
        if len(start) <= len(first_line) and _is_torn(start, first_line, self._encoding):
            self._file.truncate(0)
            self.append(first_line)
            return set()
        found = self.header()
        for key, value in header.items():
            if found.get(key) != value:
                raise InputError(
                    f"{self._name} holds another sweep, whose {key!r} differs; "
                    "repeat its options or choose another file"
                )
        done = {record["point"] for record in self.records(found)}
        self._file.truncate()
        line_end = "\n".encode(self._encoding)
        self._file.seek(-len(line_end), os.SEEK_END)
        if self._file.read() != line_end:
            self.append(b"\n")
        return done

    def append(self, line: bytes) -> None:
        with reporting("write", self._name):
            self._file.write(line.decode().encode(self._encoding))
            self._file.flush()
            os.fsync(self._file.fileno())

    def _decode(self, line: bytes) -> Json:
        """Return the object on a line, or an empty one."""
        try:
            document = json.loads(line.decode(self._encoding).lstrip("\ufeff"))
        except (ValueError, RecursionError):
            return {}
        return document if isinstance(document, dict) else {}

    def _damaged(self, number: int) -> InputError:
        return InputError(f"line {number} of {self._name} is damaged or repeats a point")


@contextmanager
def writing(path: PathLike) -> Iterator[Journal]:
    """Open the file for this process alone. The lock is freed however the process ends."""
    with reporting("write", path):
        if is_stream(path):
            raise InputError(f"{os.fspath(path)} is not a regular file, which a sweep needs")
        with Path(path).open("a+b") as file:
            try:
                _lock(file)
            except (BlockingIOError, PermissionError):
                raise InputError(f"another sweep is writing {os.fspath(path)}") from None
            yield Journal(file, path)


def _lock(file: BinaryIO) -> None:
    if sys.platform == "win32":
        import msvcrt

        file.seek(2**40)  # Windows bars readers from a locked byte, so take one past the end.
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _is_torn(line: bytes, start: bytes, encoding: str) -> bool:
    """Return whether a line was cut short. After a power cut, its lost part can read as zeros."""
    start = start.decode().encode(encoding)
    ended = line.endswith("\n".encode(encoding))
    return not ended and start.startswith(line[: len(start)].rstrip(b"\0"))
