"""Carries out the messages on the command topics, and answers those that it refuses."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable, Mapping, Sequence
from typing import NamedTuple

from ledchain.chain import Chain
from ledchain.errors import CommandError, KeysError, printable, quoted, suggestion
from ledchain.layout.spec import MAX_LIGHTS, Light
from ledchain.light.command import Command
from ledchain.light.overlay import Overlay
from ledchain.light.tuning import require_heeded
from ledchain.messages import commands, fields, library_commands, sweeps
from ledchain.messages.overlay_commands import Clear, overlay_command
from ledchain.mqtt import payloads
from ledchain.mqtt.topics import Topics
from ledchain.storage.library import Library
from ledchain.storage.library_format import Preset

ERROR_BURST = 100
ERRORS_PER_S = 2
MAX_REPLY_ID_LENGTH = 100
MAX_SNAPSHOT_LEDS = 500_000  # in one batch: a few bytes of text can stand for a whole chain

_KINDS = ("chain", "segment", "led")
_log = logging.getLogger(__name__)


class Extras(NamedTuple):
    """What the topics for presets, segments and the card need."""

    library: Library
    on_library_change: Callable[[], None]
    watch: Callable[[Chain], None]
    ask_previews: Callable[[str, Sequence[Preset]], None] | None = None  # None draws them here and now


class Router:
    def __init__(
        self,
        topics: Topics,
        chains: Mapping[str, Chain],
        on_change: Callable[[Chain], None],
        on_event: Callable[[str, payloads.Json], None],
        clock: Callable[[], float] = time.monotonic,
        extras: Extras | None = None,
        on_ping: Callable[[payloads.Json], None] | None = None,
    ) -> None:
        self._on_ping = on_ping
        self._extras = extras
        self._topics = topics
        self._chains = chains
        self._on_change = on_change
        self._on_event = on_event
        self._clock = clock
        self._error_credit = float(ERROR_BURST)
        self._credited_at_s = clock()

    def handle(self, topic: str, payload: bytes) -> None:
        message: object = None
        try:
            message = fields.decode(payload)
            chain, light = self._carry_out(topic.removeprefix(self._topics.prefix), message)
        except CommandError as error:
            self._refuse(topic, message, error)
            return
        if reply_id := _reply_id(message):
            reply: payloads.Json = {"reply_id": reply_id}
            if chain:
                reply["chain"] = {"available": chain.reading.available, "sleeping": chain.state.sleeping}
                if chain.state.preset:
                    reply["chain"]["preset"] = chain.state.preset
                reply["light"] = payloads.light_state(chain, light or chain.whole)
            if self._on_ping and topic == self._topics.ping:
                self._on_ping(reply)
            else:
                self._on_event(self._topics.reply, reply)

    async def hand_to(self, work: Callable[[object], Awaitable[payloads.Json]], topic: str, payload: bytes) -> None:
        """As `handle`, for a message that is somebody else's to carry out. The work gives the reply's fields."""
        message: object = None
        try:
            message = await asyncio.to_thread(fields.decode, payload)
            answer = await work(message)
        except CommandError as error:
            self._refuse(topic, message, error)
            return
        if reply_id := _reply_id(message):
            self._on_event(self._topics.reply, {"reply_id": reply_id, **answer})

    def _carry_out(self, path: str, message: object) -> tuple[Chain | None, Light | None]:
        light = None
        match path.split("/"):
            case ["light", *address, "set"]:
                chain, light = self._find("/".join(address))
                self._command(chain, light, message)
            case ["chain", chain_id, "sleep", "set"]:
                chain = self._chain(chain_id)
                switch, transition_s, sweep = commands.swept_sleep_command(message)
                sweeps.require_heeded(sweep, chain)
                chain.switch_sleep(switch, transition_s, self._clock(), sweep)
            case ["chain", chain_id, "pixels", "set"]:
                chain = self._chain(chain_id)
                paint = commands.paint_command(message, chain)
                sweeps.require_heeded(paint.sweep, chain)
                chain.paint(paint, self._clock())
            case ["chain", chain_id, "overlay", "set"]:
                chain = self._chain(chain_id)
                self._overlay(chain, overlay_command(message, chain))
            case ["chain", chain_id, "preset" | "segment" | "watch" as kind, "set"] if self._extras:
                chain = self._chain(chain_id)
                self._extra(kind, chain, message, self._extras)
                return chain, None
            case ["batch", "set"]:
                self._batch(message)
                return None, None
            case ["ping", "set"]:
                return None, None
            case _:
                raise CommandError("there is no such command topic")
        self._on_change(chain)
        return chain, light

    def _command(self, chain: Chain, light: Light, message: object) -> None:
        if isinstance(message, dict) and (named := message.get("light")) and fields.word(named) != light.address:
            raise CommandError(f"light is {quoted(named)}, but this is the topic of {light.address}: leave it out")
        if isinstance(message, dict) and message.get("leds") is not None:  # only some of the light's LEDs
            leds = commands.chosen_leds({"light": light.address, "leds": message["leds"]}, chain)
            light, message = Light(light.address, light.name, "segment", leds), message | {"leds": None}
        command = commands.light_command(message, chain.spec.chip.channels)
        self._look_up_preset(command, chain, light)
        sweeps.require_heeded(command.sweep, chain)
        require_heeded(chain.state, [(light, command)])
        chain.apply([(light, command)], self._clock())

    def _look_up_preset(self, command: Command, chain: Chain, light: Light) -> None:
        if self._extras:
            library_commands.look_up_preset(command, chain, light, self._extras.library)

    def _extra(self, kind: str, chain: Chain, message: object, extras: Extras) -> None:
        if kind == "watch":
            if isinstance(message, dict) and fields.boolean("previews", message.get("previews", False)):
                ask = extras.ask_previews or self._draw_previews
                ask(self._topics.chain(chain.spec.id, "previews"), extras.library.presets(chain))
            extras.watch(chain)
            return
        if kind == "preset":
            library_commands.change_presets(message, chain, extras.library)
            self._on_change(chain)  # its state names presets
        else:
            library_commands.change_segments(message, chain, extras.library, self._chains.values())
        extras.on_library_change()

    def _draw_previews(self, topic: str, presets: Sequence[Preset]) -> None:
        self._on_event(topic, payloads.previews(presets))

    def _overlay(self, chain: Chain, command: Overlay | Clear) -> None:
        if isinstance(command, Clear):
            chain.clear_overlay(*command, self._clock())
        else:
            chain.show_overlay(command, self._clock())

    def _batch(self, message: object) -> None:
        if isinstance(message, dict):  # the form that has room for a reply_id
            message = message.get("commands", message)
        if not isinstance(message, list):
            raise CommandError(f"a batch must be a list of commands, not {quoted(message)}")
        snapshot_leds = 0
        by_chain: dict[Chain, list[tuple[Light, Command]]] = {}
        for index, entry in enumerate(message):
            try:
                address, command = commands.batch_entry(entry, self._channels_of)
                chain, light = self._find(address)
                self._look_up_preset(command, chain, light)
                sweeps.require_heeded(command.sweep, chain)
            except CommandError as error:
                raise CommandError(f"batch entry {index}: {error}") from None
            if command.snapshot:
                snapshot_leds += command.snapshot.size
                # zlib lets go of the GIL too briefly for the event loop to get it, but often enough to keep it waiting.
                time.sleep(0)
            if snapshot_leds > MAX_SNAPSHOT_LEDS:
                raise CommandError("the batch has too many snapshots: one of each chain holds all its LEDs")
            by_chain.setdefault(chain, []).append((light, command))
        # A repeat can be as long as a chain, and other messages wait until the batch is through.
        if len(message) - len({light.address for entries in by_chain.values() for light, _ in entries}) > MAX_LIGHTS:
            raise CommandError(f"a batch may have at most {MAX_LIGHTS} entries that repeat a light")
        for chain, entries in by_chain.items():
            require_heeded(chain.state, entries)
        now_s = self._clock()  # one for all chains, which keeps their effects in step
        for chain, entries in by_chain.items():
            entries.sort(key=lambda entry: (-len(entry[0].leds), _KINDS.index(entry[0].kind)))
            chain.apply(entries, now_s)
            self._on_change(chain)

    def _find(self, address: str) -> tuple[Chain, Light]:
        address = address.strip().lower()
        chain = self._chain(address.partition("/")[0])
        return chain, chain.light(address)

    def _channels_of(self, address: str) -> int:
        return self._find(address)[0].spec.chip.channels

    def _chain(self, chain_id: str) -> Chain:
        if chain := self._chains.get(chain_id.lower()):
            return chain
        fix = suggestion(chain_id, self._chains) if self._chains else "add one under Configure in Home Assistant"
        raise CommandError(f"there is no chain {quoted(chain_id)}: {fix}")

    def _refuse(self, topic: str, message: object, error: CommandError) -> None:
        self._report(topic, str(error))
        if reply_id := _reply_id(message):
            reply: payloads.Json = {"reply_id": reply_id, "error": str(error)}
            if isinstance(error, KeysError):
                reply["faults"] = [{"key": key, "message": text} for key, text in error.faults]
            self._on_event(self._topics.reply, reply)

    def _report(self, topic: str, message: str) -> None:
        now_s = self._clock()
        self._error_credit = min(ERROR_BURST, self._error_credit + (now_s - self._credited_at_s) * ERRORS_PER_S)
        self._credited_at_s = now_s
        if self._error_credit >= 1:
            self._error_credit -= 1
            _log.warning("Refused a message on %s: %s", printable(topic[:500]), message)
            self._on_event(self._topics.error, {"topic": topic[:500], "message": message})


def _reply_id(message: object) -> str | None:
    reply_id = message.get("reply_id") if isinstance(message, dict) else None
    return reply_id if isinstance(reply_id, str) and len(reply_id) <= MAX_REPLY_ID_LENGTH else None
