"""Each mutant's inequality at one equilibrium, and which mutants decide its stable range."""

from collections.abc import Callable, Iterable, Sequence

from exact.algebra.numbers.number import Algebraic
from exact.algebra.ranges import Inequality
from exact.analysis.sites import Site, likeliest_invaders
from exact.model.problem import Problem
from exact.render.derivation.wording import ATTRACTS, RESTORES, TABLE_DIGITS
from exact.render.latex import numbers
from exact.render.latex.document import Document, Verbatim, listing

BENEFIT, COST = r"\Delta_b", r"\Delta_c"
HEADER = ("mutant", f"${BENEFIT}$", f"${COST}$", "repelled if")
_IS_STABLE = {True: "is stable", False: "is not stable", None: "may or may not be stable"}
_MOST_ROWS, _FEW_ROWS, _MOST_NAMED = 31, 12, 4


def strict_nash(
    document: Document, pi: str, meaning: str = "which defines both coefficients"
) -> str:
    """Write the form of every inequality, and return a reference. A proof has its own wording."""
    if document.is_compact:
        return ""
    document.say(
        f"Then ${pi} - {pi}' = b {BENEFIT} - c {COST}$, {meaning}. "
        "The residents are a strict Nash equilibrium if every mutant satisfies"
    )
    return document.display(rf"\frac{{b}}{{c}} \, {BENEFIT} > {COST}")


def condition(benefit: int, cost: int, bound: Callable[[], str]) -> str:
    """Return when a mutant is repelled, given the signs of Δb and Δc and their quotient."""
    if benefit * cost > 0:
        return f"$b/c {'>' if benefit > 0 else '<'} {bound()}$"
    return "always" if benefit > cost else "never" if benefit < cost else "never (a tie)"


def contest_row(
    label: str,
    benefit: Algebraic,
    cost: Algebraic,
    threshold: Callable[[], Algebraic],
    digits: int = TABLE_DIGITS,
) -> list[str]:
    benefit_sign, cost_sign = ((gap > 0) - (gap < 0) for gap in (benefit, cost))
    verdict = condition(benefit_sign, cost_sign, lambda: numbers.decimal(threshold(), digits))
    return [label, *(f"${numbers.rounded(gap, TABLE_DIGITS)}$" for gap in (benefit, cost)), verdict]


def contest_table(
    document: Document,
    site: Site,
    opening: str,
    label: Callable[[str], str],
    row: Callable[[Inequality], Sequence[str]],
) -> None:
    """Write a row for each mutant, and which are to blame if they leave no b/c."""
    if site.window is None:
        deciding = site.obstacles
    else:
        deciding = [mutant for end in site.window if end for mutant in end.labels[:_FEW_ROWS]]
    shown, extent = to_show(site.problem, deciding)
    document.say(f"{opening} for {extent}.")
    contests = {mutant: site.contest(mutant) for mutant in shown}
    undefined = ["undefined", "undefined", "never"]
    rows = (row(each) if each else [label(m), *undefined] for m, each in contests.items())
    document.table(HEADER, rows)
    if None in contests.values():
        document.say("A mutant whose payoff divides by 0 does not count as repelled.")
    if site.window is None:
        culprit = "both " * (len(deciding) - 1) + listing(map(label, deciding))
        floor = site.problem.min_ratio
        document.say(f"No $b/c > {floor}$ repels {culprit}, so the equilibrium is never stable.")


def lead_table(document: Document, lead: str, rows: Iterable[tuple[str, str | None, int]]) -> None:
    """Write each mutant's label, the residents' lead over it, and what the lead's sign means."""
    fates = {1: "yes", 0: "no (a tie)", -1: "no"}
    cells = ([name, f"${gap}$" if gap else "undefined", fates[sign]] for name, gap, sign in rows)
    document.table(["mutant", f"${lead}$", "repelled"], cells)


def rest_point_criteria(problem: Problem, letter: Callable[[str], str] = str) -> str:
    """Return the sentences that say when a rest point is stable. `letter` makes a new symbol."""
    sentences, parts, s = [], [], letter("S")
    if problem.has_reputations:
        parts.append("attracts")
        sentences.append("A rest point attracts if its reputations settle back at fixed shares.")
    if problem.free_shares:
        parts.append("restores its shares")
        slopes = (
            "as reputations follow. This slope is the Schur complement of the reputations' block "
            "in the Jacobian of all the equations, so that block must be regular."
            if problem.has_reputations
            else "there."
        )
        sentences.append(
            f"Let ${s}_{{ij}}$ be the slope of difference $i$ of payoffs in share $j$ {slopes}"
            if problem.free_shares > 1
            else f"Let ${s}$ be the slope of the difference of payoffs in the first share {slopes}"
        )
        sentences.append(
            "With $x_i$ for the $i$th share, the replicator equation has the Jacobian "
            rf"$x_i ({s}_{{ij}} - \sum_k x_k {s}_{{kj}})$. "
            "The rest point restores its shares if each "
            "eigenvalue of that has a negative real part, and does not if one has a positive one."
            if problem.free_shares > 1
            else f"The rest point restores its shares if ${s} < 0$, and does not if ${s} > 0$."
        )
    parts.append("has no invader, which is an absent strategy that earns at least as much")
    subject = "It" if sentences else "A rest point"
    return " ".join([*sentences, f"{subject} is stable if it {listing(parts)}."])


def behaviour(site: Site) -> str:
    """Return what a solution does, for a sentence of which it is the subject."""
    problem = site.problem
    parts = [ATTRACTS[site.attracting]] if problem.has_reputations else []
    if problem.free_shares:
        parts.append(f"{RESTORES[site.restoring]} its shares")
    if not problem.has_ratio and (problem.mutants or problem.shares):
        invaders = [Verbatim(problem.mutant_name(each)) for each in site.invaders]
        parts.append(f"is invaded by {listing(invaders)}" if invaders else "has no invader")
        return f"{listing(parts)}, so it {_IS_STABLE[site.is_stable_rest_point]}"
    return listing(parts) if parts else "is the only state that there is"


def to_show(problem: Problem, deciding: Sequence[str]) -> tuple[list[str], str]:
    """Return the mutants that a table has room for, and what to call them."""
    mutants = problem.mutants
    if len(mutants) <= _MOST_ROWS:
        return list(mutants), "each mutant"
    shown = {*likeliest_invaders(problem)[:_FEW_ROWS], *deciding}
    extent = f"{len(shown)} of the {len(mutants)} mutants tested, among them those that decide"
    return [mutant for mutant in mutants if mutant in shown], extent


def setters(mutants: Sequence[str], label: Callable[[str], str]) -> str:
    """Return the mutants that set an end, for a sentence that goes on from "set by"."""
    first, *others = map(label, mutants[:_MOST_NAMED])
    others += [f"{len(mutants) - _MOST_NAMED} more"] if len(mutants) > _MOST_NAMED else []
    return f"{first} (and equally by {listing(others)})" if others else first
