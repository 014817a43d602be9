"""The exposition of a third-order model."""

from collections.abc import Sequence
from itertools import product
from pathlib import PurePath
from typing import Any

from flint import fmpq_mpoly

from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import to_fraction
from exact.algebra.quotient import Shares
from exact.model.notation import reputation_names
from exact.model.parameters import Parameter
from exact.model.problem import Problem
from exact.model.third_order.problem import ThirdOrder
from exact.model.third_order.tables import builtin_name
from exact.render.derivation import wording
from exact.render.derivation.donation import GameExposition
from exact.render.derivation.exposition import Exposition
from exact.render.derivation.wording import DONATION_GAME, EA, EP, TABLE_DIGITS, indexed, upright
from exact.render.latex import numbers
from exact.render.latex.document import Document, Verbatim, listing
from exact.render.latex.layout import fits
from exact.render.latex.polynomials import expanded, symbols


class ThirdOrderExposition(GameExposition):
    """The exposition that starts from a norm's tables and its transition matrix."""

    problem: ThirdOrder

    @classmethod
    def of(cls, problem: Problem) -> Exposition | None:
        """Return the exposition of a problem, if it is a plain third-order model."""
        return cls(problem) if type(problem) is ThirdOrder and problem.is_plain else None

    def __init__(self, problem: ThirdOrder) -> None:
        names = problem.model.reputations
        is_plain = all(name.isascii() and name.isalnum() for name in names)
        super().__init__(
            problem, problem.model.rule, names if is_plain else reputation_names(len(names))
        )

    @property
    def title(self) -> str:
        name = builtin_name(self.problem.model) or PurePath(self.problem.name or "").stem
        return f"The third-order model {name}".strip()

    @property
    def parameters(self) -> Sequence[Parameter]:
        return [each for each in self.problem.parameters if each.name in self.problem.stated]

    def flow(self, document: Document) -> None:
        self._tables(document)
        free, names = self.symbols.free, self.names
        ring = symbols(*free.values(), *indexed("p", names))
        errors = self.problem.elements(dict(zip(free, ring, strict=False)))
        game = self.problem.kernel(errors)
        document.heading("Reputations")
        document.paragraph(
            "Among recipients distributed as $p$, a resident goes from reputation $d$ to $n$ with "
            "probability $T_{d,n}$. With the errors put in, the transition matrix has these "
            "entries off its diagonal:"
        )
        rates = game.rates(self.rule, Shares(ring[len(free) :], 1)).items()
        document.display(
            *(f"T_{{{upright(names[d])},{upright(names[n])}}} {_rate(t)}" for (d, n), t in rates)
        )
        document.say(r"At an equilibrium of the flow $\mathrm{d}p/\mathrm{d}t = pT - p$,")
        document.display(r"\sum_d p_d T_{d,n} = p_n")
        document.say(f"As the shares sum to 1, ${indexed('p', names)[-1]}$ drops out.")

    def payoffs(self, document: Document) -> str:
        document.heading("Payoffs")
        document.paragraph(
            r"A rare mutant $\sigma'$ meets only residents. Its reputations $p'$ are the "
            r"stationary distribution of its own transition matrix among them. Let "
            r"$\Psi(\sigma, u, v)$ be the probability that a donor with rule $\sigma$ and "
            "reputations $u$ helps a recipient with reputations $v$."
        )
        return self.earnings(
            document,
            r"(b - c) \Psi(\sigma, p, p)",
            r"b \Psi(\sigma, p, p') - c \Psi(\sigma', p', p)",
        )

    def _tables(self, document: Document) -> None:
        model, names = self.problem.model, self.names
        document.heading("Actions and assessments")
        written = wording.in_a_sentence(map(upright, names))
        if names == model.reputations:
            document.paragraph(f"The reputations are {written}, the best first.")
        else:
            given = Verbatim(listing(f"“{name}”" for name in model.reputations))
            document.paragraph(f"The reputations {given} are written {written} here.")
        document.say(
            f"{DONATION_GAME} A D is seen as C with probability ${EP}$. The donor's reputation $d$ "
            "and the recipient's $r$ fix the intended action and, with the action seen, the "
            f"donor's new reputation. With probability ${EA}$ that is replaced by another, chosen "
            "evenly."
        )
        contexts = zip(
            product(map(upright, names), repeat=2),
            model.rule.replace("/", ""),
            model.assessment[::2],
            model.assessment[1::2],
            strict=True,
        )
        document.table(
            ["$d$", "$r$", r"action $\sigma$", "after C", "after D"],
            (
                [f"${donor}$", f"${recipient}$", action, *(_outcome(names, p) for p in outcomes)]
                for (donor, recipient), action, *outcomes in contexts
            ),
        )


def _outcome(names: Sequence[str], chances: Sequence[Any]) -> str:
    return ", ".join(
        f"${upright(name)}$"
        + (f" (${numbers.equals(Algebraic(chance), 3).removeprefix('= ')}$)" if chance < 1 else "")
        for name, chance in zip(names, chances, strict=True)
        if chance
    )


def _rate(rate: fmpq_mpoly) -> str:
    """Return a rate, exactly if its numbers are short, and otherwise rounded."""
    if fits(formula := expanded(rate), lines=max(2, len(rate) // 2)):
        return f"= {formula}"
    terms = (
        f"({numbers.decimal(Algebraic(to_fraction(value)), TABLE_DIGITS)}) "
        + expanded(rate.context().term(exp_vec=powers))
        for powers, value in rate.terms()
    )
    return rf"\approx {' + '.join(terms)}"
