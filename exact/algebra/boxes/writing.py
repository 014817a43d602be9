"""Polynomials as text in the grammar of formulas, with a name for each variable."""

from collections.abc import Sequence

from flint import fmpq, fmpq_mpoly

from exact.algebra.quotient import Element, Quotient


def polynomial_text(polynomial: Element, names: Sequence[str]) -> str:
    """Return a number or a polynomial multiplied out, by rising degree."""
    if not isinstance(polynomial, fmpq_mpoly):
        return str(polynomial)
    terms = (
        _product(coefficient, list(map(_power, names, powers)))
        for powers, coefficient in _rising(polynomial)
    )
    return " + ".join(terms).replace("+ -", "- ") or "0"


def quotient_text(function: Quotient, names: Sequence[str]) -> str:
    """Return the quotient in factors, each with a positive lowest term, as in 1 - x."""
    (top, above), (bottom, below) = (
        _factors(part, names) for part in (function.numerator, function.denominator)
    )
    number = top / bottom
    numerator, denominator = _product(fmpq(number.p), above), _product(fmpq(number.q), below)
    if denominator == "1":
        is_alone = number == 1 and len(above) == 1 and above[0].endswith(")")
        return numerator[1:-1] if is_alone else numerator
    is_single = len(below) + (number.q != 1) == 1
    return f"{numerator}/{denominator if is_single else f'({denominator})'}"


def _factors(polynomial: fmpq_mpoly, names: Sequence[str]) -> tuple[fmpq, list[str]]:
    content, factors = polynomial.factor()
    texts = []
    for factor, times in sorted(factors, key=lambda pair: (len(pair[0]), pair[0].degrees()[::-1])):
        sign = 1 if _rising(factor)[0][1] > 0 else -1
        content *= sign ** int(times)
        text = polynomial_text(sign * factor, names)
        texts.append(_power(f"({text})" if len(factor) > 1 else text, times))
    return content, texts


def _rising(polynomial: fmpq_mpoly) -> list[tuple[tuple[int, ...], fmpq]]:
    return sorted(polynomial.terms(), key=lambda term: sum(term[0]))


def _power(base: str, exponent: int) -> str:
    return f"{base}^{exponent}" if exponent > 1 else base * int(exponent)


def _product(number: fmpq, factors: Sequence[str]) -> str:
    rest = "*".join(filter(None, factors))
    if not rest or number == 0:
        return str(number)
    return "-" * (number < 0) + (rest if abs(number) == 1 else f"{abs(number)}*{rest}")
