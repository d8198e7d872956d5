"""A bridge's `setup` topic, and the messages that make and remove its chains."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, Self

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError

from . import schemas
from .issues import Finding, async_update_setup_issues
from .payloads import MalformedError, Payload, checked
from .replies import Addressee, RefusedError, Replies

SAVING_S = 15  # the bridge starts the chains and syncs its card before it answers

_TOPIC = "setup/set"

type Keys = dict[str, Any]  # of a chain, an output or a segment, as in the bridge's config


class KeyFault(NamedTuple):
    key: str  # such as outputs[1].count; empty for the whole
    message: str


class SetupError(Exception):
    """The bridge refused a message, or did not answer it."""

    def __init__(self, *faults: KeyFault) -> None:
        super().__init__("; ".join(": ".join(filter(None, fault)) for fault in faults))
        self.faults = faults


@dataclass(frozen=True, kw_only=True)
class Part:
    id: str
    part: str
    order: str
    has_level: bool
    has_dies: bool


@dataclass(frozen=True, kw_only=True)
class Setup:
    chains: dict[str, Keys]  # the made ones
    set_aside: dict[str, str]  # why each of these does not run
    buses: list[str]
    free_buses: list[str]
    parts: dict[str, Part]
    findings: list[Finding]

    @classmethod
    def parse(cls, payload: Payload) -> Self:
        setup = checked(schemas.SETUP, payload)
        setup["chains"] = {chain["id"]: chain for chain in setup["chains"]}
        setup["parts"] = {part["id"]: Part(**part) for part in setup["parts"]}
        setup["findings"] = [Finding(**finding) for finding in setup["findings"]]
        return cls(**setup)


class _Bridge(Addressee, Protocol):
    hass: HomeAssistant

    def async_tell(self, news: str) -> None: ...


class SetupLink:
    """Only the options flow sends through this, and Home Assistant opens that to administrators alone."""

    def __init__(self, bridge: _Bridge, replies: Replies) -> None:
        self._bridge, self._replies = bridge, replies
        self._heard: Setup | None = None

    @property
    def current(self) -> Setup | None:
        """None without `remote_setup`, even if the broker has kept the topic from a time with it."""
        return self._heard if self._bridge.info.remote_setup else None

    def may_return(self, chain_id: str) -> bool:
        """Whether a chain that does not run is only set aside. Until `setup` has been heard, any may be."""
        info = self._bridge.info
        return info.remote_setup and chain_id not in info.chains and (not self._heard or chain_id in self._heard.chains)

    def on_setup(self, _: str, payload: Payload) -> None:
        self._heard = Setup.parse(payload) if payload else None
        if hasattr(self._bridge, "info"):
            self.update_issues()
            self._bridge.async_tell("setup")

    def update_issues(self) -> None:
        bridge = self._bridge
        if setup := self.current:
            no_chain = not (setup.chains or bridge.info.chains)
            async_update_setup_issues(bridge.hass, bridge.entry, setup.findings, no_chain=no_chain)
        elif not bridge.info.remote_setup:  # else it is on its way, and a withdrawn notice forgets that it was ignored
            async_update_setup_issues(bridge.hass, bridge.entry)

    async def async_ask(self, message: dict[str, Any]) -> dict[str, Any]:
        """The reply. Raises SetupError."""
        try:
            [reply] = await self._replies.async_ask([(_TOPIC, message)], SAVING_S)
        except RefusedError as error:
            faults = [KeyFault(**fault) for fault in _read(error.payload).get("faults", ())]
            raise SetupError(*faults or [KeyFault("", error.refusal)]) from error
        except HomeAssistantError as error:
            raise SetupError(KeyFault("", str(error))) from error
        return _read(reply)


def _read(reply: Payload) -> dict[str, Any]:
    try:
        return dict(checked(schemas.SETUP_REPLY, reply))
    except MalformedError:
        return {}
