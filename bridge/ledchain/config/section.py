"""Reading a YAML mapping key by key, and collecting every fault with its line."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import yaml

from ledchain.config.document import Fault
from ledchain.errors import quoted, suggestion

T = TypeVar("T")
D = TypeVar("D")

_MAX_MERGES = 20
_LOOKUP_TAGS = ("!secret", "!env_var", "!include")


class SecretValueError(ValueError):
    """The value may hold a password, so its fault does not quote it."""


def on_line(number: int) -> str:
    return f"on line {number}"


class Section:
    """A mapping with known keys. A faulty value is noted and reads as its default, so that checking goes on.

    The faults of a `secret` section never quote the file: a slip can put a password under any of its keys.
    """

    def __init__(
        self,
        node: yaml.Node | None,
        path: str,
        keys: Sequence[str],
        faults: list[Fault],
        secret: bool = False,
        where: Callable[[int], str] = on_line,
    ) -> None:
        self._path, self._faults, self._secret, self._where = path, faults, secret, where
        self._line = node.start_mark.line + 1 if node else 1
        self._nodes: dict[str, yaml.Node] = {}
        self._lines: dict[str, int] = {}
        if isinstance(node, yaml.MappingNode):
            self._collect(node, keys)
        elif node is not None and not _is_empty(node):
            self.fault("", f"must hold keys with a space after each colon, such as `{keys[0]}: ...`")

    def __contains__(self, key: str) -> bool:
        return key in self._nodes

    def line(self, key: str) -> int:
        return self._lines.get(key, self._line)

    def where(self, key: str) -> str:
        """For another key's fault to point here."""
        return self._where(self.line(key))

    def fault(self, key: str, message: str, line: int = 0) -> None:
        self._faults.append(Fault(line or self.line(key), self._path_of(key), message))

    def is_mapping(self, key: str) -> bool:
        return isinstance(self._nodes.get(key), yaml.MappingNode)

    def get(self, key: str, read: Callable[[str], T], default: D, *, listed: bool = False) -> T | D:
        """The value, read from its text. With `listed`, a YAML list is the same as text with commas."""
        if (node := self._nodes.get(key)) is None:
            return default
        parts = node.value if listed and isinstance(node, yaml.SequenceNode) else [node]
        if not all(isinstance(part, yaml.ScalarNode) for part in parts):
            self.fault(key, "must be a single value: put it in quotes if it has brackets")
        elif not all(part.tag.startswith("tag:yaml.org") for part in parts):
            self.fault(key, _tag_advice(key, node.tag))
        elif _is_empty(node):
            self.fault(key, "has no value: give one (in quotes if it starts with a symbol) or remove the key")
        else:
            text = ", ".join(part.value for part in parts)
            try:
                return read(text)
            except ValueError as error:
                is_secret = self._secret or isinstance(error, SecretValueError)
                self.fault(key, str(error) if is_secret else f"{quoted(text)} {error}")
        return default

    def require(self, key: str, read: Callable[[str], T], example: str, *, listed: bool = False) -> T | None:
        if key not in self:
            self.fault(key, f"is missing: add a line such as `{key}: {example}`")
        return self.get(key, read, None, listed=listed)

    def section(self, key: str, keys: Sequence[str], *, secret: bool = False) -> "Section":
        return Section(
            self._nodes.get(key), self._path_of(key), keys, self._faults, secret or self._secret, self._where
        )

    def sections(self, key: str, keys: Sequence[str]) -> Iterator["Section"]:
        node = self._nodes.get(key)
        if isinstance(node, yaml.SequenceNode):
            for index, item in enumerate(node.value):
                yield Section(item, f"{self._path_of(key)}[{index}]", keys, self._faults, where=self._where)
        elif node is not None and not _is_empty(node):
            self.fault(key, "must be a list: start each entry with `- `")

    def _path_of(self, key: str) -> str:
        return ".".join(filter(None, (self._path, key)))

    def _collect(self, node: yaml.MappingNode, keys: Sequence[str]) -> None:
        mappings = [node]  # grows by those that `<<` merges in, whose keys give way
        for mapping in mappings:
            seen: dict[str, int] = {}
            for key_node, value in mapping.value:
                key = key_node.value if isinstance(key_node, yaml.ScalarNode) else "?"
                line = key_node.start_mark.line + 1
                if key == "<<":
                    merged = value.value if isinstance(value, yaml.SequenceNode) else [value]
                    room = len(mappings) + len(merged) <= _MAX_MERGES
                    if room and all(isinstance(other, yaml.MappingNode) for other in merged):
                        mappings += merged
                    else:
                        self.fault(key, "must name a few other mappings, such as `<<: *first`", line)
                elif key not in keys:
                    shown = "" if self._secret and _is_empty(value) else key.partition(":")[0][:40]
                    split = mapping.flow_style and _is_empty(value)
                    fix = "inside { }, a value with a comma needs quotes" if split else suggestion(key, keys)
                    self.fault(shown, f"unknown key: {fix}", line)
                elif key in seen:
                    self.fault(key, f"is already set on line {seen[key]}: remove one", line)
                else:
                    seen[key] = line
                    self._nodes.setdefault(key, value)
                    self._lines.setdefault(key, line)


def _tag_advice(key: str, tag: str) -> str:
    if tag not in _LOOKUP_TAGS:
        return "starts with !, and tags such as !secret do not work here: put it in quotes"
    # Quotes would make the tag itself the value.
    if key == "password":
        return "cannot be looked up as in Home Assistant: put the password in a file, and name that in `password_file`"
    return "cannot be looked up as in Home Assistant: write the value itself"


def _is_empty(node: yaml.Node) -> bool:
    return isinstance(node, yaml.ScalarNode) and not node.style and node.value in ("", "~", "null")
