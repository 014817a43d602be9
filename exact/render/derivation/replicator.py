"""From the equations of several rules to their rest points."""

from collections.abc import Iterator, Sequence

import sympy

from exact.algebra.quotient import Quotient, Shares
from exact.analysis.replicator.mean_field import Replicator
from exact.analysis.replicator.results import RestPoint, RestSet
from exact.analysis.replicator.search import Rest
from exact.model.mean_field import Player
from exact.render.derivation import wording
from exact.render.latex import numbers
from exact.render.latex.document import Document, Verbatim, listing
from exact.render.latex.layout import fits
from exact.render.latex.polynomials import quotient, symbols

_REPUTATIONS = {True: "settle", False: "move away", None: "undecided"}
_SHARES = {True: "restored", False: "not restored", None: "undecided"}
_RESTORES = {True: "restores", False: "does not restore", None: "may or may not restore"}
_LONGEST_LINES = 6
_POINTS_TO_A_TABLE = 8


class ReplicatorWriter:
    def __init__(self, document: Document, solved: Replicator, digits: int) -> None:
        self._document, self._solved, self._digits = document, solved, digits
        self._game = solved.game
        self._means = [mean.latex for mean in solved.game.means]

    def write(self, settings: Sequence[str], caveat: str) -> None:
        self._result([*settings, f"$b/c = {numbers.rational(self._solved.ratio)}$"])
        self._reputations(caveat)
        self._payoffs()
        self._method()
        for index, (rest, point) in enumerate(self._solved.points.items(), 1):
            self._point(index, rest, point)
        for other in self._solved.result.degeneracies:
            self._degeneracy(other)
        self._check()

    def _result(self, settings: Sequence[str]) -> None:
        found, document = self._solved.result, self._document
        scope = "" if self._game.lists_invaded else " that no rule invades"
        count = wording.count(len(found.points), "isolated rest point")
        others = " The other cases follow those points below." * bool(found.degeneracies)
        document.paragraph(
            f"With {listing(settings)}, the replicator equation of {self._names(found.rules)} has "
            f"{count}{scope}.{others}"
        )
        numbered = list(enumerate(found.points, 1))
        if numbered:
            stable = [str(index) for index, point in numbered if point.stable]
            points = "point" if len(stable) == 1 else "points"
            document.say(
                "A point is stable if its reputations settle back at fixed shares, its shares "
                "are restored among the rules present, and no absent rule earns as much. "
                + (
                    f"That holds for {points}~{listing(stable)}."
                    if stable
                    else "None is shown to be."
                )
            )
        header = ("", "rule", "share", "cooperation", "stable", "reputations", "shares", "invaders")
        for start in range(0, len(numbered), _POINTS_TO_A_TABLE):
            part = numbered[start : start + _POINTS_TO_A_TABLE]
            document.table(header, [row for pair in part for row in self._rows(*pair)])

    def _rows(self, index: int, point: RestPoint) -> Iterator[list[str]]:
        digits = min(self._digits, wording.TABLE_DIGITS)
        facts = [
            f"${numbers.decimal(point.cooperation, digits)}$",
            _stability(point),
            _REPUTATIONS[point.attracting],
            _SHARES[point.restoring] if len(point.shares) > 1 else "",
            Verbatim(", ".join(map(self._game.strategy_name, point.invaders)) or "none"),
        ]
        for at, (rule, share) in enumerate(point.shares.items()):
            label, rest = ("", [""] * len(facts)) if at else (str(index), facts)
            yield [label, self._names([rule]), f"${numbers.decimal(share, digits)}$", *rest]

    def _reputations(self, caveat: str) -> None:
        document, game = self._document, self._game
        document.heading("Reputations")
        numbered = (f"{self._names([rule])} ({at})" for at, rule in enumerate(game.strategies, 1))
        document.paragraph(
            f"A share $x_i$ follows rule~$i$, where the rules are {listing(numbered)}. Players "
            f"affect each other's reputations only through {wording.in_a_sentence(self._means)}: "
            f"{game.means_meaning}. {caveat}".rstrip(),
            " The followers of rule~$i$ are described by "
            f"{wording.in_a_sentence(self._own('i'))}, {game.state_meaning}. At the given "
            "parameters,",
        )
        rates = []
        for at, rule in enumerate(game.strategies, 1):
            own = self._own(at)
            variables = symbols(*own, *self._means)
            flow = game.flow(rule, variables[: len(own)], variables[len(own) :])
            rates += [
                rf"\tfrac{{\mathrm{{d}}}}{{\mathrm{{d}}t}} {name} = {_formula(rate, variables[0])}"
                for name, rate in zip(own, flow, strict=True)
            ]
        self._flow = document.display(*rates)
        document.say("The population's means are")
        state = symbols(*self._own("i"))
        parts = zip(self._means, game.profile(Shares(state, 1)).entries(), strict=True)
        self._closure = document.display(
            *(
                rf"{mean} = \sum\nolimits_i x_i \, {_formula(part, state[0])}"
                for mean, part in parts
            )
        )

    def _payoffs(self) -> None:
        document, game = self._document, self._game
        document.heading("Payoffs")
        document.paragraph(
            rf"Write $m^{{(i)}}_k$ for the factor of $x_i$ in the $k$th sum of~{self._closure}. In "
            r"units of $c$, rule~$i$ earns $\pi_i = \sum_j x_j a_{ij}$, where"
        )
        count, size = len(game.strategies), len(self._means)
        names = [f"m^{{({i + 1})}}_{k + 1}" for i in range(count) for k in range(size)]
        variables = symbols(*names, *self._means)
        *profiles, everyone = (
            Shares(variables[start : start + size], 1) for start in range(0, len(variables), size)
        )
        players, ratio = list(map(Player, game.strategies, profiles)), self._solved.conditions.ratio
        payoffs = {
            f"a_{{{i}{j}}}": _formula(game.payoff(one, two, everyone, ratio), variables[0])
            for i, one in enumerate(players, 1)
            for j, two in enumerate(players, 1)
        }
        document.display(*(f"{name} = {formula}" for name, formula in payoffs.items()))
        document.say("Reputations settle first. Then the shares follow the replicator equation")
        self._replicator = document.display(
            r"\tfrac{\mathrm{d}}{\mathrm{d}t} x_i = x_i \, (\pi_i - \sum\nolimits_j x_j \pi_j)"
        )

    def _method(self) -> None:
        self._document.heading("Rest points")
        self._document.paragraph(
            f"Given the means, {self._flow} has one zero for each rule, a rational function of "
            f"them. With those put in, both~{self._closure} and the condition that all rules "
            r"present earn one payoff $\pi$ are linear in the shares and in~$\pi$. So for each set "
            "of rules, the maximal minors of that linear system must vanish. Resultants give all "
            "their common zeros, and exact signs decide at which of them every share is positive. "
            "Where the rank falls further, or the minors share a factor, the whole kernel is "
            "examined, so a continuum cannot escape."
        )

    def _point(self, index: int, rest: Rest, point: RestPoint) -> None:
        document, digits = self._document, self._digits
        means = wording.valued(self._means, point.reputations.values(), digits)
        shares = wording.valued((f"x_{at + 1}" for at in rest.face), point.shares.values(), digits)
        document.paragraph(
            f"Rest point~{index} has {wording.in_a_sentence([*shares, *means])}. Its rules earn "
            rf"$\pi {numbers.equals(point.payoff, digits)}$."
        )
        first = next(iter(point.reputations.values()))
        wording.define_exactly(document, first, f"Here ${self._means[0]}$", "z")
        restores = f", and with reputations following, {self._replicator} "
        restores += f"{_RESTORES[point.restoring]} its shares"
        document.say(
            f"By the Routh and Hurwitz signs of the linearisation, the state of its reputations "
            f"{wording.ATTRACTS[point.attracting]} under~{self._flow}"
            f"{restores * (len(point.shares) > 1)}."
        )
        better = [rule for rule in point.invaders if rule not in point.ties]
        for rules, amount in ((better, "more"), (point.ties, "just as much")):
            if rules:
                document.say(f"{self._names(rules)} would earn {amount}.")
        if not point.invaders and len(point.shares) < len(self._game.strategies):
            document.say("Every absent rule would earn less.")
        if point.stable:
            document.say("So it is stable.")

    def _degeneracy(self, other: RestSet) -> None:
        document, names = self._document, self._names(other.rules)
        if other.kind == "undecided":
            document.paragraph(f"For {names} the list is undecided: {Verbatim(other.reason)}.")
            return
        document.paragraph(
            f"The rules {names} have a continuum of rest points, of dimension {other.dimension}, "
            "on which"
        )
        game = self._game
        latex = {sympy.Symbol(mean.name): mean.latex for mean in game.means}
        for at, rule in enumerate(game.strategies, 1):
            latex[sympy.Symbol(game.named_after("x", rule))] = f"x_{at}"

        def shown(equation: sympy.Eq) -> str:
            roots = {root: root.evalf(self._digits) for root in equation.atoms(sympy.CRootOf)}
            sides = (
                sympy.latex(side.xreplace(roots), symbol_names=latex) for side in equation.args
            )
            return (r" \approx " if roots else " = ").join(sides)

        document.display(*map(shown, other.equations))

    def _check(self) -> None:
        found = self._solved.result
        self._document.heading("A check")
        self._document.paragraph(
            f"The index of a rest point is the sign of $\\det(-J)$, where $J$ is the Jacobian "
            f"of~{self._replicator} and~{self._flow} together. On each face of the simplex, the "
            "indices of the rest points that no rule of that face invades must add up to 1, "
            "unless there is a continuum, a tie or a zero eigenvalue. This confirms the list on "
            f"{found.checked_faces} of the {found.searched_faces} faces that were searched."
        )

    def _own(self, index: object) -> list[str]:
        return [f"{{{each.latex}}}^{{({index})}}" for each in self._game.state]

    def _names(self, rules: Sequence[str]) -> str:
        return listing(Verbatim(self._game.strategy_name(rule)) for rule in rules)


def _stability(point: RestPoint) -> str:
    if False in (point.attracting, point.restoring) or point.invaders:
        return "no"
    return "yes" if point.stable else "undecided"


def _formula(function: Quotient, variable: object) -> str:
    """`variable` is any one of the ring's, which makes a constant a member of it."""
    text = quotient(function + Quotient(0) * variable)
    return text if fits(text, _LONGEST_LINES) else r"\text{a formula that is too long to print}"
