"""Every option, declared once. Commands' flags and the help of keywords follow from `OPTIONS`.

To add an option, add its row, and name it in each command that takes it (`exact.cli.options`).
"""

import inspect
import typing
from collections.abc import Iterator
from types import FunctionType
from typing import Any, NamedTuple

from exact.errors import InputError, quoted


class Option(NamedTuple):
    """One option. Its `name` is the keyword, and makes the flag unless `flags` gives others.

    `type` says how a command line reads it: `bool` is a switch, a `list` may be repeated, a `dict`
    is repeated as NAME=VALUE, and a tuple holds the choices. A `str` passes to the API as typed.
    """

    name: str
    metavar: str | None
    type: type | tuple[str, ...]
    help: str
    flags: str = ""


PROCESSES = ("fermi", "moran")
BRANCHES = ("highest", "lowest")

# fmt: off
_ROWS: list[tuple[Any, ...]] = [
    # Which model, and which population of it.
    ("rule", "RULE", str, "A letter per reputation (CCD), a name (gDisc), or a game's strategy."),
    ("rules", "A,B,...", str, "The strategies that are present."),
    ("fixed_shares", None, bool, "Reputations alone, at shares that are parameters."),
    ("norm", "NORM", str,
     "A pair of signs per reputation (+-,+-,++), or a name (scoring-standing)."),
    ("model", "MODEL", str,
     "In place of a norm: a TOML file, L1 to L8, or a name (stern-judging)."),
    ("mutants", None, ("paper", "all"),
     "`all` adds the rules that look at the donor's own reputation. With shared observation, it "
     "takes the other 15 norms.  [default: paper]"),
    ("institution", "M/Q", str, "A player is good if M of Q judges say so."),
    ("observation", None, ("solitary", "shared"),
     "Whether observers judge different acts, or the same one. Only `solve` takes `shared`.  "
     "[default: solitary]"),
    # Its parameters.
    ("set", "NAME=VALUE", dict, "A value for any parameter of the model, by its name."),
    ("ratio", "B/C", str, "The ratio of benefit to cost."),
    ("eps", "P", str, "Both error rates.  [default: 1/50]"),
    ("ei", "P", str, "The implementation error: an intended C becomes D."),
    ("ea", "P", str, "The assessment error."),
    ("ep", "P", str, "Third-order models: the chance that D is seen as C.  [default: 0]"),
    ("er", "P", str, "Third-order models: the recipient's assessment error.  [default: 0]"),
    ("empathy", "E", str, "Private views; E is the chance of taking the donor's."),
    ("disagreement", "L", str, "From 0 for public reputations to 1 for private views."),
    ("alpha", "P", str, "Gradual dynamics: the chance of not moving."),
    ("beta_down", "P", str, "Saltatory dynamics: the chance of G to B."),
    ("beta_up", "P", str, "Saltatory dynamics: the chance of B to G."),
    ("levels", "K", int, "Reputations on the ladder.  [default: 3]"),
    # Questions about one model.
    ("symbolic", None, bool, "Leave the parameters as symbols."),
    ("formulas", None, bool, "Also show the model's formulas as they were read."),
    ("q", "SHARE", str, "Give every equilibrium at this share of the first rule."),
    ("replicator", None, bool, "The rest points at one b/c, of any rules."),
    ("limit", None, bool, "Let the errors, or the parameter that varies, vanish."),
    ("vary", "NAME", str, "The parameter that varies.  [default: eps]"),
    ("ei_per_ea", "K", str, "Let ea = eps and ei = K * eps.  [default: 1]"),
    ("quantity", "NAME", str,
     "One of the model's quantities, such as cooperation, or the lower or upper end of the stable "
     "range.  [default: the first unknown]"),
    ("terms", "T", int, "Non-zero terms to give.  [default: 3]"),
    ("count_only", None, bool, "Count the equilibria, and leave out stability."),
    # Finite populations.
    ("size", "Z", int, "The number of players."),
    ("selection", "BETA", str, "The strength of selection, or `weak` for the slopes at 0."),
    ("process", None, PROCESSES, "Pairwise comparison, or birth and death.  [default: fermi]"),
    ("mutation", "MU", str, "The chance of a mutation at each step.  [default: rare]"),
    ("branch", None, BRANCHES, "Picks by cooperation, where reputations have several states."),
    # Theorems.
    ("statement", "STATEMENT", str, "The statement whose region is drawn."),
    ("box", "RANGE", list, "A parameter's range, as in '0 < ea <= 1/2' or 'r > 2'.", "--for"),
    ("condition", "STATEMENT", list, "Only where this holds.", "--if"),
    ("let", "SYMBOL=FORMULA", dict, "Your own symbol for a name or a formula."),
    ("versus", "MODEL", str,
     "A second model or norm, with the same options. Its quantities are other_NAME."),
    ("effort", "N", int, "Multiplies the budget of work.  [default: 1]"),
    ("solve_for", "NAME", str, "Put this parameter alone on the left, where it can be."),
    ("certificate", "FILE", str, "Write a certificate for `exact recheck`."),
    ("smtlib", "FILE", str, "Write the statement for any SMT solver."),
    ("coq", "FILE", str, "Write a proof for Coq to check."),
    # Censuses.
    ("mixed", None, bool, "Add every stable mixture of two rules."),
    ("third_order", None, bool, "Take all 4,096 binary third-order norms instead."),
    ("punishment", "ALPHA,BETA", str,
     "Take the norms with a third action, which costs the donor and the recipient this much."),
    ("recipient_updates", None, bool, "Take the norms that assess the recipient too."),
    ("min_ratio", "R", str, "With either: stable at some b/c above this.  [default: 1]"),
    ("max_ratio", "R", str, "With either: stable at some b/c below this."),
    ("min_cooperation", "P", str, "Only populations with cooperation above this."),
    ("census", None, bool, "Certify every stable population of one rule."),
    ("checker", "FILE", str, "Write the checker, as one file that Python runs."),
    # Claims.
    ("paper", "NAME", str, "One of `exact verify --list`, or all.  [default: tanabe2013]"),
    ("source", "FILE", str, "Take the claims in your manuscript (.tex) or Python file.", "--from"),
    ("as_list", None, bool, "Show the papers, and decide nothing.", "--list"),
    ("findings", None, bool, "Show the evidence for each finding."),
    ("in_full", None, bool, "Show every claim, with its reason.", "--all"),
    ("strict", None, bool, "Exit with 1 if any claim is refuted."),
    # Tables of results, and test cases.
    ("rtol", "R", str, "Allow this relative error, whatever digits are printed."),
    ("ignore", "COLUMN", list, "Pass over a column."),
    ("empty_is_never", None, bool, "Read an empty lower or upper as an empty stable range."),
    ("sheet", "NAME", str, "The sheet to check, if a workbook has several."),
    ("count", "N", int, "Test cases."),
    ("seed", "N", int, "Chooses the cases."),
    ("gradual", None, bool, "Leave out the saltatory dynamics."),
    # Figures.
    ("vary_min", "X", str, "Where its axis starts.  [default: its range]"),
    ("vary_max", "X", str, "Where its axis ends.  [default: its range]"),
    ("eps_min", "P", str, "Where the error axis starts.  [default: 1/1000]"),
    ("eps_max", "P", str, "Where the error axis ends.  [default: 1/5]"),
    ("ratio_max", "R", str, "Where the b/c axis ends.  [default: to fit]"),
    ("samples", "N", int, "Points along each curve."),
    ("no_figures", None, bool, "Leave out the figures, which take a while."),
    # Output.
    ("as_json", None, bool, "Print JSON instead of a table.", "--json"),
    ("as_csv", None, bool, "Print CSV, with a row for each result.", "--csv"),
    ("digits", "N", int, "Significant digits, all correct.  [default: 11, and 20 in JSON]"),
    ("output", "FILE", str, "Where to write.  [default: standard output]", "-o --output"),
    ("title", "TEXT", str, "Printed as it is typed."),
    ("fragment", None, bool, "Write a section for \\input, not a document."),
    ("symbols", "OLD=NEW", dict,
     "Your manuscript's symbol for a name or a symbol, as in 'ei=\\mu'.", "--symbol"),
    ("label", "NAME", str, "Label a fragment NAME, and its equations NAME:1, NAME:2, ..."),
    ("pdf", None, bool, "Also compile the LaTeX, to a PDF beside the file."),
    # Where the work runs.
    ("progress", None, object, "Is called with the number of tasks done and their total."),
    ("jobs", "N", int, "Cores to use.  [default: all]"),
    ("scheduler", "ADDRESS", str, "Run on the Dask cluster at this address."),
]
# fmt: on
OPTIONS = {row[0]: Option(*row) for row in _ROWS}

# The options that go together.
ERRORS = ("eps", "ei", "ea")
DYNAMICS = ("alpha", "beta_down", "beta_up", "levels")
OBSERVERS = ("empathy", "disagreement", "institution")
MODEL = ("norm", "model", "set", *ERRORS, "ep", "er", *OBSERVERS, "observation", *DYNAMICS)
POPULATION = ("rule", "rules", "fixed_shares", "ratio", "mutants", *MODEL)
PATH = ("vary", "ei_per_ea")
FINITE = ("size", "selection", "process", "mutation", "branch")
FORMATS = ("as_json", "digits", "as_csv")
LATEX = ("output", "fragment", "symbols", "label", "pdf")


def check_solitary(observation: object) -> None:
    """Refuse any observation but the default."""
    if observation == "shared":
        raise InputError("shared observation applies only to solve, for one population in numbers")
    if observation not in (None, "solitary"):
        raise InputError(f"observation {quoted(observation)} must be solitary or shared")


def spell_out(public: object) -> None:
    """Show the keywords behind `**options: Unpack[...]` to `help` and to `inspect.signature`.

    This is done for a function, or for each method of a class.
    """
    for function in _functions(public):
        has_options = function.__code__.co_flags & inspect.CO_VARKEYWORDS
        if has_options and "__signature__" not in vars(function):
            _spell_out(function)


def _functions(public: object) -> Iterator[FunctionType]:
    for member in vars(public).values() if isinstance(public, type) else [public]:
        if isinstance(function := getattr(member, "__func__", member), FunctionType):
            yield function


def _spell_out(function: Any) -> None:
    signature = inspect.signature(function)
    *named, options = signature.parameters.values()
    annotation = options.annotation
    if isinstance(annotation, str):  # Only this one: others may name what is not yet imported.
        annotation = eval(annotation, function.__globals__)
    if typing.get_origin(annotation) is not typing.Unpack:
        return
    (keys,) = typing.get_args(annotation)
    added = [name for name in keys.__annotations__ if name not in {each.name for each in named}]
    keywords = [inspect.Parameter(n, inspect.Parameter.KEYWORD_ONLY, default=None) for n in added]
    function.__signature__ = signature.replace(parameters=[*named, *keywords])
    lines = [f"    {name}: {OPTIONS[name].help}" for name in added]
    if lines and function.__doc__:
        function.__doc__ = "\n".join(
            [inspect.cleandoc(function.__doc__), "", "Keyword Args:", *lines]
        )
