"""Remembering costly operations on FLINT's polynomials, which cannot be hashed."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar, TypeVarTuple

_Arguments = TypeVarTuple("_Arguments")
_Result = TypeVar("_Result")

_RECENT_CALLS = 256


def remembered(function: Callable[[*_Arguments], _Result]) -> Callable[[*_Arguments], _Result]:
    """Return the function with a cache of recent calls, keyed by the text of the arguments.

    Callers must not change a result.
    """

    @lru_cache(_RECENT_CALLS)
    def slot(_text: str) -> list[_Result]:
        return []

    @wraps(function)
    def recall(*arguments: *_Arguments) -> _Result:
        if not (known := slot(repr(arguments))):
            known.append(function(*arguments))
        return known[0]

    return recall


def remembered_by_identity(function: Callable[[Any], _Result]) -> Callable[[Any], _Result]:
    """Return the function with a cache that is keyed by the identity of its argument.

    Use it where the argument's text would cost too much.
    """
    known: dict[int, tuple[Any, _Result]] = {}  # Holding an argument keeps its id from others.

    def recall(argument: Any) -> _Result:
        if (key := id(argument)) not in known:
            known[key] = argument, function(argument)
        return known[key][1]

    return recall
