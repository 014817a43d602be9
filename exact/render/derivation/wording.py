"""The paper's symbols, and the phrases that several derivations share."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import groupby
from operator import itemgetter
from pathlib import PurePath

from flint import fmpq_mpoly

from exact.algebra.numbers.number import Algebraic
from exact.model.notation import SELF, norm_name, population_title, rule_name
from exact.model.problem import Unknown
from exact.render.latex import numbers
from exact.render.latex.document import Document, listing
from exact.render.latex.layout import fits, matrix
from exact.render.latex.polynomials import in_powers_of, with_variable

EPS, PHI, ALPHA = r"\epsilon", r"\Phi", r"\alpha"
EI, EA, EP = (rf"\epsilon_\mathrm{{{letter}}}" for letter in "iap")
BETA_DOWN, BETA_UP = r"\beta_\mathrm{d}", r"\beta_\mathrm{u}"

# The result, at the top, has all the digits asked for. The steps have at most these.
STEP_DIGITS, TABLE_DIGITS = 15, 6
ATTRACTS = {True: "attracts", False: "does not attract", None: "may or may not attract"}
RESTORES = {True: "restores", False: "does not restore", None: "may or may not restore"}
DONATION_GAME = (
    "A donor who cooperates (C) pays $c$ and gives the recipient $b > c$; one who defects (D) "
    f"does nothing. An intended C turns into D with probability ${EI}$."
)
SELF_DEFINED = (
    r"The mutant Self defects when its own reputation is $\mathrm{G}$, and cooperates otherwise."
)
_NUMBER_WORDS = "no one two three four five six seven eight nine ten eleven twelve"


def title_of(rules: Sequence[str], norm: str) -> str:
    name = norm_name(norm)
    spelt = name if name == norm else name.replace("image-", "image ").replace("-", "–")
    return population_title(rules, norm).replace(name, spelt)


def without_path(title: str, model: str) -> str:
    """Return a title in which a model's file is called by its stem."""
    return title.replace(model, PurePath(model).stem) if model.endswith(".toml") else title


def rule_label(rule: str) -> str:
    return rule if rule == SELF else rule_name(rule)


def upright(reputation: str) -> str:
    """Return a name in upright letters, with `N2` as N₂."""
    letter, index = reputation[0], reputation[1:]
    return rf"\mathrm{{{letter}}}" + (f"_{{{index}}}" if index else "")


def indexed(symbol: str, reputations: Iterable[str]) -> list[str]:
    return [f"{symbol}_{{{upright(reputation)}}}" for reputation in reputations]


def count(number: int, singular: str, plural: str | None = None) -> str:
    words = _NUMBER_WORDS.split()
    noun = singular if number < 2 else plural or singular + "s"
    return f"{words[number] if number < len(words) else number} {noun}"


def assignments(values: Mapping[str, Fraction | str]) -> list[str]:
    """Return equations that give symbols their values. Neighbours with one value share one."""
    texts = ((n, v if isinstance(v, str) else numbers.rational(v)) for n, v in values.items())
    chains = (
        dict.fromkeys([*(name for name, _ in group), value])
        for value, group in groupby(texts, key=itemgetter(1))
    )
    return [f"${' = '.join(chain)}$" for chain in chains if len(chain) > 1]


def ranges(symbols: Iterable[str], unknowns: Iterable[Unknown]) -> str:
    return in_a_sentence(
        rf"{numbers.rational(unknown.lower)} \le {symbol} \le {numbers.rational(unknown.upper)}"
        for symbol, unknown in zip(symbols, unknowns, strict=True)
    )


def valued(names: Iterable[str], values: Iterable[Algebraic], digits: int) -> list[str]:
    pairs = zip(names, values, strict=True)
    return [f"{name} {numbers.equals(value, digits)}" for name, value in pairs]


def in_a_sentence(formulas: Iterable[str]) -> str:
    return listing(f"${formula}$" for formula in formulas)


def size_of(polynomial: fmpq_mpoly) -> str:
    """Return what to say of a polynomial that is too long to print."""
    length = max(len(str(abs(value.p))) for value in polynomial.coeffs())
    return f"{len(polynomial)} terms and coefficients of up to {count(length, 'digit')}"


def define_exactly(document: Document, value: Algebraic, subject: str, variable: str) -> None:
    """Write which algebraic number an irrational value is."""
    if value.degree == 1:
        return
    polynomial = with_variable(value.minimal_polynomial, variable)
    equation = f"{in_powers_of(polynomial, variable)} = 0"
    if not fits(equation, lines=12):
        document.say(
            f"{subject} is algebraic of degree {value.degree}; its minimal polynomial, which is "
            f"left out here, has {size_of(polynomial)}."
        )
        return
    lower, upper = map(numbers.terminating, value.interval)
    between = f"between ${lower}$ and ${upper}$"
    if fits(equation, lines=1) and equation not in document.displayed:
        document.say(f"{subject} is the only root {between} of")
        document.display(equation)
    else:
        words = f"The value near ${numbers.decimal(value, TABLE_DIGITS)}$ has the minimal equation"
        document.say(f"{subject} is the only root of~{document.aside(words, equation)} {between}.")


def write_matrix(
    document: Document, name: str, cells: Sequence[Sequence[str]], indices: Sequence[str]
) -> None:
    """Write a matrix, or its entries if it is too wide."""
    if in_full := matrix(cells):
        document.display(f"{name} = {in_full}")
        return
    places: dict[str, list[str]] = {}
    for i, row in zip(indices, cells, strict=True):
        for j, cell in zip(indices, row, strict=True):
            places.setdefault(cell, []).append(f"{name}_{{{i},{j}}}")
    zeros = places.pop("0", None)
    document.display(*(" = ".join([*names, cell]) for cell, names in places.items()))
    if zeros:
        document.say("Its other entries are 0.")
