"""The whole verification as a short article (docs/latex.md)."""

from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path

import exact
from exact.claims.claim import Claim
from exact.claims.sources import claim_groups
from exact.errors import InputError
from exact.files import PathLike, reporting, write_whole
from exact.parallel import Progress
from exact.render.latex.document import PACKAGES, check_title, standalone
from exact.render.latex.pdf import write_pdf
from exact.render.report import figures as illustrations
from exact.render.report import limits, table_one, verdicts

__all__ = ["report"]

_PAPER_TITLE = "An exact check of “Indirect reciprocity with trinary reputations”"
_PAPER = (
    "This report checks the statements of S.~Tanabe, H.~Suzuki and N.~Masuda, ``Indirect "
    "reciprocity with trinary reputations'' (2013), as they stand in the authors' manuscript."
)
_METHOD = (
    r"Version {} of the program \texttt{{exact}} decided each claim in exact or rigorous interval "
    "arithmetic. A printed decimal counts as proved if the exact value rounds to it."
)


def report(
    directory: PathLike,
    groups: str | Iterable[str] = (),
    *,
    source: PathLike | None = None,
    claims: Iterable[Claim] | None = None,
    title: str | None = None,
    figures: bool = True,
    pdf: bool = False,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> list[Path]:
    """Write `report.tex` and its figures into `directory`, and return the files written.

    `groups` and `source` choose the claims as in `verify`; or pass its result as `claims`.
    Table 1, the limits and the figures belong to the paper, and are left out for other claims.
    """
    check_title(title)
    if claims is not None and (groups or source is not None):
        raise InputError("groups and source do not apply to claims that are already decided")
    folder = Path(directory)
    if folder.exists() and not folder.is_dir():
        raise InputError(f"cannot write into {folder}: it is not a directory")
    if claims is None:
        claims = exact.verify(groups, source=source, jobs=jobs, progress=progress)
    decided = list(claims)
    if not decided:
        raise InputError("there is no claim to report")
    of_paper = source is None and _are_of_the_paper(decided)
    with reporting("write into", folder):
        folder.mkdir(parents=True, exist_ok=True)
    drawn = illustrations.draw(folder, jobs, progress) if figures and of_paper else []
    text = standalone(
        title or (_PAPER_TITLE if of_paper else "An exact check of claims"),
        _body(decided, of_paper, drawn),
        packages=f"{PACKAGES},float,graphicx",
        text_width="16.5cm",
    )
    tex = folder / "report.tex"
    write_whole(tex, text)
    if not pdf:
        return [tex, *drawn]
    return [tex, *drawn, write_pdf(tex, text, {path.name: path.read_bytes() for path in drawn})]


def _are_of_the_paper(claims: Sequence[Claim]) -> bool:
    with claim_groups(None) as groups:
        return {claim.group for claim in claims} <= {group.id for group in groups}


def _body(claims: Sequence[Claim], of_paper: bool, drawn: Sequence[Path]) -> str:
    findings = verdicts.findings_of(claims)
    opening = [_PAPER] * of_paper + [_METHOD.format(version("exact-reciprocity"))]
    rows = table_one.rows_of(claims) if of_paper else []
    sections = [
        verdicts.MACROS,
        verdicts.findings_section(" ".join(opening), claims, findings),
        table_one.section(rows),
        limits.section(claims, rows) if of_paper else "",
        illustrations.section(drawn),
        verdicts.claims_sections(claims, findings),
    ]
    return "\n\n".join(filter(None, sections))
