"""The two ways in which a question goes unanswered."""

import numbers


class InputError(ValueError):
    """The input is malformed or past a documented limit. The message is one line."""


class UndecidedError(ArithmeticError):
    """Exact arithmetic could not settle the question. The message says why."""


def quoted(value: object, width: int = 40) -> str:
    """A user's value, made short and printable enough for a one-line message."""
    try:
        text = str(value)
    except ValueError:  # Python refuses to print integers of thousands of digits.
        return "a huge number"
    return repr(text if len(text) <= width else text[:width] + "...")


def whole_number(value: object, name: str, least: int, most: int) -> int:
    """An integer within its limits. NumPy's count too, and `True` does not."""
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        number = int(value)
        if least <= number <= most:
            return number
    raise InputError(f"{name} {quoted(value)} must be a whole number from {least} to {most}")
