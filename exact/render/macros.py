r"""The numbers of a file of claims, as LaTeX for a manuscript (docs/how-to/latex.md).

A number that is not verified is defined too, as an error. So a manuscript that uses it stops
compiling, and cannot keep the digits of an earlier run.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from exact.algebra.numbers.rationals import plain
from exact.claims.claim import GENERATED, Claim, Claims, Verdict
from exact.claims.runner import verify
from exact.display import Result
from exact.errors import InputError, quoted
from exact.files import PathLike, write_whole
from exact.parallel import Progress

FORMAT_VERSION = 1

_DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_NUMBER = f"[-+]?{_DECIMAL}(?:/{_DECIMAL})?%?"
# What `about_value`, `about_bound` and `about_range` print, without its spaces.
_PRINTED = [
    re.compile(form.format(_NUMBER))
    for form in (
        "[<>]?=?(?P<value>{0})",
        "b/c>(?P<lower>{0})",
        "(?:(?P<lower>{0})<)?b/c<(?P<upper>{0})",
    )
]
_NOT_IN_A_KEY = re.compile(r"[^A-Za-z0-9.,:/=+_()-]")
_PREAMBLE = (
    GENERATED
    + r""" (format VERSION). Change the claims, and not this file.
% \input it in the preamble. Then \exactvalue{KEY} prints a number, in text or in a formula.
\providecommand\exactset[2]{\expandafter\gdef\csname exact value \detokenize{#1}\endcsname{#2}}
\providecommand\exactvalue[1]{\ifcsname exact value \detokenize{#1}\endcsname
  \csname exact value \detokenize{#1}\endcsname\else\exactstop{#1}{no claim gives this key}\fi}
\DeclareRobustCommand\exactstop[2]{\mbox{\bfseries??}%
  \PackageError{exact}{\detokenize{#1}: #2}{Run exact macros to see why.}}
\DeclareRobustCommand\exactwarn[1]{%
  \PackageWarning{exact}{\detokenize{#1}: the claim holds only under a condition}}
""".replace("VERSION", str(FORMAT_VERSION))
)


@dataclass(frozen=True, repr=False)
class Macros(Result):
    """The LaTeX macros that `macros` makes. It is true just if nothing is `withheld`.

    `values` has the LaTeX of each verified number by its key. `qualified` has the claims that hold
    only under a condition, and `withheld` those that are refuted or undecided, or that assert a
    number.

    >>> from pathlib import Path
    >>> claim = "exact.Claim.that('A guess.', True, printed='0.9')"
    >>> _ = Path("a.py").write_text(f"import exact; a = exact.claim_group('a')(lambda: {claim})")
    >>> [claim.id for claim in exact.macros("a.py").withheld]
    ['a']
    """

    values: Mapping[str, str]
    qualified: tuple[Claim, ...]
    withheld: tuple[Claim, ...]
    _latex: str = field(repr=False)

    def __bool__(self) -> bool:
        return not self.withheld

    def latex(self) -> str:
        return self._latex

    def _cells(self) -> dict[str, object]:
        return {
            "values": len(self.values),
            "qualified": ", ".join(claim.id for claim in self.qualified) or "none",
            "withheld": ", ".join(claim.id for claim in self.withheld) or "none",
        }


def macros(
    source: PathLike,
    output: PathLike | None = None,
    *,
    groups: str | Iterable[str] = (),
    progress: Progress | None = None,
) -> Macros:
    r"""Decide the claims in `source`, as `verify` does, and write their numbers to `output`.

    In a manuscript that inputs it, `\exactvalue{table2/cooperation}` prints the digits of the claim
    with that id. The ends of a range are `ID/lower` and `ID/upper`. To use a number that is
    refuted, undecided or only asserted is an error in LaTeX.

    >>> from pathlib import Path
    >>> claim = "exact.Claim.about_value('A third.', '0.33', exact.Algebraic('1/3'))"
    >>> _ = Path("a.py").write_text(f"import exact; a = exact.claim_group('a')(lambda: {claim})")
    >>> exact.macros("a.py", "numbers.tex").values
    {'a': '0.33'}
    """
    if output is not None and str(output).lower().endswith((".py", ".pdf")):
        raise InputError(f"{output} would hold LaTeX; name a .tex file")
    values: dict[str, str] = {}
    owners: dict[str, str] = {}
    lines: list[str] = []
    qualified, withheld = [], []
    claims = verify(groups, source=source, progress=progress)
    if isinstance(claims, Claims) and output is not None:
        claims.protect(output)
    for claim in claims:
        numbers = dict(_numbers(claim))
        for key in numbers:
            if owners.setdefault(key, claim.id) != claim.id:
                raise InputError(
                    f"claims {quoted(owners[key])} and {quoted(claim.id)} would share the key "
                    f"{key}; give one another detail"
                )
        if claim.verdict in (Verdict.REFUTED, Verdict.UNDECIDED) or (claim.asserted and numbers):
            withheld.append(claim)
            lines += (
                _set(key, rf"\exactstop{{{key}}}{{the claim is {fault(claim)}}}") for key in numbers
            )
            continue
        is_qualified = claim.verdict is Verdict.QUALIFIED and bool(numbers)
        qualified += [claim] if is_qualified else []
        values |= numbers
        for key, number in numbers.items():
            warning = rf"\exactwarn{{{key}}}" if is_qualified else ""
            lines.append(_set(key, rf"{warning}\ensuremath{{{number}}}"))
    found = Macros(values, tuple(qualified), tuple(withheld), _PREAMBLE + "".join(lines))
    if output is not None:
        write_whole(output, found.latex())
    return found


def fault(claim: Claim) -> str:
    """Return why a claim's numbers are withheld."""
    return "only asserted" if claim.asserted and claim.verdict != "refuted" else str(claim.verdict)


def _set(key: str, text: str) -> str:
    return f"\\exactset{{{key}}}{{{text}}}\n"


def _numbers(claim: Claim) -> Iterator[tuple[str, str]]:
    """Return the key and the LaTeX of each number that a claim prints."""
    key = _NOT_IN_A_KEY.sub("-", claim.id)
    printed = "".join(plain(claim.printed or "").split())
    found = next(filter(None, (form.fullmatch(printed) for form in _PRINTED)), None)
    for part, number in found.groupdict().items() if found else ():
        if number:
            yield key if part == "value" else f"{key}/{part}", _in_latex(number)


def _in_latex(number: str) -> str:
    power = re.sub(r"[eE]([-+]?\d+)", lambda found: rf"\times 10^{{{int(found[1])}}}", number)
    if "/" in power and "times" in power:
        power = "({})/({})".format(*power.split("/"))
    return power.replace("%", r"\%")
