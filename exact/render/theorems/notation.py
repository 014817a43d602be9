"""The symbols of a proof: the model's own, and a name for each polynomial that is long."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate, count

from flint import fmpq, fmpq_mpoly

from exact.algebra.boxes.conditions import RELATIONS, Signs, opposite
from exact.algebra.boxes.facts import Fact
from exact.algebra.boxes.intervals import Box, Interval
from exact.algebra.boxes.surds import Surd
from exact.algebra.quotient import Element, Quotient
from exact.analysis.theorems.conjecture import COUNT, Conjecture, clauses
from exact.analysis.theorems.ranges import Ratio
from exact.render.derivation import wording
from exact.render.derivation.donation import GameExposition
from exact.render.derivation.exposition import Exposition
from exact.render.derivation.symbols import unlike
from exact.render.latex import numbers
from exact.render.latex.document import Document, listing
from exact.render.latex.layout import fits, fraction, loosened, tokens, width
from exact.render.latex.polynomials import expanded, in_powers_of, power_of, renamed, sum_of
from exact.render.theorems.positive import is_never_zero, positive_form
from exact.syntax.formulas import default_latex
from exact.syntax.statements import RATIO, Comparison, Statement
from exact.syntax.tree import Name, Node

_LATEX_RELATIONS = {"<=": r"\le", ">=": r"\ge", "!=": r"\ne"}
_RELATIONS = {"=", "<", ">", *_LATEX_RELATIONS.values()}
_WIDEST_INLINE, _WIDEST_IN_A_LINE, _MOST_LINES, _MOST_TERMS = 9, 16, 5, 150


class Notation:
    """The symbols of one document. `variables` are those of the box's sides, then the unknowns'.

    `conjecture` is the one being proved, and `certificate` names the certificate of its proof if
    there is one. `ratios` has the symbol of each b/c that the proof has named, by its source, and
    `references` the number of each statement that is displayed.
    """

    def __init__(self, conjecture: Conjecture, exposition: Exposition, document: Document) -> None:
        symbols, problem = exposition.symbols, conjecture.problem
        self.conjecture, self.exposition, self.document = conjecture, exposition, document
        self.of = {
            **{each.name: each.latex for each in problem.parameters},
            **{name: symbols.unused(default_latex(name)) for name in conjecture.definitions},
            **symbols.of,
            **symbols.free,
        }
        self._taken = [*self.of.values(), *symbols.variables]
        self.of.setdefault(COUNT, self.letter("n"))
        # In a model that is told in words, r is the recipient.
        self.rho = self.letter(exposition.rho) if isinstance(exposition, GameExposition) else RATIO
        self.advantage = self.letter(r"\Delta")
        if problem.has_ratio:
            ends = {"lower": rf"{self.rho}_{{\min}}", "upper": rf"{self.rho}_{{\max}}"}
            self.of |= {RATIO: self.rho, **{end: self.letter(x) for end, x in ends.items()}}
        self.variables = [*map(self.of.__getitem__, conjecture.box), *symbols.variables]
        self.unknown_axes = range(len(conjecture.box), len(self.variables))
        self.certificate: str | None = None
        self.ratios: dict[object, str] = {}
        self.references: dict[Statement, str] = {}
        domain = (Interval.closed(*unknown[1:]) for unknown in problem.unknowns)
        self._box = (*conjecture.box.values(), *domain)
        # By its text, each long polynomial's name, and the sign that makes it the one so named.
        self._named: dict[str, tuple[str, int]] = {}
        self._sides: dict[str, int] = {}
        self._forms: dict[str, tuple[str, int] | None] = {}
        self._undefined: list[tuple[str, fmpq_mpoly, str]] = []
        self._numbers = {"P": count(1), "Q": count(1)}
        self._said: set[str] = set()

    def letter(self, symbol: str) -> str:
        """Return a symbol of our own, with a mark if the model or the statement has it already."""
        return unlike(symbol, self._taken)

    def once(self, sentence: str) -> None:
        """Write a sentence, unless the document has it already."""
        if sentence not in self._said:
            self._said.add(sentence)
            self.document.say(sentence)

    def state(self, words: str, *formulas: str, displayed: bool | None = None) -> None:
        """Write a sentence that ends in formulas, after the definition of each new name.

        By default long formulas are displayed. If `displayed` is False, only very long ones are.
        """
        self.define()
        self._write(words, formulas, ".", displayed=displayed)

    def solve(self, words: str, formula: str) -> None:
        """Write a sentence that ends in a formula, and goes on to define each new name in it."""
        short, places = self._definitions()
        self._write(words, [formula], "," if short else ".")
        self._write_definitions("where", short, places)

    def define(self) -> None:
        """Write out the polynomials that were named since the last time."""
        self._write_definitions("Put", *self._definitions())

    def _write(
        self, words: str, formulas: Sequence[str], end: str, *, displayed: bool | None = None
    ) -> None:
        flat = list(map(slashed, formulas))
        if not displayed and fits_in_a_line(*flat, lines=1 if displayed is None else 2):
            self.document.say(f"{words} {wording.in_a_sentence(flat)}{end}")
        else:
            self.document.say(words)
            self.document.display(*formulas, end=end)

    def _write_definitions(self, words: str, short: Sequence[str], places: Sequence[str]) -> None:
        if short:
            self._write(words, short, ".")
        for sentence in places:
            self.document.say(sentence)

    def typed(self, node: Node) -> str:
        return loosened(node.latex(self.of))

    def comparison(self, clause: Statement) -> str:
        """Return the words for one of the statement's comparisons, which has no definitions."""
        conjecture = self.conjecture
        whole = filter(None, (conjecture.statement, conjecture.condition, conjecture.among))
        typed = (each for statement in whole for each in clauses(statement))
        clause = next((each for each in typed if conjecture.expanded(each) == clause), clause)
        return self.references.get(clause) or f"${self.typed(clause)}$"

    def side_opposite(self, clause: Comparison, end: str) -> str | None:
        """Return the words for what an end is compared with, if that is a side of a display."""
        left, right = clause.parts
        for name, one, other in (("right", left, right), ("left", right, left)):
            if one == Name(end) and end not in other.names and clause in self.references:
                return f"the {name} side of {self.references[clause]}"
        return None

    def slope(self) -> str:
        """Return the symbol for the slope of the advantage in b/c, which is explained once."""
        symbol = self.letter(r"\Delta_b")
        self.once(f"Write ${symbol}$ for the slope of ${self.advantage}$ in ${self.rho}$.")
        return symbol

    def name_ratio(self, ratio: Ratio) -> str:
        symbol = self.letter(f"{self.rho}_{{{len(self.ratios) + 1}}}")
        return self.ratios.setdefault(ratio.source, symbol)

    def ratio(self, ratio: Ratio) -> str:
        if ratio.source == RATIO and RATIO in self.conjecture.box:
            return self.rho
        if ratio.source == RATIO:
            return numbers.rational(self.conjecture.fixed[RATIO])
        floor = self.conjecture.problem.min_ratio
        return self.ratios.get(ratio.source) or numbers.rational(floor)

    def sides(self, box: Box, axes: Iterable[int]) -> list[str]:
        return [self.side(self.variables[axis], box[axis]) for axis in axes]

    def side(self, symbol: str, side: Interval) -> str:
        lower, upper = (_number(end) for end in side[:2])
        if side.is_point:
            return f"{symbol} = {lower}"
        below, above = (r"\le" if is_closed else "<" for is_closed in side[2:])
        if side.upper is None and side.lower is not None:
            return " ".join([symbol, r"\ge" if side.includes_lower else ">", lower])
        return f"{lower or _MINUS_INFINITY} {below} {symbol} {above} {upper or _INFINITY}"

    def is_evident(self, fact: Fact) -> bool:
        """Return whether a reader sees at a glance that a fact follows from its premises."""
        if fact.rule != "box" or fact.box is None:
            return fact.rule in ("number", "assumed", "product", "multiple")
        if fact.polynomial.total_degree() == 1:
            return True
        found = self._form(fact.polynomial)
        if found is None or found[1] not in fact.signs:
            return False
        return 0 in fact.signs or is_never_zero(fact.polynomial, fact.box)

    def factor(self, polynomial: fmpq_mpoly, sign: int = 0, letter: str = "Q") -> tuple[str, int]:
        """Return the text of an irreducible polynomial or of its negative, and which that is.

        A long one gets a name with this `letter`, and is written out by the next `define`.
        """
        if (key := str(polynomial)) not in self._named:
            sign = self._sides.get(key, sign)
            form, side = self._form(polynomial) or ("", sign or self._usual_sign(polynomial))
            whole = side * polynomial
            text = form or (self._inline(whole) if len(whole) < 5 else "")
            is_equation = letter == "P" and len(whole) > 2 and whole.total_degree() > 1
            if text and width(text) < _WIDEST_INLINE and not is_equation:
                return text, side
            names = (f"{letter}_{{{number}}}" for number in self._numbers[letter])
            name = next(each for each in names if self.letter(each) == each)
            self._named[key] = name, side
            self._undefined.append((name, whole, form))
        return self._named[key]

    def orient(self, polynomial: fmpq_mpoly) -> None:
        """Fix a polynomial that takes both signs as that multiple which starts with a plus."""
        self._sides[str(polynomial)] = -1 if self._collected(polynomial).startswith("-") else 1

    def signed(self, polynomial: fmpq_mpoly, signs: Signs) -> str:
        """That an irreducible polynomial has one of these signs."""
        text, sign = self.factor(polynomial, sum(signs))
        return f"{text} {relation(signs if sign > 0 else opposite(signs))} 0"

    def product(
        self, value: Element, known: dict[str, int] | None = None, *, is_whole: bool = True
    ) -> str:
        """A polynomial or a quotient, in factors. `known` has the signs of some, by their text.

        A sum needs no brackets if it `is_whole`, and not part of a larger formula.
        """
        top, bottom = (
            (value.numerator, value.denominator) if isinstance(value, Quotient) else (value, 1)
        )
        if isinstance(top, Surd) or isinstance(bottom, Surd):
            return fraction(self._surd(top), self._surd(bottom))
        (a, above), (b, below) = (self._factors(part, known or {}) for part in (top, bottom))
        size = abs(a / b)
        numerator, denominator = _joined(int(size.p), above), _joined(int(size.q), below)
        if denominator != "1" or (is_whole and a / b > 0):
            numerator, denominator = _bare(numerator, above), _bare(denominator, below)
        return ("-" if a / b < 0 else "") + fraction(numerator, denominator)

    def _definitions(self) -> tuple[list[str], list[str]]:
        """Return the definitions of the new names that are short, and sentences on the others."""
        short, certified, aside = [], [], {}
        for name, polynomial, form in self._undefined:
            if self.certificate and len(polynomial) > _MOST_TERMS:
                certified.append(f"${name}$ ({len(polynomial)} terms)")
                continue
            text = form or self._collected(polynomial)
            if fits(text, _MOST_LINES):
                short.append(f"{name} = {text}")
            else:
                words = f"The polynomial ${name}$ has {len(polynomial)} terms:"
                aside[f"${name}$"] = self.document.aside(words, f"{name} = {text}")
        self._undefined = []
        places = [(list(aside), listing(aside.values()) + ", at the end")] if aside else []
        places += [(certified, self.certificate or "")] if certified else []
        return short, [
            f"The polynomials {listing(names)} are in {place}."
            if names[1:]
            else f"The polynomial {names[0]} is in {place}."
            for names, place in places
        ]

    def _collected(self, polynomial: fmpq_mpoly) -> str:
        """Return a polynomial in powers of its last variable."""
        last = max(axis for axis, degree in enumerate(polynomial.degrees()) if degree > 0)
        return in_powers_of(renamed(polynomial, *self.variables), self.variables[last])

    def _form(self, polynomial: fmpq_mpoly) -> tuple[str, int] | None:
        """Return a short positive form of a polynomial or its negative, and which that is."""
        if (key := str(polynomial)) not in self._forms:
            forms = (
                (form, sign)
                for sign in (1, -1)
                if (form := positive_form(sign * polynomial, self._box, self._inline))
            )
            self._forms[key] = next(forms, None)
        return self._forms[key]

    def _inline(self, polynomial: fmpq_mpoly) -> str:
        """It starts with a positive term, if it has one."""
        terms = expanded(renamed(polynomial, *self.variables)).replace(" - ", " + -").split(" + ")
        return sum_of(
            sorted(terms, key=lambda term: term.startswith("-")) if terms[0][0] == "-" else terms
        )

    def _surd(self, value: Element) -> str:
        if not isinstance(value, Surd):
            return self.product(value, is_whole=False)
        root = rf"\sqrt{{{self._surd(value.radical.radicand)}}}"
        scale = self._surd(value.coefficient)
        scale = f"({scale})" if isinstance(value.coefficient, Surd) else scale
        return sum_of(
            [self._surd(value.rational), {"1": "", "-1": "-"}.get(scale, scale + " ") + root]
        )

    def _factors(self, value: Element, known: dict[str, int]) -> tuple[fmpq, list[str]]:
        if not isinstance(value, fmpq_mpoly):
            return fmpq(value), []
        content, factors = value.factor()
        texts = []
        for factor, times in sorted(factors, key=lambda pair: len(pair[0])):
            text, sign = self.factor(factor, known.get(str(factor), 0))
            content *= sign ** int(times)
            text = f"({text})" if " + " in text or " - " in text or text[0] == "-" else text
            texts.append(power_of(text, int(times)))
        return content, texts

    @staticmethod
    def _usual_sign(polynomial: fmpq_mpoly) -> int:
        """That of its lowest term, as in 1 − x."""
        return (
            1
            if min(polynomial.terms(), key=lambda term: (sum(term[0]), term[1] < 0))[1] > 0
            else -1
        )


_INFINITY, _MINUS_INFINITY = r"\infty", r"-\infty"


def relation(signs: Signs) -> str:
    return _LATEX_RELATIONS.get(RELATIONS[signs], RELATIONS[signs])


def _number(value: Fraction | None) -> str:
    return "" if value is None else numbers.rational(value)


def fits_in_a_line(*formulas: str, lines: int = 1) -> bool:
    """Return whether formulas are short and low enough for running text."""
    return sum(map(width, formulas)) < lines * _WIDEST_IN_A_LINE and r"\frac" not in "".join(
        formulas
    )


def slashed(formula: str) -> str:
    """Return a formula for running text: a fraction that is a whole side has a slash."""
    words = "".join("\n" if each == " " else each for each in tokens(formula)).split("\n")
    for index, word in enumerate(words):
        beside = {*words[max(index - 1, 0) : index], *words[index + 1 : index + 2]}
        sign, *rest = tokens(word) if word.startswith("-") else ("", *tokens(word))
        if rest[:1] == [r"\frac"] and len(rest) == 3 and beside <= _RELATIONS:
            top, bottom = (part[1:-1] for part in rest[1:])
            top = f"({top})" if _is_sum(top) else top
            words[index] = f"{sign}{top}/" + (f"({bottom})" if " " in bottom else bottom)
    return " ".join(words)


def _is_sum(formula: str) -> bool:
    """Return whether a formula has a plus or minus sign outside all brackets."""
    depths = accumulate((each == "(") - (each == ")") for each in formula)
    return any(each in "+-" and not depth for each, depth in zip(formula, depths, strict=True))


def _bare(text: str, factors: Sequence[str]) -> str:
    """Return a product without its brackets, if it is a single sum."""
    return text[1:-1] if [text] == factors and text.endswith(")") else text


def _joined(number: int, factors: Sequence[str]) -> str:
    return r" \, ".join([str(number)] * (number != 1 or not factors) + list(factors) * bool(number))
