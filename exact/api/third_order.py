"""The questions that only third-order norms have: their censuses."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from itertools import chain, product
from typing import Any, TypedDict, Unpack

from exact.algebra.numbers.rationals import RationalLike, rational
from exact.analysis.equilibria import equilibria_of, stable_among
from exact.api.results import Equilibrium, result_of
from exact.cluster import workers
from exact.display import Result, Results, Row
from exact.errors import InputError, quoted
from exact.model.parameters import probability, reject_unknown
from exact.model.third_order.deterministic import Norms
from exact.model.third_order.problem import ModelErrors, ThirdOrder, cases
from exact.model.third_order.tables import Model, builtin_name
from exact.parallel import Progress, counted, run_tasks


def model_census(
    *,
    eps: RationalLike | None = None,
    ei: RationalLike | None = None,
    ea: RationalLike | None = None,
    ep: RationalLike | None = None,
    er: RationalLike | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Results[Equilibrium]:
    """Return the equilibria of binary third-order models that are strict Nash for some b/c > 1.

    >>> len(exact.model_census(eps="1/100"))
    412
    """
    search = partial(_stable_models, ModelErrors.of(eps, ei, ea, ep, er))
    norms = [Model.of("GB", "DDDD", "".join(verdicts)) for verdicts in product("GB", repeat=8)]
    place = {norm.assessment: index for index, norm in enumerate(norms)}
    # A norm shares a task with its mirror image, which spares nearly half of the work.
    mirrors = ((index, place[norm.mirror().assessment]) for index, norm in enumerate(norms))
    tasks = [[norms[at] for at in sorted({one, other})] for one, other in mirrors if one <= other]
    found = chain.from_iterable(run_tasks(search, tasks, jobs, progress))
    return Results(sorted(found, key=lambda each: (each.model.rule, place[each.model.assessment])))


def without_relabellings(equilibria: Iterable[Equilibrium]) -> list[Equilibrium]:
    """Return, of two binary models that differ by swapping G with B, that with more G."""
    return [equilibrium for equilibrium in equilibria if _is_kept(equilibrium)]


def _is_kept(equilibrium: Equilibrium) -> bool:
    good, bad = equilibrium.distribution.values()
    if good != bad:
        return good > bad
    model, image = equilibrium.model, equilibrium.model.mirror()
    return (model.rule, model.assessment) <= (image.rule, image.assessment)


def _stable_models(errors: ModelErrors, norms: list[Model]) -> list[Equilibrium]:
    every = chain.from_iterable(cases(norm, errors) for norm in norms)
    return list(map(result_of, stable_among(every)))


def model_census_entries(results: Sequence[Equilibrium]) -> Row:
    """Return what JSON has of a census of models. AllD is always stable, so it is never empty."""
    models = [
        {"model": each.model.tables(), "name": builtin_name(each.model), **each._entries()}
        for each in results
    ]
    return {"parameters": results[0].errors.stated, "models": models}


class NormOptions(TypedDict, total=False):
    """The keyword arguments of `norm_census`. None means not given."""

    eps: RationalLike | None
    ei: RationalLike | None
    ea: RationalLike | None
    ep: RationalLike | None
    er: RationalLike | None
    punishment: str | Sequence[RationalLike] | None
    recipient_updates: bool
    ratio: RationalLike | None
    min_ratio: RationalLike | None
    max_ratio: RationalLike | None
    min_cooperation: RationalLike | None


@dataclass(frozen=True)
class StableNorm(Result):
    """A norm that a census has found. Its numbers are worked out when they are first asked for.

    `assessment` has the donor's new reputation for GGC, GGD, and so on. `recipient` has the
    recipient's, or is None in a census without updates of the recipient.

    >>> found = exact.norm_census(punishment=(0.3, 0.7), ei=0, ratio=3, min_cooperation=0.9)
    >>> found[0].model.actions, found[0].equilibrium.is_stable(3)
    ('CDP', True)
    """

    rule: str
    assessment: str
    recipient: str | None
    _among: Norms = field(repr=False)

    def _setting(self) -> Row:
        losses = zip(("alpha", "beta"), self._among.punishment or (), strict=False)
        return self._among.errors.stated | dict(losses)

    @property
    def model(self) -> Model:
        return self._among.model(self.rule, self.assessment, self.recipient)

    @cached_property
    def equilibrium(self) -> Equilibrium:
        """What `solve` gives for the model, at the census's error rates."""
        (rest,) = equilibria_of(ThirdOrder(self.model, given=self._among.errors.stated)).points
        return result_of(rest)


@dataclass(frozen=True)
class NormQuestion:
    """The checked options of a census."""

    norms: Norms
    ratios: tuple[Fraction, Fraction | None]
    min_cooperation: Fraction | None

    @staticmethod
    def of(**options: Unpack[NormOptions]) -> NormQuestion:
        reject_unknown(options, NormOptions)
        given: dict[str, Any] = {name: each for name, each in options.items() if each is not None}
        losses, updates = given.pop("punishment", None), bool(given.pop("recipient_updates", False))
        if losses is not None and updates:
            raise InputError("punishment with recipient updates has too many norms for a census")
        least = given.pop("min_cooperation", None)
        ratios = _ratios(*(given.pop(name, None) for name in ("ratio", "min_ratio", "max_ratio")))
        # The ranges of the norms that are found start at 1, unless the question reaches below it.
        floor = Fraction(0 if ratios[0] < 1 or ratios[1] == 1 else 1)
        return NormQuestion(
            Norms(ModelErrors.of(**given), _losses(losses), updates, floor),
            ratios,
            None if least is None else probability(least, "min-cooperation", below_one=True),
        )


def norm_census(
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **options: Unpack[NormOptions],
) -> Results[StableNorm]:
    """Return the deterministic binary norms that are strict Nash, up to exchanging G and B.

    `punishment=(alpha, beta)` adds the action P, with what it costs the donor and the recipient.
    `recipient_updates=True` lets a norm set the recipient's reputation too. A norm must be stable
    at the b/c `ratio`, or else at some b/c between `min_ratio` and `max_ratio`, which are 1 and
    infinity by default. Its cooperation must be above `min_cooperation`.

    `jobs` is the number of processes, and `scheduler` the address of a Dask cluster.

    >>> len(exact.norm_census(punishment=(0.3, 0.7), ei=0, ratio=3, min_cooperation=0.9))
    336
    """
    from exact.model.third_order.sieve import Wanted, stable_under  # NumPy is slow to load.

    question = NormQuestion.of(**options)
    norms, rules = question.norms, question.norms.rules
    search = partial(stable_under, norms, Wanted(question.ratios, question.min_cooperation))
    with workers(jobs, scheduler) as run, closing(run(search, rules)) as batches:
        found = sorted(chain.from_iterable(counted(batches, len(rules), progress)))
    return Results(
        StableNorm(rule, donor, recipient if norms.recipient_updates else None, norms)
        for rule, donor, recipient in found
    )


def _ratios(ratio: Any, lower: Any, upper: Any) -> tuple[Fraction, Fraction | None]:
    if ratio is not None:
        if lower is not None or upper is not None:
            raise InputError("give ratio, or else min-ratio and max-ratio")
        if (value := rational(ratio, "ratio")) <= 0:
            raise InputError(f"ratio {quoted(ratio)} must be above 0: it is b/c")
        return value, value
    least = rational(1 if lower is None else lower, "min-ratio")
    most = None if upper is None else rational(upper, "max-ratio")
    if least < 0:
        raise InputError(f"min-ratio {quoted(lower)} must be at least 0: it is a b/c")
    if most is not None and most <= least:
        raise InputError(f"max-ratio {quoted(upper)} must be above min-ratio, which is {least}")
    return least, most


def _losses(given: Any) -> tuple[Fraction, Fraction] | None:
    if given is None:
        return None
    parts = given.split(",") if isinstance(given, str) else given
    if isinstance(parts, Sequence) and len(parts) == 2:
        alpha, beta = (rational(part, "punishment") for part in parts)
        if min(alpha, beta) >= 0:
            return alpha, beta
    raise InputError(
        f"punishment {quoted(given)} must be two costs of at least 0, "
        "the donor's and the recipient's, as in 0.3,0.7"
    )
