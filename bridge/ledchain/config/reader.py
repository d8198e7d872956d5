"""From a file to a Config, or to a ConfigError that names every fault."""

import os
import socket
from collections.abc import Callable
from pathlib import Path

from ledchain.config import broker, chains, values
from ledchain.config.document import MAX_FILE_BYTES, ConfigError, Fault, compose
from ledchain.config.model import Config
from ledchain.config.section import Section

KEYS = ("chains", "id", "name", "state_dir", "mqtt", "effects_dir")


def load_config(file: Path, bufsiz: int | None = None) -> Config:
    """Read a config file. With `bufsiz`, also refuse one-wire chains that this SPI buffer cannot hold."""
    return parse_config(read_file(file), file, bufsiz)


def read_file(file: Path) -> bytes:
    try:
        with file.open("rb") as stream:
            return stream.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        hint = ". Try sudo" if isinstance(error, PermissionError) else ""
        raise ConfigError(str(file), [Fault(0, "", f"cannot be read: {error.strerror}{hint}")]) from None


def path_reader(file: Path) -> Callable[[str], Path]:
    """Reads the paths in this file. Relative ones start from its folder."""

    def path(text: str) -> Path:
        return file.absolute().parent / os.path.expanduser(values.line(text))  # noqa: PTH111 (never raises)

    return path


def parse_config(raw: bytes, file: Path, bufsiz: int | None = None) -> Config:
    """`file` is for messages, and relative paths start from its folder."""
    path = path_reader(file)
    faults: list[Fault] = []
    root = Section(compose(raw, str(file)), "", KEYS, faults)
    reader = chains.ChainReader(path, bufsiz)
    bridge_id = root.get("id", values.identifier, default_id())
    mqtt = root.section("mqtt", broker.KEYS, secret=True)
    config = Config(
        id=bridge_id,
        name=root.get("name", values.name, bridge_id),
        state_dir=root.get("state_dir", path, None) or _default_state_dir(),
        effects_dir=root.get("effects_dir", path, None),
        mqtt=broker.read_broker(mqtt, path),
        discovery_prefix=broker.read_discovery_prefix(mqtt),
        chains=tuple(reader.read(chain) for chain in root.sections("chains", chains.KEYS) if not reader.full),
    )
    reader.finish()
    if not config.chains and not any(fault.key == "chains" for fault in faults):
        root.fault("chains", "needs at least one chain, such as `- {name: Desk, chip: ab-pl1515, count: 60}`")
    if faults:
        raise ConfigError(str(file), faults)
    return config


def default_id() -> str:
    return values.slug(socket.gethostname().partition(".")[0]) or "ledchain"


def _default_state_dir() -> Path:
    if from_systemd := os.environ.get("STATE_DIRECTORY"):
        return Path(from_systemd.partition(":")[0])
    return Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state") / "ledchain"
