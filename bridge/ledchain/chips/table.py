"""Every supported part, one row each."""

import re
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

# A Pi makes its SPI clock by dividing one of these by an even number.
PI_PARENT_CLOCKS_HZ = (200_000_000, 250_000_000, 400_000_000, 500_000_000, 550_000_000)

Window = tuple[int, int]


class Protocol(StrEnum):
    CLOCKED = "clocked"  # the APA102's
    ONE_WIRE = "one-wire"
    WS2801 = "clocked, bare bytes"


@dataclass(frozen=True)
class Dies:
    """What a datasheet says of red, green and blue: how bright each is, or else the colour of all three at full.

    Where it gives a range or bins, this is their middle; for the ISD4516, that of bin A.
    """

    wavelengths_nm: tuple[int, int, int]  # dominant
    mcd: tuple[int, int, int] | None = None
    white_xy: tuple[float, float] | None = None


@dataclass(frozen=True, kw_only=True)
class Pulses:
    """How a one-wire part tells 0 from 1, and the SPI bits that make each."""

    zero_high_ns: Window
    zero_low_ns: Window
    one_high_ns: Window
    one_low_ns: Window
    speed_hz: int = 3_200_000
    zero: str = "1000"
    one: str = "1100"

    def fit(self, speed_hz: int) -> bool:
        """Whether asking for this speed keeps every pulse in its window, on every Pi."""
        pulses = (
            (self.zero.count("1"), self.zero_high_ns),
            (self.zero.count("0"), self.zero_low_ns),
            (self.one.count("1"), self.one_high_ns),
            (self.one.count("0"), self.one_low_ns),
        )
        return all(
            shortest <= bits * 1e9 / pi_speed_hz(speed_hz, parent_hz) <= longest
            for parent_hz in PI_PARENT_CLOCKS_HZ
            for bits, (shortest, longest) in pulses
        )


@dataclass(frozen=True, kw_only=True)
class Chip:
    """A part. Clocked, unless it has `pulses`."""

    id: str
    part: str
    order: str
    volts: float = 5
    idle_ma: float = 1
    channel_ma: float = 20
    asleep_ma: float | None = None
    pulses: Pulses | None = None
    reset_us: int = 0
    max_speed_hz: int = 15_000_000
    aliases: tuple[str, ...] = ()
    bare_bytes: bool = False  # clocked, in the WS2801's format
    channels_in_series: bool = False  # one current runs through all the dies, so only the brightest counts
    dies: Dies | None = None
    padding: int = 0  # bytes after each LED's channels, which light nothing

    @property
    def protocol(self) -> Protocol:
        if self.pulses:
            return Protocol.ONE_WIRE
        return Protocol.WS2801 if self.bare_bytes else Protocol.CLOCKED

    @property
    def has_level(self) -> bool:
        return self.protocol is Protocol.CLOCKED

    @property
    def needs_one_transfer(self) -> bool:
        """Whether a pause latches it, so that a frame cannot be split."""
        return self.protocol is not Protocol.CLOCKED

    @property
    def sleeps(self) -> bool:
        return self.asleep_ma is not None

    @cached_property
    def channels(self) -> int:
        return len(self.order)

    @property
    def bytes_per_led(self) -> int:
        """Of a part with no level."""
        return self.channels + self.padding

    @cached_property
    def has_two_whites(self) -> bool:
        return "c" in self.order

    def on_board(self) -> "Chip":
        """As DDP reaches it: with no sleep and one white at most, which WLED shares evenly between two dies."""
        return replace(self, asleep_ma=None, order=self.order.replace("c", ""), padding=0)

    @property
    def default_speed_hz(self) -> int:
        if self.pulses:
            return self.pulses.speed_hz
        # Long clocked chains flicker well below their ceiling.
        return 1_000_000 if self.bare_bytes else 4_000_000


_SK6812 = Pulses(zero_high_ns=(150, 450), zero_low_ns=(750, 1050), one_high_ns=(450, 750), one_low_ns=(450, 750))
_WS2812B = Pulses(zero_high_ns=(220, 380), zero_low_ns=(580, 1000), one_high_ns=(580, 1000), one_low_ns=(580, 1000))
_WS2812B_OLD = Pulses(
    zero_high_ns=(250, 550),
    zero_low_ns=(700, 1000),
    one_high_ns=(650, 950),
    one_low_ns=(300, 600),
    speed_hz=6_400_000,
    zero="11000000",
    one="11111000",
)
_WS2811 = Pulses(
    zero_high_ns=(220, 380), zero_low_ns=(580, 1600), one_high_ns=(580, 1600), one_low_ns=(220, 420), one="1110"
)
_WS2811_OLD = Pulses(zero_high_ns=(175, 325), zero_low_ns=(925, 1075), one_high_ns=(525, 675), one_low_ns=(575, 725))
_UNTIL_RESET = (300, 300_000)
_WS2813 = Pulses(
    zero_high_ns=(300, 450), zero_low_ns=_UNTIL_RESET, one_high_ns=(750, 1000), one_low_ns=_UNTIL_RESET, one="1110"
)

# fmt: off
CHIPS = (
    Chip(id="ab-pl1515", part="AB-PL1515C0I6-5VX0", order="bgr", idle_ma=1.5, asleep_ma=0.001,
         dies=Dies((625, 527, 467), mcd=(700, 1400, 225))),
    Chip(id="bb4516a", part="BB4516A-C3A", order="bgr", idle_ma=1.5, asleep_ma=0.001,
         dies=Dies((622, 522, 466), white_xy=(0.305, 0.255))),
    Chip(id="n0m67s13ic", part="N0M67S13IC", order="bgr", idle_ma=2, asleep_ma=0.005,
         aliases=("NOM67S13IC",), dies=Dies((622, 527, 457), white_xy=(0.2355, 0.185))),
    Chip(id="ilpl-k501", part="ILPL-K501-RGB1-SK105-01", order="grb", pulses=_SK6812, reset_us=80,
         dies=Dies((622, 522, 467), mcd=(850, 2750, 1250))),
    # Its datasheet has no wavelengths: these are the ILPL-K501's.
    Chip(id="isd4516", part="ISD4516VGBC1", order="rgb", channel_ma=12, idle_ma=0.5, pulses=_SK6812,
         reset_us=200, dies=Dies((622, 522, 467), white_xy=(0.31, 0.29))),
    Chip(id="apa102", part="APA102", order="bgr", aliases=("DotStar",)),
    Chip(id="sk9822", part="SK9822", order="bgr"),
    Chip(id="ws2812b", part="WS2812B V5", order="grb", pulses=_WS2812B, reset_us=280),
    Chip(id="ws2812b-old", part="early WS2812B", order="grb", pulses=_WS2812B_OLD, reset_us=50),
    Chip(id="sk6812", part="SK6812", order="grb", pulses=_SK6812, reset_us=80),
    Chip(id="sk6812-rgbw", part="SK6812 RGBW", order="grbw", pulses=_SK6812, reset_us=80),
    Chip(id="ws2811", part="WS2811", order="rgb", volts=12, channel_ma=19, idle_ma=0.7, pulses=_WS2811,
         reset_us=300),
    Chip(id="ws2811-old", part="early WS2811", order="rgb", volts=12, channel_ma=19, idle_ma=0.7,
         pulses=_WS2811_OLD, reset_us=300),
    Chip(id="ws2813", part="WS2813", order="grb", channel_ma=18, idle_ma=0.6, pulses=_WS2813, reset_us=300),
    Chip(id="ws2814", part="WS2814", order="wrgb", volts=24, channel_ma=16.5, pulses=_WS2812B, reset_us=300),
    Chip(id="ws2805", part="WS2805", order="grbwc", volts=24, channel_ma=16.5, pulses=_WS2812B, reset_us=300),
    Chip(id="fw1906", part="FW1906", order="grbcw", padding=1, volts=24, channel_ma=16.5, pulses=_WS2812B,
         reset_us=280),
    Chip(id="ws2815", part="WS2815", order="grb", volts=12, channel_ma=12, idle_ma=2.1, channels_in_series=True,
         pulses=_WS2811, reset_us=300),
    Chip(id="hd107s", part="HD107S", order="bgr", channel_ma=17, idle_ma=0.1),
    Chip(id="we-1315050930246", part="Würth 1315050930246", order="bgr", idle_ma=1.5, asleep_ma=0.001,
         aliases=("1315050930246",)),
    Chip(id="we-1311610030140", part="Würth 1311610030140", order="gbr", idle_ma=1.5, asleep_ma=0.001,
         aliases=("1311610030140",)),
    Chip(id="ws2801", part="WS2801", order="rgb", idle_ma=1.5, bare_bytes=True),
)
# fmt: on


def find_chip(name: str) -> Chip | None:
    """The chip with this id or part number, whatever its letter case and punctuation."""
    wanted = _bare(name)
    return next((chip for chip in CHIPS if wanted in map(_bare, (chip.id, chip.part, *chip.aliases))), None)


def pi_speed_hz(requested_hz: int, parent_hz: int) -> float:
    """The speed that a Pi really runs at: never above the request."""
    divider = -(-parent_hz // requested_hz)
    return parent_hz / (divider + divider % 2)


def _bare(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())
