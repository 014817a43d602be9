"""The derivation of what `finite` finds: the game, the process, and its results."""

from fractions import Fraction

from exact.algebra.numbers.enclosures import Enclosure
from exact.algebra.numbers.number import Algebraic
from exact.api.finite import WEAK, FinitePopulation
from exact.display.cells import digits_of
from exact.model.game import SIZE
from exact.model.parameters import RATIO
from exact.render.derivation import wording
from exact.render.derivation.exposition import Exposition
from exact.render.latex import numbers
from exact.render.latex.document import Document, Verbatim, listing

_ROWS_TO_A_TABLE = 24
_MOST_DIGITS = 40  # A cell cannot break.


class FiniteExposition(Exposition):
    """A game at the shares of some composition, and the chain that its payoffs drive."""

    following = "The payoffs and other quantities are"

    def __init__(self, found: FinitePopulation) -> None:
        self.found, game = found, found.game.played_by(found.size)
        # Any shares will do, since they are shown as symbols.
        values = dict.fromkeys(map(game.share, game.strategies), Fraction(1, len(game.strategies)))
        values |= {} if found.ratio is None else {RATIO: found.ratio}
        super().__init__(game.reputations().with_values(values))
        unused = self.symbols.unused
        self.size = self.symbols.of.get(SIZE) or unused(SIZE)
        self.strength = unused("w" if found.process == "moran" else r"\beta")
        self.mutation, self.time = unused(r"\mu"), unused(r"\sigma")

    def write(self, document: Document, digits: int) -> str:
        """Write the derivation, and return its title."""
        document.names |= self.symbols.names
        self._result(document, min(digits, _MOST_DIGITS))
        self.model(document)
        self._fixation(document)
        self._long_run(document)
        game = self.found.game
        subject = wording.without_path(game.title_of(game.strategies, ", "), game.title)
        return f"{subject}, among {self.found.size} players"

    def _result(self, document: Document, digits: int) -> None:
        found, of = self.found, self.symbols.of
        values: dict[str, object] = {of[n]: x for n, x in found.game.values.items() if n in of}
        values |= {self.size: Fraction(found.size), "b/c": found.ratio}
        values |= {self.strength: found.selection, self.mutation: found.mutation}
        settings = wording.assignments(
            {name: numbers.rational(x) for name, x in values.items() if isinstance(x, Fraction)}
        )
        limit = f", as ${self.strength}$ tends to 0," if found.selection == WEAK else ""
        document.paragraph(f"With {listing(settings)}, the long-run averages{limit} are these.")
        rows = [(f"share of {self.label(each)}", x) for each, x in found.shares.items()]
        means = [(f"${of[name]}$", x) for name, x in found.means.items()]
        document.table(("", "average"), ([name, _number(x, digits)] for name, x in rows + means))
        slope = (
            f" Its slope at ${self.strength} = 0$ is as follows." if found.selection == WEAK else ""
        )
        document.paragraph(f"One mutant takes over with probability ${self.rho}$.{slope}")
        pairs = [
            [self.label(resident), self.label(mutant), _number(value, digits)]
            for resident, row in found.fixation.items()
            for mutant, value in row.items()
        ]
        for start in range(0, len(pairs), _ROWS_TO_A_TABLE):
            header = "resident", "mutant", "slope" if slope else f"${self.rho}$"
            document.table(header, pairs[start : start + _ROWS_TO_A_TABLE])

    def _introduce(self, document: Document) -> None:
        game, problem, of = self.found.game, self.problem, self.symbols.of
        shares = (f"${of[game.share(each)]}$ for {self.label(each)}" for each in game.strategies)
        document.heading("Model")
        document.paragraph(
            f"Of ${self.size}$ players, $n_p$ follow strategy~$p$, and each of them earns "
            f"${self.pi}_p$. The shares $n_p/{self.size}$ are {listing(shares)}."
        )
        if game.is_matrix:
            document.say("Nobody meets themselves.")
        if self.uses_ratio:
            document.say(f"We write ${of[RATIO]}$ for $b/c$, and payoffs are in units of $c$.")
        if problem.caveat:
            document.say(problem.caveat)
        if problem.has_reputations:
            branch = self.found.branch
            state = f"state of {branch} cooperation" if branch else "state, which is unique"
            document.paragraph(
                "Between two changes of strategy, the reputations "
                f"{wording.ranges(self.symbols.unknowns, problem.unknowns)} settle in their "
                f"attracting {state}. It is found exactly at each composition."
            )

    def _fixation(self, document: Document) -> None:
        size, strength, rho, pi = self.size, self.strength, self.rho, self.pi
        gap, total = self.symbols.unused(r"\Delta"), self.symbols.unused("S")
        # The letters for counts must not be the game's own.
        k, j, *_ = (*(x for x in "kjlimhs" if self.symbols.unused(x) == x), r"\kappa", r"\ell")
        document.heading("Fixation")
        if self.found.process == "moran":
            document.paragraph(
                "Under the Moran process, a player is chosen in proportion to the fitness "
                f"$1 - {strength} + {strength} {pi}$, and its copy replaces a random player."
            )
            fitness = [f"1 - {strength} + {strength} {pi}_{side}({k})" for side in "RM"]
            term = rf"\prod_{{{k}=1}}^{{{j}}} \frac{{{fitness[0]}}}{{{fitness[1]}}}"
        else:
            document.paragraph(
                "Under the Fermi process, a random player of strategy~$p$ meets another, of "
                "strategy~$q$, and copies it with probability"
            )
            document.display(rf"F_{{pq}} = \frac{{1}}{{1 + \exp(-{strength} ({pi}_q - {pi}_p))}}")
            term = rf"\exp(-{strength} {total}_{j})"
        document.say(
            f"With ${k}$ mutants~$M$ among residents~$R$, let "
            f"${gap}_{k} = {pi}_M({k}) - {pi}_R({k})$ and "
            rf"${total}_{j} = {gap}_1 + \dots + {gap}_{j}$. Without further mutation, ${k}$ moves "
            "by single steps, and so one mutant takes over with probability"
        )
        summed = rf"\sum_{{{j}=1}}^{{{size} - 1}}"
        document.display(rf"{rho}_{{RM}} = \Bigl(1 + {summed} {term}\Bigr)^{{-1}}")
        if self.found.selection == WEAK:
            document.say(f"To first order in ${strength}$, that is")
            document.display(
                rf"{rho}_{{RM}} = \frac{{1}}{{{size}}} + \frac{{{strength}}}{{{size}^2}} "
                rf"{summed} {total}_{j} + O({strength}^2)"
            )

    def _long_run(self, document: Document) -> None:
        size, mutation, time, rho = self.size, self.mutation, self.time, self.rho
        document.heading("The long run")
        if self.found.mutation is None:
            document.paragraph(
                "Mutations are so rare that each mutant takes over or dies out before the next. "
                f"The shares of time ${time}_R$ with each strategy then add up to 1, and solve"
            )
            document.display(
                rf"{time}_R \sum_{{M \ne R}} {rho}_{{RM}} = \sum_{{M \ne R}} {time}_M {rho}_{{MR}}"
            )
        else:
            document.paragraph(
                f"With probability ${mutation}$ a player takes a random other strategy instead of "
                "copying. So at each step one player changes from $p$ to $q$ with probability"
            )
            document.display(
                rf"\frac{{n_p}}{{{size}}} \Bigl((1 - {mutation}) \frac{{n_q}}{{{size} - 1}} "
                rf"F_{{pq}} + \frac{{{mutation}}}{{{len(self.found.shares) - 1}}}\Bigr)"
            )
            document.say(
                f"The shares of time ${time}$ are the stationary distribution of this chain on "
                f"{len(self.found.distribution)} compositions."
            )
        document.say(
            f"Each average is taken under ${time}$. The equations are solved by the elimination of "
            "Grassmann, Taksar and Heyman, which never subtracts, in fractions or in interval "
            "arithmetic. Every number above is correctly rounded."
        )


def _number(value: Algebraic | Enclosure | None, digits: int) -> str:
    if value is None:
        return "undefined"
    if isinstance(value, Algebraic):
        return f"${numbers.equals(value, digits).removeprefix('= ')}$"
    if digits_of(value, digits) is None:
        return Verbatim(str(value))
    return rf"$\approx {numbers.rounded(value, digits)}$"
