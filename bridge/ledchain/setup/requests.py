"""The messages of `setup/set`."""

from typing import Any, NamedTuple

from ledchain.errors import CommandError, quoted, suggestion
from ledchain.layout.spec import MAX_LIGHTS
from ledchain.messages import fields
from ledchain.storage.made_chains import Keys

USUAL_IDENTIFY_S, MAX_IDENTIFY_S = 600, 3600

_DEEPEST = 8
_MOST_KEYS = 4 * MAX_LIGHTS  # a segment has three
_KEYS_BESIDE = {"chain": ("dry_run",), "delete": (), "identify": ("seconds",)}


class Make(NamedTuple):
    keys: Keys
    dry_run: bool


class Delete(NamedTuple):
    chain_id: str


class Identify(NamedTuple):
    keys: Keys | None  # None ends it
    seconds: float


def request_in(message: object) -> Make | Delete | Identify:
    """Raises CommandError."""
    items = message.items() if isinstance(message, dict) else ()
    given = {key: value for key, value in items if value is not None and key != "reply_id"}
    if len(kinds := [kind for kind in _KEYS_BESIDE if kind in given]) != 1:
        raise CommandError('set-up takes an object with one of "chain", "delete" and "identify"')
    known = (kind := kinds[0], *_KEYS_BESIDE[kind])
    if unknown := [key for key in given if key not in known]:
        raise CommandError(f"{quoted(unknown[0])} is not taken beside {kind}: {suggestion(unknown[0], known)}")
    if kind == "chain":
        return Make(_keys(kind, given), fields.boolean("dry_run", given.get("dry_run", False)))
    if kind == "delete":
        return Delete(fields.name(kind, given[kind], fields.MAX_NAME_LENGTH).lower())
    seconds = fields.number("seconds", given.get("seconds", USUAL_IDENTIFY_S), 0.1, MAX_IDENTIFY_S)
    return Identify(None if given[kind] is False else _keys(kind, given), seconds)


def _keys(kind: str, given: dict[str, Any]) -> Keys:
    if not isinstance(keys := given[kind], dict):
        raise CommandError(f"{kind} must be an object with a chain's keys, not {quoted(keys)}")
    _require_modest(kind, keys)
    return keys


def _require_modest(kind: str, keys: Keys) -> None:
    """Before the config's reader has them: it looks for a fix for each wrong key, while all commands wait."""
    level: list[object] = [keys]
    names = 0
    for _ in range(_DEEPEST):
        objects = [value for value in level if isinstance(value, dict)]
        if (names := names + sum(map(len, objects))) > _MOST_KEYS:
            raise CommandError(f"{kind} has more than {_MOST_KEYS} keys in all: list fewer segments")
        lists = (value for value in level if isinstance(value, list))
        level = [inner for holder in (*(one.values() for one in objects), *lists) for inner in holder]
    if level:
        raise CommandError(f"{kind} is nested more deeply than any key needs")
