"""`when` beside QEPCAD B, which eliminates the unknown from the same equations. Needs `qepcad`.

Times are CPU seconds, with z3's process and QEPCAD's start-up counted in, and Python's left out.
Both answers are read by one parser, and their operations are counted in one way.
"""

import re
import resource
import subprocess
from collections.abc import Iterator

from measure import report

import exact
from exact.algebra.boxes.conditions import RELATIONS, All, Condition, Sign, negation
from exact.algebra.boxes.intervals import Interval
from exact.algebra.boxes.smt import polynomial_text
from exact.algebra.boxes.work import Work
from exact.analysis.theorems.shortening import operations
from exact.analysis.theorems.translation import Translation
from exact.api.theorems import conjecture_of
from exact.syntax.statements import parse_statement

LIMIT = 3  # CPU seconds for QEPCAD on each question.
ERRORS = ["0 < ei < 1/2", "0 < ea < 1/2"]
RATIOS = [*ERRORS, "r > 1"]
GOSSIP = {"disagreement": "L", "box": [*ERRORS, "0 <= L <= 1", "r > 1"]}
EMPATHY = {"norm": "stern-judging", "empathy": "E"}
QUESTIONS = {
    **{f"L{n}": ("stable", {"model": f"L{n}", "box": RATIOS}) for n in range(1, 9)},
    **{
        f"{norm} with gossip": ("stable", {"norm": norm, **GOSSIP})
        for norm in ("stern-judging", "simple-standing", "shunning")
    },
    "empathy at b/c = 5": ("stable", {**EMPATHY, "ratio": 5, "box": "0 <= E <= 1"}),
    "empathy at any b/c": ("stable", {**EMPATHY, "box": ["0 <= E <= 1", "r > 1"]}),
    "L1 cooperates": ("cooperation > 9/10", {"model": "L1", "box": ERRORS}),
    "L3 has a low threshold": ("lower < 2", {"model": "L3", "box": ERRORS}),
}


def seconds() -> float:
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def within(name: str, side: Interval) -> Iterator[str]:
    for end, sign, is_closed in zip(side[:2], "><", side[2:], strict=True):
        if end is not None:
            yield f"{end.denominator} {name} {sign}{'=' if is_closed else ''} {end.numerator}"


def formula(condition: Condition, names: list[str]) -> str:
    """Return a condition in QEPCAD's language, whose coefficients are whole numbers."""
    if not isinstance(condition, Sign):
        is_all = isinstance(condition, All)
        parts = [formula(part, names) for part in condition] or ["0 = 0" if is_all else "0 = 1"]
        return "[" + (" /\\ " if is_all else " \\/ ").join(parts) + "]"
    factors = []
    for factor in condition.factors:
        whole = factor
        while scale := next((each.q for each in whole.coeffs() if each.q != 1), 0):
            whole *= scale
        factors.append(f"({polynomial_text(whole, names).replace('*', ' ')})")
    return f"{' '.join(factors)} {RELATIONS[condition.signs].replace('!', '/')} 0"


def by_qepcad(statement: str, options: dict) -> int | None:
    """Return the number of operations in QEPCAD's answer, or None if it has none in time."""
    choice = dict(options)
    conjecture, _ = conjecture_of(statement, None, choice.pop("norm", None), choice)
    translation = Translation(conjecture, Work(10**9))
    system, count = translation.system, len(conjecture.box)
    names = list("pqrstuvw"[: len(system.box)])
    sides = [list(within(name, side)) for name, side in zip(names, system.box, strict=True)]
    zero = [formula(Sign((each,), frozenset([0])), names) for each in system.equations]
    premise = " /\\ ".join([*(each for side in sides[count:] for each in side), *zero])
    box = " /\\ ".join(each for side in sides[:count] for each in side)
    # Asked where the statement fails, QEPCAD can use the equation as a constraint.
    failure = formula(negation(translation.goals.at_solutions), names)
    quantifiers = "".join(f"(E {name})" for name in names[count:])
    question = (
        f"[]\n({','.join(names)})\n{count}\n{quantifiers}[{premise} /\\ {failure}].\n"
        f"assume [{box}]\nprop-eqn-const\ngo\n"
        f"eqn-const-poly {zero[0].removesuffix(' = 0')}.\nfinish\n"
    )
    printed = subprocess.run(
        ["qepcad", "+N20000000", "-noecho"],
        input=question,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (LIMIT, LIMIT)),
    ).stdout
    assert "Error" not in printed, printed
    if not (found := re.search(r"quantifier-free formula:(.*?)=====", printed, re.DOTALL)):
        return None
    text = re.sub(r"(?<=\w) (?=\w)", "*", " ".join(found[1].split()))
    for theirs, ours in {"/\\": "and", "\\/": "or", "/=": "!=", "[": "(", "]": ")"}.items():
        text = text.replace(theirs, ours)
    return operations(parse_statement(text, names, where="QEPCAD"))


def by_exact(statement: str, options: dict) -> int | None:
    """Return the number of operations in the answer of `when`, or None if it is not proved."""
    found = exact.when(statement, **options)
    names = [*found.names, "ei", "ea", "r", "L", "E"]
    texts = [found.short, *(f"{name} = {each}" for name, each in found.names.items())]
    size = sum(operations(parse_statement(text, names, where="when")) for text in texts)
    return size if found.verdict == "proved" else None


def main() -> None:
    by_exact(*QUESTIONS["L3"])  # This loads the modules.
    print(f"{'':<30}{'when: s':>9}{'operations':>12}{'QEPCAD: s':>12}{'operations':>12}")
    shared = []
    for name, question in QUESTIONS.items():
        row = []
        for solver in (by_exact, by_qepcad):
            start = seconds()
            size = solver(*question)
            row += [seconds() - start, size]
        print(f"{name:<30}{row[0]:>9.2f}{row[1]!s:>12}{row[2]:>12.2f}{row[3]!s:>12}", flush=True)
        shared += [row] if row[3] is not None else []
    report("Questions that only QEPCAD answers", sum(row[1] is None for row in shared), at_most=0)
    ours, our_size, theirs, their_size = (
        sum(filter(None, each)) for each in zip(*shared, strict=True)
    )
    report("Time on those that QEPCAD answers, over its time", ours / theirs, at_most=5)
    report("Operations in those answers, over its operations", our_size / their_size, at_most=0.5)


if __name__ == "__main__":
    main()
