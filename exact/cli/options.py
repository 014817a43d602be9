"""Makes commands from the table of options. Values pass to the API as typed; it checks them."""

import inspect
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import Any

import click

from exact.algebra.numbers.decimals import check_digits
from exact.errors import quoted, warn
from exact.options import FORMATS, OBSERVERS, OPTIONS, check_solitary
from exact.parallel import all_cores


def takes(
    *names: str, **changes: str | Mapping[str, Any]
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Return a decorator that gives a command these options of `OPTIONS`, in this order.

    A keyword gives an option other help in this command, or other settings for `click.option`,
    and adds it if it is not named. `show` reads the `FORMATS` itself, so a command with `--json`
    receives only those of them that it has as parameters. One that lacks the parameter
    `observation` takes only its default.
    """

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def command(**arguments: Any) -> Any:
            if arguments.get("as_csv"):
                refuse("together with --csv", as_json=arguments["as_json"])
            if "as_json" in arguments:
                for name in {*FORMATS} - {*inspect.signature(function).parameters}:
                    arguments.pop(name, None)
            if "observation" not in inspect.signature(function).parameters:
                check_solitary(arguments.pop("observation", None))
            return function(**arguments)

        for name in reversed(dict.fromkeys([*names, *changes])):
            change = changes.get(name, {})
            settings = _settings(name) | (
                {"help": change} if isinstance(change, str) else {**change}
            )
            click.option(*_flags(name), name, **settings)(command)
        return command

    return decorate


def _flags(name: str) -> list[str]:
    flags = OPTIONS[name].flags.split() if name in OPTIONS else []
    return flags or ["--" + name.replace("_", "-")]


def _settings(name: str) -> dict[str, Any]:
    """Return the keywords of `click.option` for a row of the table."""
    option = OPTIONS[name]
    settings: dict[str, Any] = {"metavar": option.metavar, "help": option.help}
    if option.type is bool:
        settings["is_flag"] = True
    elif isinstance(option.type, tuple):
        settings["type"] = click.Choice(option.type, case_sensitive=False)
    elif option.type in (list, dict):
        callback = _named_values if option.type is dict else None
        settings.update(multiple=True, callback=callback, help=f"{option.help} May be repeated.")
    else:
        settings["type"] = option.type
    if name == "digits":
        settings["callback"] = _checked_digits
    elif name == "jobs":
        settings["default"] = all_cores
    return settings


def _checked_digits(_context: click.Context, _: click.Parameter, digits: int | None) -> int | None:
    return None if digits is None else check_digits(digits)


def _named_values(_context: click.Context, option: click.Parameter, texts: tuple[str, ...]) -> Any:
    values: dict[str, str] = {}
    flag = option.opts[0]
    for assignment in texts:
        name, sign, value = (part.strip() for part in assignment.partition("="))
        if not name or not sign:
            raise click.UsageError(f"{flag} {quoted(assignment)} must be NAME=VALUE, as in e=1/50")
        if name in values:
            raise click.UsageError(f"{flag} gives {name} twice")
        values[name] = value
    return values or None


def typed(name: str) -> Any:
    """Return an option's value in the running command, or None if it does not take that."""
    return click.get_current_context().params.get(name)


def given(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return only the options that the user typed."""
    return {
        name: value for name, value in options.items() if value is not None and value is not False
    }


def warn_of_repeats(command: click.Command, arguments: Sequence[str]) -> None:
    """Warn of each option that takes one value and is given several, since click keeps the last."""
    parent = click.get_current_context()  # It has the help flags, which click works out only once.
    context = click.Context(command, parent, resilient_parsing=True, **command.context_settings)
    values, _, order = command.make_parser(context).parse_args(list(arguments))
    for option, count in Counter(order).items():
        is_single = isinstance(option, click.Option) and not (option.multiple or option.is_flag)
        if is_single and count > 1:
            last = quoted(values[str(option.name)])
            warn(f"{option.opts[-1]} is given {count} times, and only the last, {last}, counts")


def require_population(rule: str | None, norm: str | None, model: str | None) -> None:
    values = given(click.get_current_context().params)
    named = {*values, *values.get("set", ()), values.get("vary")}
    if model is None and named & {*OBSERVERS, "observation", "rules", "fixed_shares"}:
        require(norm=norm)  # The rule is then Disc, unless one is given.
    elif model is None:
        require(rule=rule, norm=norm)
    else:
        refuse("to --model", norm=norm)


def require(**options: Any) -> None:
    for name, value in options.items():
        if value is None:
            raise click.UsageError(f"{_flags(name)[-1]} is missing")


def refuse(context: str, **options: Any) -> None:
    """Refuse options that mean nothing in this context, which must not be ignored."""
    for name in given(options):
        raise click.UsageError(f"{_flags(name)[-1]} does not apply {context}")
