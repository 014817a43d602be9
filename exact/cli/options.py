"""The options that several commands share. Values pass to the API as typed; it checks them."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

import click

from exact.algebra.numbers.decimals import check_digits
from exact.errors import quoted, warn
from exact.parallel import all_cores

_Command = TypeVar("_Command", bound=Callable[..., Any])


def stack(*decorators: Callable[[Any], Any]) -> Callable[[_Command], _Command]:
    """Several options as one decorator, in this order in the help."""

    def apply(command: _Command) -> _Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def _checked_digits(_context: click.Context, _: click.Parameter, digits: int | None) -> int | None:
    return None if digits is None else check_digits(digits)


def named_values(_context: click.Context, option: click.Parameter, typed: tuple[str, ...]) -> Any:
    values: dict[str, str] = {}
    flag = option.opts[0]
    for assignment in typed:
        name, sign, value = (part.strip() for part in assignment.partition("="))
        if not name or not sign:
            raise click.UsageError(f"{flag} {quoted(assignment)} must be NAME=VALUE, as in e=1/50")
        if name in values:
            raise click.UsageError(f"{flag} gives {name} twice")
        values[name] = value
    return values or None


rule = click.option(
    "--rule",
    metavar="RULE",
    help="A letter per reputation (CCD), or AllC, AllD, Disc, gDisc, rDisc.",
)
rules = click.option("--rules", metavar="A,B,...", help="The strategies that are present.")
ratio = click.option("--ratio", metavar="B/C", help="The ratio of benefit to cost.")
fixed_shares = click.option(
    "--fixed-shares", is_flag=True, help="Reputations alone, at shares that are parameters."
)
norm = click.option(
    "--norm",
    metavar="NORM",
    help="A pair of signs per reputation (+-,+-,++), or a name (scoring-standing).",
)
perception = click.option(
    "--ep", metavar="P", help="Third-order models: the chance that D is seen as C.  [default: 0]"
)
recipient_error = click.option(
    "--er", metavar="P", help="Third-order models: the recipient's assessment error.  [default: 0]"
)
model_source = click.option(
    "--model",
    metavar="MODEL",
    help="In place of a rule and a norm: a TOML file, L1 to L8, or a name (stern-judging).",
)
assignments = partial(click.option, "--set", "set", multiple=True, callback=named_values)
set_values = assignments(
    metavar="NAME=VALUE", help="A value for any parameter of the model. May be repeated."
)
institution = click.option(
    "--institution", metavar="M/Q", help="A player is good if M of Q judges say so."
)
observers = stack(
    click.option(
        "--empathy", metavar="E", help="Private views; E is the chance of taking the donor's."
    ),
    click.option(
        "--disagreement", metavar="L", help="From 0 for public reputations to 1 for private views."
    ),
    institution,
)
model = stack(model_source, set_values, perception, recipient_error, observers)
vary = click.option("--vary", metavar="NAME", help="The parameter that varies.  [default: eps]")
mutants = click.option(
    "--mutants",
    type=click.Choice(["paper", "all"], case_sensitive=False),
    help="`all` adds the rules that look at the donor's own reputation.  [default: paper]",
)
errors = stack(
    click.option("--eps", metavar="P", help="Both error rates.  [default: 1/50]"),
    click.option("--ei", metavar="P", help="The implementation error: an intended C becomes D."),
    click.option("--ea", metavar="P", help="The assessment error."),
)
dynamics = stack(
    click.option("--alpha", metavar="P", help="Gradual dynamics: the chance of not moving."),
    click.option("--beta-down", metavar="P", help="Saltatory dynamics: the chance of G to B."),
    click.option("--beta-up", metavar="P", help="Saltatory dynamics: the chance of B to G."),
    click.option(
        "--levels", type=int, metavar="K", help="Reputations on the ladder.  [default: 3]"
    ),
)
parameters = stack(errors, dynamics)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON instead of a table.")
digits = click.option(
    "--digits",
    type=int,
    metavar="N",
    callback=_checked_digits,
    help="Significant digits, all correct.  [default: 11, and 20 in JSON]",
)
output = stack(as_json, digits)
paper = click.option(
    "--paper", metavar="NAME", help="One of `exact verify --list`, or all.  [default: tanabe2013]"
)
jobs = click.option(
    "--jobs", type=int, metavar="N", default=all_cores, help="Cores to use.  [default: all]"
)


def given(options: Mapping[str, Any]) -> dict[str, Any]:
    """Only the options that the user typed."""
    return {
        name: value for name, value in options.items() if value is not None and value is not False
    }


def warn_of_repeats(command: click.Command, arguments: Sequence[str]) -> None:
    """Warn of each option that takes one value and is given several, since click keeps the last."""
    context = click.Context(command, resilient_parsing=True, **command.context_settings)
    values, _, typed = command.make_parser(context).parse_args(list(arguments))
    for option, count in Counter(typed).items():
        is_single = isinstance(option, click.Option) and not (option.multiple or option.is_flag)
        if is_single and count > 1:
            last = quoted(values[str(option.name)])
            warn(f"{option.opts[-1]} is given {count} times, and only the last, {last}, counts")


def require_population(rule: str | None, norm: str | None, model: str | None) -> None:
    typed = given(click.get_current_context().params)
    named = {*typed, *typed.get("set", ()), typed.get("vary")}
    if model is None and named & {
        "empathy",
        "disagreement",
        "institution",
        "rules",
        "fixed_shares",
    }:
        require(norm=norm)  # The rule is then Disc, unless one is given.
    elif model is None:
        require(rule=rule, norm=norm)
    else:
        refuse("to --model", norm=norm)


def require(**options: Any) -> None:
    for name, value in options.items():
        if value is None:
            raise click.UsageError(f"{_flag(name)} is missing")


def refuse(context: str, **options: Any) -> None:
    """Options that mean nothing in this context are refused, never ignored."""
    for name in given(options):
        raise click.UsageError(f"{_flag(name)} does not apply {context}")


def _flag(name: str) -> str:
    return "--" + name.removeprefix("as_").replace("_", "-")
