"""The derivation of what `limit_share` finds."""

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import chain, zip_longest
from typing import Any

import sympy

from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import RationalLike, rational
from exact.algebra.polynomials import in_plane
from exact.algebra.quotient import Quotient
from exact.analysis.ladder.shares.charts import Variable
from exact.analysis.ladder.shares.conditions import LimitConditions, PinnedChart
from exact.analysis.ladder.shares.questions import analyse
from exact.analysis.ladder.shares.results import IsolatedShare, LimitShare, LimitShares
from exact.analysis.ladder.shares.search import RATIO
from exact.model.ladder.paths import ErrorPath
from exact.model.notation import parse_norm, parse_rule_pair, rule_name, with_levels
from exact.render.derivation import series
from exact.render.derivation.ladder import mixtures
from exact.render.derivation.ladder.sections import LadderSections, introduce
from exact.render.derivation.stability import BENEFIT, COST
from exact.render.derivation.wording import ATTRACTS, EA, EI, EPS, PHI, STEP_DIGITS, title_of
from exact.render.latex import numbers
from exact.render.latex.document import Document, Verbatim, listing
from exact.render.latex.layout import fits
from exact.render.latex.polynomials import (
    expanded,
    plane_quotient,
    primitive,
    renamed,
    scaled,
    sum_of,
)

B_OVER_C = sympy.Symbol("b") / sympy.Symbol("c")
_RHO = sympy.Symbol("rho")
_SYMBOLS = {"Phi": PHI, "eps": EPS, "b/c": "b/c", "q": "q"}
_LINES = 4
_PINNED_NAMES = ("s", "t")


def write_share(
    document: Document,
    digits: int,
    rules: str,
    norm: str,
    ratio: RationalLike | None = None,
    **options: Any,
) -> str:
    """Write the derivation of the limit of a mixture's share, and return its title."""
    path = ErrorPath.of(**with_levels(rules, norm, options))
    pair, norm = parse_rule_pair(rules, path.levels), parse_norm(norm, path.levels)
    analysis = analyse(path, pair, norm, ratio)
    found, ladder = analysis.result, LadderSections.of(norm, path)
    fixed = "a fixed $b/c$" if ratio is None else f"$b/c = {numbers.rational(rational(ratio))}$"
    settings = ladder.settings(_errors_along(path))
    document.paragraph(rf"Let {settings}, and let ${EPS} \to 0$ at {fixed}.")
    _summary(document, pair, found, digits)
    fixed_points = mixtures.fixed_points(document, pair, introduce(document, ladder, pair))
    balance = mixtures.payoffs(document, ladder, pair)
    curves: dict[LimitConditions, list[LimitShare]] = {}
    for part, share in zip(analysis.parts, found.shares, strict=True):
        curves.setdefault(part.conditions, []).append(share)
    for conditions, shares in curves.items():
        _expansion(document, conditions, fixed_points, balance)
        for share in shares:
            _solution(document, share, min(digits, STEP_DIGITS))
    for single in found.isolated:
        _one_ratio(document, single, fixed_points, min(digits, STEP_DIGITS))
    reasons = [*found.excluded, *(f"undecided, {reason}" for reason in found.undecided)]
    if reasons:
        is_rest = found.shares or found.isolated
        document.heading("Other error-free equilibria" if is_rest else "Error-free equilibria")
    for reason in reasons:
        document.paragraph(_typeset(f"{reason[0].upper()}{reason[1:]}."))
    return f"{title_of(pair, norm)}, as errors vanish"


def _errors_along(path: ErrorPath) -> list[str]:
    if path.ei_per_ea == 1:
        return [f"${EI} = {EA} = {EPS}$"]
    multiple = rf"({numbers.rational(path.ei_per_ea)}) \, {EPS}" if path.ei_per_ea else "0"
    return [f"${EI} = {multiple}$", f"${EA} = {EPS}$"]


def _typeset(reason: str) -> str:
    """Return a sentence from the analysis, with its symbols as formulas."""
    parts = re.split(rf"\b({'|'.join(_SYMBOLS)})\b(\^\d+)?", reason.replace("<=", "≤"))
    words, names, powers = parts[::3], parts[1::3], parts[2::3]
    formulas = (
        f"${_SYMBOLS[name]}{f'^{{{power[1:]}}}' if power else ''}$"
        for name, power in zip(names, powers, strict=True)
    )
    # Text that is escaped loses the spaces at its ends.
    texts = (re.sub(r"\S(.*\S)?", lambda text: Verbatim(text[0]), each) for each in words)
    return "".join(chain.from_iterable(zip_longest(texts, formulas, fillvalue="")))


def _summary(document: Document, rules: Sequence[str], found: LimitShares, digits: int) -> None:
    for share in found.shares:
        limit = formula_in(share.share, B_OVER_C, lines=1)
        document.say(
            f"For {numbers.ratio_ranges([share.stable], digits)}, a mixture of "
            f"{listing(map(rule_name, rules))} is stable for all small ${EPS}$"
            + (f", and the share of {rule_name(rules[0])} tends to ${limit}$." if limit else ".")
        )
        if share.terms:
            document.say(f"Here $q {series.equals_series(share.terms, Fraction(2), digits)}$.")
    for single in found.isolated:
        document.say(
            f"At exactly $b/c {_exactly(single.ratio, digits)}$, a mixture of "
            f"{listing(map(rule_name, rules))} is stable for all small ${EPS}$, with "
            f"$q {series.equals_series(single.terms, single.remainder, digits)}$."
        )
    if not (found.shares or found.isolated):
        document.say(
            f"No stable mixture of {listing(map(rule_name, rules))} is "
            f"{'shown to remain' if found.undecided else 'left'} with a share in $0 < q < 1$."
        )


def _expansion(
    document: Document, conditions: LimitConditions, fixed_points: str, ratio: str
) -> None:
    chart = conditions.chart
    if isinstance(chart, PinnedChart):
        _Curve(document, chart.around).introduce(fixed_points)
        _Curve(document, conditions, _PINNED_NAMES).pin(chart)
    else:
        curve = _Curve(document, conditions)
        curve.introduce(fixed_points)
        curve.balance(ratio)


class _Curve:
    """The series around one curve of error-free equilibria. Long steps are left out."""

    def __init__(
        self, document: Document, conditions: LimitConditions, names: Sequence[str] = ()
    ) -> None:
        self.document, self.conditions, self.chart = document, conditions, conditions.chart
        self.names = names or mixtures.coordinates(self.chart.error_free)

    def introduce(self, equations: str) -> None:
        document, mixture = self.document, self.chart.error_free
        document.heading("Expansion in the error rate")
        unknowns = {"x": mixture.x, "y": mixture.y, "q": mixture.q}
        known = [f"{n} = {self._text(part)}" for n, part in unknowns.items() if n not in self.names]
        if any(in_plane(part.numerator).degrees()[1] > 0 for part in unknowns.values()):
            known.append(
                f"{expanded(primitive(renamed(self.chart.curve.polynomial, *self.names)))} = 0"
            )
        document.paragraph(f"Without errors, equations~{equations} have a curve of solutions")
        self._display("given by", known)
        document.say(
            "Their Jacobian is not singular there, so by the implicit function theorem the "
            f"solution at each $q$ continues as a power series in ${EPS}$."
        )
        moved = [self._first_order("x"), self._first_order("y")]
        self._display("To first order,", moved, True)
        gaps = {BENEFIT: self.conditions.benefit, COST: self.conditions.cost}
        power = self.conditions.power
        leading = [f"{name} = {self._leading(power, gap)}" for name, gap in gaps.items()]
        self._display("Between the two residents this gives", leading, True)

    def balance(self, ratio: str) -> None:
        limit = rf"\lim_{{{EPS} \to 0}} \rho = {self._text(self.conditions.ratio)}"
        self._display(f"Their quotient~{ratio} therefore has the limit", [limit], True)
        self._margins()

    def pin(self, chart: PinnedChart) -> None:
        self.document.paragraph(
            f"Both leading terms vanish at $q = {self._text(chart.error_free.q)}$, so their "
            r"quotient says nothing there, and any $\rho = b/c$ can balance the payoffs. "
            r"Let $s = 1/\rho$."
        )
        drift = self._leading(chart.around.power, chart.drift)
        slope = rf"\frac{{1}}{{b}} \frac{{\mathrm{{d}}(\pi_1 - \pi_2)}}{{\mathrm{{d}}q}} = {drift}"
        self._display("At that share", [slope], True)
        self.document.say(
            "Where this is not zero, the implicit function theorem gives one share nearby at "
            f"which the two rules earn the same, as a power series in ${EPS}$."
        )
        self._margins()

    def _margins(self) -> None:
        margins = [
            rf"(\pi_1 - \pi_\mathrm{{{rule_name(rule)}}})/c = "
            + self._leading(*self.conditions.margin(rule))
            for rule in self.chart.error_free.third_rules
        ]
        self._display(
            r"At $b/c = \rho$, the residents' advantage over each third rule is", margins, True
        )

    def _display(self, words: str, formulas: list[str], optional: bool = False) -> None:
        if all(fits(formula, _LINES) for formula in formulas):
            self.document.say(words)
            self.document.display(*formulas)
        elif not optional:
            self.document.say("whose formulas are too long to print.")

    def _text(self, function: Quotient) -> str:
        return plane_quotient(function, *self.names)

    def _term(self, order: int, coefficient: Quotient) -> str:
        text, power = self._text(coefficient), series.power_of_eps(order)
        if not power or text == "0":
            return text
        is_sum = not text.lstrip("-").startswith(r"\frac") and (" + " in text or " - " in text)
        return scaled(rf"\bigl({text}\bigr)" if is_sum else text, power)

    def _leading(self, order: int, coefficient: Quotient) -> str:
        return f"{self._term(order, coefficient)} + O({series.power_of_eps(order + 1)})"

    def _first_order(self, name: Variable) -> str:
        terms = [self._term(power, self.chart.term(name, power)) for power in (0, 1)]
        return f"{name} = {sum_of([*terms, f'O({series.power_of_eps(2)})'])}"


def _solution(document: Document, share: LimitShare, digits: int) -> None:
    low, high = (
        numbers.equals(end, numbers.digits_apart(share.ends, digits)) for end in share.ends
    )
    along = "" if low == high else f", which is from $q {low}$ to $q {high}$"
    document.paragraph(
        "These leading terms are positive, and the share restores itself, for "
        f"{numbers.ratio_ranges([share.stable], digits)}{along}. There the equilibrium of "
        f"reputations {ATTRACTS[share.attracting]}."
    )
    limit, correction = (formula_in(f, _RHO, _LINES) for f in (share.share, share.correction))
    if limit:
        document.say(r"Solving $\rho = b/c$ for the share gives")
        rest = [f"q_1 {EPS}", f"O({EPS}^{{2}})"] if correction else [f"O({EPS})"]
        lines = [f"q = {sum_of([limit, *rest])}", *([f"q_1 = {correction}"] if correction else [])]
        document.display(*lines)
    elif equation := formula_in(share.equation, _RHO, lines=12):
        document.say(r"With $\rho = b/c$, the limit of the share solves")
        document.display(f"{equation} = 0")


def _one_ratio(document: Document, share: IsolatedShare, fixed_points: str, digits: int) -> None:
    document.heading("One value of the ratio")
    x, y = (_exactly(phi, digits) for phi in share.phi)
    document.paragraph(
        f"At $b/c {_exactly(share.ratio, digits)}$ leading terms do not settle the matter. There "
        rf"equations~{fixed_points} and $\pi_1 = \pi_2$ make $x$, $y$ and $q$ algebraic functions "
        f"of ${EPS}$, whose real branches the Newton–Puiseux method gives. On the one with "
        rf"$\lim x {x}$ and $\lim y {y}$,"
    )
    document.display(f"q {series.equals_series(share.terms, share.remainder, digits)}")
    document.say(
        f"The first term that is not zero gives each sign for all small ${EPS}$: every third rule "
        "earns less, the share restores itself, and the equilibrium of reputations "
        f"{ATTRACTS[share.attracting]}."
    )


def _exactly(value: Algebraic, digits: int) -> str:
    return f"= {form}" if (form := series.closed_form(value)) else numbers.equals(value, digits)


def formula_in(expression: sympy.Expr | None, ratio: sympy.Expr, lines: int) -> str | None:
    """Return a function of b/c, unless it would be too long."""
    if expression is None:
        return None
    text = str(sympy.latex(expression.subs(RATIO, ratio)))
    text = text.replace(r"\left", "").replace(r"\right", "")
    return text if fits(text, lines) else None
