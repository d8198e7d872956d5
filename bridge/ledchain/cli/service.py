"""The installed service, for a command that looks at it from another account. config/ledchain.service sets these."""

import os
from pathlib import Path

from ledchain.config import Config, load_config

STATE_DIR = Path("/var/lib/ledchain")  # its user's home too


def load_as_service(file: Path, root: Path = Path("/")) -> Config:
    """With the default `state_dir`, and any `~`, as the service has them."""
    before = dict(os.environ)
    os.environ.update(dict.fromkeys(("STATE_DIRECTORY", "HOME"), str(root / STATE_DIR.relative_to("/"))))
    try:
        return load_config(file)
    finally:
        os.environ.clear()
        os.environ.update(before)
