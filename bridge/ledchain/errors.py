"""The errors that are somebody's to fix, and the wording that they share."""

import difflib
import re
from collections.abc import Iterable

# Listed, since `str.isprintable` also rejects most spaces, and every emoji that is newer than this Python.
_NOT_IN_A_LINE = r"\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff"  # controls, line breaks and halves of characters
_REORDERING = r"\u202a-\u202e\u2066-\u2069"  # these can turn round the rest of a line
_UNSEEN = r"\xad\u200b\u2060\ufeff"  # pasted along with a word, they are why it is not found

_BREAKS_A_LINE = re.compile(f"[{_NOT_IN_A_LINE}]")
_UNSAFE = re.compile(f"[{_NOT_IN_A_LINE}{_REORDERING}]")
_UNSAFE_OR_UNSEEN = re.compile(f"[{_NOT_IN_A_LINE}{_REORDERING}{_UNSEEN}]")


class LedchainError(Exception):
    """A fault outside the program. Its message is for the user and names the cause."""

    exit_status = 1


class CommandError(LedchainError):
    """A message was refused, and changed nothing."""


class KeysError(CommandError):
    """A chain was refused. Each fault has the path of its key, so that a form can show it at its field."""

    def __init__(self, faults: Iterable[tuple[str, str]]) -> None:
        self.faults = list(faults)
        super().__init__("; ".join(printable(f"{key}: {text}" if key else text) for key, text in self.faults))


class ConflictError(LedchainError):
    """Another bridge has our bus or our id."""

    exit_status = 3


def quoted(value: object) -> str:
    """A user's value for a message: short, and with control characters escaped."""
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    if value is None:
        return "null"
    text = _in_quotes(value[:60]) if isinstance(value, str) else repr(value)
    return text if len(text) <= 50 else text[:47] + "..."


def printable(text: str) -> str:
    """Text that cannot steer a terminal or forge a log line."""
    return _UNSAFE.sub(_escaped, text)


def is_one_line(text: str) -> bool:
    """Whether it has no control character and no line break. It may still need `printable` to be shown."""
    return not _BREAKS_A_LINE.search(text)


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The fix for a word that is not among the choices."""
    known = list(choices)
    if close := difflib.get_close_matches(word[:60].lower(), known, n=1):
        return f"did you mean {_in_quotes(close[0])}?"
    return "use one of " + printable(", ".join(known[:20])) + (", ..." if len(known) > 20 else "")


def _in_quotes(text: str) -> str:
    """As `repr` gives it, but with spaces and emoji as they were typed."""
    quote = '"' if "'" in text and '"' not in text else "'"
    inner = text.replace("\\", "\\\\").replace(quote, "\\" + quote)
    return quote + _UNSAFE_OR_UNSEEN.sub(_escaped, inner) + quote


def _escaped(found: re.Match[str]) -> str:
    return repr(found[0])[1:-1]
