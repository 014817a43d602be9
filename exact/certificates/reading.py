"""Running the stand-alone checker from inside the package."""

import os
from dataclasses import dataclass

from exact.certificates.checker import FalseError, MalformedError, check, read
from exact.display import Record
from exact.errors import InputError
from exact.files import PathLike


@dataclass(frozen=True)
class Recheck(Record):
    """True if the certificate is. `message` says what was confirmed, or the first thing wrong.

    >>> exact.certify("l3.json", model="L3")
    >>> bool(exact.recheck("l3.json"))
    True
    """

    confirmed: bool
    message: str

    def __bool__(self) -> bool:
        return self.confirmed


def recheck(path: PathLike) -> Recheck:
    """Check a certificate. One that is malformed or oversized raises `InputError`.

    >>> exact.certify("l3.json", model="L3")
    >>> exact.recheck("l3.json").confirmed
    True
    """
    name = os.fspath(path)
    try:
        # The checker reads the file itself, so that it gives the same verdict when run alone.
        return Recheck(True, check(read(name)))
    except FalseError as error:
        return Recheck(False, f"False: {error}")
    except MalformedError as error:
        raise InputError(f"{name}: {error}") from None
