"""A model's chances and payoffs, with a ring element in place of each parameter."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import prod
from typing import TypeAlias

from flint import fmpq

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Element, Quotient
from exact.errors import InputError, quoted
from exact.model.equations.tables import RATIO
from exact.syntax.formulas import Formula
from exact.syntax.quotients import quotient_of

Entry: TypeAlias = Fraction | Formula
Rows: TypeAlias = list[list[Element]]


class Values:
    """Collects, on the way, what the model needs in order to make sense.

    No divisor may be 0, and no bound negative. `faults` says where numbers break that.
    """

    def __init__(self, parameters: Mapping[str, Element]) -> None:
        self._known = {name: Quotient(value) for name, value in parameters.items()}
        self.divisors: list[Element] = []
        self.bounds: list[Quotient] = []
        self.faults: list[str] = []

    def of(self, entry: Entry, ratio: int = 0) -> Quotient:
        """Return the value of a chance, or of a payoff at this b/c."""
        if isinstance(entry, Fraction):
            return _number(entry)
        value = quotient_of(entry, {**self._known, RATIO: _number(Fraction(ratio))})
        for divisor in value.divisors:
            if divisor == 0:
                self._note(f"the model's {quoted(str(entry))} divides by 0 at these values")
                self.divisors.append(0)
            elif not _is_number(divisor) and divisor not in self.divisors:
                self.divisors.append(divisor)
        if _is_number(value.denominator):
            return Quotient(value.numerator * (1 / fmpq(value.denominator)))
        return Quotient(value.numerator, value.denominator)

    def chances(self, rows: Sequence[Sequence[Entry]]) -> tuple[Rows, Element]:
        """Return the chances' numerators over one denominator, and that denominator."""
        if all(type(entry) is Fraction for row in rows for entry in row):
            return [[to_flint(entry) for entry in row] for row in rows], 1  # type: ignore[arg-type]
        return over_one_denominator([list(map(self._chance, row)) for row in rows])

    def line(self, payoff: Entry) -> list[Quotient]:
        """Return the benefit and the cost in a payoff b · benefit − c · cost."""
        if isinstance(payoff, Fraction):
            return [Quotient(0), Quotient(-to_flint(payoff))]
        at_zero = self.of(payoff)
        return [self.of(payoff, ratio=1) - at_zero, -at_zero]

    def _note(self, fault: str) -> None:
        """Note that the model has no meaning here, or refuse it if no symbol can mend that."""
        if not all(_is_number(value.numerator) for value in self._known.values()):
            raise InputError(fault)
        self.faults.append(fault)

    def _chance(self, entry: Entry) -> Quotient:
        value = self.of(entry)
        if not _is_number(value.numerator) or not _is_number(value.denominator):
            if not any((value - known).numerator == 0 for known in self.bounds):
                self.bounds.append(value)
        elif not 0 <= value.numerator <= 1:
            self.bounds.append(Quotient(-1))
            self._note(
                f"the model's chance {quoted(str(entry))} is {value.numerator} at these values; "
                "it must be from 0 to 1"
            )
        return value


def over_one_denominator(rows: Sequence[Sequence[Quotient]]) -> tuple[Rows, Element]:
    """Return the numerators over the product of the denominators that differ, and that product."""
    distinct = _distinct(value.denominator for row in rows for value in row)
    if not distinct:
        return [[value.numerator for value in row] for row in rows], 1

    def raised(value: Quotient) -> Element:
        return prod((each for each in distinct if each != value.denominator), start=value.numerator)

    return [list(map(raised, row)) for row in rows], prod(distinct)


def _distinct(elements: Iterable[Element]) -> list[Element]:
    """Return the different elements other than 1. FLINT's polynomials cannot go in a set."""
    found: list[Element] = []
    for element in elements:
        if element != 1 and element not in found:
            found.append(element)
    return found


def _number(value: Fraction) -> Quotient:
    return Quotient(to_flint(value))


def _is_number(element: Element) -> bool:
    return isinstance(element, int | fmpq)
