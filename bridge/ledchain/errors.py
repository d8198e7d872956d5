"""The errors that are somebody's to fix, and the wording that they share."""

import difflib
from collections.abc import Iterable

_JOINERS = "\u200c\u200d"  # invisible, but part of emoji and of some scripts


class LedchainError(Exception):
    """A fault outside the program. Its message is for the user and names the cause."""

    exit_status = 1


class CommandError(LedchainError):
    """A message was refused, and changed nothing."""


class ConflictError(LedchainError):
    """Another bridge has our bus or our id."""

    exit_status = 3


def quoted(value: object) -> str:
    """A user's value for a message: short, and with control characters escaped."""
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    if value is None:
        return "null"
    text = repr(value[:60] if isinstance(value, str) else value)
    return text if len(text) <= 50 else text[:47] + "..."


def printable(text: str) -> str:
    """Text that cannot steer a terminal or forge a log line."""
    return "".join(char if char.isprintable() or char in _JOINERS else repr(char)[1:-1] for char in text)


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The fix for a word that is not among the choices."""
    known = list(choices)
    if close := difflib.get_close_matches(word[:60].lower(), known, n=1):
        return f"did you mean {close[0]!r}?"
    return "use one of " + ", ".join(known[:20]) + (", ..." if len(known) > 20 else "")
