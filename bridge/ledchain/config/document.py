"""A YAML file as a tree of text with line numbers.

YAML's own typing is never used: it would make `off` false and `0123` 83. Each key says how its text is read.
"""

import codecs
import re
from collections.abc import Iterable
from typing import NamedTuple

import yaml

from ledchain.errors import LedchainError, printable

MAX_FILE_BYTES = 1 << 20

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ODD_SPACES = {
    r" *\t": "is indented with a tab",
    r" *\xa0": "is indented with a no-break space",
    r"[ -]*\w+\xa0?:?\xa0": "has a no-break space after its key",
}


class Fault(NamedTuple):
    line: int  # from 1; 0 for the file as a whole
    key: str
    message: str


class ConfigError(LedchainError):
    exit_status = 2

    def __init__(self, file: str, faults: Iterable[Fault]) -> None:
        self.faults = sorted(set(faults))
        lines = (
            ": ".join(filter(None, (f"{file}:{line}" if line else file, key, message)))
            for line, key, message in self.faults
        )
        super().__init__("\n".join(map(printable, lines)))


def decode(raw: bytes) -> str:
    """Text as editors save it. A legacy code page cannot be told from another, so it raises UnicodeDecodeError."""
    encoding = next((name for bom, name in _BOMS if raw.startswith(bom)), "utf-8")
    if encoding == "utf-8" and b"\0" in raw[:2]:
        encoding = "utf-16-be" if raw[0] == 0 else "utf-16-le"
    return re.sub(r"\r+\n?", "\n", raw.decode(encoding).lstrip("\ufeff"))


def compose(raw: bytes, file: str) -> yaml.Node | None:
    def refuse(line: int, message: str) -> ConfigError:
        return ConfigError(file, [Fault(line, "", message)])

    if len(raw) > MAX_FILE_BYTES:
        raise refuse(0, "is over 1 MiB: is this the right file?")
    try:
        text = decode(raw)
    except UnicodeDecodeError as error:
        raise refuse(raw.count(b"\n", 0, error.start) + 1, "is not UTF-8: save the file as UTF-8") from None
    lines = [line.rstrip(" \t\u00a0") for line in text.split("\n")]
    if faults := _spacing_faults(lines):
        raise ConfigError(file, faults)
    text = "\n".join(lines)
    try:
        node: yaml.Node | None = yaml.compose(text, yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        raise refuse(*_syntax_fault(error)) from None
    except yaml.reader.ReaderError as error:
        raise refuse(text.count("\n", 0, error.position) + 1, "has a control character: remove it") from None
    except (ValueError, OverflowError):
        raise refuse(0, "has a \\U escape that names no character: use single quotes") from None
    except RecursionError:
        raise refuse(0, "is nested too deeply") from None
    return node


def _spacing_faults(lines: list[str]) -> list[Fault]:
    return [
        Fault(number, "", f"{fault}: use plain spaces")
        for number, line in enumerate(lines, 1)
        for pattern, fault in _ODD_SPACES.items()
        if re.match(pattern, line)
    ]


def _syntax_fault(error: yaml.MarkedYAMLError) -> tuple[int, str]:
    # What YAML finds only at a later token, such as an open quote, began at the context's mark.
    began = error.context_mark if "scanning" in (error.context or "") else None
    mark = began or error.problem_mark
    line, problem = mark.line + 1 if mark else 0, error.problem or ""
    if "'\\t'" in problem:
        return line, "has a tab: use spaces"
    # PyYAML quotes what it found, which may be part of a password.
    problem = "a key or a list entry is out of line" if "<block end>" in problem else problem
    problem = re.sub(r",? but (found|got) .*| '[^:]*'| \".*\"", "", problem)
    return (
        line,
        f"is not valid YAML ({problem}): check the indentation, and quote text that has symbols in it",
    )
