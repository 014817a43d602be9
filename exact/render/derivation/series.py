"""Series in ε, or in whichever symbol `eps` is."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.series.puiseux import Term
from exact.algebra.series.text import as_surd, written_series
from exact.render.derivation.wording import EPS
from exact.render.latex import numbers
from exact.render.latex.polynomials import expanded, scaled

_LONGEST_EXACT = 10**24


def power_of_eps(exponent: Fraction | int, eps: str = EPS) -> str:
    base = f"{{{eps}}}" if "^" in eps else eps
    return eps * int(exponent) if exponent in (0, 1) else f"{base}^{{{exponent}}}"


def closed_form(value: Algebraic) -> str | None:
    """Return the closed form of a rational or a root of one, if it is short."""
    if (surd := as_surd(value)) is None:
        return None
    outside, radicand = surd
    if max(abs(outside.numerator), outside.denominator, radicand) > _LONGEST_EXACT:
        return None
    factor = expanded(to_flint(outside))
    if value.degree == 1:
        return factor
    root = rf"\sqrt[{value.degree}]{{{radicand}}}".replace("[2]", "")
    return scaled(factor, root, " ")


def term_of(term: Term, digits: int, eps: str = EPS) -> str:
    return _series([term], None, digits, eps)


def equals_series(
    terms: Sequence[Term], remainder: Fraction | None, digits: int, eps: str = EPS
) -> str:
    """Return text such as `= 1 − 2ε + O(ε²)`, with ≈ if a coefficient has to be rounded."""
    is_exact = all(closed_form(term.coefficient) for term in terms)
    shown = [term for term in terms if term.coefficient != 0]
    return ("= " if is_exact else r"\approx ") + _series(shown, remainder, digits, eps)


def _series(terms: Sequence[Term], remainder: Fraction | None, digits: int, eps: str) -> str:
    def number(value: Algebraic) -> str:
        return closed_form(value) or numbers.rounded(value, digits)

    return written_series(terms, remainder, number, partial(power_of_eps, eps=eps), r" \, ")
