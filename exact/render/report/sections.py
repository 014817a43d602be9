"""The sections that every report has: its summary, its findings, and every claim."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from exact.claims.claim import Claim, Verdict
from exact.claims.findings import Finding, contrast, main_results
from exact.errors import InputError
from exact.render.derivation.wording import count
from exact.render.latex.document import listing, wrapped
from exact.render.latex.escaping import escape
from exact.render.latex.layout import loosened
from exact.render.text.claims import (
    ASSERTION,
    RESULTS_HEADING,
    by_reason,
    heading,
    headline,
    verdict_counts,
    verdict_words,
)
from exact.render.text.layout import counting
from exact.syntax.formulas import parse_formula
from exact.syntax.statements import Statement

# How a report opens: the summary that `exact verify` prints, and the evidence for each finding.


def summary_section(opening: str, claims: Sequence[Claim], findings: Sequence[Finding]) -> str:
    blocks = [r"\section{Summary}", wrapped(" ".join([opening, *_totals(claims, findings)]))]
    if results := main_results(claims):
        blocks.append(_subheading(RESULTS_HEADING))
        blocks += [
            entry("2em", r"$\bullet$", [sentence(headline(one), one.claims)]) for one in results
        ]
    for title, members in groupby(enumerate(findings, 1), lambda pair: heading(pair[1])):
        blocks.append(_subheading(title))
        blocks += [
            entry("2em", f"{n}.", [sentence(headline(one), one.claims)]) for n, one in members
        ]
    if undecided := [claim for claim in claims if claim.verdict is Verdict.UNDECIDED]:
        blocks.append(_subheading("Undecided"))
        blocks += [entry("2em", "?", [sentence(contrast(claim), [claim])]) for claim in undecided]
    return "\n\n".join(blocks)


def evidence_section(findings: Sequence[Finding]) -> str:
    if not findings:
        return ""
    blocks = [r"\section{Findings}"]
    for number, finding in enumerate(findings, 1):
        title = rf"\bfseries\boldmath {sentence(headline(finding), finding.claims)}"
        blocks.append(r"\medskip" + entry("2em", rf"\textbf{{{number}.}}", [title]) + r"\nobreak")
        blocks += map(_evidence, by_reason(finding))
    return "\n\n".join(blocks)


def _subheading(title: str) -> str:
    return rf"\medskip\noindent\textbf{{{title}}}\par\nobreak"


def _totals(claims: Sequence[Claim], findings: Sequence[Finding]) -> Iterator[str]:
    if own := [claim for claim in claims if not claim.beyond_paper]:
        yield f"Of {counting(len(own), 'claim')}, {_tally(own)}."
    if extra := [claim for claim in claims if claim.beyond_paper]:
        yield f"Beyond the paper, of {counting(len(extra), 'further claim')}, {_tally(extra)}."
    if findings:
        yield f"What does not hold as stated comes down to {counting(len(findings), 'finding')}."
    if any(claim.asserted for claim in claims):
        yield escape(ASSERTION)


def _tally(claims: Sequence[Claim]) -> str:
    counts = verdict_counts(claims)
    return listing(f"{number} {'is' if number == 1 else 'are'} {words}" for number, words in counts)


def _evidence(alike: Sequence[Claim]) -> str:
    first, *others = alike
    place = f" ({places(alike)})" if places(alike) else ""
    more = rf"\emph{{The same goes for {count(len(others), 'more claim')}.}}" if others else ""
    return entry(
        "2em",
        "",
        [rf"\textsc{{{verdict_words(first).capitalize()}}}{place}.", sentence(first.statement)],
        values(first),
        [sentence(first.reason, [first]), more],
    )


# How a report ends: every claim, with its verdict.


def verdict_sections(claims: Sequence[Claim], findings: Sequence[Finding]) -> str:
    numbers = {claim: n for n, finding in enumerate(findings, 1) for claim in finding.claims}
    blocks = []
    for title, beyond in (("Every claim", False), ("Beyond the paper", True)):
        if chosen := [claim for claim in claims if claim.beyond_paper == beyond]:
            blocks.append(rf"\section{{{title}}}")
            if beyond:
                blocks.append(
                    "These statements are not taken from the paper, so they are counted apart."
                )
            groups = groupby(chosen, lambda claim: claim.group)
            entries = (each for _, members in groups for each in _group(list(members), numbers))
            blocks += [r"\begingroup\footnotesize", *entries, r"\endgroup"]
    return "\n\n".join(blocks)


def unchecked_section(equations: Iterable[Mapping[str, str | None]]) -> str:
    entries = (
        entry("2em", r"$\bullet$", [escape(", ".join(filter(None, each.values())))])
        for each in equations
    )
    return "\n\n".join([r"\section{Numbered equations that nothing checks}", *entries])


def _group(claims: Sequence[Claim], numbers: dict[Claim, int]) -> Iterator[str]:
    """Yield a group's entries. A remark that its proved claims all share is printed once."""
    place = places(claims)
    yield wrapped(
        rf"\subsubsection*{{\raggedright {escape(claims[0].group)}"
        + (rf" \textnormal{{({place})}}}}" if place else "}")
    )
    remarks = [claim.reason for claim in claims if claim not in numbers]
    shared = remarks[0] if remarks[1:] and len(set(remarks)) == 1 else None
    if shared:
        yield entry("0pt", "", [sentence(shared)])
    for claim in claims:
        remark = "" if claim.reason == shared else sentence(claim.reason, [claim])
        if claim in numbers:
            remark = f"See finding~{numbers[claim]}."
        # The margin has room for one word, so "asserted false" runs on into the text.
        word, _, rest = verdict_words(claim).partition(" ")
        label = word if claim.verdict is Verdict.PROVED else rf"\textbf{{{word}}}"
        lead = rf"\emph{{{rest}, by the author:}}" if rest else ""
        yield entry("6em", label, [lead, sentence(claim.statement)], [*values(claim), remark])


# A claim's text as LaTeX, in the pieces that the sections of a report share.


# An entry is a paragraph and not a table's row, so that a page can break inside a long one.
MACROS = (
    r"\newcommand{\entry}[3]{\par\smallskip{\raggedright\lineskip=3pt\leftskip=#1\noindent"
    r"\llap{\makebox[#1][l]{#2}}#3\par}}"
)


def entry(indent: str, label: str, *lines: Iterable[str]) -> str:
    """Return a labelled paragraph. Each line is given in parts, which may be empty."""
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
    """Return the text with a full stop, and with the formulas of the claims it is `about` set."""
    text = text or ""
    finished = not text.strip() or text.rstrip().endswith((".", "?", "!"))
    statements = [claim._formula for claim in about if claim._formula]
    latex = with_formulas(text, statements) if statements else escape(text)
    return latex if finished else f"{latex}."


# Typesetting the formulas in what `prove` says of a claim, which a claim keeps as text.


_BETWEEN_CLAUSES = r"[,;:.] |\.$|\b(?:and|at|for|found|if|not|or|printed|where) "
_RELATION = re.compile(r" (<=|>=|<|>|=) ")
_SIGNS = {"<=": r"\le", ">=": r"\ge"}
_NAME = re.compile(r"[^\W\d]\w*")
# The grammar would skip LaTeX's marks, and read words that stand side by side as a product.
_PROSE = re.compile(r"[^\w ()*/^+.<=>-]|[\w)] +[\w(]|\)[\w(]|\w(?<!sqrt)\(")


def with_formulas(text: str, statements: Sequence[Statement]) -> str:
    """Return the text as LaTeX, with these statements and every comparison set as mathematics."""
    known = {each.text: each for each in statements}
    whole = [rf"(?<![\w(]){re.escape(each)}(?=$|;|\.$| \()" for each in known]
    pieces = []
    for part in filter(None, re.split(f"({'|'.join([*whole, _BETWEEN_CLAUSES])})", text)):
        words = part.strip()
        formula = known[words].latex({}) if words in known else _comparison(words)
        latex = rf"$\displaystyle {loosened(formula)}$" if formula else escape(words)
        pieces.append(part.replace(words, latex, 1))
    return " ".join("".join(pieces).split())


def _comparison(clause: str) -> str | None:
    """Return the LaTeX of a clause such as `0 < e <= 1/(2*u)`, or None if it is anything else."""
    parts = _RELATION.split(clause)
    if len(parts) == 1 or _PROSE.search(clause):
        return None
    try:
        parts[::2] = map(_side, parts[::2])
    except InputError:
        return None
    return " ".join(_SIGNS.get(part, part) for part in parts)


def _side(text: str) -> str:
    if re.fullmatch(r"-?[0-9./]+|b/c", text):  # A rounded decimal must not become a fraction.
        return text
    if rounded := re.fullmatch(r"(-?[0-9.]+)e([-+]?[0-9]+)", text):
        return rf"{rounded[1]} \times 10^{{{rounded[2]}}}"
    names = set(_NAME.findall(text)) - {"sqrt"}
    return parse_formula(text, names, where="a claim").latex({})
