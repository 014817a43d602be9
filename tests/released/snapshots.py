"""Plain descriptions of what a release offers, and what a later release may not take from them."""

import contextlib
import enum
import importlib
import inspect
import io
import json
import shlex
import shutil
import tempfile
import typing
from collections.abc import Mapping, Sequence
from fractions import Fraction
from pathlib import Path

import sympy

import exact
import exact.cli
import exact.numeric
import exact.testing

HERE = Path(__file__).resolve().parent
# Sentences may be reworded, and a number may be given by any interval that isolates it.
FREE_TO_CHANGE = {"reason", "message", "statement", "excluded", "interval"}
# These lead from a result into machinery that no manual described.
MACHINERY = {"problem", "solved", "subject"}
# A document may be reworded too.
LONGEST_TEXT = 1000
ANYTHING = "..."


def public(name):
    """The object with a dotted name, such as `exact.Range.text`."""
    value = importlib.import_module("exact")
    for part in name.split(".")[1:]:
        value = getattr(value, part)
    return value


def signature(function):
    """The names that a call may give by position, by keyword, and must give."""
    parameters = inspect.signature(function).parameters.values()
    named = [
        each for each in parameters if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]
    keywords = [each.name for each in named if each.kind != each.POSITIONAL_ONLY]
    for each in parameters:
        if each.kind == each.VAR_KEYWORD:
            keywords += _unpacked(each.annotation, function)
    return {
        "positional": [each.name for each in named if each.kind != each.KEYWORD_ONLY],
        "keywords": keywords,
        "required": [each.name for each in named if each.default is each.empty],
    }


def _unpacked(annotation, function):
    """The keys of `**options: Unpack[Options]`, or `**` if any keyword is taken."""
    if isinstance(annotation, str):
        annotation = eval(annotation, inspect.unwrap(function).__globals__)
    if typing.get_origin(annotation) is not typing.Unpack:
        return ["**"]
    return list(typing.get_args(annotation)[0].__annotations__)


def members(kind):
    """A class's public fields, properties and methods, without those of Python's own classes."""
    names = list(getattr(kind, "__dataclass_fields__", ()))
    for base in filter(_is_ours, kind.__mro__):
        names += vars(base)
    return sorted({name for name in names if not name.startswith("_")})


def _is_ours(kind):
    return kind.__module__.startswith("exact.")


def flags(command):
    """Each flag of a command, and whether it takes a value."""
    loaded = importlib.import_module(f"exact.cli.{command}").command
    options = [each for each in loaded.params if each.param_type_name == "option"]
    return {flag: not each.is_flag for each in options for flag in each.opts}


def evaluate(expression):
    return eval(expression, {"exact": exact, "Fraction": Fraction})


def output(command_line):
    """What a command prints as JSON, or else the JSON or JSON Lines that it writes."""
    words = shlex.split(command_line)
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        status = exact.cli.run(words)
    if "-o" not in words:
        return {"status": status, "json": json.loads(printed.getvalue())}
    path = Path(words[words.index("-o") + 1])
    with path.open(encoding="utf-8") as file:
        written = list(map(json.loads, file)) if path.suffix == ".jsonl" else json.load(file)
    return {"status": status, "json": written}


def snapshot(value, like=None):
    """A value as JSON data. A sequence gives its length, its ends and its middle.

    With `like`, an earlier snapshot, only the keys and attributes that it has are looked at.
    """
    if like == ANYTHING or (like is None and _is_machinery(value)):
        return ANYTHING
    if value is None or isinstance(value, bool | int):
        return value
    if isinstance(value, str | Fraction | Path | sympy.Basic | sympy.MatrixBase):
        return str(value) if like or len(str(value)) <= LONGEST_TEXT else ANYTHING
    if isinstance(value, float):
        return f"{value:.8g}"
    if isinstance(value, exact.Algebraic):
        return value.decimal(12)
    parts = _parts(value, like if isinstance(like, dict) else None)
    if isinstance(like, dict):
        return {key: snapshot(parts[key], like[key]) for key in like if key in parts}
    return {
        key: ANYTHING if key in FREE_TO_CHANGE | MACHINERY else snapshot(parts[key])
        for key in parts
    }


def _parts(value, names):
    return _attributes(value, names) | _items(value)


def _items(value):
    if isinstance(value, Mapping):
        return {str(key): part for key, part in value.items()}
    if isinstance(value, set | frozenset):
        return {"all": " ".join(sorted(map(str, value)))}
    if not isinstance(value, Sequence) or hasattr(value, "_fields"):
        return {}
    if all(isinstance(part, str) for part in value):
        return {"all": " ".join(value)}
    sample = sorted({0, len(value) // 2, len(value) - 1})
    return {"length": len(value), **{str(index): value[index] for index in sample}}


def _attributes(value, names=None):
    if isinstance(value, Mapping | Sequence) and not _is_ours(type(value)):
        return {}
    found = {n: getattr(value, n) for n in names or _names(value) if hasattr(value, n)}
    return {name: part for name, part in found.items() if not inspect.isroutine(part)}


def _names(value):
    own = getattr(value, "__dict__", ()) if _is_ours(type(value)) else ()
    return sorted({*members(type(value)), *(name for name in own if not name.startswith("_"))})


def objects_in(value, path=""):
    """Each of the package's objects that a result holds, after the Python that leads to it."""
    if _is_machinery(value):
        return
    if _is_ours(type(value)):
        yield path, value
    if isinstance(value, str | enum.Enum | exact.Algebraic):
        return
    if isinstance(value, Mapping | Sequence) and not hasattr(value, "_fields"):
        for key, part in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from objects_in(part, f"{path}[{key!r}]")
    for name, part in _attributes(value).items():
        if name not in MACHINERY:
            yield from objects_in(part, f"{path}.{name}")


def _is_machinery(value):
    """Whether this is the tree of a formula, or the problem that is built from such trees."""
    return type(value).__module__.startswith(("exact.syntax", "exact.model.equations.problem"))


def interface(value):
    """An object's public members. Each method has its signature, and the others None."""
    found = {name: getattr(value, name) for name in _names(value) if hasattr(value, name)}
    return {n: signature(part) if inspect.ismethod(part) else None for n, part in found.items()}


@contextlib.contextmanager
def among_the_files_of(release):
    """Work in a copy of the inputs, with the release's stored files in `stored`."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(HERE / "inputs", folder, dirs_exist_ok=True)
        if (HERE / release / "stored").exists():
            shutil.copytree(HERE / release / "stored", "stored")
        yield
