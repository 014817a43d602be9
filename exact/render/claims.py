"""Verdicts, as text."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from exact.claims.claim import Claim, Verdict
from exact.render.text import counting, table

_WIDTH = 100


def summary_text(claims: Sequence[Claim]) -> str:
    """A line per group, then each claim that fails with its printed and its true value."""
    own = [claim for claim in claims if not claim.beyond_paper]
    extra = [claim for claim in claims if claim.beyond_paper]
    blocks = [_groups(own)] if own else []
    if extra:
        blocks.append(f"Beyond the paper\n{_groups(extra)}")
    for verdict in (Verdict.REFUTED, Verdict.UNDECIDED):
        if failing := [claim for claim in claims if claim.verdict is verdict]:
            blocks.append("\n".join([verdict.capitalize(), *_briefly(failing)]))
    return "\n\n".join([*blocks, f"Add --all for statements and reasons.\n{_total(claims)}"])


def details_text(claims: Sequence[Claim]) -> str:
    return "\n\n".join([*map(_in_full, claims), _total(claims)])


def _groups(claims: Sequence[Claim]) -> str:
    groups = groupby(claims, lambda claim: claim.group)
    return table((), [(name, _tally(list(members))) for name, members in groups])


def _tally(claims: Sequence[Claim]) -> str:
    counts = Counter(claim.verdict for claim in claims)
    return ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict if counts[verdict])


def _total(claims: Sequence[Claim]) -> str:
    own = [claim for claim in claims if not claim.beyond_paper]
    parts = [f"{counting(len(own), 'claim')}: {_tally(own)}."] if own else []
    if extra := [claim for claim in claims if claim.beyond_paper]:
        parts.append(f"Beyond the paper: {_tally(extra)}.")
    return " ".join(parts)


def _briefly(claims: Sequence[Claim]) -> Iterator[str]:
    """Neighbours in one group that share both values share an entry."""
    for _, members in groupby(claims, lambda claim: (claim.group, *_contrast(claim))):
        first, *others = members
        name = first.id + (f" (and {len(others)} more)" if others else "")
        yield _wrap(f"{name}: {'; '.join(_contrast(first))}", "  ", "      ")


def _contrast(claim: Claim) -> list[str]:
    said = claim.statement if claim.printed is None else f"printed {claim.printed}"
    truth = claim.reason if claim.found is None else f"found {claim.found}"
    return [said, truth] if truth else [said]


def _in_full(claim: Claim) -> str:
    place = ", ".join(filter(None, [claim.location, "beyond the paper" * claim.beyond_paper]))
    lines = [f"{claim.id}{f' ({place})' if place else ''}: {claim.verdict}"]
    lines.append(_wrap(claim.statement, "  ", "  "))
    facts = {"printed": claim.printed, "found": claim.found, "reason": claim.reason}
    lines += [_wrap(text, f"  {name:<9}", " " * 11) for name, text in facts.items() if text]
    return "\n".join(lines)


def _wrap(text: str, first: str, rest: str) -> str:
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )
