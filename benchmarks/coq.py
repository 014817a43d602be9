"""`coqc` beside `prove`, and what the project's theorems rest on. Needs Coq, on Linux or macOS.

With `--count` it compiles each theorem of theorems.py and of `exact verify`, which takes minutes.
"""

import os
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from unittest.mock import patch

from measure import process_cost, report
from theorems import FIRST, FURTHER, by_prove, hard_statements

import exact

JUDGING = exact.Equations.of(
    parameters={"e": "0.02", "u": "0.02"},
    unknowns={"g": [0, 1]},
    flow={"g": "g*((1 - e)*(1 - u) + e*u) + (1 - g)*(1 - u) - g"},
    mutants={"AllD": "r*(g - g*u - (1 - g)*(1 - u)) - g"},
)
TIMED = {
    "README": ("lower = 1/((1-e)*(1-2*u))", {"model": JUDGING, "box": ["0<e<1", "0<u<1/2"]}),
    "L6": FIRST["L6: threshold"],
    "rDisc": FIRST["rDisc: stable at 2, downward"],
    "gossip": (
        "stable iff 1 + r*(1 - ei)*(1 - 2*ea)*(1 + 2*(1 - L)*(r*(1 - ea) - 1)) > 2*r*(1 - ea)",
        {
            "norm": "stern-judging",
            "disagreement": "L",
            "box": ["0<ei<1/2", "0<ea<1/2", "0<=L<=1", "r>1"],
        },
    ),
}
_RUN = "import os, sys; os.execvp('coqc', ['coqc', '-noglob', sys.argv[1]])"


def beside_prove(path: Path) -> None:
    exact.prove("not eps^2 = 1/8", model="L6", box="eps < 1/2")  # Loads everything.
    for name, question in TIMED.items():
        theorem, seconds = by_prove(*question)
        path.write_text(exact.coq(theorem).replace("Print Assumptions statement.", ""), "utf-8")
        cost = process_cost("-c", _RUN, os.fspath(path))
        report(f"{name}: coqc / prove", cost.seconds / max(seconds, 0.01))
        report(f"{name}: seconds of coqc", cost.seconds, at_most=60)
        report(f"{name}: megabytes of coqc", cost.megabytes, at_most=2000)


def ground(theorem: exact.Theorem, path: Path) -> str:
    """Return what a proved theorem rests on. It is an error if Coq rejects a file."""
    if theorem.method != "certificate":
        return str(theorem.method)
    try:
        path.write_text(exact.coq(theorem), "utf-8")
    except exact.UndecidedError:
        return "a certificate alone"
    subprocess.run(["coqc", "-noglob", path], check=True, stdout=subprocess.DEVNULL)
    return "Coq"


def of_the_papers() -> list[exact.Theorem]:
    """Return each theorem that `exact verify` asks `prove` for."""
    theorems, prove = [], exact.prove

    def recorded(*arguments: object, **options: object) -> exact.Theorem:
        theorems.append(prove(*arguments, **options))
        return theorems[-1]

    with patch("exact.claims.claim.prove", recorded):
        exact.verify(paper="all", jobs=1)
    return theorems


def count(path: Path) -> None:
    questions = (FIRST | FURTHER | hard_statements()).values()
    groups = {"theorems.py": [by_prove(*each)[0] for each in questions], "proofs": of_the_papers()}
    for name, theorems in groups.items():
        for basis, number in Counter(ground(each, path) for each in theorems if each).items():
            report(f"{name}: theorems that rest on {basis}", number)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        (count if "--count" in sys.argv else beside_prove)(Path(folder, "proof.v"))
