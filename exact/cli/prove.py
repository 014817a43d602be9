"""`exact prove`."""

import os
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import click

import exact
from exact.cli import FAILED, options
from exact.cli.output import caveat_of, progress_bar, show
from exact.errors import UndecidedError
from exact.files import PathLike, is_standard_output, write_whole
from exact.options import LATEX, POPULATION
from exact.render.theorems.verdicts import theorem_json, theorem_text

OPTIONS = (
    *(*POPULATION, "ei_per_ea", "box", "condition", "let", "versus", "effort", "as_json"),
    *(*LATEX, "certificate", "smtlib", "coq"),
)


# A statement may start with a minus sign.
@click.command("prove", context_settings={"ignore_unknown_options": True})
@click.argument("statement", nargs=-1, required=True)
@options.takes(
    *OPTIONS,
    ratio="The value of r, at which `stable` is meant.",
    output="Write the argument in LaTeX.",
)
def command(
    statement: tuple[str, ...],
    rule: str | None,
    norm: str | None,
    **rest: Any,
) -> int:
    """Prove a formula for all parameters, or find a counterexample.

    A statement compares formulas in the parameters, the model's quantities, r (which is b/c),
    lower, upper and equilibria; or is one of the words stable, attracting, restoring and
    stable_with_self; or joins these by and, or, not, implies and iff. It may be LaTeX, and may end
    in + O(eps^n). With no model it is about the names in --for alone. Exits 0 just if it is proved.

    \b
    exact prove "lower = 1/((1-2*ea)*(1-ei))" --model L6 --for "0 < ea < 1/2" --for "0 <= ei < 1"
    exact prove stable --ratio 2 --model L7 --for "0 < eps < 1/10"
    exact prove "lower = 1 + 9*eps^2 + O(eps^3)" --rule rDisc --norm standing-standing
    """
    text = one_statement(statement, rule, norm, rest)
    files = Files(*map(rest.pop, Files._fields))
    files.check()
    with progress_bar("Work") as progress:
        theorem = exact.prove(text, rule, norm, progress=progress, **rest)
    return answer(theorem, files, lambda: theorem_text(theorem), lambda: theorem_json(theorem))


def answer(
    theorem: exact.Theorem,
    files: "Files",
    text: Callable[[], str],
    entries: Callable[[], Mapping[str, Any]],
) -> int:
    """Show an answer unless a file takes its place, write the files, and return the exit status."""
    if not any(map(is_standard_output, files.paths)):
        problem = theorem._decision.conjecture.problem
        show(text=lambda _: text(), entries={**caveat_of(problem), **entries()})
    for line in files.write(theorem):
        click.echo(line, err=True)
    return 0 if theorem else FAILED


def one_statement(
    statement: tuple[str, ...], rule: str | None, norm: str | None, rest: dict[str, Any]
) -> str:
    """Return the statement, once the arguments and the choice of a model are checked."""
    for word in statement:
        if word.startswith("--"):
            raise click.NoSuchOption(word.partition("=")[0])
    if statement[1:]:
        raise click.UsageError("give one statement, in quotes")
    if rule or norm or rest["model"]:
        options.require_population(rule, norm, rest["model"])
    return statement[0]


class Files(NamedTuple):
    """The files that a theorem is written to, and the options for its LaTeX."""

    output: str | None
    certificate: str | None
    smtlib: str | None
    coq: str | None
    fragment: bool
    pdf: bool
    symbols: dict[str, str] | None
    label: str | None

    @property
    def paths(self) -> list[str]:
        return [path for path in self[:4] if path is not None]

    def check(self) -> None:
        if self.output is None or is_standard_output(self.output):
            options.refuse("without --output FILE", pdf=self.pdf)
        if self.output is None:
            options.refuse(
                "without --output", fragment=self.fragment, symbol=self.symbols, label=self.label
            )
        if len(set(map(os.path.realpath, self.paths))) < len(self.paths):
            raise click.UsageError(
                "--output, --certificate, --smtlib and --coq must be different files"
            )

    def write(self, theorem: exact.Theorem) -> Iterator[str]:
        """Write the files, and yield a line on each, also if this verdict allows none."""
        writers = self._write_latex, exact.certify_proof, _write_smtlib, _write_coq
        for path, write in zip(self, writers, strict=False):
            try:
                if isinstance(path, str):
                    write(theorem, path)
                    if not is_standard_output(path):
                        yield f"Wrote {path}"
            except UndecidedError as error:
                yield f"exact: {path} is not written: {error}"

    def _write_latex(self, theorem: exact.Theorem, path: PathLike) -> None:
        derivation = exact.derive_proof(theorem).renamed(self.symbols)
        derivation.save(path, fragment=self.fragment, pdf=self.pdf, label=self.label)


def _write_smtlib(theorem: exact.Theorem, path: PathLike) -> None:
    write_whole(path, exact.smtlib(theorem))


def _write_coq(theorem: exact.Theorem, path: PathLike) -> None:
    write_whole(path, exact.coq(theorem))
