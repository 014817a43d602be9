"""Ten times the manuscript must take about ten times as long, with the model built once."""

import shutil
import tempfile
from functools import partial
from pathlib import Path
from unittest import mock

from measure import best_seconds, report

import exact
from exact.claims.manuscript import settings

EXAMPLES = Path(__file__).parent.parent / "examples"
PROSE = "Words of a paper, with a formula $x^2 + y$ and a citation~\\cite{key} in them.\n" * 50


def manuscript(folder: Path, copies: int) -> Path:
    """Return the example with its body repeated. Each copy defines a symbol of its own."""
    preamble, _, rest = (EXAMPLES / "manuscript.tex").read_text().partition(r"\begin{document}")
    body = rest.partition(r"\end{document}")[0] + PROSE
    for use in ("$k ", "= k ", "/k$", "{bk}"):
        body = body.replace(use, use.replace("k", "k_{COPY}"))
    path = folder / f"{copies}.tex"
    path.write_text(preamble + "".join(body.replace("COPY", str(n)) for n in range(copies)))
    return path


def main():
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(EXAMPLES / "judging_game.toml", folder)
        checks = [partial(exact.verify, source=manuscript(Path(folder), n)) for n in (4, 40)]
        with mock.patch.object(settings, "model_of", wraps=settings.model_of) as build:
            claims = checks[1]()
        assert {claim.verdict for claim in claims} == {"proved"}
        short, long = best_seconds(*checks, repeats=2)
    report(f"{len(claims)} claims, seconds", long)
    report("over a tenth of the manuscript", long / short, at_most=12)
    report("models built", build.call_count, at_most=1)


if __name__ == "__main__":
    main()
