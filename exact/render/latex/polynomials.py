"""Polynomials and their quotients, as an author would write them.

A variable's name in its ring is its LaTeX. Sums run from low degree to high, as in 1 − Φ, except
in the unknown of an equation.
"""

from collections.abc import Iterable

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exact.algebra.polynomials import in_plane
from exact.algebra.quotient import Element, Quotient
from exact.render.latex.layout import fraction, width


def symbols(*names: str) -> list[fmpq_mpoly]:
    """Return the variables of a ring. In a product they appear in this order."""
    return list(fmpq_mpoly_ctx.get(names).gens())


def with_variable(coefficients: Iterable[Element], name: str) -> fmpq_mpoly:
    """Return the polynomial with these rational coefficients, constant term first."""
    ring = fmpq_mpoly_ctx.get((name,))
    return ring.from_dict({(power,): value for power, value in enumerate(coefficients)})


def renamed(polynomial: fmpq_mpoly, *names: str) -> fmpq_mpoly:
    return polynomial.compose(*symbols(*names))


def primitive(polynomial: fmpq_mpoly) -> fmpq_mpoly:
    """Return the positive multiple whose coefficients are coprime integers."""
    return polynomial / _content(polynomial)


def as_equation(polynomial: fmpq_mpoly, unknown: str | None = None) -> fmpq_mpoly:
    """Return the `primitive` multiple that starts with a plus, expanded or by powers."""
    first = max(coefficients(polynomial, unknown).items())[1] if unknown else polynomial
    return primitive(polynomial) * _first_sign(first)


def expanded(polynomial: Element) -> str:
    if not isinstance(polynomial, fmpq_mpoly):
        return _product(fmpq(polynomial), [])
    names = polynomial.context().names()
    return sum_of(
        _product(value, map(power_of, names, map(int, powers)))
        for powers, value in _terms(polynomial)
    )


def factored(polynomial: Element) -> str:
    """Return a polynomial as a product, unless the plain sum is much shorter."""
    if not isinstance(polynomial, fmpq_mpoly) or len(polynomial) < 2:
        return expanded(polynomial)
    constant, factors = polynomial.factor()
    parts = []
    for factor, power in sorted(factors, key=lambda pair: _place(pair[0])):
        sign = _first_sign(factor)
        constant *= sign**power
        text = expanded(sign * factor)
        parts.append(power_of(f"({text})" if len(factor) > 1 else text, int(power)))
    product, plain = _product(constant, parts), expanded(polynomial)
    single = len(factors) == 1 and factors[0][1] == 1 and (abs(constant) == 1 or constant.q > 1)
    return plain if single or width(product) > 1.5 * width(plain) else product


def in_powers_of(polynomial: fmpq_mpoly, name: str) -> str:
    """Return a polynomial collected by falling powers of one variable."""
    return sum_of(
        times(coefficient, power_of(name, power))
        for power, coefficient in sorted(coefficients(polynomial, name).items(), reverse=True)
    )


def coefficients(polynomial: fmpq_mpoly, name: str) -> dict[int, fmpq_mpoly]:
    """Return the non-zero coefficient of each power of one variable."""
    ring = polynomial.context()
    index = ring.names().index(name)
    collected: dict[int, dict[tuple[int, ...], fmpq]] = {}
    for powers, value in polynomial.terms():
        others = (*powers[:index], 0, *powers[index + 1 :])
        collected.setdefault(int(powers[index]), {})[others] = value
    return {power: ring.from_dict(terms) for power, terms in collected.items()}


def times(coefficient: Element, factor: str) -> str:
    """Return a polynomial times something that needs no brackets."""
    if not isinstance(coefficient, fmpq_mpoly) or coefficient.is_constant():
        value = sum(coefficient.coeffs()) if isinstance(coefficient, fmpq_mpoly) else coefficient
        return _product(fmpq(value), [factor])
    if not factor:
        return expanded(coefficient)
    if _first_sign(coefficient) < 0:
        return "-" + times(-coefficient, factor)
    return f"{as_factor(coefficient)} {factor}"


def as_factor(polynomial: fmpq_mpoly) -> str:
    text = factored(polynomial)
    return f"({text})" if len(polynomial) > 1 and text == expanded(polynomial) else text


def quotient(function: Quotient, unknown: str | None = None, *, keep_signs: bool = False) -> str:
    """Return a quotient in lowest terms and whole numbers: factored, or by the unknown.

    The denominator starts with a plus sign, unless the two signs mean something and are kept.
    """
    zero = 0 * function.numerator * function.denominator
    top, bottom = function.numerator + zero, function.denominator + zero
    common = top.gcd(bottom)
    common *= _content(top / common).gcd(_content(bottom / common))
    common *= _first_sign(common if keep_signs else bottom / common)
    top, bottom = top / common, bottom / common
    if unknown:
        return fraction(in_powers_of(top, unknown), in_powers_of(bottom, unknown))
    if top != 0 and bottom != 1 and _first_sign(top) < 0 and not keep_signs:
        return "-" + fraction(factored(-top), factored(bottom))
    return fraction(factored(top), factored(bottom))


def plane_quotient(function: Quotient, *names: str) -> str:
    """Return a function of s and t, with these names for them."""
    parts = (function.numerator, function.denominator)
    return quotient(Quotient(*(renamed(in_plane(part), *names) for part in parts)))


def scaled(coefficient: str, factor: str, space: str = r" \, ") -> str:
    """Return a product in which a coefficient of ±1 leaves only its sign."""
    return {"1": "", "-1": "-"}.get(coefficient, coefficient + space) + factor


def sum_of(terms: Iterable[str]) -> str:
    """Return a sum of terms, each of which may start with a minus. Zeros are left out."""
    return " + ".join(term for term in terms if term != "0").replace("+ -", "- ") or "0"


def _terms(polynomial: fmpq_mpoly) -> list[tuple[tuple[int, ...], fmpq]]:
    return sorted(polynomial.terms(), key=lambda term: (sum(term[0]), term[1] < 0))


def _first_sign(polynomial: fmpq_mpoly) -> int:
    return 1 if _terms(polynomial)[0][1] > 0 else -1


def _place(factor: fmpq_mpoly) -> tuple[int, int]:
    """Return a key that orders factors by their last variables, the shorter first."""
    return max(index for index, degree in enumerate(factor.degrees()) if degree), len(factor)


def _content(polynomial: fmpq_mpoly) -> fmpq:
    content = fmpq(0)
    for coefficient in polynomial.coeffs():
        content = content.gcd(coefficient)
    return content


def power_of(base: str, exponent: int) -> str:
    if exponent < 2:
        return base * exponent
    return (
        f"{{{base}}}^{{{exponent}}}" if "^" in base and base[0] != "(" else f"{base}^{{{exponent}}}"
    )


def _product(number: fmpq, factors: Iterable[str]) -> str:
    if number == 0:
        return "0"
    size = abs(number)
    digits = str(size.p) if size.q == 1 else rf"\tfrac{{{size.p}}}{{{size.q}}}"
    parts = list(filter(None, factors))
    has_words = any(part.startswith(r"\mathrm") for part in parts)
    parts = parts if size == 1 and parts else [digits, *parts]
    return ("-" if number < 0 else "") + (r" \, " if has_words else " ").join(parts)
