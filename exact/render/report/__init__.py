"""The whole verification as a short article (docs/how-to/latex.md)."""

import os
import re
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

import exact
from exact.claims.claim import Claim, Claims
from exact.claims.findings import findings
from exact.claims.runner import FIRST, Paper
from exact.errors import InputError
from exact.files import PathLike, is_standard_output, reporting, write_whole
from exact.parallel import Progress, counted
from exact.render.latex.document import PACKAGES, check_title, standalone, wrapped
from exact.render.latex.escaping import escape
from exact.render.latex.pdf import pdflatex, typeset, write_pdf
from exact.render.report.sections import (
    MACROS,
    evidence_section,
    summary_section,
    unchecked_section,
    verdict_sections,
)
from exact.render.text.claims import by_paper

__all__ = ["report"]

_PAPER = (
    "This report checks the statements of {citation}. {basis} "
    "The wording of each statement is ours; “printed” marks what the paper prints."
)
_TWO_TO_A_PAGE = r"width=\linewidth,height=0.4\textheight,keepaspectratio"
_METHOD = (
    r"Version {} of the program \texttt{{exact}} proves or refutes a claim in exact or rigorous "
    "interval arithmetic. A printed decimal counts as proved if the exact value rounds to it."
)


def report(
    directory: PathLike,
    groups: str | Iterable[str] = (),
    *,
    paper: str | None = None,
    source: PathLike | None = None,
    claims: Iterable[Claim] | None = None,
    title: str | None = None,
    figures: bool = True,
    pdf: bool = False,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> list[Path]:
    """Write the report, and return the files written.

    `directory` is a folder for `report.tex` and its figures, or else names a `.tex` or `.pdf` file.

    `groups`, `paper` and `source` choose the claims as in `verify`; or pass its result as `claims`.
    A paper may add sections and figures of its own.

    >>> from fractions import Fraction
    >>> slip = exact.Claim.about_value("A third", "0.34", Fraction(1, 3))
    >>> [path.name for path in exact.report("notes", claims=[slip], figures=False)]
    ['report.tex']
    """
    check_title(title)
    if claims is not None and (groups or paper is not None or source is not None):
        raise InputError("groups, paper and source do not apply to claims that are already decided")
    target, figure_prefix = _target(directory)
    only_pdf = target.suffix.lower() == ".pdf"
    if only_pdf:
        pdflatex()  # Without it there would be nothing to show for the wait.
    if claims is None:
        claims = exact.verify(groups, paper=paper, source=source, jobs=jobs, progress=progress)
    if isinstance(claims, Claims):
        claims.protect(target)
    parts = by_paper(claims)
    if not parts:
        raise InputError("there is no claim to report")
    is_unnamed = source is None and not isinstance(claims, Claims) and list(parts) == [None]
    if is_unnamed and _have_the_first_papers_ids(parts[None]):
        parts = {FIRST: parts[None]}
    with reporting("write into", target.parent):
        target.parent.mkdir(parents=True, exist_ok=True)
    body, files = _body(parts, figure_prefix if figures else None, jobs, progress)
    if isinstance(claims, Claims) and claims.unchecked:
        body += "\n\n" + unchecked_section(claims.unchecked)
    text = standalone(
        title or f"An exact check of {_subject(list(parts))}",
        body,
        packages=f"{PACKAGES},float,graphicx",
        text_width="16.5cm",
    )
    if only_pdf:
        write_whole(target, typeset(text, files).pdf)
        return [target]
    for name, content in files.items():
        write_whole(target.with_name(name), content)
    write_whole(target, text)
    written = [target, *map(target.with_name, files)]
    return [*written, write_pdf(target, text, files)] if pdf else written


def _target(output: PathLike) -> tuple[Path, str]:
    """Return the file to write, and how the names of its figures begin."""
    if is_standard_output(output):
        raise InputError("a report cannot go to standard output; name a .pdf, a .tex or a folder")
    path = Path(output)
    is_folder = path.is_dir() or os.fspath(output).endswith(("/", os.sep))
    if not is_folder and path.suffix.lower() in (".pdf", ".tex"):
        # The figures join files that are not ours, and TeX must be able to read their names.
        return path, re.sub("[^A-Za-z0-9]+", "-", f"{path.stem}-figure-").lstrip("-")
    if path.exists() and not path.is_dir():
        raise InputError(f"cannot write into {path}: it is not a directory, a .tex or a .pdf file")
    return path / "report.tex", ""


def _have_the_first_papers_ids(claims: Sequence[Claim]) -> bool:
    """Return whether claims that name no paper, as if rebuilt from JSON, are the first one's."""
    return {claim.group for claim in claims} <= {group.id for group in Paper.named(FIRST).groups()}


def _subject(papers: Sequence[str | None]) -> str:
    if None in papers:
        return "claims"
    if len(papers) > 1:
        return f"{len(papers)} papers on indirect reciprocity"
    return f"“{Paper.named(str(papers[0])).citation.partition('), ')[2]}”"


def _body(
    parts: Mapping[str | None, Sequence[Claim]],
    figure_prefix: str | None,
    jobs: int | None,
    progress: Progress | None,
) -> tuple[str, dict[str, bytes]]:
    """Return the report's text, and the files of its figures unless there is no prefix for them."""
    files: dict[str, bytes] = {}
    blocks = [MACROS]
    for name, own in parts.items():
        subject = Paper.named(name) if name else None
        if len(parts) > 1:
            heading = escape(subject.citation if subject else "Other claims")
            blocks += [r"\clearpage"] if blocks[1:] else []
            blocks.append(rf"\section*{{\raggedright {heading}}}")
        middle = []
        if subject and (hook := subject.report()):
            middle = hook.sections(own, escape)
            if figure_prefix is not None and hook.FIGURES:
                prefix = figure_prefix if name == FIRST else f"{figure_prefix}{name}-"
                section, drawn = _figures(hook.FIGURES, prefix, jobs, progress)
                middle, files = [*middle, section], files | drawn
        blocks += _sections(subject, own, middle)
    return "\n\n".join(filter(None, blocks)), files


def _sections(paper: Paper | None, claims: Sequence[Claim], middle: Sequence[str]) -> list[str]:
    found = findings(claims)
    opening = [escape(_PAPER.format(**vars(paper)))] if paper else []
    opening.append(_METHOD.format(version("exact-reciprocity")))
    summary = summary_section(" ".join(opening), claims, found)
    return [summary, evidence_section(found), *middle, verdict_sections(claims, found)]


def _figures(
    figures: Mapping[str, tuple[str, Mapping[str, Any]]],
    prefix: str,
    jobs: int | None,
    progress: Progress | None,
) -> tuple[str, dict[str, bytes]]:
    """Return the section with a paper's figures, and the PDF of each by the name of its file."""
    blocks = [
        r"\clearpage\section{Figures}",
        "The figures are drawn from exact values, which become floats only as coordinates.",
    ]
    files = {}
    with tempfile.TemporaryDirectory() as folder:
        for kind, (caption, options) in counted(figures.items(), len(figures), progress):
            path = Path(folder, f"{prefix}{kind}.pdf")
            exact.plot(kind, path, jobs=jobs, **options)
            files[path.name] = path.read_bytes()
            lines = (
                r"\begin{figure}[H]\centering",
                rf"\includegraphics[{_TWO_TO_A_PAGE}]{{{path.name}}}",
                wrapped(rf"\caption{{{caption}}}"),
                r"\end{figure}",
            )
            blocks.append("\n".join(lines))
    return "\n\n".join(blocks), files
