"""`init`'s last question. Scripts that type only the other answers must get through it, so it can go unanswered."""

import select
import sys

import click

KEY = "    # dimming: spread       # true dim colours, for LEDs behind a diffuser or facing a wall\n"
PATIENCE_S = 20

_QUESTION = "Are the LEDs seen bare, with no diffuser and not facing a wall? [Y/n]: "
_ANSWERS = {"": True, "y": True, "yes": True, "n": False, "no": False}


def ask() -> bool:
    """Bare, unless told otherwise."""
    while True:
        click.echo(_QUESTION, nl=False)
        if not (line := _line()):
            click.echo("\nNo answer, so they count as bare. If not, uncomment `dimming: spread` in the config.")
            return True
        if (bare := _ANSWERS.get(line.strip().lower())) is not None:
            return bare
        click.echo("Error: answer y or n")


def with_spread(config_text: str) -> str:
    return config_text.replace(f"\n{KEY}", "\n" + KEY.replace("# ", "", 1))


def _line() -> str:
    """Empty at the end of the input, or of the patience."""
    if sys.stdin.isatty() and not select.select([sys.stdin], [], [], PATIENCE_S)[0]:
        return ""
    return sys.stdin.readline()
