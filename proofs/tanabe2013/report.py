"""This paper's part of the report: its corrected Table 1, its limits and its figures."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import exact
from exact import Algebraic, Claim, Verdict
from proofs.tanabe2013.populations import norm_name, rule_name

# For each rule and norm, the claims about its three columns of Table 1.
_Rows: TypeAlias = Mapping[tuple[str, str], Sequence[Claim]]

_ERRORS = r"$\epsilon_\mathrm{i} = \epsilon_\mathrm{a}"
# For each kind of `exact.plot`: its caption and its options.
FIGURES: dict[str, tuple[str, dict[str, Any]]] = {
    "map": (
        "The cooperative stable populations under each norm, and the $b/c$ at which each is "
        f"stable, for {_ERRORS} = 1/50$. Compare the paper's Figure 3(A).",
        {},
    ),
    "shares": (
        f"The share of gDisc and the cooperation in the stable population, for {_ERRORS} = 1/50$. "
        "Compare the paper's Figures 3(B) and 3(C).",
        {},
    ),
    "phase": (
        rf"Which population is stable under image scoring, by $b/c$ and {_ERRORS} = \epsilon$, "
        "for the three dynamics. Compare the paper's Figure 4.",
        {},
    ),
    "cooperation": (
        rf"Cooperation in the populations of Table 1 against {_ERRORS} = \epsilon$. "
        "Compare the paper's Figure 5.",
        {},
    ),
    "fixed-points": (
        r"With unequal errors the equilibrium need not be unique: $x = f(x)$ for gDisc under image "
        r"scoring, at $\epsilon_\mathrm{i} = 1/10$ and $\epsilon_\mathrm{a} = 1/1000$.",
        {"rule": "gDisc", "norm": "image-scoring", "ei": "1/10", "ea": "1/1000"},
    ),
}

_COLUMNS = ("table1.range", "table1.cooperation", "table1.phi")
_POPULATION = re.compile(r"([CD]{3}):([+-]{2},[+-]{2},[+-]{2})")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_RANGE = re.compile(r"(?:(?P<lower>\S+) < )?b/c (?:< (?P<upper>\S+)|> (?P<above>\S+))")
_DIGITS = 6
_HEAD = r"""\section{Table 1, corrected}

Table~\ref{table-one} has a row for each population that the paper's table stands for, at
$\epsilon_\mathrm{i} = \epsilon_\mathrm{a} = 1/50$ under the gradual dynamics. %s

\begin{table}[H]
\centering\footnotesize
\caption{The stable populations of one rule. A printed value in bold is refuted.}
\label{table-one}\medskip
\begin{tabular}{llllllll}
\toprule
& & \multicolumn{2}{c}{stable range of $b/c$} & \multicolumn{2}{c}{cooperation}
& \multicolumn{2}{c}{$\Phi^*$} \\
\cmidrule(lr){3-4}\cmidrule(lr){5-6}\cmidrule(lr){7-8}
$\sigma$ & $s_\mathrm{G}, s_\mathrm{N}, s_\mathrm{B}$ & printed & exact & printed & exact
& printed & exact \\
\midrule"""
_FOOT = "\\bottomrule\n\\end{tabular}\n\\end{table}"
_MIXTURE = re.compile(r"limit\.share/.*?([CD]{3})\+([CD]{3}):([+-]{2},[+-]{2},[+-]{2})")
_OPENING = r"""\section{Limit theorems}

Let $\epsilon_\mathrm{i} = \epsilon_\mathrm{a} = \epsilon \to 0$, under the gradual dynamics. The
coefficients are exact unless a sign $\approx$ says that they are rounded. Each series follows from
the Newton polygon of the equation that defines the equilibrium, and none is fitted to numbers. The
command \texttt{exact derive -{}-limit} writes out the proof of each."""
_SERIES = r"""\paragraph{Populations of one rule.} For all small $\epsilon$, each population of
Table~\ref{table-one} has the cooperation and the least stable $b/c$ of Table~\ref{limits}.

\begin{table}[H]
\centering\footnotesize\renewcommand{\arraystretch}{1.25}
\caption{The stable populations of one rule as the errors vanish.}
\label{limits}\medskip
\begin{tabular}{llll}
\toprule
$\sigma$ & $s_\mathrm{G}, s_\mathrm{N}, s_\mathrm{B}$ & cooperation & least stable $b/c$ \\
\midrule
%s
\bottomrule
\end{tabular}
\end{table}"""


def sections(claims: Sequence[Claim], escape: Callable[[str], str]) -> list[str]:
    """Return the LaTeX of each section that these claims give something to say in."""
    by_id = {claim.id: claim for claim in claims}
    details = (claim.id.partition("/")[2] for claim in claims if claim.group == _COLUMNS[0])
    rows = {
        (match[1], match[2]): [by_id[f"{column}/{match[0]}"] for column in _COLUMNS]
        for match in map(_POPULATION.fullmatch, details)
        if match and all(f"{column}/{match[0]}" in by_id for column in _COLUMNS)
    }
    return [_table_one(rows, escape) if rows else "", _limits(claims, rows)]


def _table_one(rows: _Rows, escape: Callable[[str], str]) -> str:
    def cells(claim: Claim) -> str:
        printed = escape(_compact(claim.printed or ""))
        found = escape(_compact(_NUMBER.sub(_shortened, claim.found or "")))
        style = r"\bfseries\boldmath " if claim.verdict is Verdict.REFUTED else ""
        return f"{style}{printed} & {found}"

    ranges, cooperation, phi = (
        sum(claim.verdict is Verdict.PROVED for claim in column)
        for column in zip(*rows.values(), strict=True)
    )
    score = (
        f"Of its {len(rows)} rows, the range is right in {ranges or 'none'}, the cooperation in "
        rf"{cooperation or 'none'}, and $\Phi^*$ in {phi or 'none'}."
    )
    lines = (_line(*population, *map(cells, claims)) for population, claims in rows.items())
    return "\n".join([_HEAD % score, *lines, _FOOT])


def _line(rule: str, norm: str, *cells: str) -> str:
    signs = re.sub("[+-]", r"{\g<0>}", norm)  # In braces they are spaced as letters are.
    return " & ".join([rule, f"${signs}$", *cells]) + r" \\"


def _compact(text: str) -> str:
    """Return each range of b/c as an interval. An end that is left out is 1 or infinity."""

    def interval(match: re.Match[str]) -> str:
        return f"({match['lower'] or match['above'] or 1}, {match['upper'] or '∞'})"

    return _RANGE.sub(interval, text)


def _shortened(number: re.Match[str]) -> str:
    """Return fewer digits, except at an apparent tie, where rounding again could go wrong."""
    value = Decimal(number[0])
    dropped = "".join(map(str, value.as_tuple().digits[_DIGITS:]))
    return number[0] if re.fullmatch("50*", dropped) else f"{value:.{_DIGITS}g}"


def _limits(claims: Sequence[Claim], rows: _Rows) -> str:
    """Return the section on Table 1's populations, and the mixtures that a claim is about."""
    lines = [_line(*row, _series(*row, "cooperation"), _series(*row, "lower")) for row in rows]
    blocks = [_SERIES % "\n".join(lines)] if lines else []
    named = (match.groups() for claim in claims if (match := _MIXTURE.match(claim.id)))
    if shares := [item for mixture in dict.fromkeys(named) for item in _shares(*mixture)]:
        blocks += [r"\paragraph{Mixtures.} Fix $b/c$, and let $q$ be the share of the first rule."]
        blocks += ["\n".join([r"\begin{itemize}\itemsep=0pt", *shares, r"\end{itemize}"])]
    return "\n\n".join([_OPENING, *blocks]) if blocks else ""


def _series(rule: str, norm: str, quantity: str) -> str:
    (series,) = exact.limit(rule, norm, quantity, terms=2)
    if series.kind != "series":
        return "never stable"
    parts, relation = [], ""
    for term in series.terms:
        if (number := _closed_form(term.coefficient)) is None:
            number, relation = term.coefficient.decimal(_DIGITS), r"\approx "
        if term.exponent:
            number = {"1": "", "-1": "-"}.get(number, rf"{number} \, ") + _power(term.exponent)
        parts.append(number)
    if series.remainder is not None:
        parts.append(f"O({_power(series.remainder)})")
    return f"${relation}{' + '.join(parts).replace('+ -', '- ')}$"


def _closed_form(value: Algebraic) -> str | None:
    """Return the LaTeX of a rational or of a root of one, and None for any other number."""
    import sympy

    if (power := value**value.degree).degree > 1:
        return None
    size = sympy.root(abs(power).to_sympy(), value.degree)
    return str(sympy.latex(size if value > 0 else -size)).replace(r"\frac", r"\tfrac")


def _power(exponent: Fraction) -> str:
    return r"\epsilon" if exponent == 1 else rf"\epsilon^{{{exponent}}}"


def _shares(first: str, second: str, norm: str) -> Iterator[str]:
    import sympy

    ratio = {sympy.Symbol("r", positive=True): sympy.Symbol("b") / sympy.Symbol("c")}
    under = re.sub(r"(?<=\w)-", "--", norm_name(norm))
    for found in exact.limit_share((first, second), norm).shares:
        rules = " $+$ ".join(map(rule_name, found.rules))
        share = found.share and sympy.latex(found.share.subs(ratio))
        yield (
            rf"\item For ${found.stable.text(_DIGITS)}$, {rules} under {under} is "
            r"stable for all small $\epsilon$"
            + (rf", with $q = {share} + O(\epsilon)$." if share else ".")
        )
