"""The app's options, which are all optional, as the bridge's config."""

import json
from pathlib import Path
from typing import NamedTuple

from ledchain.config import Config, ConfigError, parse_config
from ledchain.config.document import Fault
from ledchain.config.reader import read_file
from ledchain.doctor.pi import APP_OPTIONS_FILE
from ledchain.output.spi import BUFSIZ_FILE, read_bufsiz

# Neither the host name, which depends on where the app came from, nor random, which a new install would lose.
DEFAULT_ID = "app"

_BROKER_OPTIONS = ("host", "port", "username", "password")
_IN_FAULTS = "The app's options"


class Options(NamedTuple):
    config: Config
    names_broker: bool  # if not, `config.mqtt` is not to be used


def read_options(root: Path) -> Options:
    """Raises ConfigError."""
    file = root.absolute() / APP_OPTIONS_FILE
    try:
        given = {key: value for key, value in json.loads(read_file(file)).items() if value not in (None, "")}
    except (ValueError, AttributeError):
        raise ConfigError(_IN_FAULTS, [Fault(0, "", "cannot be read: save them again")]) from None
    broker = {key: given[key] for key in _BROKER_OPTIONS if key in given}
    if broker and "host" not in broker:
        fix = f"name the broker, or clear {' and '.join(f'`{key}`' for key in broker)} to use the Mosquitto app"
        raise ConfigError(_IN_FAULTS, [Fault(0, "host", f"is missing: {fix}")])
    document = {
        "id": given.get("id", DEFAULT_ID),
        "name": given.get("id", "ledchain app"),
        "remote_setup": True,
        "state_dir": str(file.parent),
        "effects_dir": str(root.absolute() / "config"),
        "mqtt": broker,
    }
    bufsiz = read_bufsiz() if BUFSIZ_FILE.exists() else None  # while SPI is off, nothing tells it
    try:
        config = parse_config(json.dumps(document, ensure_ascii=False).encode(errors="replace"), file, bufsiz)
    except ConfigError as error:
        faults = (Fault(0, key.removeprefix("mqtt."), message) for _, key, message in error.faults)
        raise ConfigError(_IN_FAULTS, faults) from None
    return Options(config, bool(broker))
