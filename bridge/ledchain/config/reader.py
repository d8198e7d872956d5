"""From a file to a Config, or to a ConfigError that names every fault."""

import os
import socket
from collections.abc import Callable
from pathlib import Path

from ledchain.config import broker, chains, values
from ledchain.config.document import MAX_FILE_BYTES, ConfigError, Fault, compose
from ledchain.config.model import Config, Source
from ledchain.config.section import Section

KEYS = ("chains", "id", "name", "state_dir", "mqtt", "effects_dir", "remote_setup")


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
    bridge_id, state_dir = id_and_state_dir(root, file)
    remote_setup = root.get("remote_setup", values.boolean, False)
    mqtt = root.section("mqtt", broker.KEYS, secret=True)
    config = Config(
        id=bridge_id,
        name=root.get("name", values.name, bridge_id),
        state_dir=state_dir,
        effects_dir=root.get("effects_dir", path, None),
        mqtt=broker.read_broker(mqtt, path),
        discovery_prefix=broker.read_discovery_prefix(mqtt),
        chains=tuple(reader.read(chain) for chain in root.sections("chains", chains.KEYS) if not reader.full),
        remote_setup=remote_setup,
        source=Source(raw, file, bufsiz) if remote_setup else None,
    )
    reader.finish()
    if not (config.chains or remote_setup or any(fault.key in ("chains", "remote_setup") for fault in faults)):
        example = "`- {name: Desk, chip: ab-pl1515, count: 60}`"
        root.fault("chains", f"needs at least one chain, such as {example}; or add `remote_setup: true`")
    if faults:
        raise ConfigError(str(file), faults)
    return config


def id_and_state_dir(root: Section, file: Path) -> tuple[str, Path]:
    state_dir = root.get("state_dir", path_reader(file), None) or _default_state_dir()
    return root.get("id", values.identifier, default_id()), state_dir


def default_id() -> str:
    return values.slug(socket.gethostname().partition(".")[0]) or "ledchain"


def _default_state_dir() -> Path:
    if from_systemd := os.environ.get("STATE_DIRECTORY"):
        return Path(from_systemd.partition(":")[0])
    return Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state") / "ledchain"
