"""The `pvaim` command: one subcommand for each study in the catalog."""

import atexit
import gc
import json
import os
import pkgutil
import re
import sys
from collections.abc import Callable
from inspect import Signature
from typing import Annotated, Any, NoReturn

import typer
from typer.core import TyperArgument, TyperCommand, TyperGroup

from pvaim import __version__
from pvaim.catalog import STUDIES, run
from pvaim.cli.flags import parameters
from pvaim.cli.serve import serve
from pvaim.core import progress
from pvaim.core.errors import InputError, PvaimError, quoted

_OBJECTS_BETWEEN_COLLECTIONS = 100_000


class _WithoutTypes:
    """Typer's help would show <bool> beside a switch, and Python's type beside an argument."""

    def get_params(self, context: Any) -> list[Any]:
        listed = super().get_params(context)  # type: ignore[misc]
        for parameter in listed:
            if getattr(parameter, "is_flag", False):
                parameter.metavar = " "
            elif isinstance(parameter, TyperArgument):
                parameter.display_type_rich = lambda ctx: None  # type: ignore[method-assign]
        return listed


class _Group(_WithoutTypes, TyperGroup):
    pass


class _Command(_WithoutTypes, TyperCommand):
    pass


app = typer.Typer(
    cls=_Group,
    help="Which way should solar panels face, for what their owner really wants?",
    epilog="Start with: pvaim optimize --weather example",
    rich_markup_mode="markdown",
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"pvaim {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def _command(name: str) -> Callable[..., None]:
    def command(as_json: bool, **flags: Any) -> None:
        from pvaim.cli.progress import TerminalProgress

        with TerminalProgress() as listener, progress.listening(listener):
            result = run(name, {key: value for key, value in flags.items() if value is not False})
            view = [] if as_json else list(pkgutil.resolve_name(STUDIES[name].view)(result))
        if as_json:
            print(json.dumps(result.to_dict(), indent=2, allow_nan=False))
        else:
            from pvaim.present.terminal.screen import show

            show(iter(view), result)
        sys.stdout.flush()
        raise typer.Exit(getattr(result, "exit_status", 0))

    command.__signature__ = Signature(parameters(STUDIES[name].request))  # type: ignore[attr-defined]
    command.__annotations__ = {}
    return command


for _name, _study in STUDIES.items():
    _example = f"Example: `pvaim {_name} {_study.example}`"
    app.command(_name, cls=_Command, help=_study.summary, epilog=_example)(_command(_name))
app.command("serve", cls=_Command, epilog="Example: `pvaim serve --port 8080`")(serve)


def main(arguments: list[str] | None = None) -> NoReturn:
    """Run a command. Whatever goes wrong is one message on stderr and an exit status."""
    if arguments is None:
        arguments = sys.argv[1:]
        _tune_process()
    try:
        status = app(arguments or ["--help"], prog_name="pvaim", standalone_mode=False)
    except PvaimError as error:
        _fail(str(error), error.exit_status)
    except typer.Abort:
        _fail("Stopped.", 130)
    except typer.TyperException as error:
        command = arguments[0] + " " if arguments[0] in (*STUDIES, "serve") else ""
        _fail(f"{_misuse(error, arguments)} See pvaim {command}--help.", InputError.exit_status)
    except MemoryError:
        _fail(
            "There is not enough memory for this input. Use a shorter record.",
            InputError.exit_status,
        )
    except Exception as error:
        if os.environ.get("PVAIM_DEBUG"):
            raise
        _fail(f"This is a fault in pvaim ({error!r}). Please report it, run with PVAIM_DEBUG=1.", 1)
    sys.exit(status or 0)


def _misuse(error: typer.TyperException, arguments: list[str]) -> str:
    """The parser's complaint as a sentence, with a remedy for the two commonest."""
    said: str = getattr(error, "format_message", error.__str__)().rstrip(".")
    if stray := re.fullmatch(r"Got unexpected extra argument\S* \((.*)\)", said):
        return f"{quoted(stray[1])} follows no flag. Give each file or value a flag of its own."
    if said == f"No such option: {arguments[0]}":
        return f"{said}. Name a command first, such as optimize."
    return said if said.endswith("?") else f"{said}."


def _tune_process() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # on our thin matrices its threads only spin
    # Searching the imported libraries for cycles, on the way and at exit, took a quarter of a run.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def _fail(message: str, status: int) -> NoReturn:
    print(f"Error: {message}", file=sys.stderr)
    sys.exit(status)
