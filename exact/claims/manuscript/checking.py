"""Going through the comments of a manuscript, with the options and definitions that each has."""

import re
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from exact.claims.claim import MISTAKE, Claim, Claims, Verdict
from exact.claims.manuscript.passages import Comment, Passage, read
from exact.claims.manuscript.settings import merged, split_options, with_models
from exact.claims.manuscript.source import Source
from exact.claims.manuscript.statements import statements
from exact.claims.manuscript.verdicts import about_condition, about_number, about_steps, read_with
from exact.errors import InputError, UndecidedError, quoted, warn
from exact.files import PathLike
from exact.parallel import Progress, counted
from exact.syntax.names import TEX_SCRIPT, TEX_STEM, WORD, appearance

_SYMBOL = re.compile(rf"(?:{TEX_STEM})(?:{TEX_SCRIPT})*|\\[A-Za-z]+")
_NO_LABEL = r"\*|-?[0-9]+"
# Each symbol with its formula, by the appearance that all its spellings share.
Definitions = dict[object, tuple[str, str]]


def check_manuscript(path: PathLike, progress: Progress | None = None) -> Claims:
    """Return a claim for each comment that checks something or has a mistake."""
    source = Source(path)
    passages, comments = read(source)
    checker = _Checker(source, comments)
    claims = [_mistake(message, location) for location, message in source.missing]
    for comment in counted(comments, len(comments), progress):
        claims += checker.claims_of(comment)
    covered = {(each.passage, row) for each in comments if each.kind != "use" for row in each.rows}
    unchecked = [
        {"location": location, "label": label}
        for passage in passages
        for location, label, rows in passage.numbers
        if not any((passage, row) in covered for row in rows)
    ]
    return Claims(_with_ids(claims), unchecked, source.files)


class _Checker:
    """What the comments so far have set: the options, the definitions, and the models built."""

    def __init__(self, source: Source, comments: Sequence[Comment]) -> None:
        self._source = source
        self._models: dict[str, Any] = {}
        self._use: Comment | None = None
        self._options: dict[str, Any] | None = {}  # None after a `use` that has a mistake.
        self._defined: Definitions = {}
        self._defined_in: dict[object, Passage | None] = {}
        # The definitions in each display and after it, with the paragraph of each.
        self._ahead: dict[Passage, dict[object, tuple[tuple[str, str], int]]] = {}
        for comment in (each for each in comments if each.kind == "define"):
            with suppress(InputError):  # It is reported when its turn comes.
                for key, definition in _definitions(comment).items():
                    for display in filter(None, (comment.passage, comment.display_above)):
                        ahead = self._ahead.setdefault(display, {})
                        ahead.setdefault(key, (definition, comment.paragraph))

    def claims_of(self, comment: Comment) -> Iterator[Claim]:
        try:
            with _warnings_at(comment.location):
                claim = self._obey(comment)
        except InputError as error:
            yield from self._mistakes(comment, str(error))
        except UndecidedError as error:
            yield Claim(
                "", comment.location, comment.line, Verdict.UNDECIDED, None, None, str(error)
            )
        else:
            yield from [claim.at(comment.location)] if claim else []

    def _mistakes(self, comment: Comment, message: str) -> Iterator[Claim]:
        """Yield a comment's mistake, at the line of `use` if that alone makes the same one."""
        if self._use and self._use is not comment and self._options:
            try:
                with warnings.catch_warnings(action="ignore"):
                    read_with("0 = 0", self._options)
            except InputError as error:
                if str(error) == message:
                    yield _mistake(message, self._use.location)
                    message = self._blocked()
        yield _mistake(message, comment.location)

    def _blocked(self) -> str:
        assert self._use is not None
        return f"this is not checked, because of the mistake at {self._use.location}"

    def _obey(self, comment: Comment) -> Claim | None:
        kind = comment.kind
        if kind == "use":
            self._use, self._options = comment, None
        words, own = split_options(comment.text.removeprefix(kind))
        if words and kind not in ("iff", "value"):
            raise InputError(
                f"unexpected {quoted(words)}; after `% exact` comes nothing, or use, iff, define "
                "or value, and then any options"
            )
        own = self._prepared(own, comment)
        if kind == "use":
            self._options = own
            return None
        if kind == "define":
            self._defined |= (new := _definitions(comment))
            self._defined_in |= dict.fromkeys(new, comment.passage)
        if self._options is None:
            raise InputError(self._blocked())
        options, words = merged(self._options, own), self._expanded(words, comment)
        if kind == "value":
            return self._value(comment, words, options)
        steps = _steps(comment)
        if kind == "iff" and not words:
            raise InputError("`% exact iff` needs a statement, as in `% exact iff stable`")
        formula = " and ".join(map(" ".join, steps))
        options = self._with_definitions(options, f"{formula} {words}", comment)
        if kind == "define":
            read_with("0 = 0", options)
            return None
        assert comment.passage is not None
        labels = (label for _, label, rows in comment.passage.numbers if {*rows} & {*comment.rows})
        claim = about_condition(formula, words, options) if words else about_steps(steps, options)
        return replace(claim, id=next(filter(None, labels), ""))

    def _value(self, comment: Comment, words: str, options: dict[str, Any]) -> Claim:
        name, _, number = words.rpartition(" ")
        if not name:
            raise InputError("`% exact value` needs a name and a number, as in `value lower 1.063`")
        name = _unquoted(name)
        options = self._with_definitions(options, name, comment)
        return replace(about_number(name, number, comment.line, options), id=name)

    def _expanded(self, text: str, comment: Comment) -> str:
        return self._source.expanded(_unquoted(text), comment.location)

    def _prepared(self, options: dict[str, Any], comment: Comment) -> dict[str, Any]:
        """Return the options with their models built, and the manuscript's macros expanded."""

        def expanded(text: str) -> str:
            return self._source.expanded(text, comment.location)

        for name in options.keys() & {"box", "condition"}:
            options[name] = list(map(expanded, options[name]))
        if "let" in options:
            options["let"] = {expanded(a): expanded(b) for a, b in options["let"].items()}
        return with_models(options, self._source.folder, self._models)

    def _with_definitions(
        self, options: dict[str, Any], text: str, comment: Comment
    ) -> dict[str, Any]:
        """Return the options with the definitions that a text needs, each after those it uses.

        The others are left out, since they may be about another model.
        """
        known, let = self._visible(comment), dict(options.get("let", {}))
        needed: dict[str, str] = {}

        def add(formula: str, users: tuple[str, ...]) -> None:
            used = _symbols(formula, words=True)
            for symbol, meaning in known.values():
                if symbol not in (*needed, *users) and _symbols(symbol) <= used:
                    add(meaning, (*users, symbol))
                    needed[symbol] = meaning

        add(" ".join([text, *options.get("condition", ())]), ())
        return {**options, "let": let | needed}

    def _visible(self, comment: Comment) -> Definitions:
        """Return the definitions so far, and those that follow this comment's display.

        One that follows replaces an earlier one only if it is in the same paragraph, as after
        "where", and the display has not defined that symbol itself.
        """
        is_definition, visible = comment.kind == "define", dict(self._defined)
        displays = [comment.display_above if is_definition else None, comment.passage]
        for display in filter(None, displays):
            for key, (definition, paragraph) in self._ahead.get(display, {}).items():
                is_near = paragraph == display.paragraph and not is_definition
                if key not in self._defined or (is_near and self._defined_in[key] is not display):
                    visible[key] = definition
        return visible


def _steps(comment: Comment) -> list[tuple[str, ...]]:
    if comment.passage and not comment.passage.is_closed:
        opening = comment.passage.opening
        raise InputError(f"the {opening.text} at {opening.location} is never closed")
    if steps := statements(comment.passage.rows, comment.rows) if comment.passage else []:
        return steps
    raise InputError("there is no formula for this comment, on its line or on the line above")


def _definitions(comment: Comment) -> Definitions:
    steps = _steps(comment)
    if any(step[1:2] != ("=",) for step in steps):
        raise InputError("`% exact define` needs a formula of the form SYMBOL = FORMULA")
    return {appearance(symbol): (symbol, formula) for symbol, _, formula in steps}


@lru_cache(maxsize=4096)
def _symbols(text: str, *, words: bool = False) -> frozenset[tuple[str, ...]]:
    """Return the symbols that a text may hold, loosely spelled and without stars or powers."""
    typed = [found[0] for found in _SYMBOL.finditer(text)]
    looks = map(appearance, typed + re.findall(WORD, text) if words else typed)
    return frozenset(
        (re.sub("^var|_", "", stem), *(each for each in marks if not re.fullmatch(_NO_LABEL, each)))
        for stem, marks in looks
    )


def _unquoted(text: str) -> str:
    is_quoted = re.fullmatch(r'"[^"]*"|\'.*\'', text)
    return text[1:-1] if is_quoted else text


def _mistake(message: str, location: str) -> Claim:
    statement = "This comment could not be checked."
    claim = Claim("mistake", location, statement, Verdict.UNDECIDED, reason=message)
    return replace(claim, asserted=False, flaw=MISTAKE)


def _with_ids(claims: Iterable[Claim]) -> Iterator[Claim]:
    """Yield each claim once, named after its label or its value, or else its file and line."""
    uses: Counter[str] = Counter()
    for claim in dict.fromkeys(claims):
        name = re.sub(r"[/\s]+", "-", claim.id or Path(claim.location).name)
        uses[name] += 1
        yield replace(claim, id=name if uses[name] == 1 else f"{name}.{uses[name]}", asserted=False)


@contextmanager
def _warnings_at(location: str) -> Iterator[None]:
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
        yield
    for message in dict.fromkeys(str(each.message) for each in caught):
        warn(f"{location}: {message}")
