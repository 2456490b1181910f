"""The command line. Each command imports what it needs when it runs, so that start-up is quick."""

import os
import sys
from typing import Annotated

import typer

from psverify._version import __version__
from psverify.cli.common import Exit, complain
from psverify_proofs.errors import InputError, InternalError

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"psverify {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Prove, test and refute claims about the probabilistic serial (PS) rule.

    \b
    Examples:
      psverify check
      psverify check dl-strategyproof --agents 2 --houses 2-4
      psverify assign examples/paper.json

    Exit status: 0 all as expected, 1 the answer is no, 2 bad input, 3 undecided,
    4 a fault in psverify.
    """


def main(arguments: list[str] | None = None) -> None:
    try:
        app(arguments, prog_name="psverify")
    except InputError as error:
        complain(f"error: {error}")
        sys.exit(Exit.BAD_INPUT)
    except InternalError as error:
        complain(f"internal error, no verdict: {error}")
        sys.exit(Exit.INTERNAL)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
