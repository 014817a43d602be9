"""`solve_symbolic`: the equations of one population, with parameters left as symbols."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Unpack

import sympy

from exact.analysis.symbolic import Formulas, SymbolicBranch, SymbolicRange, Threshold
from exact.display import Result, Row
from exact.display.cells import text_of
from exact.model.choice import PopulationChoice, choose
from exact.model.game import COOPERATION
from exact.model.problem import in_symbols


@dataclass(frozen=True)
class SymbolicSolution(Result):
    """Formulas in the unknowns, in `Symbol("r")`, which is b/c, and in those of `parameters`.

    On the ladder the unknown is `Symbol("x")`, which is Φ. With one unknown the flow is f(x) − x,
    and each equilibrium is a root of `polynomial` in its range. With several, both are None, and
    `branches` has the equations. `stable` has the ranges of b/c as they are set at `sample`.
    What a model does not have, such as a `rule` or a `distribution`, is None or empty.

    Where b/c is not left open, as at a rest point, there is no range. `leads` then has what the
    residents earn above each absent strategy, and is otherwise None.
    If `special` is not None, `polynomial` gives the equilibria wherever none of those is 0.

    >>> exact.solve_symbolic(model="L3", ei=0).stable[0].lower
    1/(1 - 2*ea)
    """

    rule: str | None
    norm: str | None
    parameters: dict[str, sympy.Expr] = field(hash=False)
    f: sympy.Expr | None
    polynomial: sympy.Expr | None
    distribution: dict[str, sympy.Expr] = field(hash=False)
    cooperation: sympy.Expr | None
    thresholds: tuple[Threshold, ...]
    quantities: dict[str, sympy.Expr] = field(default_factory=dict, hash=False, repr=False)
    branches: tuple[SymbolicBranch, ...] = field(default=(), repr=False)
    stable: tuple[SymbolicRange, ...] = field(default=(), repr=False)
    sample: dict[str, Fraction] = field(default_factory=dict, hash=False, repr=False)
    leads: dict[str, sympy.Expr] | None = field(default=None, hash=False, repr=False)
    special: tuple[sympy.Expr, ...] | None = field(default=None, repr=False, compare=False)

    def _entries(self) -> Row:
        thresholds = self.thresholds if self.leads is None else ()
        return {**super()._entries(), "parameters": self.parameters, "thresholds": thresholds}

    def _row(self) -> Row:
        """Return the equations, and the stable range as it is set at the `sample`."""
        row: dict[str, object] = {"rule": self.rule, "norm": self.norm}
        for number, branch in enumerate(self.branches, 1):
            label = f" (branch {number})" if len(self.branches) > 1 else ""
            row[f"zero at equilibrium{label}"] = branch.equations
            row |= {name + label: value for name, value in branch.values.items()}
        for number, window in enumerate(self.stable, 1):
            label = f" ({number})" if len(self.stable) > 1 else ""
            row |= {f"b/c above{label}": window.lower, f"b/c below{label}": window.upper}
        if self.leads is not None:
            return row | {f"lead over {name}": lead for name, lead in self.leads.items()}
        if self.thresholds and not self.stable:
            row["stable"] = "never"
        if self.thresholds and self.sample:
            row["range decided at"] = text_of(self.sample)
        return row


def solve_symbolic(
    rule: str | None = None, norm: str | None = None, **options: Unpack[PopulationChoice]
) -> SymbolicSolution:
    """Return the polynomials that define the equilibria and each threshold, and the stable range.

    An option is a number, or a name such as "beta" that stays a symbol. The parameters of a user's
    equations stay symbols unless they are given, and so do the error rates: `eps` if neither is
    given, or else `ei` or `ea`.

    >>> exact.solve_symbolic(model="L3").stable[0].lower
    1/((1 - 2*eps)*(1 - eps))
    """
    problem = in_symbols(choose(rule, norm, options, symbols=True))
    problem.check_size("symbols")
    formulas = Formulas(problem)
    quantities, parameters, labels = formulas.quantities, formulas.parameters, problem.labels
    if "rule" in labels:  # The ladder states only the parameters that its dynamics has.
        parameters = {name: parameters[name] for name in dict(labels["parameters"])}
    thresholds = formulas.thresholds
    has_leads = bool(problem.shares or problem.mutants) and not problem.has_ratio
    return SymbolicSolution(
        rule=labels.get("rule"),
        norm=labels.get("norm"),
        parameters=parameters,
        f=None if has_leads else formulas.update,  # Only reputations have an update map.
        polynomial=formulas.polynomial,
        distribution={name: quantities[share] for name, share in problem.distribution.items()},
        cooperation=quantities.get(COOPERATION.name),
        thresholds=thresholds,
        leads={each.mutant: -each.cost for each in thresholds} if has_leads else None,
        quantities=quantities,
        branches=formulas.branches,
        stable=formulas.stable,
        sample=formulas.sample,
        special=formulas.special,
    )
