"""The two ways in which a question goes unanswered, and the warning of a doubtful reading."""

import operator
import sys
import warnings
from contextlib import suppress
from typing import Any


class InputError(ValueError):
    """The input is malformed or past a documented limit. The message is one line.

    >>> exact.solve("gDisc", "image-scoring", eps=2)
    Traceback (most recent call last):
    exact.errors.InputError: eps '2' is outside 0 < eps < 1
    """


class UndecidedError(ArithmeticError):
    """Exact arithmetic could not settle the question. The message says why.

    >>> primes = 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37
    >>> sum(exact.Algebraic.roots([-p, 0, 1])[1] for p in primes).minimal_polynomial
    Traceback (most recent call last):
    exact.errors.UndecidedError: the exact answer needs a polynomial that is too large to find...
    """


def warn(message: str) -> None:
    """Say in one line that input was read in a way that its author may not have meant.

    Python shows a `UserWarning` at the user's own call, and a command prints it to standard error.
    """
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(("exact.", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, UserWarning, stacklevel=level)


def quoted(value: object, width: int = 40) -> str:
    """A user's value, made short and printable enough for a one-line message."""
    try:
        text = str(value)
    except ValueError:  # Python refuses to print integers of thousands of digits.
        return "a huge number"
    return repr(text if len(text) <= width else text[:width] + "...")


def whole_number(value: Any, name: str, least: int, most: int | None = None) -> int:
    """An integer within its limits. Those of other libraries count too, and `True` does not."""
    with suppress(TypeError):
        number = operator.index(value)
        if not isinstance(value, bool) and least <= number and (most is None or number <= most):
            return number
    limits = f", {least} or more" if most is None else f" from {least} to {most}"
    raise InputError(f"{name} {quoted(value)} must be a whole number{limits}")
