"""A manuscript as one run of tokens, with its inputs read and its own macros expanded."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from pylatexenc.latexwalker import LatexWalker, LatexWalkerEndOfStream
from pylatexenc.macrospec import LatexContextDb

from exact.errors import InputError, quoted, warn
from exact.files import PathLike, decode, read_bytes

MAX_BYTES = 2_000_000
MAX_INPUTS = 1_000
MAX_INPUT_DEPTH = 15
MAX_MACRO_DEPTH = 50
MAX_EXPANDED_TOKENS = 500_000
_MOST_EXPANSIONS_WITHOUT_TEXT = 5_000  # This finds a macro that gets itself as its argument.

SPACE, PARAGRAPH = " ", r"\par"
_OURS = re.compile(r"%\s*exact(?:\s|$)")
_VERBATIM = re.compile(
    r"\\begin\{((?:[BL]?[Vv]erbatim|lstlisting|minted|comment|filecontents)\*?)\}"
)
_VERBATIM_IN_LINE = re.compile(
    r"\\(?:verb\*?|lstinline)([^A-Za-z{\[]).*?\1|\\(?:url|href|lstinline)\{[^{}]*\}"
)
_CONDITIONAL = re.compile(r"\\if(?!f$|thenelse$)[A-Za-z]*")
_NEW_COMMANDS = (r"\newcommand", r"\renewcommand", r"\providecommand", r"\DeclareRobustCommand")
_OUR_FRAGMENT = re.compile(r"% Needs \\usepackage.*\\exactname", re.DOTALL)
_INTERNAL_NAME = re.compile(r"\\[A-Za-z]*@[A-Za-z@]*")
_NOT_FOLLOWED = (r"\import", r"\subimport", r"\inputfrom", r"\includefrom", r"\InputIfFileExists")
_NO_PACKAGES = LatexContextDb()


class Token(NamedTuple):
    """A character, a command, or a whole `% exact` comment, with the FILE:LINE where it stands.

    `within` has the macros that made it. One that `is_final` is not expanded.
    """

    text: str
    location: str
    within: tuple[str, ...] = ()
    is_final: bool = False

    @property
    def is_comment(self) -> bool:
        return self.text.startswith("%")


class _Macro(NamedTuple):
    body: list[Token]
    arguments: int = 0
    default: list[Token] | None = None


def text_of(pieces: Iterable[str]) -> str:
    """Return tokens as one line, in which a command does not run into the letter after it."""
    spaced = re.sub(r"(\\[A-Za-z]+)\0(?=[^\W_])", r"\1 ", "\0".join(pieces))
    return " ".join(spaced.replace("\0", "").split())


class Source:
    """The `tokens` of a manuscript, the `files` that it has, and the inputs that are `missing`.

    A comment that is alone on its line has that line's `location`, and the one `above` it.
    """

    def __init__(self, path: PathLike) -> None:
        self.folder = Path(path).parent
        self.files: list[Path] = []
        self.missing: list[tuple[str, str]] = []
        self.above: dict[str, str] = {}
        self._macros: dict[str, _Macro] = {}
        self._bytes = self._expanded = 0
        self._is_in_preamble = False
        self._pending: list[Token] = []  # The next token is the last.
        self.tokens: list[Token] = []
        for name in (r"\frac", r"\dfrac", r"\tfrac"):  # In \frac\a\b each macro is one argument.
            body = [Token(name, "", is_final=True), *(Token(each, "") for each in "{#1}{#2}")]
            self._macros[name] = _Macro(body, 2)
        self._read(os.fspath(path), ())

    def expanded(self, text: str, location: str) -> str:
        """Return a part of a comment, with the manuscript's macros expanded."""
        tokens = [Token(each, location) for each in _pieces(text.replace("%", r"\%"))]
        self._pending, pieces = tokens[::-1], []
        while token := self._next_expanded():
            pieces.append(token.text)
        return text_of(pieces)

    def _read(self, name: str, parents: tuple[Path, ...]) -> None:
        data = read_bytes(name, MAX_BYTES)
        self._bytes += len(data)
        if self._bytes > MAX_BYTES:
            raise InputError(f"with {name}, the manuscript passes the limit of {MAX_BYTES:,} bytes")
        self.files.append(path := Path(name).resolve())
        text = decode(data, name)
        if _OUR_FRAGMENT.match(text) and not _OURS.search(text):
            return  # Its equations are ours, and are not the author's to check.
        outer, self._pending = self._pending, [*self._tokens(text, name)][::-1]
        while token := self._next_expanded():
            if token.text in (r"\endinput", r"\end{document}"):
                break
            if token.text in (r"\input", r"\include", r"\subfile"):
                self._input(token, (*parents, path))
            elif token.text in _NOT_FOLLOWED:
                warn(f"{token.location}: {token.text} is not followed, so its file is not checked")
            elif not self._obeyed(token):
                self.tokens.append(token)
        self._pending = outer

    def _tokens(self, text: str, name: str) -> Iterator[Token]:
        """Yield a file's tokens, without verbatim text and other comments than ours."""
        closing, last = "", ""
        for number, line in enumerate(text.split("\n"), 1):
            location = f"{name}:{number}"
            if not line.strip():
                last = location
                yield Token(PARAGRAPH, location)
                continue
            if line.lstrip().startswith("%"):
                self.above[location] = last
            else:
                last = location
            while line:
                if closing:
                    _, found, line = line.partition(closing)
                    closing = "" if found else closing
                pieces, line, closing = _up_to_verbatim(line, closing)
                yield from (Token(piece, location) for piece in pieces)

    def _input(self, command: Token, parents: tuple[Path, ...]) -> None:
        self._skip_spaces()
        if self._is_next("{"):
            typed = self._argument()
        else:
            typed = []
            while self._pending and re.fullmatch(r"[^\s\\{}%]", self._pending[-1].text):
                typed.append(self._pending.pop())
        rest = self._pending
        name = self.expanded(text_of(each.text for each in typed), command.location).strip('"')
        self._pending = rest
        names = (self.folder / f"{name}.tex", self.folder / name)
        path = next(filter(os.path.isfile, names), None)
        if path is None:
            message = f"{command.text} finds no file {quoted(name, 80)}"
            if self._is_in_preamble:  # It may be one of TeX's own.
                warn(f"{command.location}: {message}, so its macros are unknown")
            else:
                self.missing.append((command.location, message))
        elif path.resolve() in parents:
            raise InputError(f"{command.location}: {path} inputs itself")
        elif len(parents) > MAX_INPUT_DEPTH or len(self.files) > MAX_INPUTS:
            limits = f"{MAX_INPUTS:,} inputs, {MAX_INPUT_DEPTH} deep"
            raise InputError(f"{command.location}: this passes the limit of {limits}")
        else:
            self._read(os.fspath(path), parents)

    def _obeyed(self, token: Token) -> bool:
        """Carry out a definition or a command that hides text, and return whether this is one."""
        if token.text in _NEW_COMMANDS:
            self._take("*")
            name = text_of(each.text for each in self._argument())
            macro = self._declared()
            if token.text != r"\providecommand" or name not in self._macros:
                self._macros[name] = macro
        elif token.text in (r"\newenvironment", r"\renewenvironment"):
            name = text_of(each.text for each in self._argument())
            both = {
                rf"\begin{{{name}}}": self._declared(),
                rf"\end{{{name}}}": _Macro(self._body()),
            }
            # A standard one, such as `equation`, keeps its meaning if its layout is changed.
            if token.text == r"\newenvironment" or both.keys() <= self._macros.keys():
                self._macros |= both
        elif token.text in (r"\def", r"\gdef", r"\edef", r"\xdef"):
            self._define(token.text)
        elif token.text == r"\let":
            self._let()
        elif token.text == r"\iffalse" and not token.is_final:
            self._skip_branch()
        else:
            if token.text in (r"\documentclass", r"\begin{document}"):
                self._is_in_preamble = token.text == r"\documentclass"
            return False
        return True

    def _declared(self) -> _Macro:
        count = text_of(each.text for each in self._optional() or ())
        default = self._optional()
        return _Macro(self._body(), int(count) if re.fullmatch("[0-9]", count) else 0, default)

    def _define(self, command: str) -> None:
        name, pattern = text_of(each.text for each in self._argument()), ""
        while self._pending and not self._is_next("{"):
            pattern += self._pending.pop().text.strip()
        body = self._body()
        extends_itself = command in (r"\edef", r"\xdef") and name in (each.text for each in body)
        if re.fullmatch("(#[1-9])*", pattern) and not extends_itself:
            self._macros[name] = _Macro(body, len(pattern) // 2)
        else:  # Only TeX could say what it means, so it stays as it is typed.
            self._macros.pop(name, None)

    def _let(self) -> None:
        name = text_of(each.text for each in self._argument())
        self._take("=")
        self._skip_spaces()
        if self._pending:
            meaning = self._pending.pop()._replace(is_final=True)
            self._macros[name] = self._macros.get(meaning.text, _Macro([meaning]))

    def _skip_branch(self) -> None:
        depth = 1
        while depth and self._pending:
            text = self._pending.pop().text
            if text == r"\fi" or (text == r"\else" and depth == 1):
                depth -= 1
            elif _CONDITIONAL.fullmatch(text):
                depth += 1

    def _next_expanded(self) -> Token | None:
        expansions = 0
        while self._pending:
            token = self._pending.pop()
            if token.is_final or token.text not in self._macros:
                return token
            if (expansions := expansions + 1) > _MOST_EXPANSIONS_WITHOUT_TEXT:
                raise InputError(f"{token.location}: the macro {token.text} calls itself")
            self._pending += reversed(self._expansion(token, self._macros[token.text]))
        return None

    def _expansion(self, call: Token, macro: _Macro) -> list[Token]:
        if call.text in call.within:
            raise InputError(f"{call.location}: the macro {call.text} calls itself")
        if len(call.within) >= MAX_MACRO_DEPTH:
            raise InputError(f"{call.location}: macros pass the limit of {MAX_MACRO_DEPTH} deep")
        arguments = []
        if macro.default is not None:
            given = self._optional()
            default = [each._replace(location=call.location) for each in macro.default]
            arguments.append(default if given is None else given)
        arguments += [self._argument() for _ in range(macro.arguments - len(arguments))]
        numbered = {str(number): each for number, each in enumerate(arguments, 1)}
        made: list[Token] = []
        body, within = iter(macro.body), (*call.within, call.text)
        for token in body:
            is_parameter = token.text == "#"
            token = next(body, token) if is_parameter else token
            own = [Token(token.text, call.location, within, token.is_final)]
            part = numbered.get(token.text, own) if is_parameter else own
            self._expanded += len(part)
            if self._expanded > MAX_EXPANDED_TOKENS:
                limit = f"the limit of {MAX_EXPANDED_TOKENS:,} tokens"
                raise InputError(f"{call.location}: with {call.text}, macros expand past {limit}")
            made += part
        return made

    def _body(self) -> list[Token]:
        return [token for token in self._argument() if not token.is_comment]

    def _argument(self) -> list[Token]:
        if self._take("{"):
            return self._until("}")
        return [self._pending.pop()] if self._pending else []

    def _optional(self) -> list[Token] | None:
        return self._until("]") if self._take("[") else None

    def _until(self, closing: str) -> list[Token]:
        tokens: list[Token] = []
        depth = 0
        while self._pending:
            token = self._pending.pop()
            if token.text == closing and not depth:
                return tokens
            depth += (token.text == "{") - (token.text == "}")
            tokens.append(token)
        where = f"{tokens[0].location}: " if tokens else ""
        raise InputError(f"{where}the {closing} that ends this argument is missing")

    def _take(self, text: str) -> bool:
        self._skip_spaces()
        return self._is_next(text) and bool(self._pending.pop())

    def _is_next(self, text: str) -> bool:
        return bool(self._pending) and self._pending[-1].text == text

    def _skip_spaces(self) -> None:
        while self._pending and (self._is_next(SPACE) or self._pending[-1].is_comment):
            if (token := self._pending.pop()).is_comment:
                self.tokens.append(token)


def _up_to_verbatim(line: str, closing: str) -> tuple[list[str], str, str]:
    """Return a line's tokens up to any verbatim text, the rest, and what closes that text."""
    if closing:
        return [], "", closing
    pieces: list[str] = []
    for piece, end in _spans(line):
        if verbatim := _VERBATIM.fullmatch(piece):
            return pieces, line[end:] or SPACE, rf"\end{{{verbatim[1]}}}"
        if piece.startswith("%"):
            return [*pieces, piece] if _OURS.match(piece) else pieces, "", ""
        pieces.append(piece)
    return [*pieces, SPACE], "", ""


def _pieces(text: str) -> list[str]:
    return [piece for piece, _ in _spans(text)]


def _spans(line: str) -> Iterator[tuple[str, int]]:
    """Yield each token of a line, with the position after it."""
    walker, position = LatexWalker(line, _NO_PACKAGES, tolerant_parsing=True), 0
    while True:
        try:
            token = walker.get_token(position)
        except LatexWalkerEndOfStream:
            return
        if token.pre_space:
            yield SPACE, token.pos
        if verbatim := _VERBATIM_IN_LINE.match(line, token.pos):
            position = verbatim.end()
            continue
        internal = _INTERNAL_NAME.match(line, token.pos)
        position = internal.end() if internal else token.pos + token.len - len(token.post_space)
        if token.tok.endswith("_environment"):
            yield rf"\{token.tok.removesuffix('_environment')}{{{token.arg}}}", position
        elif token.arg == "$$":  # It may also close one formula and open the next.
            yield from [("$", position)] * 2
        else:
            yield line[token.pos : position], position
