"""The one question that is put to floating-point code, and the command that answers it."""

import hashlib
import json
import re
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, fields, replace
from fractions import Fraction
from functools import cache, cached_property
from pathlib import Path
from typing import Any, cast

import exact
from exact.errors import InputError
from exact.files import write_whole
from exact.model import parameters
from exact.model.choice import model_of, problem_of
from exact.model.files import FORMAT_VERSION
from exact.model.game import Game
from exact.model.mean_field import MeanFieldGame
from exact.model.populations import OfGame
from exact.model.problem import Kernel, Problem
from exact.options import FINITE

# The name of b/c for a function under test.
RATIO = "ratio"
# What a function about fixation calls the two strategies.
PAIR = ("resident", "mutant")
# The tables of a model that a function may ask for, each with its value where a model omits it.
TABLES: dict[str, Any] = {
    **dict.fromkeys(("reputations", "action", "assessment", "recipient")),
    "payoffs": {"C": ["-1", "r"], "D": ["0", "0"]},
}


@dataclass(frozen=True)
class ProblemScenario:
    """A model, given as to `exact.solve`, with `values` for some parameters. `ratio` is b/c.

    Every float stands for its exact binary value. `chosen_by` has the options, such as a rule and
    a norm, that choose a model with no file. With `rules`, the question is about their rest
    points, or with `q` too, about reputations when that share follows the first of two. With
    `finite`, it is `exact.finite` with those options, about the model's game.

    A `built_in` model has a flag for each parameter, and an equilibrium at all values.

    >>> from exact import testing
    >>> testing.ProblemScenario("staying", {"ea": 0.25}).command()
    'exact solve --model staying --set ea=1/4'
    """

    model: Any
    values: Mapping[str, float]
    _: KW_ONLY
    ratio: float | None = None
    chosen_by: Mapping[str, Any] | None = None
    rules: Any = None
    q: float | None = None
    built_in: bool = False
    finite: Mapping[str, Any] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "model", problem_of(self.model))

    def __repr__(self) -> str:
        return f"ProblemScenario({self.model.title!r}, {self.values!r}, ratio={self.ratio!r})"

    def __hash__(self) -> int:
        return hash((frozenset(self.values.items()), self.ratio))

    def __getstate__(self) -> dict[str, Any]:
        """Return the fields alone, since FLINT's objects in the cached properties do not pickle."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def at(self, values: Mapping[str, float]) -> "ProblemScenario":
        """Return the same model at these values, among which may be `ratio`."""
        numbers = {name: value for name, value in values.items() if name != RATIO}
        return replace(self, values=numbers, ratio=values.get(RATIO))

    @cached_property
    def at_values(self) -> Problem:
        """The model with its parameters set."""
        values = {name: exactly(value) for name, value in self.values.items()}
        if self.model.takes_ratio and self.ratio is not None:
            values[parameters.RATIO] = exactly(self.ratio)
        problem: Problem = self.model.with_values(values)
        return problem.at({}) if problem.fixed_shares else problem  # This sets every share.

    @cached_property
    def problem(self) -> Problem:
        """The equations that an answer must solve."""
        if self.q is None:
            return self.at_values
        game = self.at_values.game
        return game.reputations(self.rules).with_values(
            {game.share(self.rules[0]): exactly(self.q)}
        )

    @cached_property
    def kernel(self) -> Kernel | InputError:
        """The equations at these values, or the model's reason for refusing them together."""
        try:
            return self.problem.bound()
        except InputError as error:
            return error

    @property
    def is_refused(self) -> bool:
        """Whether values that are each in range do not go together, as by a chance above 1."""
        return isinstance(self.kernel, InputError)

    @property
    def is_about_rest_points(self) -> bool:
        """Whether it has several rules, at no fixed share."""
        return self.rules is not None and self.q is None

    @cached_property
    def tables(self) -> dict[str, Any]:
        """Those of `TABLES` that the model has, with floats for their numbers."""
        entries = {} if isinstance(self.model, OfGame) else _entries(self.model)
        return {name: with_floats(entries[name]) for name in TABLES if name in entries}

    def arguments(self) -> dict[str, Any]:
        """Return the value of every parameter, and b/c, as plain floats."""
        values = cast(dict[str, Fraction], self.at_values.values)
        every = {name: float(value) for name, value in values.items()}
        if self.model.fixed_shares:
            shares = {name: every[own] for name, own in self.model.fixed_shares.items()}
            return {**every, **shares, RATIO: every.get(parameters.RATIO)}
        ratio = every[parameters.RATIO] if self.model.takes_ratio else self.ratio
        return {**every, **self.values, RATIO: ratio}

    def parts(self) -> dict[str, Any]:
        """Return what tells this scenario from others, under the names that a function takes."""
        present = {"rules": self.rules or None, "q": self.q}
        population = {**(self.chosen_by or self.tables), **(self.finite or {})}
        numbers = self.values if self.built_in else self.arguments()
        parts = {**present, **population, **numbers, RATIO: self.ratio}
        for name, own in self.model.fixed_shares.items():
            if name != own:
                del parts[name]
        if self.model.takes_ratio:
            parts[RATIO] = parts.pop(parameters.RATIO, None)
        return {name: part for name, part in parts.items() if part is not None}

    def text(self) -> str:
        """Return the parts as keyword arguments, for a message."""
        return ", ".join(f"{name}={part!r}" for name, part in self.parts().items())

    def solve(self) -> Any:
        """Return the exact answer: that of `exact.solve`, or of the question that is asked."""
        if self.finite:
            return exact.finite(model=self.problem, **self._finite_options)
        if self.rules is None:
            return exact.solve(model=self.problem)
        if self.q is None:
            return exact.replicator(
                self.rules or None, None, exactly(self.ratio), model=self.problem
            )
        options: dict[str, Any] = {**(self.chosen_by or {}), **self.at_values.given}
        return exact.mix_at_share(self.rules, options.pop("norm"), Fraction(self.q), **options)

    @property
    def _finite_options(self) -> dict[str, Any]:
        parts = {**(self.finite or {}), RATIO: self.ratio}
        return {name: exactly(parts[name]) for name in ("rules", *FINITE, RATIO) if name in parts}

    def command(self) -> str:
        """Return the command line that solves this very scenario, in any shell.

        A model that exists only as a Python class has none, so the text then names a call.
        """
        name, flags = "solve", dict(self.chosen_by or _flags_for(self.model))
        if not flags:
            return "error.scenario.solve(), in Python"
        if self.finite:
            name, flags = "finite", {**flags, **self._finite_options, "rule": None, "mutants": None}
            flags["rules"] = ",".join(flags["rules"])
        elif isinstance(self.model, OfGame) and self.rules is None:
            flags |= _population_flags(self.at_values)
        if self.rules is not None:
            rules = self.rules if isinstance(self.rules, str) else ",".join(self.rules)
            name, key = ("replicator", RATIO) if self.q is None else ("mix", "q")
            flags = {"rules": rules, **flags, key: exactly(getattr(self, key))}
            flags.pop("rule", None)
        words = [
            f"--{flag}" if value is True else f"--{flag} {_word(value)}"
            for flag, value in flags.items()
            if value not in ("", None)
        ]
        for parameter, value in self.at_values.values.items():
            is_ratio = self.model.takes_ratio and parameter == parameters.RATIO
            if parameter in self.at_values.given and not is_ratio:
                flag = f"--{parameter.replace('_', '-')} {value}"
                words.append(flag if self.built_in else f"--set {_word(f'{parameter}={value}')}")
        return " ".join(["exact", name, *words])


def exactly(value: Any) -> Any:
    """Return a float's binary value, where the rest of the package would read its decimal."""
    return Fraction(value) if isinstance(value, float) else value


def with_floats(table: Any) -> Any:
    """Return a model's table with a float for each number. Letters and formulas stay text."""
    if isinstance(table, dict):
        return {key: with_floats(entry) for key, entry in table.items()}
    if isinstance(table, list):
        return list(map(with_floats, table))
    is_number = isinstance(table, str) and re.fullmatch(r"-?\d+([./]\d+)?", table)
    return float(Fraction(table)) if is_number else table


def _entries(problem: Problem | Game) -> dict[str, Any]:
    """Return the entries of a model's file, or none if it has no file."""
    return next((part for part in problem.description.values() if isinstance(part, dict)), {})


def population_of(game: Game) -> Problem:
    """Return some population of a game, which stands for the game in a scenario."""
    if isinstance(game, MeanFieldGame):
        return game.residents
    return game.population(game.strategies[0])


def _population_flags(problem: Any) -> dict[str, Any]:
    """Return the flags that say which population of its game a problem is."""
    rules = ",".join(problem.present)
    if not problem.shares and not problem.fixed_shares:
        return {"rule": rules}
    flags = {"rule": None, "mutants": None, "rules": rules}
    ratio = problem.given.get(parameters.RATIO)
    return {**flags, "fixed-shares": bool(problem.fixed_shares) or None, RATIO: ratio}


def _flags_for(problem: Problem | Game) -> dict[str, Any]:
    """Return the flags that choose a model, or none if no flags can.

    Shells agree on no way to pass a text, so a model with no name is saved in a temporary file.
    """
    if isinstance(problem, OfGame):
        game = problem.source
        return _flags_for(game.residents if isinstance(game, MeanFieldGame) else game)
    parts = problem.description
    if not (entries := _entries(problem)):
        if not (rule := parts.get("rule")):
            return {}
        return {"rule": rule, "norm": parts["norm"], "levels": len(rule), "mutants": parts["scope"]}
    with suppress(InputError):
        if model_of(problem.title).description == {n: parts[n] for n in parts if n != "listed"}:
            return {"model": problem.title}
    kind = {"kind": "game"} if isinstance(problem, Game) else {}
    entries = {"version": FORMAT_VERSION, **kind, **entries}
    text = "".join(f"{key} = {_toml(value)}\n" for key, value in entries.items())
    path = _folder() / f"{hashlib.sha256(text.encode()).hexdigest()[:12]}.toml"
    write_whole(path, text)
    return {"model": path.as_posix()}


def _word(value: object) -> str:
    """Return a value as one word. POSIX shells, cmd and PowerShell all know double quotes."""
    text = str(value)
    return text if re.fullmatch(r"[\w+/][\w+/.,=-]*", text) else f'"{text}"'


@cache
def _folder() -> Path:
    """Return a temporary folder that outlives the run, since the command is for afterwards."""
    return Path(tempfile.mkdtemp(prefix="exact-models-"))


def _toml(value: object) -> str:
    if not isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    return "{" + ", ".join(f"{_toml(key)} = {_toml(item)}" for key, item in value.items()) + "}"
