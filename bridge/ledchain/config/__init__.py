"""The configuration file."""

from ledchain.config.document import ConfigError
from ledchain.config.model import ChainConfig, Config
from ledchain.config.reader import load_config, parse_config

__all__ = ["ChainConfig", "Config", "ConfigError", "load_config", "parse_config"]
