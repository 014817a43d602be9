"""The polynomial equations that say where the flow vanishes."""

from collections.abc import Sequence

from flint import fmpq_mpoly

from exact.algebra.quotient import Element, Guarded, divisors_of
from exact.model.problem import State
from exact.render.derivation import wording
from exact.render.derivation.symbols import Symbols
from exact.render.latex.document import Document
from exact.render.latex.layout import fits
from exact.render.latex.polynomials import as_equation, expanded, in_powers_of

_MOST_LINES, _LINES_IN_PLACE = 16, 4


def write_numerators(document: Document, symbols: Symbols) -> list[fmpq_mpoly]:
    """Write the flow's numerators, and return those that it printed with values put in."""
    state, variables = symbols.state(symbols.variables)
    found = _numerators(state, variables)
    opening = "At the given values of the parameters, the" if symbols.settings else "The"
    if symbols.problem.free_shares:
        _write_balance(document, symbols, found, opening)
        return []
    guarded = (rate for rate in state.flow if isinstance(rate, Guarded))
    divisors = [variables[0] ** 0 * each for each in divisors_of(*guarded)]
    if not all(divisors) or not any(found):
        fact = "is 0 wherever it has a value" if all(divisors) else "divides by 0 everywhere"
        document.say(f"{opening} flow {fact}.")
        return []
    if not (with_values := _display(document, symbols, found, opening)):
        general = _numerators(*symbols.general)
        if not _display(document, symbols, general, "In the parameters' symbols, the"):
            size = wording.size_of(max(found, key=len))
            document.say(
                f"The flow has a numerator ${symbols.unused('P')}$, left out, with {size}."
            )
    if not all(each.is_constant() for each in divisors):
        document.say("A point at which the flow divides by 0 is no equilibrium.")
    return found if with_values else []


def _write_balance(
    document: Document, symbols: Symbols, tops: list[fmpq_mpoly], opening: str
) -> None:
    """Write the equations of a rest point as polynomials, if they are short."""
    formulas = [f"{expanded(top)} = 0" for top in tops if top]
    if formulas and all(fits(formula, _MOST_LINES // len(formulas)) for formula in formulas):
        document.say(f"{opening} equations of a rest point come to")
        document.display(*formulas)
    document.say("A point at which a share is 0, or a formula divides by 0, does not count.")


def _numerators(state: State, variables: Sequence[Element]) -> list[fmpq_mpoly]:
    tops = (rate.numerator * variables[0] ** 0 for rate in state.flow)
    return [top and as_equation(top, None if variables[1:] else str(variables[0])) for top in tops]


def _display(document: Document, symbols: Symbols, tops: list[fmpq_mpoly], opening: str) -> bool:
    """Return whether they fit."""
    variable, *others = symbols.variables
    if others:
        formulas = [f"{expanded(top)} = 0" for top in tops if top]
    else:
        arguments = ", ".join([variable, *symbols.free.values()])
        formulas = [f"{symbols.unused('P')}({arguments}) = {in_powers_of(tops[0], variable)}"]
    if not all(fits(formula, _MOST_LINES // len(formulas)) for formula in formulas):
        return False
    ending = "flow vanishes where" if others else "numerator of the flow is a multiple of"
    if others or fits(formulas[0], _LINES_IN_PLACE):
        document.say(f"{opening} {ending}")
        document.display(*formulas)
    else:
        reference = document.aside("The numerator of the flow is a multiple of", formulas[0])
        name = formulas[0].partition(" = ")[0]
        document.say(f"{opening} {ending} the polynomial ${name}$ in~{reference}.")
    return True
