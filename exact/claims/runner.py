"""Deciding groups of claims."""

import importlib
import os
import pkgutil
import re
import sys
import traceback
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from difflib import get_close_matches
from fnmatch import fnmatchcase
from importlib.util import decode_source, find_spec
from itertools import chain
from pathlib import Path
from types import ModuleType

from exact.claims.claim import Claim, ClaimGroup, Claims, checked
from exact.display import Results
from exact.errors import InputError, UndecidedError, quoted
from exact.files import PathLike, decode, read_bytes
from exact.parallel import Progress, check_jobs, run_tasks

# Finding claim groups in a module, and in a user's Python file.


MAX_SOURCE_BYTES = 10_000_000
_MODULE_NAME = "exact_user_claims"
# PEP 263. It does not match after a byte-order mark, which then decides.
_CODING_LINE = re.compile(rb"(?:[ \t\f]*(?:#.*)?\r?\n)??[ \t\f]*#.*?coding[:=][ \t]*([-\w.]+)")


@contextmanager
def claim_groups(source: PathLike) -> Iterator[list[ClaimGroup]]:
    """Yield a file's groups, in the order written. A fault in a user's code becomes one line."""
    name, text = os.fspath(source), _read_source(source)
    module = ModuleType(_MODULE_NAME)
    module.__file__ = name
    # As for a script: the file can import its neighbours, and dataclasses can find the module.
    folder = str(Path(source).resolve().parent)
    sys.path.insert(0, folder)
    sys.modules[_MODULE_NAME] = module
    try:
        exec(compile(text, name, "exec", dont_inherit=True), vars(module))
        yield _checked(groups_in(module))
    except (Exception, SystemExit) as error:
        raise InputError(_locate(error, name)) from error
    finally:
        sys.path.remove(folder)
        sys.modules.pop(_MODULE_NAME, None)


def _read_source(source: PathLike) -> str:
    data = read_bytes(source, MAX_SOURCE_BYTES)
    if not (declared := _CODING_LINE.match(data)):
        return decode(data, source)
    try:
        return decode_source(data)
    except (SyntaxError, LookupError, UnicodeError):
        coding = quoted(declared[1].decode())
        raise InputError(
            f"{os.fspath(source)} is not text in its declared coding {coding}"
        ) from None


def groups_in(module: ModuleType) -> list[ClaimGroup]:
    groups = (value for value in vars(module).values() if isinstance(value, ClaimGroup))
    return list(dict.fromkeys(groups))


def _checked(groups: list[ClaimGroup]) -> list[ClaimGroup]:
    if not groups:
        raise InputError("no claims; mark a function with @exact.claim_group(...)")
    for name, count in Counter(group.id for group in groups).items():
        if count > 1:
            raise InputError(f"{count} claim groups have the id {name!r}")
    return groups


def _locate(error: BaseException, name: str) -> str:
    if isinstance(error, SyntaxError) and error.filename == name:
        return f"{name}, line {error.lineno}: {error.msg}"
    frames = traceback.extract_tb(error.__traceback__)
    lines = [f", line {frame.lineno}" for frame in frames if frame.filename == name]
    kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
    return f"{name}{''.join(lines[-1:])}: {kind}{error}"


# The papers that the program verifies: a folder each in `proofs` (docs/theory/papers.md).


FIRST = "tanabe2013"
ALL = "all"
_PACKAGE = "proofs"


@dataclass(frozen=True)
class Paper:
    """A folder in `proofs`. `basis` says which text was checked, and `topics` are its modules."""

    name: str
    citation: str
    basis: str
    topics: tuple[str, ...]

    @staticmethod
    def named(name: str) -> "Paper":
        folder = importlib.import_module(f"{_PACKAGE}.{name}")
        return Paper(name, folder.CITATION, folder.BASIS, tuple(folder.TOPICS))

    def groups(self) -> list[ClaimGroup]:
        modules = (importlib.import_module(f"{_PACKAGE}.{self.name}.{t}") for t in self.topics)
        return list(dict.fromkeys(group for module in modules for group in groups_in(module)))

    def report(self) -> ModuleType | None:
        """Return the module with the paper's own part of a report, if it has one."""
        name = f"{_PACKAGE}.{self.name}.report"
        return importlib.import_module(name) if find_spec(name) else None


def papers() -> dict[str, str]:
    """Return the name and citation of each paper that `verify` knows, the default first.

    >>> "tanabe2013" in exact.papers()
    True
    """
    return {name: Paper.named(name).citation for name in _names()}


def chosen_papers(paper: object) -> list[Paper]:
    """Return the paper of this name, or `all` of them. None means the first."""
    wanted, names = FIRST if paper is None else str(paper).strip().lower(), _names()
    if wanted not in (*names, ALL):
        raise InputError(f"no paper {quoted(paper)}; give {', '.join(names)} or {ALL}")
    return [Paper.named(name) for name in names if wanted in (name, ALL)]


def _names() -> list[str]:
    modules = pkgutil.iter_modules(importlib.import_module(_PACKAGE).__path__)
    return sorted((each.name for each in modules if each.ispkg), key=lambda n: (n != FIRST, n))


# Deciding groups of claims.


def verify(
    groups: str | Iterable[str] = (),
    *,
    paper: str | None = None,
    source: PathLike | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Results[Claim]:
    """Decide a paper's claims, or those in `source`: a LaTeX manuscript, or a Python file to run.

    A manuscript's result also has `unchecked`, its numbered equations without a comment, and
    `mistakes`. See docs/how-to/manuscripts.md.

    `paper` is one of `papers()` or `all`, and by default the first. `groups` selects by a group's
    id, its first words (`table1`), a pattern (`*.set`) or one claim's id. By default all are
    decided, except those that are `on_request`. A paper's groups are shared among `jobs` cores.

    >>> {str(claim.verdict) for claim in exact.verify("table1.range/CCD:+-,+-,+-")}
    {'proved'}
    """
    wanted = [groups] if isinstance(groups, str) else list(groups)
    names, cores = [name.partition("/")[0] for name in wanted], check_jobs(jobs)
    if source is None:
        owners = {group: each for each in chosen_papers(paper) for group in each.groups()}
        available, chosen = list(owners), _choose(list(owners), names)
        tasks = [(owners[group], group.id) for group in chosen]
        claims = list(chain.from_iterable(run_tasks(_decide_in_paper, tasks, cores, progress)))
    elif paper is not None:
        raise InputError("give a paper or a file of claims, and not both")
    elif is_manuscript(source):
        from exact.claims.manuscript.checking import check_manuscript

        found = check_manuscript(source, progress)
        selected = {*_narrow(found, wanted), *found.mistakes} if wanted else {*found}
        return Claims(filter(selected.__contains__, found), found.unchecked, found.files)
    else:  # A user's file runs once, here: other processes would have to run it again.
        with claim_groups(source) as available:
            chosen = _choose(available, names)
            claims = list(chain.from_iterable(run_tasks(_decide, chosen, 1, progress)))
    kept = _narrow(claims, wanted)
    # A main result must not be announced on part of its evidence.
    in_part = {group.supports for group in available if group not in chosen}
    in_part |= {claim.supports for claim in set(claims) - set(kept)}
    return Results(replace(c, supports=None) if c.supports in in_part else c for c in kept)


def is_manuscript(source: PathLike | None) -> bool:
    return source is not None and Path(source).suffix.lower() in (".tex", ".ltx", ".latex")


def _matches(group: str, name: str) -> bool:
    return any(fnmatchcase(group.lower(), name.lower() + tail) for tail in ("", ".*"))


def _choose(groups: Sequence[ClaimGroup], names: Sequence[str]) -> list[ClaimGroup]:
    ids = [group.id for group in groups]
    for name in names:
        if not any(_matches(group, name) for group in ids):
            close = get_close_matches(name, ids)
            hint = f"is it {' or '.join(close)}?" if close else f"there are {', '.join(ids)}"
            raise InputError(f"no claim group {quoted(name)}; {hint}")
    if not names:
        return [group for group in groups if not group.on_request]
    return [group for group in groups if any(_matches(group.id, name) for name in names)]


def _narrow(claims: list[Claim], names: Sequence[str]) -> list[Claim]:
    def selects(name: str, claim: Claim) -> bool:
        return claim.id == name if "/" in name else _matches(claim.group, name)

    for name in names:
        if not any(selects(name, claim) for claim in claims):
            raise InputError(f"no claim {quoted(name, 80)}; `exact verify --all` lists them")
    return [claim for claim in claims if any(selects(name, claim) for name in names or "*")]


def _decide_in_paper(task: tuple[Paper, str]) -> list[Claim]:
    """Return a group's claims. Its Booleans are trusted: tests keep `proofs` free of floats."""
    paper, name = task
    claims = _decide(next(group for group in paper.groups() if group.id == name))
    return [replace(checked(claim), paper=paper.name) for claim in claims]


def _decide(group: ClaimGroup) -> list[Claim]:
    claims: dict[str, Claim] = {}
    for position, claim in enumerate(_claims_of(group), 1):
        name = f"{group.id}/{claim.id}" if claim.id else group.id
        if name in claims:
            name = f"{group.id}/{claim.id}#{position}" if claim.id else f"{group.id}/{position}"
        claims[name] = replace(
            claim,
            id=name,
            location=claim.location or group.location,
            beyond_paper=group.beyond_paper,
            supports=group.supports,
        )
    if not claims:
        raise InputError(f"claim group {group.id!r} yields no claim")
    return list(claims.values())


def _claims_of(group: ClaimGroup) -> Iterator[Claim]:
    try:
        claims = group.claims()
        for claim in [claims] if isinstance(claims, Claim) else claims or ():
            if not isinstance(claim, Claim):
                raise InputError(f"claim group {group.id!r} yields {quoted(claim)}, not a Claim")
            yield claim
    except UndecidedError as error:
        yield Claim.that("The rest of this group.", None, detail="rest", cause=str(error))
