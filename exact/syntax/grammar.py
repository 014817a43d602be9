"""The grammar of formulas and statements, and the tree that each of its rules builds.

This is loaded only when there is text to read, since lark is slow to import.
"""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from itertools import pairwise
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedToken, v_args
from lark.lexer import Lexer

from exact.algebra.numbers.rationals import rational
from exact.errors import InputError
from exact.syntax.doubts import second_readings
from exact.syntax.functions import Derivative, Extremum
from exact.syntax.logic import And, Iff, Implies, Not, Or, Statement, Word
from exact.syntax.mistakes import TextError, ambiguity
from exact.syntax.names import Vocabulary
from exact.syntax.statements import Differential, RatioPart, Remainder, as_one_symbol, compared
from exact.syntax.tokens import SIGNS, Lexeme, Scanner, spellings
from exact.syntax.tree import (
    MAX_LENGTH,
    Binding,
    Division,
    Formula,
    Name,
    Negative,
    Number,
    Power,
    SquareRoot,
    product_of,
    sum_of,
)

# Ambiguous forms are in the grammar, so that they can be refused with both readings.
_RULES = """
    sum: term ((PLUS | MINUS) term)*
    ?term: product | (PLUS | MINUS) term -> signed
    product: run ((TIMES | OVER) signed_run)*
    ?signed_run: run | (PLUS | MINUS) signed_run -> negated_run
    run: power+
    power: atom (POWER exponent)*
    exponent: [PLUS | MINUS] atom
    ?atom: argument | OPEN sum CLOSE -> bracketed | FRAC argument argument -> fraction
    argument: NUMBER -> number | NAME -> name | BEGIN sum END -> bracketed
        | BEGIN sum TEX_OVER sum END -> tex_fraction
    %declare NUMBER NAME PLUS MINUS TIMES OVER POWER FRAC TEX_OVER OPEN CLOSE BEGIN END
"""

_STATEMENT_RULES = """
    ?statement: conditional | conditional IFF statement -> equivalence
    ?conditional: either | either (IMPLIES | IMPLIED) conditional -> implication
    either: both (OR both)*
    both: clause (AND clause)*
    clause: NOT clause -> denied
        | WORD -> word
        | OPEN statement CLOSE -> enclosed
        | sum (RELATION sum)+ -> chain
        | sum IN OPEN end COMMA end CLOSE -> interval
    ?end: sum | INFINITY -> infinity | (PLUS | MINUS) INFINITY -> infinity
    %extend atom: ROOT OPEN sum CLOSE -> root
        | TEX_ROOT argument -> tex_root
        | TEX_ROOT OPEN sum CLOSE -> indexed_root
        | ORDER OPEN sum CLOSE -> remainder
        | FUNCTION OPEN sum (COMMA sum)* CLOSE -> extremum
        | FUNCTION BEGIN sum (COMMA sum)* END -> extremum
        | OPEN_BAR sum CLOSE_BAR -> absolute
        | DIFF OPEN sum COMMA sum CLOSE -> derivative
        | PARTIAL atom -> differential
    %extend argument: RATIO_PART -> ratio_part
    %declare OR AND NOT WORD RELATION ROOT TEX_ROOT ORDER RATIO_PART IN COMMA INFINITY
    %declare IFF IMPLIES IMPLIED FUNCTION OPEN_BAR CLOSE_BAR DIFF PARTIAL
"""
_RELATIONS = spellings(
    **{
        "=": "= ==",
        "!=": r"!= ≠ \ne \neq",
        "<": r"< \lt",
        ">": r"> \gt",
        "<=": r"<= ≤ ⩽ ≦ \le \leq \leqslant \leqq",
        ">=": r">= ≥ ⩾ ≧ \ge \geq \geqslant \geqq",
    }
)
STATEMENT_SIGNS = dict.fromkeys(_RELATIONS, "RELATION") | spellings(
    IFF=r"iff ifandonlyif <=> ⇔ ⟺ \iff \Leftrightarrow \Longleftrightarrow",
    IMPLIES=r"implies => ⇒ ⟹ \implies \Rightarrow \Longrightarrow",
    IMPLIED=r"⇐ ⟸ \impliedby \Leftarrow \Longleftarrow",
    OR=r"or ∨ \lor \vee",
    AND=r"and ∧ \land \wedge",
    NOT=r"not ¬ \lnot \neg",
    ROOT="sqrt √",
    TEX_ROOT=r"\sqrt",
    FUNCTION=r"max min abs \max \min \abs",
    BAR=r"| \vert \lvert \rvert",
    DIFF="diff",
    PARTIAL=r"∂ \partial",
    ORDER="O",
    IN=r"in ∈ \in",
    COMMA=",",
    INFINITY=r"inf ∞ \infty",
)

# A formula, and the token with which it starts.
Piece = tuple[Token, Formula]


@contextmanager
def _placed_at(token: Token) -> Iterator[None]:
    """Give a place to an error that has none."""
    try:
        yield
    except (TextError, InputError) as error:
        raise TextError(str(error), token.start_pos) from None


@v_args(inline=True)
class _FormulaBuilder(Transformer[Token, Any]):
    def number(self, token: Token) -> Piece:
        with _placed_at(token):
            return token, Number(rational(token.value, "the number"))

    def name(self, token: Token) -> Piece:
        return token, Name(token.value)

    def bracketed(self, opening: Token, inside: Formula, closing: Token) -> Piece:
        return opening, inside

    def fraction(self, command: Token, top: Piece, bottom: Piece) -> Piece:
        return command, self.divided(top[1], bottom[1], command)

    def tex_fraction(
        self, _: Token, top: Formula, sign: Token, bottom: Formula, __: Token
    ) -> Piece:
        return sign, self.divided(top, bottom, sign)

    def exponent(self, sign: Token | None, atom: Piece) -> Formula:
        return self.signed(sign, atom[1]) if sign else atom[1]

    def power(self, base: Piece, *rest: Any) -> Piece:
        if not rest:
            return base
        start, formula = base
        if len(rest) > 2:
            a, b, c = (part.text_within(Binding.ATOM) for part in (formula, rest[1], rest[3]))
            raise ambiguity(f"({a}^{b})^{c}", f"{a}^({b}^{c})", rest[2].start_pos)
        with _placed_at(rest[0]):
            exponent = _whole(rest[1])
            if exponent is None:
                raise TextError("an exponent must be a whole number")
            return start, Power(formula, exponent)

    def run(self, *pieces: Piece) -> list[Formula]:
        """Return factors that have no sign between them."""
        for (first, left), (second, right) in pairwise(pieces):
            if second.type == "NUMBER" and isinstance(left, Number | Name):
                raise TextError("a sign such as * is missing before this number", second.start_pos)
            is_mixed = (
                first.type == "NUMBER" and second.type in ("FRAC", "TEX_OVER") and right.parts
            )
            if is_mixed and all(isinstance(part, Number) for part in (left, *right.parts)):
                raise ambiguity(f"{left} + {right}", f"{left}*{right}", second.start_pos)
        return [formula for _, formula in pieces]

    def negated_run(self, sign: Token, factors: list[Formula]) -> list[Formula]:
        return [self.signed(sign, factors[0]), *factors[1:]]

    def product(self, factors: list[Formula], *rest: Any) -> Formula:
        for sign, run in zip(rest[::2], rest[1::2], strict=True):
            if sign.type == "TIMES":
                factors += run
                continue
            top = product_of(factors)
            factors = [self.divided(top, run[0], sign)]
            if len(run) > 1:
                together, apart = Division(top, product_of(run)), product_of(factors + run[1:])
                raise ambiguity(together.text, apart.text, sign.start_pos)
        return product_of(factors)

    def signed(self, sign: Token, operand: Formula) -> Formula:
        with _placed_at(sign):
            return Negative(operand) if sign.type == "MINUS" else operand

    def sum(self, first: Formula, *rest: Any) -> Formula:
        return sum_of([first, *map(self.signed, rest[::2], rest[1::2])])

    def divided(self, top: Formula, bottom: Formula, sign: Token) -> Formula:
        with _placed_at(sign):
            return Division(top, bottom)


def _whole(formula: Formula) -> int | None:
    sign, size = (-1, formula.operand) if isinstance(formula, Negative) else (1, formula)
    if isinstance(size, Number) and size.value.denominator == 1:
        return sign * size.value.numerator
    return None


@v_args(inline=True)
class _StatementBuilder(_FormulaBuilder):
    def equivalence(self, left: Statement, sign: Token, right: Statement) -> Statement:
        with _placed_at(sign):
            return Iff.between(left, right)

    def implication(self, left: Statement, sign: Token, right: Statement) -> Statement:
        with _placed_at(sign):
            return Implies.between(*((left, right) if sign.type == "IMPLIES" else (right, left)))

    def either(self, *children: Any) -> Statement:
        return Or.of(*children[::2])

    def both(self, *children: Any) -> Statement:
        return And.of(*children[::2])

    def denied(self, word: Token, statement: Statement) -> Statement:
        with _placed_at(word):
            return Not(statement)

    def word(self, token: Token) -> Statement:
        return Word(token.value)

    def enclosed(self, opening: Token, statement: Statement, closing: Token) -> Statement:
        return statement

    def chain(self, *children: Any) -> Statement:
        sides, relations = children[::2], [_RELATIONS[sign] for sign in children[1::2]]
        return And.of(*map(compared, sides, relations, sides[1:]))

    def infinity(self, *tokens: Token) -> str:
        """Return the sign of an infinite end."""
        return "-" if tokens[0].type == "MINUS" else "+"

    def interval(self, inside: Formula, word: Token, *rest: Any) -> Statement:
        opening, lower, _, upper, closing = rest
        below, above = ("<=" if each in ("[", "]") else "<" for each in (opening, closing))
        bounds = [] if lower == "-" else [(lower, below, inside)]
        bounds += [] if upper == "+" else [(inside, above, upper)]
        if not bounds or lower == "+" or upper == "-" or "{" in opening or "}" in closing:
            raise TextError("expected an interval, as in (0, 1/2] or (1, inf)", opening.start_pos)
        return And.of(*(compared(*bound) for bound in bounds))

    def root(self, word: Token, opening: Token, radicand: Formula, closing: Token) -> Piece:
        return self.tex_root(word, (opening, radicand))

    def tex_root(self, command: Token, radicand: Piece) -> Piece:
        with _placed_at(command):
            return command, SquareRoot(radicand[1])

    def indexed_root(self, word: Token, opening: Token, inside: Formula, closing: Token) -> Piece:
        if opening.value == "[":
            raise TextError("only square roots are supported", opening.start_pos)
        return self.root(word, opening, inside, closing)

    def remainder(self, word: Token, opening: Token, argument: Formula, closing: Token) -> Piece:
        return word, Remainder.of(argument, word.start_pos)

    def extremum(self, word: Token, *rest: Any) -> Piece:
        with _placed_at(word):
            return word, Extremum(word.value.lstrip("\\"), rest[1::2])

    def absolute(self, opening: Token, inside: Formula, closing: Token) -> Piece:
        with _placed_at(opening):
            return opening, Extremum("abs", (inside,))

    def derivative(self, word: Token, *rest: Any) -> Piece:
        with _placed_at(word):
            return word, Derivative(*rest[1::2])

    def differential(self, sign: Token, operand: Piece) -> Piece:
        return sign, Differential(sign.start_pos, operand[1])

    def ratio_part(self, token: Token) -> Piece:
        return token, RatioPart(token.start_pos, token.value)

    def divided(self, top: Formula, bottom: Formula, sign: Token) -> Formula:
        return as_one_symbol(top, bottom) or super().divided(top, bottom, sign)


class _Tokens(Lexer):
    """Hands ready-made tokens to lark."""

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, tokens: Iterator[Token]) -> Iterator[Token]:  # type: ignore[override]
        return tokens


@cache
def _parser(start: str) -> Lark:
    """Return the parser of formulas, for the start `sum`, or that of statements."""
    rules, builder = _RULES, _FormulaBuilder()
    if start != "sum":
        rules, builder = _RULES + _STATEMENT_RULES, _StatementBuilder()
    return Lark(rules, start=start, parser="lalr", lexer=_Tokens, transformer=builder)


def formula_in(text: str, vocabulary: Vocabulary, doubts: list[TextError]) -> Formula:
    """Return the formula in a text, and add to `doubts` what has a second reading."""
    lexemes = _lexemes(text, vocabulary, SIGNS, doubts)
    formula: Formula = _parse(text, "sum", lexemes, doubts)
    return formula


def statement_in(
    text: str, vocabulary: Vocabulary, kinds: Mapping[str, str], doubts: list[TextError]
) -> Statement:
    """Return the statement in a text, as `formula_in` does.

    `kinds` gives the terminal of each word in the vocabulary that is no ordinary name.
    """
    lexemes = [
        each._replace(kind=kinds.get(each.value, "NAME")) if each.kind == "NAME" else each
        for each in _lexemes(text, vocabulary, SIGNS | STATEMENT_SIGNS, doubts)
    ]
    statement: Statement = _parse(text, "statement", lexemes, doubts)
    return statement


def _lexemes(
    text: str, vocabulary: Vocabulary, signs: Mapping[str, str], doubts: list[TextError]
) -> list[Lexeme]:
    if len(text) > MAX_LENGTH:
        raise TextError(f"it has {len(text):,} characters, and the limit is {MAX_LENGTH:,}")
    if not text.strip():
        raise TextError("it is empty")
    return list(Scanner(text, vocabulary, signs, doubts))


def _parse(text: str, start: str, lexemes: list[Lexeme], doubts: list[TextError]) -> Any:
    tokens: Any = (Token(*lexeme[:3]) for lexeme in lexemes)
    try:
        tree = _parser(start).parse(tokens)
    except UnexpectedToken as error:
        at_end = error.token.type == "$END"
        position = len(text.rstrip()) if at_end else error.token.start_pos
        raise TextError(_expectation(error.token, error.expected), position) from None
    doubts += second_readings(text, lexemes)
    return tree


def _expectation(token: Token, expected: Collection[str]) -> str:
    """Return what to say of a token that the grammar does not allow in its place."""
    if "NAME" in expected and "TIMES" not in expected:
        return "expected a number, a name or a bracket"
    if set(expected) <= {"OPEN", "BEGIN"}:
        return "expected a bracket"
    if token.type == "CLOSE" and "COMMA" in expected and "CLOSE" not in expected:
        return "expected a comma, as in diff(g, E)"
    if token.type == "TEX_OVER":
        return r"\over needs braces, as in {a \over b}"
    return "expected a comparison" if token.type == "$END" else f"unexpected {token.value}"
