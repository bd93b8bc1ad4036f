"""The `polewise` command."""

import io
import os
import sys
from typing import Annotated

import typer

from ..data_contracts.errors import PolewiseError
from ..sql import stopping
from . import history, inputs, life, planning, query, refresh, report, serve, structure, warehouse
from .common import messages
from .unforeseen import describe

_INTERRUPTED = 130  # as Typer exits on Ctrl+C

app = typer.Typer(
    help="Pole inspections in; life curves, ranked replacements and a capital budget out.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
_MODULES = (serve, refresh, inputs, query, history, report, planning, life, structure, warehouse)
for module in _MODULES:
    app.add_typer(module.commands)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"polewise {version('polewise')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Hold the options that belong to no command."""


def main() -> None:
    """Run a command. Whatever goes wrong is a message, not a traceback."""
    # The matrices are small: more threads only spin, and take cores from DuckDB and Polars.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8")  # Windows pipes default to a code page with no β
    with stopping.listening():
        try:
            app(prog_name="polewise")
        except SystemExit:
            raise
        except PolewiseError as error:
            messages.print(f"Error: {error}")
            sys.exit(1)
        except BaseException as error:  # a panic in Polars is no Exception
            if stopping.is_asked():
                sys.exit(_INTERRUPTED)
            messages.print(f"Error: {describe(error)}")
            sys.exit(1)
