"""The `exact` command. Each subcommand is the `command` of the module that has its name."""

import gc
import importlib
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn

import click

from exact.cli.spelling import readable
from exact.cli.supervisor import continue_supervised
from exact.errors import InputError, UndecidedError

COMMANDS = (
    *("verify", "solve", "mix", "replicator", "finite", "census", "limit"),
    *("regions", "prove", "when", "derive", "report", "plot", "macros"),
    *("certify", "recheck", "check", "vectors", "sweep"),
)
FAILED, BAD_INPUT, INTERRUPTED, BROKEN_PIPE = 1, 2, 130, 141
_OBJECTS_BETWEEN_COLLECTIONS = 20_000  # Exact arithmetic makes many objects, and few cycles.


class _Commands(click.Group):
    """The group of commands, which loads only the subcommand that is asked for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in COMMANDS:
            raise click.UsageError(f"no command {cmd_name!r}; there are {', '.join(COMMANDS)}")
        command: click.Command = importlib.import_module(f"exact.cli.{cmd_name}").command
        return command

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        from exact.cli.options import warn_of_repeats

        name, command, rest = super().resolve_command(ctx, args)
        assert command is not None
        warn_of_repeats(command, rest)
        return name, command, rest

    def make_context(self, *arguments: Any, **options: Any) -> click.Context:
        with _noticing_a_closed_pipe():  # This is where --help prints.
            return super().make_context(*arguments, **options)

    def invoke(self, ctx: click.Context) -> Any:
        with _noticing_a_closed_pipe(), _printing_warnings():
            return super().invoke(ctx)


@contextmanager
def _printing_warnings() -> Iterator[None]:
    """Print each warning once, to standard error, below the answer.

    A refusal stays one line, which ends with the first warning, since that may be its cause.
    """
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
        # Some libraries' deprecations are UserWarnings too, and are not about the user's input.
        warnings.simplefilter("ignore", DeprecationWarning)
        try:
            yield
        except (InputError, click.ClickException) as error:
            if not caught:
                raise
            reason = error if isinstance(error, InputError) else error.format_message()
            first = caught[0].message
            caught.clear()
            raise InputError(f"{reason} (warning: {first})") from None
        finally:
            for line in dict.fromkeys(" ".join(str(each.message).split()) for each in caught):
                click.echo(f"exact: warning: {line}", err=True)


@contextmanager
def _noticing_a_closed_pipe() -> Iterator[None]:
    """Exit with 141 on a closed pipe. Click's own 1 would mean that a check failed."""
    try:
        yield
    except BrokenPipeError:
        raise click.exceptions.Exit(BROKEN_PIPE) from None


@click.group(
    "exact",
    cls=_Commands,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="exact-reciprocity")
@click.pass_context
def _exact(context: click.Context) -> None:
    """Exact answers for models of indirect reciprocity. Start with `exact verify`."""
    if context.invoked_subcommand is None:
        click.echo(context.get_help())


def run(arguments: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit status."""
    try:
        status = _exact.main(
            arguments, prog_name="exact", standalone_mode=False, windows_expand_args=False
        )
    except click.ClickException as error:
        return _fail(error.format_message(), BAD_INPUT)
    except InputError as error:
        return _fail(str(error), BAD_INPUT)
    except UndecidedError as error:
        return _fail(f"undecided: {error}", FAILED)
    except _worker_died():
        return _fail("a worker process died, perhaps for lack of memory; try --jobs 1", FAILED)
    except (click.Abort, KeyboardInterrupt):
        return _fail("interrupted", INTERRUPTED)
    return status or 0


def main() -> NoReturn:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    sys.stdout, sys.stderr = readable(sys.stdout), readable(sys.stderr)
    try:
        continue_supervised()
        status = run()
        sys.stdout.flush()
    except KeyboardInterrupt:
        click.echo(err=True)  # End the line of the terminal's ^C, as click does.
        status = _fail("interrupted", INTERRUPTED)
    except OSError as error:
        # Python flushes again on exit, which must not fail a second time.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = BROKEN_PIPE if isinstance(error, BrokenPipeError) else _fail(str(error), BAD_INPUT)
    gc.freeze()  # A last search for garbage would be a tenth of a short command.
    sys.exit(status)


def _worker_died() -> type[Exception]:
    """Return the error of a dead worker. Its import is slow, and waits for a failure."""
    from concurrent.futures import BrokenExecutor

    return BrokenExecutor


def _fail(message: str, status: int) -> int:
    click.echo(f"exact: {' '.join(message.split())}", err=True)
    return status
