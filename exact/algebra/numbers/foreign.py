"""The values of numbers that belong to Python, NumPy, mpmath, sympy or FLINT.

Types are recognised by what they offer, so that no library is imported for the sake of asking.
"""

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsInt

from flint import arb, fmpq, fmpz

from exact.algebra.numbers.decimals import round_significant

# The longest number that is ever written out. FLINT aborts the process if memory runs out.
MAX_BITS = 2**25


def check_size(bits: int) -> None:
    """Raise `OverflowError` if a number of this many bits is too long to compute with."""
    if bits > MAX_BITS:
        raise OverflowError("a number of over ten million digits is too long to compute with")


def scalar(value: Any) -> Any:
    """Return the entry of an array that has no dimensions. Anything else stays as it is."""
    return value[()] if getattr(value, "ndim", None) == 0 and hasattr(value, "flat") else value


def as_rational(value: object) -> Fraction | None:
    """Return an integer or a fraction as a `Fraction`, or None for any other type."""
    if isinstance(value, numbers.Rational | fmpq):
        return Fraction(int(value.numerator), int(value.denominator))
    return Fraction(int(value)) if isinstance(value, fmpz) else None


def stored_value(value: Any) -> Fraction | float | None:
    """Return the exact value of a rational or a floating-point number, or None for another type.

    The result is a `float` only for an infinity or a NaN.
    """
    if (fraction := as_rational(value)) is not None:
        return fraction
    if isinstance(value, arb):
        return _binary(*value.man_exp()) if value.is_exact() and value.is_finite() else None
    if is_multiprecision(value):
        negative, mantissa, exponent, _ = value._mpf_
        if not mantissa:
            return float(value) or Fraction(0)
        return _binary(-mantissa if negative else mantissa, exponent)
    if isinstance(value, Decimal) and value.is_finite() and value:
        check_size(abs(value.adjusted()) * 10 // 3)
    if isinstance(value, numbers.Real | Decimal) and hasattr(value, "as_integer_ratio"):
        try:
            return Fraction(*map(int, value.as_integer_ratio()))
        except OverflowError:
            return float(value)
        except ValueError:
            return math.nan
    return None


def _binary(mantissa: SupportsInt, exponent: SupportsInt) -> Fraction:
    check_size(abs(int(exponent)))
    return int(mantissa) * Fraction(2) ** int(exponent)


def is_multiprecision(value: object) -> bool:
    """Return whether a value is a float in mpmath's form.

    mpmath's constants, such as `pi`, are callable and do not count.
    """
    return hasattr(value, "_mpf_") and not callable(value)


def shortest_decimal(value: Any, most_digits: int) -> str:
    """Return the shortest decimal that rounds to this float, whatever the printing options are."""
    if isinstance(value, float):
        return float.__repr__(value)
    if hasattr(value, "dtype"):
        import numpy as np

        return np.format_float_scientific(value, unique=True)
    if not is_multiprecision(value) or not value._mpf_[1]:
        return str(value)
    from mpmath import libmp, mp

    negative, mantissa, exponent, length = value._mpf_
    if abs(exponent + length) > 4 * most_digits:
        raise OverflowError(f"a float has more than {most_digits} digits")
    # sympy records a float's precision. mpmath's is the current one, unless the float is longer.
    bits = getattr(value, "_prec", max(mp.prec, length))
    stored = fmpq(-int(mantissa) if negative else int(mantissa)) * fmpq(2) ** exponent
    for digits in range(1, most_digits + 1):
        decimal = round_significant(stored, digits)[0]
        top, bottom = int(decimal.value.p), int(decimal.value.q)
        if libmp.from_rational(top, bottom, bits, libmp.round_nearest) == value._mpf_:
            return decimal.text()
    raise OverflowError(f"a float has more than {most_digits} digits")
