"""Putting a scenario to a function, and judging its answer."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, ClassVar, NamedTuple

from hypothesis.errors import UnsatisfiedAssumption

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import sign_at
from exact.analysis.equilibria import equilibria_of
from exact.errors import InputError, quoted
from exact.testing import finite, replicator
from exact.testing.quantities import ABOUT_STABILITY, AnswerForm, form_of
from exact.testing.scenario import ProblemScenario
from exact.testing.vicinities import Leeway, RatioSpan, Vicinity, own_precision, vicinities

DEFAULT_TOLERANCE = 1e-9
_MIN_TOLERANCE, _MAX_TOLERANCE = 1e-15, 1e-2

# What can be doubtful about answers that pass. Each takes their number and one scenario.
REPELLING = (
    "warning: {} of the answers belong to an equilibrium that does not attract, as at {}. "
    "To fail those, pass only_attracting=True"
)
TIED = (
    "warning: {} of the exact ties were called stable, as at {}. "
    "Rounding can explain that, but so can >= in place of >"
)


class MismatchError(AssertionError):
    """An answer is wrong. The message has the exact value, and a command that gives it again.

    >>> from exact import testing
    >>> scenario = testing.Scenario("gDisc", "image-scoring", ei=0.02, ea=0.02)
    >>> testing.judge("phi", scenario, 0.5)
    Traceback (most recent call last):
    exact.testing.judging.MismatchError: phi is wrong
    ...
    """

    # Gives `scenario` the class in which users know it. `exact.testing` sets it.
    _public_form: ClassVar[Callable[[Any], Any]]

    def __init__(self, message: str, scenario: Any, given: object) -> None:
        self.scenario, self.given = MismatchError._public_form(scenario), given
        super().__init__(message, self.scenario, given)

    def __str__(self) -> str:
        return str(self.args[0])


def judge(
    quantity: str,
    scenario: Any,
    answer: Any,
    *,
    tolerance: float = DEFAULT_TOLERANCE,
    all_equilibria: bool = False,
    only_attracting: bool = False,
) -> None:
    """Raise `MismatchError` unless errors of `tolerance` in probabilities can explain the answer.

    The answer may belong to any equilibrium, or with `only_attracting` to any that attracts. With
    `all_equilibria` it is a list, in any order, that must leave none of those out.
    See docs/how-to/testing.md.

    >>> from exact import testing
    >>> scenario = testing.Scenario("gDisc", "image-scoring", ei=0.02, ea=0.02)
    >>> testing.judge("phi", scenario, 0.95916746996317)
    """
    __tracebackhide__ = True
    standard = Standard(quantity, tolerance, all_equilibria, only_attracting)
    general = scenario if isinstance(scenario, ProblemScenario) else scenario._general
    if complaint := standard.complaint(general, answer):
        raise MismatchError(standard.report(complaint, general, answer), scenario, answer)


@dataclass(frozen=True)
class Standard:
    """What an answer is held to. The fields are the arguments of `judge`."""

    quantity: str
    tolerance: float
    all_equilibria: bool
    only_attracting: bool

    def __post_init__(self) -> None:
        if not _MIN_TOLERANCE <= self.tolerance <= _MAX_TOLERANCE:
            limits = f"from {_MIN_TOLERANCE} to {_MAX_TOLERANCE}"
            raise InputError(f"tolerance {quoted(self.tolerance)} must be {limits}")
        if self.only_attracting and self.quantity == replicator.QUANTITY:
            raise InputError("only_attracting does not apply to rest points, which are all listed")

    def complaint(self, scenario: ProblemScenario, answer: Any) -> str | None:
        """Return what is wrong with the answer, if anything is."""
        if scenario.finite:
            return finite.complaint(self.quantity, scenario, answer, self.tolerance)
        if scenario.is_about_rest_points:
            if self.quantity != replicator.QUANTITY:
                raise InputError(
                    f"quantity {quoted(self.quantity)} does not apply here; it is rest_points"
                )
            return replicator.complaint(scenario, answer, self.tolerance, self.all_equilibria)
        if self.quantity == "stable" and scenario.ratio is None and scenario.model.has_ratio:
            raise InputError("a verdict needs a b/c; draw the scenario with with_ratio=True")
        return self._about_equilibria(scenario, answer)

    def _about_equilibria(self, scenario: ProblemScenario, answer: Any) -> str | None:
        form = form_of(self.quantity, scenario)
        if isinstance(near := vicinities(scenario, self.tolerance), InputError):
            raise near
        with own_precision():
            allowed = [v for v in near if not self.only_attracting or v.attracting is not False]
            must_answer = bool(allowed) and (scenario.built_in or any(map(self._is_due, allowed)))
        if answer is None and not must_answer:
            return None
        try:
            answers = self.read(form, answer)
        except (TypeError, ValueError, OverflowError):
            listed = "a list with, for each equilibrium, " if self.all_equilibria else ""
            return f"should be {listed}{form.form}"
        if not must_answer and all(map(_is_nothing, answers)):
            return None
        with own_precision():
            fits = [[form.fits(entry, vicinity) for vicinity in allowed] for entry in answers]
            for entry, row in zip(answers, fits, strict=True):
                if not any(row):
                    return "is wrong" + _hint(form, entry, near)
            missed = (each for at, each in enumerate(allowed) if not any(row[at] for row in fits))
            if self.all_equilibria and (not fits or any(map(self._is_due, missed))):
                return "leaves out an equilibrium"
        return None

    def read(self, form: AnswerForm, answer: Any) -> list[Any]:
        """Return what the answer says about each equilibrium that it reports."""
        return list(map(form.read, answer if self.all_equilibria else [answer]))

    def report(self, complaint: str, scenario: ProblemScenario, answer: Any) -> str:
        """Return the message for a wrong answer, with the exact one and a command that gives it."""
        if scenario.finite:
            exact = finite.exact_answer(self.quantity, scenario)
        elif scenario.is_about_rest_points:
            exact = "\n      and  ".join(replicator.exact_answers(scenario))
        else:
            show = form_of(self.quantity, scenario).show
            points, continua = equilibria_of(scenario.problem)
            shown = [
                show(rest) + (" (does not attract)" if rest.attracting is False else "")
                for rest in points
            ]
            if continua:
                shown.append("a continuum of equilibria")
            exact = "\n       or  ".join(shown or ["no equilibrium"])
        lines = [
            f"{self.quantity} {complaint}",
            f"scenario:  {scenario.text()}",
            f"given:     {answer!r}",
            f"exact:     {exact}",
            f"reproduce: {scenario.command()}",
        ]
        return "\n".join(lines)

    def _is_due(self, vicinity: Vicinity) -> bool:
        return vicinity.robust and (not self.only_attracting or vicinity.attracting is True)


class Failure(NamedTuple):
    """A wrong `answer` with the `complaint` about it, or else the function's own `crash`."""

    scenario: ProblemScenario
    answer: Any = None
    complaint: str = ""
    crash: Exception | None = None


@dataclass
class Trial:
    """A function under test, with a record of how it has answered.

    `explain` returns the error to raise for a failure, with what advice it can add.
    `was_answered` is False if the last scenario was passed over, or turned down with `assume`.
    `passed_over` counts those on which no answer can be judged, by the reason. `doubtful` has the
    scenarios whose answers passed but may hide a fault, by what was doubtful about them.
    """

    standard: Standard
    function: Callable[[ProblemScenario], Any]
    explain: Callable[[Exception, ProblemScenario], Exception]
    calls: int = 0
    was_answered: bool = True
    passed_over: Counter[str] = field(default_factory=Counter)
    doubtful: dict[str, dict[ProblemScenario, None]] = field(default_factory=dict)

    def answer(self, scenario: ProblemScenario) -> Any:
        __tracebackhide__ = True
        self.calls += 1
        try:
            return self.function(scenario)
        except BaseException as error:  # pytest.fail raises no Exception.
            error.add_note(f"scenario: {scenario.text()}")
            raise

    def failure(self, scenario: ProblemScenario) -> Failure | None:
        """Put a scenario to the function, and return how it fails, if it does."""
        __tracebackhide__ = True
        self.was_answered = False
        if reason := self._reason_to_pass_over(scenario):
            self.passed_over[reason] += 1
            return None
        try:
            answer = self.answer(scenario)
        except UnsatisfiedAssumption:
            return None
        except Exception as crash:
            # A function may raise where there is no value to return.
            may_lack = not scenario.built_in and isinstance(crash, ArithmeticError | ValueError)
            self.was_answered = may_lack and not self.standard.complaint(scenario, None)
            return None if self.was_answered else Failure(scenario, crash=crash)
        self.was_answered = True
        if complaint := self.standard.complaint(scenario, answer):
            return Failure(scenario, answer, complaint)
        self._note_doubts(scenario, answer)
        return None

    def error(self, failure: Failure) -> Exception:
        """Return the error that reports a failure."""
        scenario, answer, complaint, crash = failure
        if crash is None:
            report = self.standard.report(complaint, scenario, answer)
            crash = MismatchError(report, scenario, answer)
        return self.explain(crash, scenario)

    def says_stable(self, scenario: ProblemScenario) -> bool:
        """Return whether the function calls a scenario stable, without judging that."""
        __tracebackhide__ = True
        try:
            answer = self.answer(scenario)
        except UnsatisfiedAssumption:
            return False
        if self.standard.quantity == "stable":
            return any(answer) if self.standard.all_equilibria else bool(answer)
        spans = self.standard.read(form_of(self.standard.quantity, scenario), answer)
        return any(not span.is_empty for span in spans)

    def doubt(self, what: str, scenario: ProblemScenario) -> None:
        self.doubtful.setdefault(what, {})[scenario] = None

    def near(self, scenario: ProblemScenario) -> Sequence[Vicinity]:
        """Return the vicinity of each equilibrium, or none if the model refuses the values."""
        found = vicinities(scenario, self.standard.tolerance)
        return [] if isinstance(found, InputError) else found

    def leeways(self, scenario: ProblemScenario) -> list[Leeway]:
        """Return one for each equilibrium, or none if the quantity has nothing to do with b/c."""
        is_about_ratio = self.standard.quantity in ABOUT_STABILITY and scenario.model.has_ratio
        near = self.near(scenario) if is_about_ratio else []
        with own_precision():
            return [vicinity.leeway for vicinity in near]

    def _reason_to_pass_over(self, scenario: ProblemScenario) -> str | None:
        if scenario.finite:
            return finite.reason_to_pass_over(self.standard.quantity, scenario)
        if scenario.is_about_rest_points:
            return None
        # A quantity that is refused is no fault of the function, so this comes first.
        form_of(self.standard.quantity, scenario)
        if isinstance(near := vicinities(scenario, self.standard.tolerance), InputError):
            return "the model refuses the values"
        if not scenario.built_in and any(vicinity.is_everywhere for vicinity in near):
            return "the equilibria form a continuum, or nearly"
        return None

    def _note_doubts(self, scenario: ProblemScenario, answer: Any) -> None:
        """Record an answer that passed only as a repelling equilibrium, or as a tie."""
        standard = self.standard
        if answer is None or scenario.finite or scenario.is_about_rest_points:
            return
        form = form_of(standard.quantity, scenario)
        near, entries = self.near(scenario), standard.read(form, answer)
        with own_precision():
            # A built-in flow points inward, so its only equilibrium is left unexamined.
            may_repel = not standard.all_equilibria and (len(near) > 1 or not scenario.built_in)
            if may_repel and {v.attracting for v in near if form.fits(entries[0], v)} == {False}:
                self.doubt(REPELLING, scenario)
            if len(near) == len(entries) == 1 and _accepts_a_tie(near[0], scenario, entries[0]):
                self.doubt(TIED, scenario)


def _hint(form: AnswerForm, entry: Any, near: Sequence[Vicinity]) -> str:
    """Return the likely cause of a wrong entry, if one stands out."""
    if any(form.fits(entry, vicinity) for vicinity in near):
        return ": it belongs to an equilibrium that does not attract"
    is_range = isinstance(entry, RatioSpan) and not entry.is_empty
    if is_range and any(form.fits(entry._replace(upper=math.inf), each) for each in near):
        return ": there is no upper end, for which return inf or None"
    return "" if near else ": there is no equilibrium, so return None"


def _accepts_a_tie(vicinity: Vicinity, scenario: ProblemScenario, entry: Any) -> bool:
    """Return whether an answer says stable where a mutant earns exactly what the residents do."""
    if isinstance(entry, RatioSpan) and not entry.is_empty:
        ratio = (entry.lower + min(entry.upper, 2 * entry.lower + 1)) / 2
    elif entry is True and scenario.ratio is not None and scenario.model.has_ratio:
        ratio = scenario.ratio
    else:
        return False
    if vicinity.leeway.surely.holds(ratio) or len(points := vicinity.exact()) != 1:
        return False
    (rest,), at = points, Quotient(to_flint(Fraction(ratio)))
    contests = filter(None, map(rest.contest, rest.problem.mutants))
    return min((sign_at(rest.point, each.margin(at)) for each in contests), default=1) == 0


def _is_nothing(entry: Any) -> bool:
    """Return whether a program may say this when it finds no equilibrium."""
    if isinstance(entry, RatioSpan):
        return entry.is_empty
    return entry is False or (isinstance(entry, float) and math.isnan(entry))
