"""Today's code beside the last release, as whole processes. It needs the git history."""

import compileall
import subprocess
import tempfile
from pathlib import Path

from measure import best_costs, report
from oracle import write_table

RELEASE, ROWS = "d81ef6a", 2_000
ROOT = Path(__file__).resolve().parent.parent
QUESTIONS = (
    "solve --rule gDisc --norm image-scoring --json",
    "solve --model L3",
    f"solve --model {ROOT / 'examples/two_groups.toml'}",
    "mix --rules gDisc,CDC --norm image-scoring",
    "replicator --ratio 5 --norm image-scoring --rules gDisc,DCD,DDC",
    "limit --rules gDisc,rDisc --norm scoring-standing",
    "regions --rule gDisc --norm image-scoring",
    "prove stable --ratio 2 --model L7 --for 0<eps<1/10",
)
COMMANDS = (
    *("census", "census --json", "census --mixed", "census --levels 4 --json"),
    *("census --third-order", "verify"),
)
TERNARY = """
import random, third_order
draw = random.Random(0).choices
for _ in range(1000):
    third_order.exact_range(draw("CD", k=9), draw("BNG", k=18))
"""


def command(arguments):
    return f"import exact.cli; sys.argv[1:] = {arguments!r}; exact.cli.main()"


def seconds(trees, program, repeats=5):
    """The program's time in each tree."""
    paths = ([str(tree), str(ROOT / "benchmarks")] for tree in trees)
    runs = (["-c", f"import sys; sys.path[:0] = {path}\n{program}"] for path in paths)
    return [cost.seconds for cost in best_costs(*runs, repeats=repeats)]


def compare(folder):
    trees = ROOT, folder
    programs = {each: command([*each.split(), "--jobs", "1"]) for each in COMMANDS}
    programs |= {each.replace(f"{ROOT}/", ""): command(each.split()) for each in QUESTIONS}
    programs["1,000 random ternary norms"] = TERNARY
    for name, program in programs.items():
        now, then = seconds(trees, program, repeats=2 if name == "verify" else 5)
        report(f"{name}: today / last release", now / then, at_most=1.1)

    tables = {rows: folder / f"{rows}.csv" for rows in (1, ROWS)}
    for rows, path in tables.items():
        write_table(path, rows)
    start, whole = (seconds(trees, command(["check", str(path)])) for path in tables.values())
    now, then = ((after - before) / ROWS for before, after in zip(start, whole, strict=True))
    report("check, milliseconds per distinct row", 1000 * now)
    report("check per row: today / last release", now / then, at_most=1.1)


def main():
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE, "exact", "proofs"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        for tree in (folder, ROOT / "exact", ROOT / "proofs"):  # As an install does.
            compileall.compile_dir(tree, quiet=1)
        compare(Path(folder))


if __name__ == "__main__":
    main()
