"""The three kinds of problem that any game gives (docs/how-to/games.md).

Each takes the game's formulas and says what the shares are: 1 and 0, unknowns, or parameters.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

from exact.algebra.quotient import Element
from exact.errors import InputError
from exact.model.equations.problem import FormulaProblem
from exact.model.equations.tables import Equations
from exact.model.game import Game, Rules
from exact.model.parameters import RATIO, Free, Parameter, Value, assigned, chance
from exact.model.problem import Unknown
from exact.syntax.formulas import Formula, default_latex
from exact.syntax.tree import ONE, ZERO, Name, difference, product_of

# b/c, where a sample of it is needed, is this far above its floor.
_SAMPLE_ABOVE_FLOOR = 4


@dataclass(frozen=True)
class OfGame(FormulaProblem):
    """A problem about the strategies of a game that are `present`."""

    source: Game
    present: tuple[str, ...]

    @classmethod
    def of(cls, game: Game, rules: Rules | None) -> Self:
        return cls(replace(game, given={}), game.chosen(rules), given=game.given)

    @cached_property
    def game(self) -> Game:
        names = {each.name for each in self.source.parameters}
        return replace(self.source, given={n: v for n, v in self.given.items() if n in names})

    @property
    def title(self) -> str:
        return self.source.title_of(self.present)

    @cached_property
    def has_reputations(self) -> bool:
        return bool(self.game.equations(self.present, ())._unknowns)

    @property
    def parameters(self) -> Sequence[Parameter]:
        return (*self.source.parameters, *self._own_parameters)

    @property
    def min_ratio(self) -> Fraction:
        return self.source.min_ratio

    @property
    def stated(self) -> dict[str, Value]:
        return self.game.stated | self._own_values

    @property
    def recorded(self) -> Mapping[str, Any]:
        return {**self.game.recorded, **self._own_values}

    @property
    def setting(self) -> str:
        own = (f"{name} = {value}" for name, value in self._own_values.items())
        return ", ".join(filter(None, [self.game.setting, *own]))

    @property
    def caveat(self) -> str:
        return self.game.caveat

    @property
    def description(self) -> dict[str, Any]:
        return {**self.source.description, "rules": list(self.present)}

    @property
    def usual_symbols(self) -> Mapping[str, str]:
        return {**self.game.usual_symbols, **{p.name: p.name for p in self._own_parameters}}

    def mutant_name(self, mutant: str) -> str:
        return self.source.strategy_name(mutant)

    def with_values(self, given: Mapping[str, Any], *, symbols: bool = False) -> Self:
        problem = super().with_values(given, symbols=symbols)
        problem.game.with_values({}, symbols=symbols)  # The game may refuse them.
        return problem

    def elements(self, symbols: Mapping[str, Element] | None = None) -> dict[str, Element]:
        for parameter in self._own_parameters:
            if parameter.name not in self.given:
                raise InputError(parameter.if_missing)
        return super().elements(symbols)

    @property
    def _own_parameters(self) -> Sequence[Parameter]:
        """The parameters that the game does not have. None of them has a default."""
        return ()

    @property
    def _own_values(self) -> dict[str, Value]:
        return {p.name: self.given[p.name] for p in self._own_parameters if p.name in self.given}

    @property
    def _ratio(self) -> list[Parameter]:
        """The parameter b/c, if the game has it."""
        floor, message = self.min_ratio, "ratio is missing; rest points depend on b/c"
        ratio = Parameter(
            RATIO, floor + _SAMPLE_ABOVE_FLOOR, RATIO, floor=floor, if_missing=message
        )
        return [ratio] if self.source.has_ratio else []

    @property
    def _share_names(self) -> list[str]:
        return list(map(self.source.share, self.present))

    def _with_shares(self, shares: Mapping[str, Formula], absent: Sequence[str]) -> Equations:
        """Return the game's formulas, after those of the shares.

        Each payoff becomes a definition, and its name stands where the payoff stood.
        """
        game = self.game
        formulas = game.equations(self.present, absent)
        taken = {*formulas._latex, *self._share_names}
        aliases = {game.named_after("x", each): Name(game.share(each)) for each in self.present}
        payoffs = {}
        for strategy in (*self.present, *absent):
            payoffs[strategy] = game.named_after("pi", strategy)
            while payoffs[strategy] in taken:
                payoffs[strategy] += "0"
        definitions = {
            **shares,
            **{alias: share for alias, share in aliases.items() if alias not in taken},
            **formulas._definitions,
            **{name: formulas._mutants[strategy] for strategy, name in payoffs.items()},
        }
        names = [*definitions, *self._share_names, *(each.name for each in self.parameters)]
        return replace(
            formulas,
            _parameters=tuple(self.parameters),
            _definitions=definitions,
            _mutants={strategy: Name(name) for strategy, name in payoffs.items()},
            _latex={name: default_latex(name) for name in names} | dict(formulas._latex),
        )

    def _with_mutants(self, shares: Mapping[str, Formula]) -> tuple[Equations, list[Formula]]:
        """Return the formulas with the absent strategies as mutants, and the residents' payoffs."""
        absent = self.game.rivals(self.present)
        formulas = self._with_shares(shares, absent)
        payoffs = [formulas._mutants[each] for each in self.present]
        leads = {each: difference(payoffs[0], formulas._mutants[each]) for each in absent}
        return replace(formulas, _mutants=leads), payoffs


@dataclass(frozen=True)
class OneStrategy(OfGame):
    """A population of one strategy, with the others as rare mutants."""

    @property
    def has_ratio(self) -> bool:
        return self.source.has_ratio and bool(self.mutants)

    @cached_property
    def equations(self) -> Equations:
        (share,) = self._share_names
        return _with_an_unknown(self._with_mutants({share: ONE})[0], share)


@dataclass(frozen=True)
class Face(OfGame):
    """The rest points of the replicator equation at which just these strategies are present."""

    has_ratio = False

    @property
    def title(self) -> str:
        return f"Rest points of {super().title}"

    @property
    def takes_ratio(self) -> bool:
        return self.source.has_ratio

    @property
    def shares(self) -> Mapping[str, str]:
        return dict(zip(self.present, self._share_names, strict=True))

    @cached_property
    def payoff(self) -> str:
        """The name of the quantity that is the residents' payoff."""
        return self._with_shares({}, ())._mutants[self.present[0]].text

    @cached_property
    def equations(self) -> Equations:
        *free, last = self._share_names
        formulas, (*payoffs, last_payoff) = self._with_mutants({last: _rest_of(free)})
        gaps = {
            name: difference(each, last_payoff) for name, each in zip(free, payoffs, strict=True)
        }
        formulas = replace(
            formulas,
            _unknowns=(*map(Unknown, free), *formulas._unknowns),
            _flow=gaps | dict(formulas._flow),
            _bounds=(*formulas._bounds, *([Name(last)] if free[1:] else [])),
            _nonzero=(*formulas._nonzero, *map(Name, self._share_names if free else ())),
            _also_listed=(last, *formulas._also_listed),
        )
        return _with_an_unknown(formulas, last)

    @property
    def _own_parameters(self) -> Sequence[Parameter]:
        return self._ratio


@dataclass(frozen=True)
class FixedShares(OfGame):
    """Reputations alone, at shares that are parameters. If b/c is set, payoffs are quantities.

    The last share without a value takes what the others leave. Each other one without a value
    takes a part of what is left so far, and that part is a parameter. The shares then range over
    their simplex as the parameters range over a box, on which a proof is far quicker.
    """

    @property
    def title(self) -> str:
        return f"{super().title}, at fixed shares"

    @property
    def takes_ratio(self) -> bool:
        return self.source.has_ratio

    @property
    def fixed_shares(self) -> Mapping[str, str]:
        return {**{name: name for name in self._share_names}, **self._aliases}

    @property
    def description(self) -> dict[str, Any]:
        return {**super().description, "fixed_shares": True}

    @property
    def usual_symbols(self) -> Mapping[str, str]:
        unset = [name for name in self._share_names if name not in self.given]
        return {**self.game.usual_symbols, **{name: name for name in unset[:-1]}}

    @property
    def abbreviations(self) -> Mapping[str, Formula]:
        return {**self._unset_shares, **{a: Name(s) for a, s in self._aliases.items()}}

    @property
    def payoffs(self) -> dict[str, str]:
        """The name of the quantity that is each strategy's payoff."""
        return {each: name.text for each, name in self._with_shares({}, ())._mutants.items()}

    @cached_property
    def equations(self) -> Equations:
        formulas = self._with_shares(self._unset_shares, ())
        payoffs = [name for each in formulas._mutants.values() for name in each.names]
        has_payoffs = RATIO in self.given or not self.source.has_ratio
        varying = [name for name in self._set_shares if isinstance(self.given.get(name), Free)]
        may_exceed_one = bool(varying) and len(self._set_shares) > 1
        formulas = replace(
            formulas,
            _mutants={},
            _bounds=(*formulas._bounds, *([_rest_of(self._set_shares)] if may_exceed_one else [])),
            _also_listed=(*formulas._also_listed, *(payoffs if has_payoffs else ())),
        )
        return _with_an_unknown(formulas, None)

    def with_values(self, given: Mapping[str, Any], *, symbols: bool = False) -> Self:
        named = {self._aliases.get(name, name): value for name, value in given.items()}
        if len(named) < len(given):
            raise InputError("a share is given twice, under its two names")
        # Which of these are parameters depends on which have values.
        settable = [*map(_share, self._share_names), *self._ratio]
        own = {each.name: named.pop(each.name) for each in settable if each.name in named}
        values = {**self.given, **assigned(settable, own, symbols=symbols)}
        problem = OfGame.with_values(replace(self, given=values), named, symbols=symbols)
        problem._check_sum()
        return problem

    def at(self, point: Mapping[str, Fraction]) -> Self:
        problem = super().at(point)
        if problem.symbols or not all(p.name in problem.given for p in problem._own_parameters):
            return problem
        return replace(problem, given={**problem.game.given, **problem._own_values})

    @property
    def _own_parameters(self) -> Sequence[Parameter]:
        parts = [_part_of(name) for name in list(self._unset_shares)[:-1] if not self._is_full]
        ratio = self._ratio if RATIO in self.given else []
        return [*map(_share, (*self._set_shares, *parts)), *ratio]

    @property
    def _own_values(self) -> dict[str, Value]:
        """The values that the game does not have, with shares for parts if all are numbers."""
        values = super()._own_values
        known = {name: value for name, value in values.items() if isinstance(value, Fraction)}
        for name, formula in self._unset_shares.items():
            if not formula.names <= known.keys():
                return values
            known[name] = formula.fraction(known)
        every = values | known
        return {name: every[name] for name in (*self._share_names, RATIO) if name in every}

    @property
    def _aliases(self) -> dict[str, str]:
        pairs = ((self.source.named_after("x", s), self.source.share(s)) for s in self.present)
        return {alias: share for alias, share in pairs if alias != share}

    @property
    def _set_shares(self) -> list[str]:
        """The shares that are parameters. The first is one if no other has a value."""
        return [name for name in self._share_names if name in self.given] or self._share_names[:-1][
            :1
        ]

    @property
    def _unset_shares(self) -> dict[str, Formula]:
        before = list(self._set_shares)
        unset = [name for name in self._share_names if name not in before]
        if self._is_full:
            return dict.fromkeys(unset, ZERO)
        formulas = {}
        for name in unset:
            left = _rest_of(before)
            formulas[name] = left if name == unset[-1] else product_of([left, Name(_part_of(name))])
            before.append(name)
        return formulas

    @property
    def _numeric_total(self) -> Fraction:
        values = (self.given.get(name) for name in self._share_names)
        return sum((value for value in values if isinstance(value, Fraction)), Fraction(0))

    @property
    def _is_full(self) -> bool:
        return self._numeric_total == 1

    def _check_sum(self) -> None:
        shares = [self.given.get(name) for name in self._share_names]
        if self._numeric_total > 1 or (
            all(isinstance(x, Fraction) for x in shares) and not self._is_full
        ):
            raise InputError(f"the shares add up to {self._numeric_total}, and must add up to 1")
        if any(isinstance(x, Free) for x in shares) and (None not in shares or self._is_full):
            raise InputError("a share varies, so another one must be left to take the rest")


def _share(name: str) -> Parameter:
    message = "shares are missing; set all but one of them, as in --set x_NAME=1/3"
    return chance(name, default_latex(name), Fraction(1, 4), if_missing=message)


def _part_of(share: str) -> str:
    return f"t_{share}"


def _rest_of(shares: Sequence[str]) -> Formula:
    return difference(ONE, *map(Name, shares))


def _with_an_unknown(formulas: Equations, share: str | None) -> Equations:
    """Return the same formulas, with an unknown that rests at 1 if they have none.

    A game without reputations leaves nothing to solve for, and the solvers need something. It is
    the one share that there is, or else the total of all.
    """
    if formulas._unknowns:
        return formulas
    name = share or "x_total"
    return replace(
        formulas,
        _unknowns=(Unknown(name),),
        _flow={name: _rest_of([name])},
        _definitions={n: each for n, each in formulas._definitions.items() if n != name},
        _latex={name: default_latex(name), **formulas._latex},
    )
