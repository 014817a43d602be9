"""`prove` beside z3 and cvc5 on the statements that it exports. Needs the `benchmarks` extra.

Each solver runs alone in a fresh process, with a limit on its CPU time. Nobody's start-up counts,
except that of z3 inside `prove`. Hard statements are measured beside `exact verify`.
Give the path of another release's `exact` to compare whole commands with its census.
"""

import os
import subprocess
import sys
import warnings

from measure import best_costs, process_cost, report

import exact

LIMITS = {"z3": 10, "cvc5": 3}  # CPU seconds. The target is set by z3.
ERRORS = ["0 < ea < 1/2", "0 < ei < 1", "0 < ep < 1"]
SMALL = ["0 < ei < 1/10", "0 < ea < 1/10"]
K = "(1 - 2*ea)*(1 - ei)*(1 - ep)"
STANDING = {"rule": "rDisc", "norm": "standing-standing"}
SCORING = {"rule": "gDisc", "norm": "image-scoring"}
DOWN, UP, RATIOS = "0 < beta_down < 1", "0 < beta_up < 1", "r >= 2"


def pays(model: str, gain: str, weight: str) -> tuple[str, dict]:
    """Glynatsi, Hilbe and Murase (2025), Eq. 22, for every b/c."""
    let = {"v": f"{K}*({gain})/(1 - (1 - p_G)*(1 - 2*ea)*({weight}))"}
    statement = "(stable and v > 1) or (not stable and v <= 1)"
    return statement, {"model": model, "box": ERRORS, "let": let}


FIRST = {
    "L6: threshold": (f"lower = 1/({K})", {"model": "L6", "box": ERRORS}),
    "L5: the same, false": (f"lower = 1/({K})", {"model": "L5", "box": ERRORS}),
    "L3: threshold": ("lower = 1/(1 - 2*ea)", {"model": "L3", "ei": 0, "box": ERRORS[:1]}),
    "rDisc: expansion": ("lower = 1 + 9*eps^2 + O(eps^3)", STANDING),
    **{
        f"L{n}: stable at 2": (
            "stable",
            {"model": f"L{n}", "ratio": 2, "box": [*SMALL, "0 < ep < 1/10"]},
        )
        for n in range(1, 9)
    },
    "rDisc: stable at 2, downward": ("stable", {**STANDING, "ratio": 2, "box": [*SMALL, DOWN]}),
    "gDisc: one equilibrium": ("equilibria = 1", {**SCORING, "box": ["0 < eps < 1/2"]}),
    "gDisc: the same, false": ("equilibria = 1", {**SCORING, "box": ["ei < 1/2", "ea < 1/2"]}),
}
FURTHER = {
    "L1: criterion, 4 parameters": pays("L1", "r*p_G + 1 - p_G", "ei*(1 - ep)"),
    "L5: criterion, 4 parameters": pays("L5", "r", "-ep"),
    "L8: criterion, 4 parameters": pays("L8", "r", "1 - ep"),
    "rDisc: downward, 4 parameters": ("stable", {**STANDING, "box": [*SMALL, DOWN, RATIOS]}),
    "rDisc: upward, 4 parameters": ("stable", {**STANDING, "box": [*SMALL, UP, RATIOS]}),
    "rDisc: against Self": ("stable_with_self", {**STANDING, "ratio": 2, "box": [*SMALL, DOWN]}),
    "rDisc: cooperation": ("cooperation > 1 - 2*ei - 2*ea", {**STANDING, "box": SMALL}),
    "gDisc: stable": ("stable", {**SCORING, "box": ["0 < eps < 1/20"]}),
    "gDisc: at most 3 equilibria": ("equilibria <= 3", {**SCORING, "box": ["ei < 1", "ea < 1"]}),
}


def equations(parameters: str, *flow: str, upper: int = 1) -> exact.Equations:
    rates = dict(zip("xy", flow, strict=False))
    return exact.Equations.of(
        parameters=dict.fromkeys(parameters, "1/2"),
        unknowns={name: [0, upper] for name in rates},
        flow=rates,
    )


def unit_box(names: str) -> list[str]:
    return [f"0 < {name} < 1" for name in names.split()]


def hard_statements() -> dict[str, tuple[str, dict]]:
    """Return statements on which the tests of signs or z3 stall. The last is given up."""
    warnings.filterwarnings("ignore", ".*has no effect")  # One parameter is only in a condition.
    patches = equations("sw", "s*x*(1-x) + w*(y-x)", "-s*y*(1-y) + w*(x-y)")
    switch = equations("ad", "a/(1+y^2) - x", "d/(1+x^2) - y", upper=10)
    hawks = equations("vku", "x*(1-x)*(v-k*x)/2 + u*(1-2*x)")
    curves = equations("abc", "a*x^3 - b*y^3 + x*y - c/4", "y^3 - c*x^3 + a*x^2*y^2 - b*y + x/7")
    return {
        "two patches": ("equilibria = 3", {"model": patches, "box": unit_box("s w")}),
        "a switch": ("equilibria <= 3", {"model": switch, "box": ["0 < a < 10", "0 < d < 10"]}),
        "hawks and doves": ("x = v/k + O(u)", {"model": hawks, "box": ["0 < v < 1", "1 < k < 2"]}),
        "a cubic": ("equilibria <= 3", {**SCORING, "box": unit_box("ei ea beta_down")}),
        "false at one point": (
            "x = O(a^2)",
            {"model": equations("ad", "a - x"), "condition": "7*d = 1", "box": unit_box("d")},
        ),
        "two curves": ("equilibria <= 9", {"model": curves, "box": unit_box("a b c")}),
    }


_START = """
import signal, sys, time
signal.setitimer(signal.ITIMER_PROF, float(sys.argv[1]) + 0.3)  # Its signal ends the process.
script = sys.stdin.read()
"""
SOLVERS = {
    "z3": """
import z3
start, solver = time.process_time(), z3.SolverFor(script.split("(set-logic ")[1].split(")")[0])
solver.from_string(script)
print(solver.check(), time.process_time() - start)
""",
    "cvc5": """
import cvc5
start, solver = time.process_time(), cvc5.Solver(cvc5.TermManager())
parser = cvc5.InputParser(solver)
parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "statement")
while not (command := parser.nextCommand()).isNull():
    answer = command.invoke(solver, parser.getSymbolManager())
print(answer.split()[0], time.process_time() - start)
""",
}
VERDICTS = {"unsat": "proved", "sat": "refuted"}


def by_solver(name: str, script: str) -> tuple[str, float]:
    limit = LIMITS[name]
    command = [sys.executable, "-c", _START + SOLVERS[name], str(limit)]
    run = subprocess.run(command, input=script, capture_output=True, text=True)
    if run.returncode > 0:
        raise SystemExit(run.stderr)
    answer, seconds = run.stdout.split() or ("unknown", limit)
    is_decided = answer in VERDICTS and float(seconds) < limit
    return (VERDICTS[answer], float(seconds)) if is_decided else ("undecided", limit)


def by_prove(statement: str, options: dict) -> tuple[exact.Theorem, float]:
    """Return the theorem and its CPU seconds, with those of the process in which z3 runs."""
    start = sum(os.times()[:4])
    theorem = exact.prove(statement, **options)
    return theorem, sum(os.times()[:4]) - start


def beside_verify() -> None:
    base = process_cost("-m", "exact", "verify", "--jobs=1").seconds
    for name, question in hard_statements().items():
        theorem, seconds = by_prove(*question)
        report(f"{name}: {theorem.verdict} in {seconds:.1f} s / verify", seconds / base, at_most=2)


def beside_solvers() -> None:
    exact.smtlib(exact.prove("not eps^2 = 1/8", model="L6", box="eps < 1/2"))  # Loads everything.
    rows = []
    print(f"{'':<32}" + "".join(f"{name:>18}" for name in ("prove", *SOLVERS)))
    for name, (statement, options) in (FIRST | FURTHER).items():
        theorem, seconds = by_prove(statement, options)
        row = [(theorem.verdict, seconds)]
        row += [by_solver(solver, exact.smtlib(theorem)) for solver in SOLVERS]
        if len({verdict for verdict, _ in row} - {"undecided"}) > 1:
            raise SystemExit(f"{name}: the verdicts differ: {row}")
        print(f"{name:<32}" + "".join(f"{v:>11}{s:>7.2f}" for v, s in row), flush=True)
        rows.append(row)
    totals = {}
    for name, column in zip(("prove", *SOLVERS), zip(*rows, strict=True), strict=True):
        totals[name] = sum(seconds for _, seconds in column)
        decided = sum(verdict != "undecided" for verdict, _ in column)
        report(f"{name}: statements decided, of {len(rows)}", decided)
        report(f"{name}: seconds in all", totals[name])
    report("prove / z3, in all", totals["prove"] / totals["z3"], at_most=0.1)


def beside_the_census(census: list[str]) -> None:
    def arguments(statement: str, options: dict) -> list[str]:
        flags = [f"--{name}={value}" for name, value in options.items() if name != "box"]
        return ["prove", statement, *flags, *(f"--for={side}" for side in options.get("box", ()))]

    # A refuted statement exits with 1, which the measurement would take for a failure.
    run = "import sys, exact.cli; sys.exit(exact.cli.run(sys.argv[1:]) > 1)"
    commands = [["-c", run, *arguments(*each)] for each in FIRST.values()]
    base, *costs = best_costs([*census, "census", "--json"], *commands, repeats=1)
    slowest = max(cost.seconds for cost in costs)
    report("slowest of the first 15, as a command / census", slowest / base.seconds, at_most=3)


if __name__ == "__main__":
    beside_solvers()
    beside_verify()
    beside_the_census(sys.argv[1:] or ["-m", "exact"])
