"""The exposition of one rule on the paper's ladder."""

from collections.abc import Mapping

from exact.model.ladder.options import PAPER_LEVELS
from exact.model.ladder.problem import Ladder as LadderProblem
from exact.model.notation import reputation_names, rule_name
from exact.model.parameters import Free
from exact.model.problem import Problem
from exact.render.derivation import wording
from exact.render.derivation.donation import GameExposition
from exact.render.derivation.exposition import Exposition
from exact.render.derivation.ladder.sections import (
    MOVES,
    LadderSections,
    fixed_point_map,
    introduce,
)
from exact.render.derivation.wording import PHI
from exact.render.latex.document import Document


class LadderExposition(GameExposition):
    """The exposition that starts from the norm and the moves between levels."""

    problem: LadderProblem
    meanings: Mapping[str, str] = {**GameExposition.meanings, "phi": "the chance of $+$"}

    @classmethod
    def of(cls, problem: Problem) -> Exposition | None:
        """Return the exposition of a problem, if it is one rule on the ladder."""
        return cls(problem) if type(problem) is LadderProblem else None

    def __init__(self, problem: LadderProblem) -> None:
        super().__init__(problem, problem.rule, reputation_names(problem.levels), phi=f"{PHI}^*")
        self.subject = f"a population that follows {rule_name(self.rule)}"

    @property
    def title(self) -> str:
        return wording.title_of([self.rule], self.problem.norm)

    @property
    def settings(self) -> list[str]:
        levels = self.problem.levels
        return (
            [wording.count(levels, "reputation")] if levels != PAPER_LEVELS else []
        ) + super().settings

    @property
    def headline(self) -> list[str]:
        return ["cooperation"]

    def definition(self, mutant: str) -> str:
        return wording.SELF_DEFINED

    def flow(self, document: Document) -> None:
        values = ((latex, self.problem.values[name]) for name, latex in MOVES.items())
        moves = {latex: None if isinstance(value, Free) else value for latex, value in values}
        ladder = LadderSections(self.problem.norm, self.problem.levels, moves)
        self._references = introduce(document, ladder, [self.rule])
        fixed_point_map(document, ladder, self.rule, self._references)
        document.say(
            r"There the residents cooperate with probability $\Psi = \sum_r \zeta_r p_r$. "
            r"Reputations follow the flow $\mathrm{d}x/\mathrm{d}t = f(x) - x$."
        )

    def payoffs(self, document: Document) -> str:
        document.heading("Payoffs")
        document.paragraph(
            r"A donor with rule $\sigma$ helps recipients distributed as $p$ with probability "
            r"$\Psi(\sigma, p) = \sum_r \zeta_r p_r$. From here on, $p$ is the residents' "
            rf"distribution $p({PHI}^*)$. A rare mutant $\sigma'$ meets only residents."
        )
        if self.problem.scope == "paper":
            document.say(
                rf"It receives $+$ with probability ${PHI}' = \sum_r w'_r p_r$, with $w'_r$ "
                f"from~{self._references.w} for its own rule, and so has the distribution "
                f"$p' = p({PHI}')$."
            )
        else:
            document.say(
                "Its action may depend on its own reputation too. Then so does its chance of $+$, "
                r"row by row of $T$; $p'$ is the stationary distribution of that chain, and "
                r"$\Psi(\sigma', p)$ is averaged over $p'$."
            )
        return self.earnings(
            document, r"(b - c) \Psi(\sigma, p)", r"b \Psi(\sigma, p') - c \Psi(\sigma', p)"
        )
