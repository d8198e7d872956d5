"""What every output offers, and how one is set up."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from ledchain.chips.frame import Frame
from ledchain.layout.spec import ChainSpec

SIMULATED = "simulated"
DDP_PORT = 4048
BOARD_FPS = 40


@dataclass(frozen=True, kw_only=True)
class SupplySettings:
    gpio: int
    active_low: bool = False
    settle_s: float = 0.3
    linger_s: float = 10
    chip: str | None = None  # a path, or SIMULATED; None is the Pi's own

    @property
    def line(self) -> tuple[str | None, int]:
        return self.chip, self.gpio


class BoardAddress(NamedTuple):
    host: str  # in lower case
    port: int = DDP_PORT

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"ddp://{host}" if self.port == DDP_PORT else f"ddp://{host}:{self.port}"


@dataclass(frozen=True, kw_only=True)
class BoardSettings:
    address: BoardAddress
    start: int = 0  # the output's first LED on the board
    release: bool = False  # whether the stream ends while it is dark


@dataclass(frozen=True, kw_only=True)
class OutputSettings:
    device: str
    speed_hz: int
    color_order: str
    fps: float = 100
    refresh_s: float = 10
    supply: SupplySettings | None = None
    reverse: bool = False
    board: BoardSettings | None = None

    @property
    def is_spi(self) -> bool:
        return self.board is None and self.device != SIMULATED


class ChainOutput(NamedTuple):
    """One of a chain's outputs."""

    leds: slice  # of the chain
    strip: ChainSpec  # those LEDs, as a chain by themselves
    settings: OutputSettings


class Output(Protocol):
    """`open` and `write` raise OSError. `close` may be called at any time."""

    def open(self) -> None: ...

    def write(self, data: bytes) -> None: ...

    def close(self) -> None: ...


class Carrier(Protocol):
    """What takes frames to LEDs: a wire, or a place in a board's stream. All but `close` may raise OSError."""

    def open(self) -> None: ...

    def show(self, frame: Frame, *, repeat: bool = False) -> bool:
        """Send the frame if it is new or to be repeated, and say whether it went."""

    def encode(self, frame: Frame) -> bytes: ...

    def show_encoded(self, frame: Frame, data: bytes) -> bool:
        """`show`, once it is open, for a frame that wakes no LED."""

    def darken(self, first: int = 0) -> None:
        """Turn off the LEDs from this one on."""

    def blank(self) -> None:
        """Send black, whatever the LEDs were last known to show."""

    def close(self) -> None: ...
