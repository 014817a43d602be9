"""`prove`: a statement for all parameters in a box, or a point at which it fails."""

from __future__ import annotations

import os
import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, Unpack

from exact.algebra.boxes.intervals import Interval
from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import RationalLike
from exact.analysis.theorems.conjecture import Conjecture
from exact.analysis.theorems.corrections import correction
from exact.analysis.theorems.decision import Decision, Method, is_vacuous
from exact.analysis.theorems.evidence import observations, place_text, point_text
from exact.analysis.theorems.expansions import decide
from exact.analysis.theorems.points import Instance, point_without_equilibrium
from exact.analysis.theorems.reading import read_conjecture, without_model
from exact.display import Result, Row
from exact.display.progress import watched
from exact.errors import InputError, whole_number
from exact.model.choice import PopulationChoice, choose, with_named
from exact.model.derived import Versus, models_in
from exact.model.equations.problem import NoModel
from exact.model.parameters import Free, check_slope, reject_unknown
from exact.model.problem import Problem
from exact.parallel import Progress
from exact.syntax.statements import RATIO

MAX_EFFORT = 100
_REASONS = {
    "certificate": "It follows from polynomial identities and from signs on boxes, which a "
    "certificate can hold.",
    "signs": "It follows from polynomial identities and from signs on boxes. It has no "
    "certificate, because the checker {}.",
    "smt": "The proof rests on the SMT solver z3, and has no certificate.",
    "series": "It follows from exact series on every branch of equilibria, and has no certificate.",
}
_NO_ANSWER = {
    "out of steps": "The budget of work is spent; more effort or a smaller box may settle it.",
    "out of time": "The budget of work is spent, and z3 ran out of time; more effort, a smaller "
    "box or a faster machine may settle it.",
    "broke down": "The tests of signs did not settle it, and z3 broke down without an answer.",
}
_ASKED = ("box", "condition", "let", "ratio")
_OWN_FLAGS = ("ei", "ea", "ep", "er", "alpha", "beta_down", "beta_up")


class TheoremOptions(PopulationChoice, total=False):
    """What `prove` takes besides the choice of a model and the values of its parameters.

    `box` has ranges such as "0 < ea <= 1/2", or maps names to the ends of open ones. `condition`
    restricts the parameters and the equilibria. `let` maps your own symbols to names or formulas.
    `ratio` fixes b/c, and `effort` multiplies the budget of work. `versus` is a second model, or
    the name of a second norm.
    """

    box: (
        str
        | Sequence[object]
        | Mapping[str, tuple[RationalLike | None, RationalLike | None]]
        | None
    )
    condition: object
    let: Mapping[str, object] | None
    versus: object
    ei_per_ea: RationalLike | None
    effort: int | None
    progress: Progress | None


@dataclass(frozen=True)
class Theorem(Result):
    """What `prove` decided. It is true just if the statement is proved.

    `method` says what a proof rests on. Once refuted, `values` are those of the statement's parts
    at the `counterexample`, `command` confirms them, and `correction` may be the true formula.
    If undecided, the statement is proved outside the ranges that are `left`.

    >>> theorem = exact.prove("lower = 1/(1 - ea)", model="L3", ei=0, box="0 < ea < 1/2")
    >>> theorem.verdict, theorem.correction
    ('refuted', 'lower = 1/(1 - 2*ea)')
    """

    statement: str
    scope: str
    verdict: Literal["proved", "refuted", "undecided"]
    reason: str
    method: Method | None = None
    counterexample: dict[str, Fraction] | None = field(default=None, hash=False)
    values: tuple[str, ...] = ()
    command: str | None = None
    correction: str | None = None
    correction_is_proved: bool = False
    left: tuple[str, ...] = ()
    _question: tuple[Conjecture, int] | None = field(default=None, repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __str__(self) -> str:
        return (
            f"{self.verdict.capitalize()}: {self.statement} {self.scope}".strip()
            + f". {self.reason}"
        )

    @property
    def summary(self) -> str | None:
        """What was found, in a few words."""
        if self.verdict != "refuted":
            return f"true {self.scope}".strip() if self else None
        place = f"at {point_text(self.counterexample)}: " if self.counterexample else ""
        return place + "; ".join(self.values)

    @cached_property
    def _decision(self) -> Decision:
        """Return the fields without the proof, whose polynomials cannot be pickled."""
        assert self._question is not None
        return decide(*self._question, None)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_decision"}

    _columns = "verdict statement scope reason command correction"

    def _cells(self) -> Row:
        status = "proved" if self.correction_is_proved else "not proved"
        return {"correction": self.correction and f"{self.correction} ({status})"}


def prove(
    statement: object,
    rule: str | None = None,
    norm: str | None = None,
    **options: Unpack[TheoremOptions],
) -> Theorem:
    """Decide a statement at every point of a `box` of parameters, and every equilibrium there.

    The statement is text, plain or LaTeX, or a sympy relation. See docs/how-to/theorems.md.

    >>> exact.prove("lower = 1/(1 - 2*ea)", model="L3", ei=0, box="0 < ea < 1/2").verdict
    'proved'
    """
    choice, effort, progress = split_options(options)
    conjecture, choice = conjecture_of(statement, rule, norm, choice)
    with watched(progress) as tell:
        decision = decide(conjecture, effort, tell)
    return theorem_of(decision, effort, choice)


def split_options(options: TheoremOptions) -> tuple[dict[str, Any], int, Any]:
    """Return the options that state a question, and apart from them its effort and progress."""
    reject_unknown(options, TheoremOptions)
    choice: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    effort = whole_number(choice.pop("effort", 1), "effort", 1, MAX_EFFORT)
    progress = choice.pop("progress", None)
    return choice, effort, progress


def theorem_of(
    decision: Decision, effort: int, choice: Mapping[str, Any], *, with_caveat: bool = True
) -> Theorem:
    """Return the result of a decision. The caveat is on points that have no equilibrium."""
    conjecture, outcome = decision.conjecture, _outcome(decision, choice)
    if decision.method and with_caveat:
        outcome["reason"] += _caveat(conjecture)
    question = (conjecture, effort)
    theorem = Theorem(
        str(conjecture.statement), scope_of(conjecture), **outcome, _question=question
    )
    vars(theorem)["_decision"] = decision
    return theorem


def conjecture_of(
    statement: object, rule: str | None, norm: str | None, options: Mapping[str, Any]
) -> tuple[Conjecture, dict[str, Any]]:
    """Return what the options of `prove` ask, and those among them that choose the model."""
    choice = {name: value for name, value in options.items() if value is not None}
    slope, versus = choice.pop("ei_per_ea", None), choice.pop("versus", None)
    asked = {name: choice.pop(name) for name in _ASKED if name in choice}
    named = choice.get("set")
    if (rule, norm, versus) == (None, None, None) and all(
        choice[n] is False for n in choice.keys() - {"set"}
    ):
        ratio = {RATIO: asked.pop("ratio")} if "ratio" in asked else {}
        values = with_named(ratio, named or {})
        problem = without_model(asked.get("box"), asked.get("let"), values)
    else:
        if "rules" in choice or choice.get("fixed_shares"):  # Then b/c is a plain parameter.
            choice["ratio"] = asked.pop("ratio", None)
        elif isinstance(named, Mapping) and RATIO in named and "ratio" not in asked:
            others = {"set": {name: value for name, value in named.items() if name != RATIO}}
            if choose(rule, norm, choice | others, symbols=True).has_ratio:  # Then r is b/c.
                choice, asked["ratio"] = choice | others, named[RATIO]
        problem = choose(rule, norm, choice, symbols=True)
        if versus is not None:
            problem = Versus.of(problem, _other_model(rule, norm, choice, versus))
    slope = None if slope is None else check_slope(slope)
    conjecture = read_conjecture(problem, statement, ei_per_ea=slope, **asked)
    return conjecture, {"rule": rule, "norm": norm, **choice, "versus": versus}


def _other_model(
    rule: str | None, norm: str | None, choice: Mapping[str, Any], versus: object
) -> Problem:
    options = _in_place_of_the_model({"norm": norm, **choice}, versus)
    try:
        return choose(rule, options.pop("norm"), options, symbols=True)
    except InputError as error:
        raise InputError(f"versus: {error}") from None


def _in_place_of_the_model(choice: Mapping[str, Any], versus: object) -> dict[str, Any]:
    """Return the same options for another model. Beside a norm, a name is that of a norm."""
    is_name = isinstance(versus, str) and not re.fullmatch(r"(?i)L[1-8]|.*\.toml", versus)
    if choice["norm"] is not None and is_name and not Path(str(versus)).is_file():
        return {**choice, "norm": versus}
    return {**choice, "norm": None, "model": versus}


def scope_of(conjecture: Conjecture) -> str:
    parts = {
        "where": [f"{name} = {formula}" for name, formula in conjecture.definitions.items()],
        "for": _ranges(conjecture.box),
        "at": [point_text(conjecture.fixed)] if conjecture.fixed else [],
        "as": [f"{conjecture.small} goes to 0"] if conjecture.small else [],
        "if": [str(conjecture.condition)] if conjecture.condition else [],
    }
    return ", ".join(f"{word} {', '.join(items)}" for word, items in parts.items() if items)


def _ranges(box: Mapping[str, Interval]) -> tuple[str, ...]:
    return tuple(side.text(name) for name, side in box.items())


def _outcome(decision: Decision, choice: Mapping[str, Any]) -> dict[str, Any]:
    if decision.method:
        reason = _REASONS[decision.method].format(decision.beyond_the_checker)
        return {"verdict": "proved", "method": decision.method, "reason": reason}
    if failure := decision.failure:
        values = tuple(filter(None, [place_text(failure), *observations(failure)]))
        point = _in_shares(failure)
        place = f" at {point_text(point)}" if point else ""
        corrected = correction(failure)
        return {
            "verdict": "refuted",
            "reason": f"It fails{place}{': ' if values else ''}{'; '.join(values)}.",
            "counterexample": point if point or not failure.conjecture.small else None,
            "values": values,
            "command": _command(failure, choice),
            "correction": corrected and str(corrected.statement),
            "correction_is_proved": bool(corrected and corrected.is_proved),
        }
    left = _ranges(decision.left or {})
    return {"verdict": "undecided", "left": left, "reason": _why_undecided(decision, left)}


def _in_shares(failure: Instance) -> dict[str, Fraction]:
    """Return the point of a failure, with fixed shares in place of the parts that made them."""
    conjecture = failure.conjecture
    if not conjecture.problem.abbreviations:
        return dict(failure.point)
    problem = models_in(conjecture.problem)[0]
    before, after = problem.values, problem.at(failure.point).values
    kept = {name: x for name, x in failure.point.items() if name in after or name not in before}
    new = {name: x for name, x in after.items() if name not in before and isinstance(x, Fraction)}
    return kept | new


def _caveat(conjecture: Conjecture) -> str:
    """Return a remark if there may be no equilibrium, where any statement is true."""
    if is_vacuous(conjecture):
        return " It says nothing, though: no equilibrium in this range meets the condition."
    if (point := point_without_equilibrium(conjecture)) is None:
        return ""
    place = f", as at {point_text(point)}" if point else ", as here"
    return f" It says nothing, though, where there is no equilibrium{place}."


def _why_undecided(decision: Decision, left: Sequence[str]) -> str:
    small, box = decision.conjecture.small, decision.conjecture.box
    near = ", ".join(
        f"{name} = {x if x.denominator < 10**6 else (Algebraic(0) + x).decimal(11)}"
        for name, x in (decision.suspect or {}).items()
        if name in box
    )
    if decision.obstacle == "attraction":
        subject = f"At {near} it" if near else "It"
        return (
            f"{subject} depends on whether an equilibrium attracts, "
            "which the Jacobian does not decide."
        )
    if decision.obstacle == "unconfirmed" and not small:
        place = f" near {near}" if near else ""
        return (
            f"z3 finds that it cannot be proved{place}, but no rational point confirms a failure."
        )
    sentences = [
        small and "The series agree at the samples tried, but no one bound was found for all.",
        _NO_ANSWER.get(decision.obstacle),
        left and f"What is left is {', '.join(left)}.",
    ]
    return " ".join(sentence for sentence in sentences if isinstance(sentence, str))


def _command(failure: Instance, choice: Mapping[str, Any]) -> str | None:
    """Return the command that shows the same equilibria, if a command can name each model."""
    conjecture = failure.conjecture
    if isinstance(conjecture.problem, NoModel) or conjecture.derivatives:
        return None
    models = models_in(conjecture.problem.at(failure.point))
    choices = choice, _in_place_of_the_model(choice, choice.get("versus"))
    commands = [_command_for(*each, conjecture) for each in zip(models, choices, strict=False)]
    return " && ".join(filter(None, commands)) if all(commands) else None


def _command_for(problem: Problem, choice: Mapping[str, Any], conjecture: Conjecture) -> str | None:
    naming = {
        name: os.fspath(value) if isinstance(value, os.PathLike) else value
        for name, value in choice.items()
        if value is not None
        and value is not False
        and name not in {"eps", "set", "ratio", "versus", *problem.values}
    }
    if problem.shares:
        naming["rules"] = ",".join(map(problem.mutant_name, problem.shares))
    if not all(isinstance(value, str | int | float | Fraction) for value in naming.values()):
        return None
    words = ["exact", "limit" if conjecture.small else "solve"]
    for name, value in naming.items():
        words += [f"--{name.replace('_', '-')}", *([] if value is True else [str(value)])]
    for name, value in problem.values.items():
        if isinstance(value, Free) and value.factor != 1:
            words += ["--ei-per-ea", str(value.factor)]
        elif name in problem.given and not (isinstance(value, Free) and _is_implied(name, value)):
            flag = f"--{name.replace('_', '-')}"
            words += [flag, str(value)] if name in _OWN_FLAGS else ["--set", f"{name}={value}"]
    if conjecture.small:
        names = sorted(
            conjecture.implication.names
            & {*conjecture.ends, *(each.name for each in problem.quantities)}
        )
        words += ["--vary", conjecture.small] if conjecture.small != "eps" else []
        words += ["--quantity", names[0]] if names else []
    return shlex.join(words)


def _is_implied(name: str, value: Free) -> bool:
    """Return whether varying its symbol sets this parameter anyway."""
    return name == value.symbol or (value.symbol == "eps" and name in ("ei", "ea"))
