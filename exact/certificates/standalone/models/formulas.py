"""Working out a formula: numbers, names, + - * /, ^ with a whole exponent, and brackets."""

from __future__ import annotations

import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from ...checker import MAX_NUMBER_LENGTH, MalformedError, limit
from ..arithmetic.functions import Function

MAX_LENGTH, MAX_NESTING, MAX_EXPONENT = 200_000, 100, 200
NAME = r"[^\W\d_]\w{0,39}"
FORMULA = f"(?s).{{1,{MAX_LENGTH}}}"
_NUMBER = r"[0-9]+(?:\.[0-9]+)?"


def evaluate(text: str, values: Mapping[str, Function], where: str) -> Function:
    """`values` has the names that the formula may use, and is not empty."""
    parser = _Parser(text, values, where)
    value = parser.sum(depth=0)
    parser.expect("")
    return value


class _Parser:
    """A method for each rule of the grammar. The empty token is the end."""

    def __init__(self, text: str, values: Mapping[str, Function], where: str) -> None:
        self.tokens = ["", *reversed(re.findall(rf"{_NUMBER}|{NAME}|\S", text))]
        self.values, self.where = values, where

    def takes(self, *signs: str) -> str | None:
        return self.tokens.pop() if self.tokens[-1] in signs else None

    def expect(self, sign: str) -> None:
        if self.takes(sign) is None:
            raise self.unexpected()

    def unexpected(self) -> MalformedError:
        token = self.tokens[-1]
        fault = f"has an unexpected {token[:40]!a}" if token else "ends too soon"
        return MalformedError(f"{self.where} {fault}")

    def sum(self, depth: int) -> Function:
        limit(depth, MAX_NESTING, f"the nesting of {self.where}")
        value = self.product(depth)
        while sign := self.takes("+", "-"):
            term = self.product(depth)
            value = value + term if sign == "+" else value - term
        return value

    def product(self, depth: int) -> Function:
        is_negative = False
        while self.takes("-"):
            is_negative = not is_negative
        value = self.power(depth)
        while sign := self.takes("*", "/"):
            factor = self.power(depth)
            value = value * factor if sign == "*" else value / factor
        return -value if is_negative else value

    def power(self, depth: int) -> Function:
        base = self.atom(depth)
        if not self.takes("^"):
            return base
        if not self.takes("("):
            return base ** self.exponent()
        self.expect("-")
        power = base ** -self.exponent()
        self.expect(")")
        return power

    def exponent(self) -> int:
        if not re.fullmatch("[0-9]{1,9}", self.tokens[-1]):
            raise self.unexpected()
        limit(exponent := int(self.tokens.pop()), MAX_EXPONENT, f"an exponent in {self.where}")
        return exponent

    def atom(self, depth: int) -> Function:
        if self.takes("("):
            value = self.sum(depth + 1)
            self.expect(")")
            return value
        if re.fullmatch(_NUMBER, self.tokens[-1]):
            limit(len(self.tokens[-1]), MAX_NUMBER_LENGTH, f"a number's length in {self.where}")
            return next(iter(self.values.values())).constant(Fraction(Decimal(self.tokens.pop())))
        if self.tokens[-1] not in self.values:
            raise self.unexpected()
        return self.values[self.tokens.pop()]
