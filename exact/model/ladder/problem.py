"""A population of one rule on the ladder (docs/theory/model.md, definitions 5 to 7)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import Inequality
from exact.errors import InputError
from exact.model import notation
from exact.model.donation import Residents, distribution_of, reputation_quantities
from exact.model.ladder.donation import Dynamics, LadderDonation, dynamics_of
from exact.model.ladder.options import PARAMETERS, Mutants, Parameters, is_saltatory
from exact.model.ladder.paths import ErrorPath
from exact.model.notation import Rule
from exact.model.parameters import Free, Parameter
from exact.model.problem import CensusCase, Probe, Problem, Quantity, Screening, Unknown

if TYPE_CHECKING:
    from exact.model.ladder.game import LadderGame


# The mutants that may set the stable range in a limit, without trying all 2^K of them.
#
# Rare reputations count for little. Mutants that differ only toward the rarest ones are therefore
# judged together, and a group is split only if it may come close to an end of the range.


def contenders(resident: Resident, probe: Probe) -> Iterator[str]:
    rule, rarity = resident.rule, _rarity(resident, probe)

    def in_group(mutant: str, open_levels: list[int], so_far: int) -> Iterator[str]:
        """Yield those that act like `mutant`, except perhaps toward the open levels."""
        if not open_levels:
            yield mutant
            return
        level, *rarer = open_levels
        # The others give at least as much, and their Φ differs by no more than the rare shares.
        if rarity[level] > so_far and probe.repels(partial(_blurred, mutant), rarity[level]):
            return
        for action in "DC":
            yield from in_group(_acting(mutant, level, action), rarer, rarity[level])

    # Those that change one action usually set the range, or show that there is none.
    for level, action in enumerate(rule):
        if action == "C" or level in rarity:
            yield _acting(rule, level, "D" if action == "C" else "C")
    if "C" in rule:  # Where nobody is helped, each further C only costs more.
        commonest_first = sorted(rarity, key=rarity.__getitem__)
        yield from filter(rule.__ne__, in_group("D" * len(rule), commonest_first, 0))


def _rarity(resident: Resident, probe: Probe) -> dict[int, int]:
    """Return the order of each reputation's share, where the assessment depends on the action.

    Elsewhere a mutant that helps does strictly worse than its twin that does not. The same is
    not true of a reputation that nobody has; a mutant that changes only that action ties.
    """
    ignored = resident.game.ignores_action()
    return {
        level: 0 if weight == 0 else probe.order(weight)
        for level, weight in enumerate(resident.reputations.weights)
        if not ignored[level] or weight == 0
    }


def _blurred(mutant: str, resident: Resident, blur: Element) -> Inequality:
    return resident.contest_given(mutant, resident.game.phi(mutant, resident.reputations) + blur)


def _acting(rule: str, level: int, action: str) -> str:
    return rule[:level] + action + rule[level + 1 :]


# A population of one rule on the ladder (docs/theory/model.md, definitions 5 to 7).


PHI = Quantity("phi", "Phi", r"\Phi")
MOST_SYMBOLIC_LEVELS = 4


@dataclass(frozen=True)
class Ladder(Problem):
    """A population of one rule under one norm. `scope` says which mutants it must repel."""

    rule: str
    norm: str
    scope: Mutants = "paper"

    unknowns = (Unknown(PHI.name),)
    further_mutants = (notation.SELF,)

    def __post_init__(self) -> None:
        is_saltatory(self.given, self.levels)

    @property
    def levels(self) -> int:
        return len(self.rule)

    @property
    def record(self) -> Parameters:
        return Parameters.from_given(self.given, self.levels)

    @property
    def path(self) -> ErrorPath | None:
        """The values, if the errors alone vary, and do so in proportion."""
        ei, ea, *others = self.values.values()
        if ea != Free("eps") or any(isinstance(value, Free) for value in others):
            return None
        if ei != 0 and not (isinstance(ei, Free) and ei.symbol == "eps"):
            return None
        alpha, down, up = cast(list[Fraction], others)
        slope = ei.factor if isinstance(ei, Free) else Fraction(0)
        return ErrorPath(slope, alpha, down, up, self.levels, is_saltatory(self.given, self.levels))

    @property
    def title(self) -> str:
        return notation.population_title([self.rule], self.norm)

    @property
    def setting(self) -> str:
        return str(self.path or self.record)

    @property
    def recorded(self) -> Mapping[str, Any]:
        return path.recorded if (path := self.path) else vars(self.record)

    @property
    def labels(self) -> dict[str, Any]:
        names = {"rule": self.rule, "norm": self.norm, "mutants": self.scope}
        return {**names, "parameters": self.record, "path": self.path}

    @property
    def distribution(self) -> Mapping[str, str]:
        return distribution_of(notation.reputation_names(self.levels))

    @property
    def parameters(self) -> Sequence[Parameter]:
        return PARAMETERS

    @property
    def quantities(self) -> Sequence[Quantity]:
        return (PHI, *reputation_quantities(notation.reputation_names(self.levels)))

    @property
    def mutants(self) -> Sequence[str]:
        return mutants_of(self.rule, self.scope)

    @property
    def usual_symbols(self) -> Mapping[str, str]:
        return notation.error_symbols(self.given)

    def symbol(self, unknown: str) -> str:
        return "x"

    def mutant_name(self, mutant: str) -> str:
        return notation.rule_name(mutant)

    def kernel(self, values: Mapping[str, Element]) -> RuleInGame:
        dynamics = Dynamics(self.levels, values["alpha"], values["beta_down"], values["beta_up"])
        return RuleInGame(
            LadderDonation(self.norm, values["ei"], values["ea"], dynamics), self.rule
        )

    @property
    def game(self) -> LadderGame:
        from exact.model.ladder.game import LadderGame

        if self.scope != "paper":
            raise InputError("mutants does not apply to rest points, where only the rules invade")
        return LadderGame(self.norm, self.levels, given=self.given)

    @property
    def screening(self) -> Screening:
        # Where nobody is helped, helping only costs, provided that every reputation occurs.
        has_no_middle = self.given.get("beta_down") == self.given.get("beta_up") == 1
        repels_all = "C" not in self.rule and not has_no_middle
        return Screening(_likeliest_first(self.rule, self.scope), repels_all)

    def check_size(self, question: str) -> None:
        if self.levels > MOST_SYMBOLIC_LEVELS:
            counting = "; equilibria alone can be counted for up to 12"
            raise InputError(
                f"levels {self.levels} is too many for {question}, which allow "
                f"{MOST_SYMBOLIC_LEVELS}{'' if question == 'symbols' else counting}"
            )


class RuleInGame(NamedTuple):
    game: LadderDonation
    rule: str

    def __call__(self, unknowns: Sequence[Element], /) -> Resident:
        return Resident(self.game, self.rule, *unknowns)


class Resident(Residents):
    """The equations of a population of one rule, with `x` standing for its Φ."""

    game: LadderDonation

    def __init__(self, game: LadderDonation, rule: str, x: Element) -> None:
        names = notation.reputation_names(game.levels)
        super().__init__(game, rule, game.dynamics.distribution(Quotient(x)), names)
        self.x, self.w = x, game.w(rule)

    @property
    def f(self) -> Quotient:
        return self.game.phi(self.rule, self.reputations)

    @cached_property
    def flow(self) -> Sequence[Quotient]:
        return [self.f - self.x]

    def quantity(self, name: str) -> Quotient:
        return Quotient(self.x) if name == PHI.name else super().quantity(name)

    def contest(self, mutant: str) -> Inequality:
        """Return the condition under which the residents beat this mutant.

        A mutant is helped as often as a resident if it is assessed like one, or if residents
        treat everyone alike. The benefit is then a plain 0, since no ball could show that it is.
        """
        game, population = self.game, self.population
        if mutant == notation.SELF:
            return population.repels(notation.self_rule(game.levels), mutant)
        table = Rule.of(mutant)
        assessed_alike = all(game.w(row) == self.w for row in table.rows)
        if not assessed_alike and len(set(self.rule)) > 1:
            return population.repels(mutant)
        donors = self.reputations
        if table.looks_at_donor and not assessed_alike:
            donors = game.reputation(mutant, self.reputations)
        given = game.psi(mutant, donors, self.reputations)
        return Inequality(mutant, Quotient(0), population.resident_payoff.given - given)

    def contest_given(self, mutant: str, phi: Quotient) -> Inequality:
        """Return the contest with a mutant that gets + with this chance."""
        payoff = self.population.payoff(mutant, self.game.dynamics.distribution(phi))
        return self.population.resident_payoff.exceeds(payoff, mutant)

    def contenders(self, mutants: Sequence[str], probe: Probe) -> Iterator[str]:
        if Rule.of(mutants[0]).looks_at_donor:
            return iter(mutants)
        return contenders(self, probe)


@lru_cache(64)
def mutants_of(rule: str, mutants: Mutants) -> Sequence[str]:
    """Return the rules that a resident must beat."""
    if mutants == "paper":
        return tuple(other for other in notation.all_rules(len(rule)) if other != rule)
    # Beating these is the same as beating all 2^(K²) − 1; see docs/theory/third-order-norms.md.
    return Rule.of(rule).one_context_deviations()


@lru_cache(64)
def _likeliest_first(rule: str, mutants: Mutants) -> Sequence[str]:
    """Return the mutants, with those first that differ in few places and help least."""

    def distance(mutant: str) -> int:
        return sum(map(str.__ne__, mutant, rule)) if mutants == "paper" else 0

    return sorted(mutants_of(rule, mutants), key=lambda each: (distance(each), each.count("C")))


def cases(norms: Iterable[str], parameters: Parameters, mutants: Mutants) -> Iterator[CensusCase]:
    """Yield, under each norm, the rules that help only where that changes the chance of +.

    Any other rule does no better than the mutant that withholds such help: it is assessed
    alike, so it receives as much, and it gives no more.
    """
    errors = to_flint(parameters.ei), to_flint(parameters.ea)
    dynamics, given, is_symmetric = (
        dynamics_of(parameters),
        parameters.given,
        parameters.is_symmetric,
    )
    for norm in norms:
        game = LadderDonation(norm, *errors, dynamics)
        mirrored = notation.mirror_norm(norm)
        actions = ("D" if ignored else "CD" for ignored in game.ignores_action())
        for rule in map("".join, product(*actions)):
            # The flow depends on the rule and the norm only through w, which many pairs share.
            key = str(game.w(rule))
            pair = min((rule, norm), (notation.mirror_rule(rule), mirrored))
            problem = Ladder(rule, norm, mutants, given=given)
            yield CensusCase(problem, RuleInGame(game, rule), key, pair if is_symmetric else None)
