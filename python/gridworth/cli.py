"""The `gridworth` command. Commands import what they need when they run, so that it starts at once."""

import os
import sys
from typing import Annotated

import typer

from gridworth import __version__
from gridworth.discovery import exported
from gridworth.errors import InputError

app = typer.Typer(
    no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)
for command in exported("gridworth.commands", "COMMAND"):
    app.command()(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"gridworth {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """What is a wind, solar or battery plant worth, to its owner and to the grid?"""


def main() -> None:
    """Exit status: 0 success, 1 bad input or a failed check, 2 wrong usage."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        app()
    except InputError as error:
        count = len(error.problems)
        print(f"Error: {error}" if count == 1 else f"{count} problems:\n{error}", file=sys.stderr)
        sys.exit(1)
    except OSError as error:
        place = f"{os.fsdecode(error.filename)}: " if error.filename else ""
        print(f"Error: {place}{error.strerror or error}.", file=sys.stderr)
        sys.exit(1)
