"""Constants of the ledchain integration."""

DOMAIN = "ledchain"

ATTR_SNAPSHOT = "snapshot"

CONF_BASE_TOPIC = "base_topic"
CONF_BRIDGE_ID = "bridge_id"
DEFAULT_BASE_TOPIC = "ledchain"
NO_PALETTE = "default"
