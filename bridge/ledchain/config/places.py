"""What the outputs of a config may not share: a bus with another chain, or LEDs on a board."""

from typing import NamedTuple

from ledchain.chips import transfer
from ledchain.config.section import Section
from ledchain.output.base import BoardAddress, BoardSettings, ChainOutput
from ledchain.output.spi import bus_of
from ledchain.output.splice import Run


class _OnBoard(NamedTuple):
    leds: range
    where: str


class Places:
    def __init__(self, bufsiz: int | None) -> None:
        self._bufsiz = bufsiz
        self._buses: dict[str, str] = {}  # each with where it is named
        self._boards: dict[BoardAddress, list[_OnBoard]] = {}

    def take(self, run: Run, sections: list[Section]) -> None:
        """With the section of each of its outputs."""
        if board := run.settings.board:
            self._take_leds(board, run.spec.count, sections[0])
            return
        if run.settings.is_spi:
            self._take_bus(run.settings.device, sections[0])
        for output, section in zip(run.outputs[1:], sections[1:], strict=True):
            _check_follows(run.outputs[0], sections[0].where("device"), output, section)
        self._check_one_transfer(run, sections[-1])

    def _take_leds(self, board: BoardSettings, count: int, section: Section) -> None:
        leds, taken = range(board.start, board.start + count), self._boards.setdefault(board.address, [])
        for other, where in taken:
            if both := range(max(leds.start, other.start), min(leds.stop, other.stop)):
                section.fault(
                    "start" if "start" in section else "device",
                    f"LEDs {both[0]} to {both[-1]} of {board.address} belong to the output {where}: "
                    f"give this one `start: {max(earlier.leds.stop for earlier in taken)}`",
                )
                break
        taken.append(_OnBoard(leds, section.where("device")))

    def _take_bus(self, device: str, section: Section) -> None:
        if (bus := bus_of(device)) in self._buses:
            section.fault(
                "device",
                f"{device} is the same wire as the chain {self._buses[bus]}: give each chain a bus "
                "of its own, such as /dev/spidev1.0, or make them segments of one chain",
            )
        self._buses.setdefault(bus, section.where("device"))

    def _check_one_transfer(self, run: Run, section: Section) -> None:
        chip, count, speed_hz = run.spec.chip, run.spec.count, run.settings.speed_hz
        if not chip.needs_one_transfer:
            return
        if count > (most := transfer.max_count(chip, speed_hz)):
            fix = "put the rest on another bus or a board, with `outputs`"
            section.fault(
                "count", f"one SPI transfer holds at most {most} {chip.id} LEDs: use a shorter chain, or {fix}"
            )
        elif (
            self._bufsiz and run.settings.is_spi and count > (most := transfer.max_count(chip, speed_hz, self._bufsiz))
        ):
            section.fault(
                "count",
                f"a frame for {chip.id} cannot be split, and this machine's SPI buffer of {self._bufsiz} bytes "
                f"holds {most} LEDs: add spidev.bufsiz=65536 to the one line of "
                "/boot/firmware/cmdline.txt, and reboot. Home Assistant OS has that file on the partition hassos-boot",
            )


def _check_follows(first: ChainOutput, where: str, output: ChainOutput, section: Section) -> None:
    """Whether this output can hang further along the first one's wire."""
    chip, first_chip, same_wire = output.strip.chip, first.strip.chip, f"{where}, which is on the same wire"
    if not (chip.id and first_chip.id):  # a chip that could not be read
        return
    if chip.protocol is not first_chip.protocol:
        section.fault(
            "chip",
            f"{chip.id} ({chip.protocol}) cannot follow the {first_chip.id} ({first_chip.protocol}) {same_wire}: "
            "give it a bus of its own, such as /dev/spidev1.0",
        )
    elif "speed_hz" in section and output.settings.speed_hz != first.settings.speed_hz:
        section.fault("speed_hz", f"differs from that of the output {same_wire}: give it there alone")
    if output.settings.supply != first.settings.supply:
        section.fault("supply", f"differs from that of the output {same_wire}: give both the same")
