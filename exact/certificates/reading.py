"""Running the stand-alone checker from inside the package."""

import io
import os
import zipfile
from dataclasses import dataclass
from pathlib import Path

from exact.certificates.checker import FalseError, MalformedError, check, read
from exact.display import Result
from exact.errors import InputError
from exact.files import PathLike, write_whole


@dataclass(frozen=True)
class Recheck(Result):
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


# The checker as one file, for a referee who installs nothing.


def write_checker(path: PathLike) -> None:
    """Write the checker's source as one zip archive, which runs as `python checker.pyz FILE`.

    >>> from pathlib import Path
    >>> exact.write_checker("checker.pyz")
    >>> Path("checker.pyz").exists()
    True
    """
    here, data = Path(__file__).parent, io.BytesIO()
    sources = {"__main__.py": here / "checker.py"} | {
        source.relative_to(here).as_posix(): source
        for source in sorted((here / "standalone").rglob("*.py"))
    }
    with zipfile.ZipFile(data, "w") as archive:
        for name, source in sources.items():
            # With no date and no compression, the same source always gives the same bytes.
            archive.writestr(zipfile.ZipInfo(name), source.read_bytes())
    write_whole(path, data.getvalue())
