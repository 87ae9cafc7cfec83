"""Runs the command line in this process."""

import io
import re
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
    # Whether a run compiles depends on which tests ran before it.
    said = re.sub(r"(?m)^Compiling .*\n", "", err.getvalue())
    return SimpleNamespace(status=status, out=out.getvalue(), err=said)
