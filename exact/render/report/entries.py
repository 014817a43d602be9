"""A claim's text as LaTeX, in the pieces that the sections of a report share."""

from collections.abc import Iterable, Iterator

from exact.claims.claim import Claim
from exact.render.latex.document import wrapped
from exact.render.latex.escaping import escape
from exact.render.report.formulas import with_formulas

# An entry is a paragraph and not a table's row, so that a page can break inside a long one.
MACROS = (
    r"\newcommand{\entry}[3]{\par\smallskip{\raggedright\lineskip=3pt\leftskip=#1\noindent"
    r"\llap{\makebox[#1][l]{#2}}#3\par}}"
)


def entry(indent: str, label: str, *lines: Iterable[str]) -> str:
    """Each line is given in parts, which may be empty."""
    text = r" \newline ".join(filter(None, (" ".join(line).strip() for line in lines)))
    return wrapped(rf"\entry{{{indent}}}{{{label}}}{{{text}}}")


def places(claims: Iterable[Claim]) -> str:
    return "; ".join(map(escape, dict.fromkeys(c.location for c in claims if c.location)))


def values(claim: Claim) -> Iterator[str]:
    facts = {"Printed": claim.printed, "Claimed (our summary)": claim.paraphrase}
    if claim.printed is not None and claim.printed == claim.found:
        facts["Printed and found"] = facts.pop("Printed")
    else:
        facts["Found"] = claim.found
    for name, value in facts.items():
        if value is not None:
            yield rf"\emph{{{name}:}}~{sentence(value, [claim])}"


def sentence(text: str | None, about: Iterable[Claim] = ()) -> str:
    """The text with a full stop. If it is `about` claims of formulas, those in it are typeset."""
    text = text or ""
    finished = not text.strip() or text.rstrip().endswith((".", "?", "!"))
    statements = [claim._formula for claim in about if claim._formula]
    latex = with_formulas(text, statements) if statements else escape(text)
    return latex if finished else f"{latex}."
