"""Text from a bridge or a user, made fit for the descriptions that Home Assistant shows as Markdown."""

import re
import string

_CODE_SPAN = re.compile(r"(?<!`)(`[^`]+`)(?!`)")
_COMMAND = re.compile(r"(sudo|printf|echo) ")
_ESCAPES = str.maketrans({mark: f"\\{mark}" for mark in string.punctuation})


def text(words: str) -> str:
    """On one line, with every mark as itself."""
    return _one_line(words).translate(_ESCAPES)


def prose(words: str) -> str:
    """As `text`, but what the bridge has put in backticks shows as code."""
    pieces = _CODE_SPAN.split(_one_line(words))
    return "".join(piece if index % 2 else piece.translate(_ESCAPES) for index, piece in enumerate(pieces))


def advice(words: str) -> str:
    """A paragraph of its own. A shell command gets a block, to be copied from."""
    if not _COMMAND.match(words):
        return prose(words)
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", words))])
    return f"{fence}\n{words}\n{fence}"


def _one_line(words: str) -> str:
    return " ".join(words.split())
