"""Prints a view, followed by its warnings and assumptions."""

import sys

from rich.console import Console

from pvaim.present.terminal.dome_map import PLAIN_MARKS
from pvaim.present.terminal.parts import View, notes
from pvaim.studies.result import Result

_WIDEST = 100


def show(view: View, result: Result) -> None:
    console = Console(highlight=False)
    console.width = min(console.width, _WIDEST) if console.is_terminal else _WIDEST
    with console.capture() as captured:
        for index, part in enumerate([*view, *notes(result)]):
            if index:
                console.line()
            console.print(part)
    text = "\n".join(line.rstrip() for line in captured.get().splitlines()) + "\n"
    if not console.encoding.startswith("utf"):
        text = text.translate(PLAIN_MARKS).replace("°", "" if console.encoding == "ascii" else "°")
        text = text.encode(console.encoding, "replace").decode(console.encoding)
    sys.stdout.write(text)
