"""The chains that are to run: those of the config, and the made ones that fit beside them. It changes no LED."""

import contextlib
from dataclasses import dataclass, field, replace
from typing import Self

from ledchain.config import ChainConfig, Config, values
from ledchain.config.made import MadeReader
from ledchain.errors import CommandError, KeysError, quoted, suggestion
from ledchain.storage import made_chains
from ledchain.storage.made_chains import MAX_BYTES, MAX_CHAINS, Keys


@dataclass(frozen=True)
class Roster:
    """Making one reads the config's chains again, which can be slow."""

    of_file: Config
    config: Config  # with the made chains that run
    buses: list[str] = field(default_factory=list)
    made: dict[str, Keys] = field(default_factory=dict)
    set_aside: dict[str, str] = field(default_factory=dict)  # why, by id

    @classmethod
    def of(cls, of_file: Config, made: dict[str, Keys], buses: list[str]) -> Self:
        if of_file.source is None:
            return cls(of_file, of_file)
        chains, set_aside = MadeReader(of_file.source, buses).fit(made)
        return cls(of_file, replace(of_file, chains=(*of_file.chains, *chains.values())), buses, made, set_aside)

    def read(self, keys: Keys, *, instead_of: str = "") -> ChainConfig:
        """As a chain beside those that run. Raises KeysError."""
        assert self.of_file.source
        beside = {key: other for key, other in self.made.items() if key != instead_of and key not in self.set_aside}
        reader = MadeReader(self.of_file.source, self.buses)
        reader.fit(beside)
        return reader.read(keys)

    def with_chain(self, keys: Keys) -> tuple["Roster", str]:
        """With the chain's id. Raises CommandError."""
        named = _named_id(keys)
        if named:
            self._refuse_if_configured(named)
        chain_id = self.read(keys, instead_of=named).spec.id
        if not named and chain_id in self.made:
            raise KeysError([("name", f"gives the id {chain_id!r} of a chain that is set aside: choose another")])
        made = self.made | {chain_id: {key: value for key, value in keys.items() if value is not None and key != "id"}}
        _require_room(made)
        # Those that are set aside go last, so that none can come back at the cost of one that runs.
        waiting = self.set_aside.keys() - {chain_id}
        return self._with(dict(sorted(made.items(), key=lambda item: item[0] in waiting))), chain_id

    def without_chain(self, chain_id: str) -> "Roster":
        """Raises CommandError."""
        if chain_id not in self.made:
            self._refuse_if_configured(chain_id)
            fix = suggestion(chain_id, self.made) if self.made else "none has been made"
            raise CommandError(f"there is no made chain {quoted(chain_id)}: {fix}")
        return self._with({key: keys for key, keys in self.made.items() if key != chain_id})

    def _with(self, made: dict[str, Keys]) -> "Roster":
        return Roster.of(self.of_file, made, self.buses)

    def _refuse_if_configured(self, chain_id: str) -> None:
        if any(chain.spec.id == chain_id for chain in self.of_file.chains):
            raise KeysError([("id", f"{chain_id!r} is a chain of the config file, and can be changed only there")])


def _named_id(keys: Keys) -> str:
    """Empty if there is none. The reader names the fault of a bad one."""
    if type(keys.get("id")) in (str, int):
        with contextlib.suppress(ValueError):
            return values.identifier(str(keys["id"]))
    return ""


def _require_room(made: dict[str, Keys]) -> None:
    if len(made) > MAX_CHAINS:
        raise CommandError(f"a bridge has at most {MAX_CHAINS} made chains: remove one, or join some with `outputs`")
    try:
        size = len(made_chains.dump(made))
    except ValueError:
        raise CommandError("the chain has a number that is too large") from None
    if size > MAX_BYTES:
        raise CommandError(f"a bridge's made chains have at most {MAX_BYTES >> 10} KiB of keys: list fewer segments")
