"""The symbols of a proof: the model's own, and a name for each polynomial that is long."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq, fmpq_mpoly

from exact.algebra.boxes.conditions import RELATIONS, Signs, opposite
from exact.algebra.boxes.intervals import Interval
from exact.algebra.boxes.surds import Surd
from exact.algebra.quotient import Element, Quotient
from exact.analysis.theorems.conjecture import COUNT, Conjecture
from exact.render.derivation.exposition import Exposition
from exact.render.latex import numbers
from exact.render.latex.document import Document, listing
from exact.render.latex.layout import fits, fraction, loosened, width
from exact.render.latex.polynomials import expanded, in_powers_of, renamed, sum_of
from exact.syntax.formulas import default_latex
from exact.syntax.statements import RATIO
from exact.syntax.tree import Node

_LATEX_RELATIONS = {"<=": r"\le", ">=": r"\ge", "!=": r"\ne"}
_WIDEST_INLINE, _MOST_LINES = 7.5, 5


class Notation:
    """`variables` are the symbols of the box's sides, and then of the unknowns."""

    def __init__(self, conjecture: Conjecture, exposition: Exposition) -> None:
        symbols, problem = exposition.symbols, conjecture.problem
        self.exposition, self.rho = exposition, RATIO if problem.steps else exposition.rho
        self.of = {
            COUNT: symbols.unused("n"),
            **{each.name: each.latex for each in problem.parameters},
            **{name: symbols.unused(default_latex(name)) for name in conjecture.definitions},
            **symbols.of,
            **symbols.free,
        }
        if problem.has_ratio:
            ends = {"lower": rf"{self.rho}_{{\min}}", "upper": rf"{self.rho}_{{\max}}"}
            self.of |= {RATIO: self.rho, **ends}
        self.variables = [*map(self.of.__getitem__, conjecture.box), *symbols.variables]
        self.unknown_axes = range(len(conjecture.box), len(self.variables))
        self._unknown = symbols.variables[-1]
        # By its text, each long polynomial's name, and the sign that makes it the one so named.
        self._named: dict[str, tuple[str, int]] = {}
        self._undefined: list[tuple[str, fmpq_mpoly]] = []
        self._counts = {"P": 0, "Q": 0}

    def typed(self, node: Node) -> str:
        return loosened(node.latex(self.of))

    def side(self, symbol: str, side: Interval) -> str:
        lower, upper = (_number(end) for end in side[:2])
        if side.is_point:
            return f"{symbol} = {lower}"
        below, above = (r"\le" if is_closed else "<" for is_closed in side[2:])
        if side.upper is None and side.lower is not None:
            return " ".join([symbol, r"\ge" if side.includes_lower else ">", lower])
        return f"{lower or _MINUS_INFINITY} {below} {symbol} {above} {upper or _INFINITY}"

    def name(self, polynomial: fmpq_mpoly, letter: str = "Q", sign: int = 0) -> None:
        """Gives an irreducible polynomial a name, or gives that to its negative if `sign` is -1."""
        if str(polynomial) not in self._named:
            self._counts[letter] += 1
            name = self.exposition.symbols.unused(f"{letter}_{{{self._counts[letter]}}}")
            sign = sign or self._usual_sign(polynomial)
            self._named[str(polynomial)] = name, sign
            self._undefined.append((name, renamed(sign * polynomial, *self.variables)))

    def factor(self, polynomial: fmpq_mpoly, sign: int = 0) -> tuple[str, int]:
        """The text of an irreducible polynomial or of its negative, and which of those it is."""
        if str(polynomial) not in self._named:
            side = sign or self._usual_sign(polynomial)
            if (
                len(polynomial) < 5
                and width(text := self._inline(side * polynomial)) < _WIDEST_INLINE
            ):
                return text, side
            self.name(polynomial, sign=sign)
        return self._named[str(polynomial)]

    def signed(self, polynomial: fmpq_mpoly, signs: Signs) -> str:
        """That an irreducible polynomial has one of these signs."""
        text, sign = self.factor(polynomial, sum(signs))
        return f"{text} {relation(signs if sign > 0 else opposite(signs))} 0"

    def product(
        self, value: Element, known: dict[str, int] | None = None, *, is_whole: bool = True
    ) -> str:
        """A polynomial or a quotient, in factors. `known` has the signs of some, by their text.

        A sum needs no brackets if it `is_whole`, and not part of a larger formula.
        """
        top, bottom = (
            (value.numerator, value.denominator) if isinstance(value, Quotient) else (value, 1)
        )
        if isinstance(top, Surd) or isinstance(bottom, Surd):
            return fraction(self._surd(top), self._surd(bottom))
        (a, above), (b, below) = (self._factors(part, known or {}) for part in (top, bottom))
        size = abs(a / b)
        numerator, denominator = _joined(int(size.p), above), _joined(int(size.q), below)
        if a / b == 1 and not below and len(above) == 1 and numerator.endswith(")"):
            return numerator[1:-1] if is_whole else numerator
        return "-" * (a / b < 0) + fraction(numerator, denominator)

    def define(self, document: Document) -> None:
        """Writes out the polynomials that were named since the last time."""
        short, long = [], []
        for name, polynomial in self._undefined:
            text = in_powers_of(polynomial, self._unknown) if len(polynomial) < 150 else ""
            if text and fits(text, _MOST_LINES):
                short.append(f"{name} = {text}")
            else:
                long.append(f"${name}$ ({len(polynomial)} terms)")
        self._undefined = []
        if short:
            document.say("Here")
            document.display(*short)
        if long:
            document.say(f"We leave out {listing(long)}, for length.")

    def _inline(self, polynomial: fmpq_mpoly) -> str:
        """It starts with a positive term, if it has one."""
        terms = expanded(renamed(polynomial, *self.variables)).replace(" - ", " + -").split(" + ")
        return sum_of(
            sorted(terms, key=lambda term: term.startswith("-")) if terms[0][0] == "-" else terms
        )

    def _surd(self, value: Element) -> str:
        if not isinstance(value, Surd):
            return self.product(value, is_whole=False)
        root = rf"\sqrt{{{self._surd(value.radical.radicand)}}}"
        scale = self._surd(value.coefficient)
        scale = f"({scale})" if isinstance(value.coefficient, Surd) else scale
        return sum_of(
            [self._surd(value.rational), {"1": "", "-1": "-"}.get(scale, scale + " ") + root]
        )

    def _factors(self, value: Element, known: dict[str, int]) -> tuple[fmpq, list[str]]:
        if not isinstance(value, fmpq_mpoly):
            return fmpq(value), []
        content, factors = value.factor()
        texts = []
        for factor, times in sorted(factors, key=lambda pair: len(pair[0])):
            text, sign = self.factor(factor, known.get(str(factor), 0))
            content *= sign ** int(times)
            text = f"({text})" if " + " in text or " - " in text or text[0] == "-" else text
            texts.append(_power(text, int(times)))
        return content, texts

    @staticmethod
    def _usual_sign(polynomial: fmpq_mpoly) -> int:
        """That of its lowest term, as in 1 − x."""
        return (
            1
            if min(polynomial.terms(), key=lambda term: (sum(term[0]), term[1] < 0))[1] > 0
            else -1
        )


_INFINITY, _MINUS_INFINITY = r"\infty", r"-\infty"


def relation(signs: Signs) -> str:
    return _LATEX_RELATIONS.get(RELATIONS[signs], RELATIONS[signs])


def _number(value: Fraction | None) -> str:
    return "" if value is None else numbers.rational(value)


def _power(base: str, exponent: int) -> str:
    if exponent == 1:
        return base
    return (
        f"{{{base}}}^{{{exponent}}}" if "^" in base and base[0] != "(" else f"{base}^{{{exponent}}}"
    )


def _joined(number: int, factors: Sequence[str]) -> str:
    return r" \, ".join([str(number)] * (number != 1 or not factors) + list(factors) * bool(number))
