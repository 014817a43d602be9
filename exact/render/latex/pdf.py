"""Running pdflatex, in a directory of its own and without shell escape."""

import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from exact.errors import InputError
from exact.files import write_whole

_OPTIONS = ("-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error")
_MOST_RUNS = 4


class Typeset(NamedTuple):
    pdf: bytes
    log: str


def pdflatex() -> str:
    program = shutil.which("pdflatex")
    if program is None:
        raise InputError(
            "a PDF needs pdflatex: install texlive-latex-recommended (Debian, Ubuntu), "
            "MacTeX (macOS) or MiKTeX (Windows)"
        )
    return program


def typeset(source: str, files: Mapping[str, bytes] | None = None) -> Typeset:
    """Return what pdflatex makes of a source. `files` are those that it reads, by name."""
    program = pdflatex()
    with tempfile.TemporaryDirectory() as directory:
        for name, content in {**(files or {}), "document.tex": source.encode()}.items():
            Path(directory, name).write_bytes(content)
        for _ in range(_MOST_RUNS):
            run = subprocess.run(
                [program, *_OPTIONS, "document.tex"],
                cwd=directory,
                stdin=subprocess.DEVNULL,
                capture_output=True,
            )
            log = run.stdout.decode(errors="replace")
            if run.returncode:
                errors = (line[2:] for line in log.splitlines() if line.startswith("! "))
                raise InputError(f"pdflatex failed: {next(errors, f'status {run.returncode}')}")
            if "Rerun" not in log:
                break
        return Typeset(Path(directory, "document.pdf").read_bytes(), log)


def write_pdf(tex: Path, source: str, files: Mapping[str, bytes] | None = None) -> Path:
    """Write the PDF beside `tex`, which holds the source already."""
    try:
        content = typeset(source, files).pdf
    except InputError as error:
        raise InputError(f"wrote {tex}, but {error}") from None
    write_whole(tex.with_suffix(".pdf"), content)
    return tex.with_suffix(".pdf")
