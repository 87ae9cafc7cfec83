"""Runs the command line in this process."""

import io
import shlex
from contextlib import redirect_stderr, redirect_stdout
from types import SimpleNamespace

from pvaim.cli.main import main


def pvaim_command(line):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            main(shlex.split(line))
        except SystemExit as stop:
            status = stop.code
    return SimpleNamespace(status=status, out=out.getvalue(), err=err.getvalue())
