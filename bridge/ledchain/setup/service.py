"""Keeps the rack running the config's chains and the made ones, and carries out `setup/set`."""

import asyncio
import logging
import math
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NoReturn

from ledchain.chips.pattern import pattern
from ledchain.config import Config
from ledchain.doctor import Finding
from ledchain.doctor.boards import spoiling_settings
from ledchain.errors import CommandError, KeysError, printable
from ledchain.mqtt.inbox import Inbox
from ledchain.mqtt.payloads import Json
from ledchain.output.spi import buses_under, read_bufsiz
from ledchain.rack import Rack
from ledchain.setup import report
from ledchain.setup.identify import trial_chain
from ledchain.setup.requests import Delete, Identify, request_in
from ledchain.setup.roster import Roster
from ledchain.storage import made_chains
from ledchain.storage.made_chains import Keys
from ledchain.storage.stored_file import StoredFile
from ledchain.tasks import comes_within, first_of, uninterrupted

LOOK_S = 15.0  # at the machine
ASK_BOARDS_S, ASK_SPOILT_BOARDS_S = 900.0, 60.0

_log = logging.getLogger(__name__)


class Setup:
    """`take_on` and `carry_out` need the inbox's turn. `root` is / but in tests."""

    def __init__(self, config: Config, rack: Rack, inbox: Inbox, on_change: Callable[[], None], root: Path) -> None:
        self._rack = rack
        self._inbox = inbox
        self._on_change = on_change
        self._root = root
        self._file = StoredFile(made_chains.file_of(config.state_dir, config.id))
        self._made: dict[str, Keys] | None = None  # as in the file, once that has been read
        self._roster = Roster(config, config)
        self._findings: list[Finding] = []
        self._board_findings: list[Finding] = []
        self._trial_ends_s = math.inf
        self._changed = asyncio.Event()  # the chains
        self._trial_begun = asyncio.Event()

    def report(self) -> Json | None:
        roster = self._roster
        return report.report(roster, [*self._findings, *self._board_findings]) if roster.config.remote_setup else None

    async def take_on(self, config: Config) -> None:
        if config.remote_setup and self._made is None:
            self._made = self._file.load(made_chains.parse) or {}
        elif not config.remote_setup and self._file.path.exists():
            _log.warning("The chains in %s do not run, as the config has no `remote_setup: true`", self._file.path)
        await self._run(await asyncio.to_thread(Roster.of, config, self._made or {}, buses_under(self._root)))

    async def carry_out(self, message: object) -> Json:
        """Gives the reply's fields. Raises CommandError."""
        if not self._roster.config.remote_setup:
            raise CommandError("set-up by message is off: add `remote_setup: true` to the top of the bridge's config")
        request = request_in(message)
        await self._follow_buses()
        if isinstance(request, Identify):
            return await self._identify(*request)
        if isinstance(request, Delete):
            roster, chain_id = await asyncio.to_thread(self._roster.without_chain, request.chain_id), request.chain_id
        else:
            roster, chain_id = await asyncio.to_thread(self._roster.with_chain, request.keys)
        if isinstance(request, Delete) or not request.dry_run:
            await asyncio.to_thread(self._save, roster.made)
            _log.info("Chain %s was %s by a message", chain_id, "set up" if chain_id in roster.made else "removed")
            await self._run(roster)
            if isinstance(request, Delete):
                self._rack.put_by(chain_id, roster.set_aside)
        return {"id": chain_id}

    async def run(self) -> None:
        """For ever."""
        await first_of(self._watch_forever(), self._end_trials_forever())

    def _save(self, made: dict[str, Keys]) -> None:
        try:
            self._file.save(made_chains.dump(made))
        except OSError as error:
            raise CommandError(f"cannot save {self._file.path}: {error.strerror}") from None
        self._made = made

    async def _run(self, roster: Roster) -> None:
        for chain_id, why in roster.set_aside.items() - self._roster.set_aside.items():
            _log.warning("Chain %s is set aside, as it no longer fits: %s", printable(chain_id), why)
        # A made chain keeps its id through every change, and what is kept under that id waits for it.
        await self._rack.configure(roster.config.chains, fixed_ids={*roster.made, *self._roster.made})
        self._roster = roster
        if roster.config.remote_setup:
            self._findings = await asyncio.to_thread(report.machine_findings, roster, self._root)
        self._changed.set()
        self._on_change()

    async def _follow_buses(self) -> None:
        if buses_under(self._root) != self._roster.buses:
            await self.take_on(_with_bufsiz_now(self._roster.of_file))

    async def _identify(self, keys: Keys | None, seconds: float) -> Json:
        if keys is None:
            await self._rack.end_trial()
            return {}
        config = await asyncio.to_thread(trial_chain, keys, self._roster)
        trial = await self._rack.begin_trial(config, pattern(config.spec.chip.channels, config.spec.count))
        if fault := await trial.fault():
            await self._rack.end_trial()
            raise KeysError([("device", fault)])
        self._trial_ends_s = time.monotonic() + seconds
        self._trial_begun.set()
        return {"count": config.spec.count}

    async def _end_trials_forever(self) -> NoReturn:
        """Whoever began one may be gone."""
        while True:
            await _wait(self._trial_begun, self._trial_ends_s - time.monotonic())
            async with self._inbox.alone():
                if time.monotonic() >= self._trial_ends_s:
                    self._trial_ends_s = math.inf
                    await uninterrupted(self._rack.end_trial())

    async def _watch_forever(self) -> NoReturn:
        """So that a finding goes when it has been put right, and a chain starts when its bus is there."""
        ask_boards_at_s = math.inf
        while True:
            has_changed = await _wait(self._changed, LOOK_S if self._roster.config.remote_setup else math.inf)
            if not self._roster.config.remote_setup:
                continue
            if buses_under(self._root) != self._roster.buses:
                async with self._inbox.alone():
                    await uninterrupted(self._follow_buses())
            roster, board_findings = self._roster, self._board_findings
            findings = await asyncio.to_thread(report.machine_findings, roster, self._root)
            if has_changed or time.monotonic() >= ask_boards_at_s:
                board_findings = await asyncio.to_thread(spoiling_settings, roster.config)
                ask_boards_at_s = time.monotonic() + (ASK_SPOILT_BOARDS_S if board_findings else ASK_BOARDS_S)
            if roster is self._roster and (findings, board_findings) != (self._findings, self._board_findings):
                self._findings, self._board_findings = findings, board_findings
                self._on_change()


def _with_bufsiz_now(config: Config) -> Config:
    """The kernel tells the buffer's size only once spidev is loaded, which may be when the first bus appears."""
    if config.source is None or config.source.bufsiz is None:
        return config
    return replace(config, source=config.source._replace(bufsiz=read_bufsiz()))


async def _wait(event: asyncio.Event, seconds: float) -> bool:
    """Whether the event has come in that time. It is cleared."""
    has_come = await comes_within(event, seconds)
    event.clear()
    return has_come
