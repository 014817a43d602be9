"""The options in a comment. They choose a model and a box, and none of them writes anything."""

import os
import re
import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from exact.api.theorems import TheoremOptions
from exact.errors import InputError, quoted
from exact.model.choice import model_of
from exact.model.files import builtin
from exact.options import OPTIONS, Option

_ALLOWED = {"rule", "norm", *TheoremOptions.__annotations__} - {"progress"}
_BY_FLAG = {
    OPTIONS[name].flags or f"--{name.replace('_', '-')}": OPTIONS[name] for name in sorted(_ALLOWED)
}
_MODELS = ("model", "versus")
# A comment that gives one of a pair does not inherit the other.
_ALTERNATIVES = ({"model", "norm"}, {"rule", "rules"}, {"rule", "fixed_shares"})


def split_options(text: str) -> tuple[str, dict[str, Any]]:
    """Return a comment's words up to its first option, and its options as keywords of `prove`."""
    start = re.search(r"(?<!\S)--[a-z]|$", text)
    assert start is not None
    lexer = shlex.shlex(text[start.start() :], posix=True)
    lexer.whitespace_split, lexer.commenters, lexer.escape = True, "", ""  # A backslash is TeX's.
    try:
        words = iter(list(lexer))
    except ValueError:
        raise InputError("a quotation mark in the options is never closed") from None
    options: dict[str, Any] = {}
    for word in words:
        if word.startswith("%"):
            break
        flag, has_value, value = word.partition("=")
        if flag not in _BY_FLAG:
            raise InputError(
                f"{quoted(word)} is no option here; a comment takes those of `exact prove` that "
                "choose a model and a box, with any value that has spaces in quotes"
            )
        option = _BY_FLAG[flag]
        if option.type is bool and has_value:
            raise InputError(f"{flag} takes no value")
        _add(options, option, flag, value if has_value or option.type is bool else next(words, ""))
    return text[: start.start()].strip(), options


def _add(options: dict[str, Any], option: Option, flag: str, value: str) -> None:
    if option.type is bool:
        options[option.name] = True
    elif not value or value.startswith("--"):
        raise InputError(f"{flag} needs a value")
    elif option.type is list:
        options.setdefault(option.name, []).append(value)
    elif option.type is dict:
        name, _, meaning = (part.strip() for part in value.partition("="))
        if not name or not meaning:
            raise InputError(f"{flag} {quoted(value)} must be {option.metavar}")
        if options.setdefault(option.name, {}).setdefault(name, meaning) != meaning:
            raise InputError(f"{flag} gives {name} twice")
    elif option.name in options:
        raise InputError(f"{flag} is given twice")
    else:
        is_whole = option.type is int and re.fullmatch("[0-9]{1,9}", value)
        options[option.name] = int(value) if is_whole else value


def with_models(options: Mapping[str, Any], folder: Path, built: dict[str, Any]) -> dict[str, Any]:
    """Return the options with each model in place of its name. One that is new joins `built`."""
    loaded = dict(options)
    for key in loaded.keys() & _MODELS:
        name = loaded[key]
        if name not in built:
            path = folder / name
            if not os.path.isfile(path) and not builtin(name):  # noqa: PTH113 (never raises)
                raise InputError(f"the model {quoted(path, 200)} is no file, and is not built in")
            built[name] = model_of(os.fspath(path) if path.is_file() else name)
        loaded[key] = built[name]
    return loaded


def merged(standing: Mapping[str, Any], own: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options of `% exact use`, with those of one comment added or put in their place.

    A parameter to which the comment gives a value loses its range.
    """
    replaced = {name for pair in _ALTERNATIVES if pair & own.keys() for name in pair}
    options = {name: value for name, value in standing.items() if name not in replaced}
    fixed = {*own, *own.get("set", ())}
    fixed |= {"r"} if "ratio" in own else set()
    fixed |= {"ei", "ea"} if "eps" in own else set()
    options["box"] = [
        side for side in options.get("box", ()) if not fixed & {*re.findall(r"[^\W\d]\w*", side)}
    ]
    for name, value in own.items():
        if isinstance(value, dict):
            options[name] = options.get(name, {}) | value
        else:
            options[name] = options.get(name, []) + value if isinstance(value, list) else value
    return options
