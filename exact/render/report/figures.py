"""The figures of the report."""

import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import exact
from exact.parallel import Progress, counted
from exact.render.latex.document import wrapped


class _ReportFigure(NamedTuple):
    caption: str
    options: dict[str, Any]


_ERRORS = r"$\epsilon_\mathrm{i} = \epsilon_\mathrm{a}"
_TWO_TO_A_PAGE = r"width=\linewidth,height=0.4\textheight,keepaspectratio"
_FIGURES = {
    "map": _ReportFigure(
        "The cooperative stable populations under each norm, and the $b/c$ at which each is "
        f"stable, for {_ERRORS} = 1/50$. Compare the paper's Figure 3(A).",
        {},
    ),
    "shares": _ReportFigure(
        f"The share of gDisc and the cooperation in the stable population, for {_ERRORS} = 1/50$. "
        "Compare the paper's Figures 3(B) and 3(C).",
        {},
    ),
    "phase": _ReportFigure(
        rf"Which population is stable under image scoring, by $b/c$ and {_ERRORS} = \epsilon$, "
        "for the three dynamics. Compare the paper's Figure 4.",
        {},
    ),
    "cooperation": _ReportFigure(
        rf"Cooperation in the populations of Table 1 against {_ERRORS} = \epsilon$. "
        "Compare the paper's Figure 5.",
        {},
    ),
    "fixed-points": _ReportFigure(
        r"With unequal errors the equilibrium need not be unique: $x = f(x)$ for gDisc under image "
        r"scoring, at $\epsilon_\mathrm{i} = 1/10$ and $\epsilon_\mathrm{a} = 1/1000$.",
        {"rule": "gDisc", "norm": "image-scoring", "ei": "1/10", "ea": "1/1000"},
    ),
}


def draw(jobs: int | None, progress: Progress | None) -> dict[str, bytes]:
    """Each figure as a PDF, by its kind."""

    def one(kind: str) -> tuple[str, bytes]:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "figure.pdf")
            exact.plot(kind, path, jobs=jobs, **_FIGURES[kind].options)
            return kind, path.read_bytes()

    return dict(counted(map(one, _FIGURES), len(_FIGURES), progress))


def section(file_names: Mapping[str, str]) -> str:
    if not file_names:
        return ""
    blocks = [
        "\\clearpage\\section{Figures}\n\n"
        "The figures are drawn from exact values, which become floats only as coordinates."
    ]
    for kind, name in file_names.items():
        lines = (
            r"\begin{figure}[H]\centering",
            rf"\includegraphics[{_TWO_TO_A_PAGE}]{{{name}}}",
            wrapped(rf"\caption{{{_FIGURES[kind].caption}}}"),
            r"\end{figure}",
        )
        blocks.append("\n".join(lines))
    return "\n\n".join(blocks)
