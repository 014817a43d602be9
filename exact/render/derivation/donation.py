"""What the expositions of the ladder and of third-order models share: rules and reputations."""

from collections.abc import Mapping, Sequence
from typing import cast

from exact.algebra.quotient import Quotient, Shares
from exact.analysis.equilibria import SolvedSite
from exact.model.donation import Donation, Residents, homogeneous, reputation_quantities
from exact.model.notation import SELF, Rule, self_rule
from exact.model.problem import Problem
from exact.render.derivation import wording
from exact.render.derivation.exposition import Exposition
from exact.render.derivation.stability import BENEFIT, COST, strict_nash
from exact.render.derivation.wording import EI, indexed, upright
from exact.render.latex.document import Document
from exact.render.latex.polynomials import quotient, symbols


class GameExposition(Exposition):
    """`names` are those of the reputations, as they stand in formulas."""

    meanings: Mapping[str, str] = {"cooperation": "the probability of cooperation"}

    def __init__(self, problem: Problem, rule: str, names: Sequence[str], **latex: str) -> None:
        self.rule, self.names = rule, names
        shares = (each.name for each in reputation_quantities(tuple(names)))
        super().__init__(problem, dict(zip(shares, indexed("p", names), strict=False)) | latex)

    def label(self, mutant: str) -> str:
        """Return a rule's name, or the one context in which it departs from the residents' rule."""
        if not Rule.of(mutant).looks_at_donor:
            return wording.rule_label(mutant)
        theirs, ours = ("".join(Rule.of(table).table) for table in (mutant, self.rule))
        index = next(index for index, action in enumerate(theirs) if action != ours[index])
        donor, recipient = (upright(self.names[level]) for level in divmod(index, len(self.names)))
        return rf"$({donor}, {recipient}) \mapsto \mathrm{{{theirs[index]}}}$"

    def threshold(self, mutant: str) -> str:
        """Return a threshold in the two distributions, shortened by their sums being 1."""
        games = (_Unsolved(self.names, eliminated) for eliminated in (None, -1, 0))
        contests = (homogeneous(game, self.rule, game.residents).repels(mutant) for game in games)
        ratios = (Quotient(cost.numerator, benefit.numerator) for _, benefit, cost in contests)
        return min((quotient(ratio, keep_signs=True) for ratio in ratios), key=len)

    def reputations(self, mutant: str, rest: SolvedSite, digits: int) -> str:
        residents = cast(Residents, rest.state)
        rule = self_rule(len(self.names)) if mutant == SELF else mutant
        shares = residents.game.reputation(rule, residents.reputations).entries()
        values = (rest.number(rest.restrict(share)) for share in shares)
        return wording.in_a_sentence(wording.valued(indexed("p'", self.names), values, digits))

    def earnings(self, document: Document, resident: str, mutant: str) -> str:
        """Write the payoffs, and return a reference to the inequality that follows from them."""
        document.say("Residents and mutants earn")
        document.display(rf"\pi = {resident}", rf"\pi' = {mutant}")
        reference = strict_nash(
            document,
            r"\pi",
            f"where ${BENEFIT}$ is how much more help a resident receives than a mutant, and "
            f"${COST}$ how much more it gives",
        )
        if Rule.of(self.problem.mutants[0]).looks_at_donor:
            contexts = len(self.names) ** 2
            document.say(
                f"Of the $2^{{{contexts}}} - 1$ mutants it is enough to test the {contexts} that "
                "change the action for a single pair of donor and recipient: a player's reputation "
                "is a Markov decision process, in which a policy that beats each such change beats "
                r"every other. We write $(d, r) \mapsto A$ for the one that plays $A$ as a donor "
                "of reputation $d$ toward a recipient of reputation~$r$."
            )
        elif document.is_compact:
            document.say("A rule's letters are its actions toward each reputation, the best first.")
        return reference


class _Unsolved(Donation):
    """A game in which the residents' and a mutant's reputations are symbols."""

    def __init__(self, names: Sequence[str], eliminated: int | None) -> None:
        ei, *variables = symbols(EI, *indexed("p", names), *indexed("p'", names))
        super().__init__(len(names), ei)
        both = variables[: self.levels], variables[self.levels :]
        if eliminated is not None:
            for shares in both:
                shares[eliminated] += 1 - sum(shares)
        self.residents, self._mutant = (Shares(shares, 1) for shares in both)

    def reputation(self, rule: str, recipients: Shares) -> Shares:
        return self._mutant
