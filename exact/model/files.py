"""Reading a model from a TOML file, or by its name."""

import inspect
import os
import re
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeAlias, cast

from exact.errors import InputError, quoted
from exact.files import PathLike, read_text
from exact.model.equations.game import TypedGame
from exact.model.equations.problem import TypedOut
from exact.model.equations.tables import Equations
from exact.model.game import Game
from exact.model.notation import OBSERVER_PARAMETERS, STAYING, hyphenated
from exact.model.observers.problem import Observed, named_observers, with_parameter
from exact.model.observers.tables import NORMS, Observers
from exact.model.problem import Problem
from exact.model.third_order.problem import ThirdOrder
from exact.model.third_order.tables import NAMED, Model, named_model

MAX_MODEL_BYTES = 100_000
FORMAT_VERSION = 1
BUILT_IN = (*NAMED, STAYING)

AnyModel: TypeAlias = Model | Equations | Observers | TypedGame

_KINDS: dict[str, Callable[..., AnyModel]] = {
    "third-order": Model.of,
    "equations": Equations.of,
    "observers": Observers.of,
    "game": Game.of,
}
# A file without a `kind` is of the first of these whose key it has, or else of third order.
_TELLTALES = {
    "strategies": "game",
    "flow": "equations",
    "norm": "observers",
    "reputations": "third-order",
    "payoffs": "game",
}
_LONGEST_LINE = 300  # Only so much of a faulty line is searched for its cause.
# A value with no quotes. It runs on past <= and past commas inside parentheses.
_BARE_VALUE = re.compile(
    r"""(?:^|[=\[,])\s*+((?:\([^"'#={}]{,200}\)|[<>]=|[^"'#=,\[\]{}])++)(?=[,\]}#]|$)"""
)

# What a line that TOML refuses may hold outside its strings, and what to write instead.
_REMEDIES = {
    r"[‘’“”„]": "has curly quotes; write straight ones, \" or '",
    r"(?:^|[{,])\s*\w*[^\W\x00-\x7f]\w*\s*=": 'needs quotes around its key, as in "μ" = "0.1"',
    r"=\s*\([^()]*,[^()]*\)": "needs square brackets around a range, as in [0, 1]",
    r",\s*\}": "has a comma before }, which TOML does not allow; remove it",
    r"=\s*\{[^}]*$": "opens a { that TOML needs closed on the same line; join the lines",
}
_STRING_OR_COMMENT = re.compile(r""" "(?:[^"\\]|\\.)*" | '[^']*' | \#.* """, re.VERBOSE)


def load_model(source: AnyModel | PathLike) -> AnyModel:
    """Return the model in a TOML file, or a built-in one such as `L1` or `staying`.

    >>> exact.load_model("L3").tables()["action"]
    {'GG': 'C', 'GB': 'D', 'BG': 'C', 'BB': 'D'}
    """
    if isinstance(source, AnyModel):
        return source
    if name := builtin(source):
        return builtin_model(name)
    if isinstance(source, str) and not os.path.lexists(source):
        others = ", ".join(BUILT_IN[8:])
        raise InputError(f"model {source!r} is neither a file nor one of L1 to L8, {others}")
    text = read_text(source, MAX_MODEL_BYTES)
    try:
        return model_from(_parse(_unpasted(text)))
    except InputError as error:
        raise InputError(f"{os.fspath(source)}: {error}") from None


def builtin_model(name: str) -> AnyModel:
    return with_parameter(name) if name == STAYING else named_model(name)


def builtin(source: object) -> str | None:
    """Return the built-in model that a text names. A file hides any name but `L1` to `L8`."""
    if not isinstance(source, str):
        return None
    name = {each.lower(): each for each in BUILT_IN}.get(hyphenated(source))
    return None if name and not name.startswith("L") and Path(source).is_file() else name


def model_from(document: Mapping[str, Any]) -> AnyModel:
    """Return the model that has these entries, as a file or `tables()` gives them."""
    if not (entries := dict(document)):
        raise InputError(
            "the model is empty; it needs [unknowns] and [flow], or a norm, "
            "or reputations, [action] and [assessment]"
        )
    if (version := entries.pop("version", FORMAT_VERSION)) not in (FORMAT_VERSION, "1"):
        raise InputError(f"format version {quoted(version)} is unknown; this release reads 1")
    implied = next((kind for key, kind in _TELLTALES.items() if key in entries), "third-order")
    typed = entries.pop("kind", implied)
    if (kind := hyphenated(typed)) not in _KINDS:
        raise InputError(f"kind {quoted(typed)} must be one of {', '.join(_KINDS)}")
    keys = inspect.signature(_KINDS[kind]).parameters
    for key in entries:
        if key not in keys:
            raise InputError(f"unknown key {quoted(key)}; a model has {', '.join(keys)}")
    required = (key for key, details in keys.items() if details.default is details.empty)
    if missing := [key for key in required if key not in entries]:
        raise InputError(f"the model lacks {', '.join(missing)}")
    return _KINDS[kind](**entries)


def _unpasted(text: str) -> str:
    """Return the text without what a copy from a web page brings along. Line numbers stay."""
    return re.sub(r"(?m)^[ \t]*(```|~~~)\w*[ \t]*$", "", text.replace("\N{NO-BREAK SPACE}", " "))


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explain(str(error), text)) from None
    except (RecursionError, ValueError, ArithmeticError):
        raise InputError("not a model file: a value is too long or too deeply nested") from None


def _explain(message: str, text: str) -> str:
    """Return tomllib's message with the faulty line quoted, and a remedy if one is known."""
    lines = text.rstrip().split("\n")
    place = re.search(r"at line (\d+), column (\d+)", message)
    number = min(int(place[1]), len(lines)) if place else len(lines)
    line = lines[number - 1].strip()
    if message.startswith(("Cannot overwrite", "Cannot declare")):
        return f"line {number} repeats the key {quoted(line.partition('=')[0].strip())}"
    if message.startswith(("Unescaped '\\'", "Invalid hex value")):
        return f"line {number}, {quoted(line)}, has a backslash; put LaTeX in single quotes"
    for pattern, remedy in _REMEDIES.items():
        if re.search(pattern, _STRING_OR_COMMENT.sub("", line)[:_LONGEST_LINE]):
            return f"line {number}, {quoted(line)}, {remedy}"
    if place and message.startswith(("Invalid value", "Expected newline", "Unclosed")):
        for value in _BARE_VALUE.finditer(lines[number - 1]):
            if value.start(1) < int(place[2]) <= value.end(1):
                return f"line {number}: {quoted(value[1].strip())} needs double quotes around it"
    return f"line {number}, {quoted(line)}, is not valid TOML: {message.partition(' (at ')[0]}"


def named_model_of(source: AnyModel | PathLike) -> Problem | Game:
    """Return what `load_model` does as a problem or a game, under the name that asked for it."""
    model: Any = _at_defaults(load_model(source))
    if isinstance(source, str | os.PathLike):
        model = replace(model, name=builtin(source) or os.fspath(source))
    return cast(Problem | Game, model)


def _at_defaults(model: AnyModel) -> Problem | Game:
    if isinstance(model, Observers):
        return Observed.of(model)
    if isinstance(model, Model):
        return ThirdOrder(model)
    return model if isinstance(model, Game) else TypedOut(model)


def with_observers(
    problem: Problem | Game, values: Mapping[str, Any], institution: object
) -> Problem | Game:
    """Return a named norm as a model of observers. Any other may have parameters of these names."""
    for norm in NORMS:
        if problem.description == _at_defaults(builtin_model(norm)).description:
            return named_observers("Disc", norm, values, institution).with_values(problem.given)
    if institution is not None:
        raise InputError(f"institution applies to {', '.join(NORMS[:-1])}, and to no other model")
    foreign = (values.keys() & OBSERVER_PARAMETERS) - problem.values.keys()
    if foreign and isinstance(problem, ThirdOrder):
        raise InputError(
            f"{problem.title} is read as a third-order norm, with public reputations; "
            f"{min(foreign)} applies to observers under {', '.join(NORMS)}"
        )
    return problem
