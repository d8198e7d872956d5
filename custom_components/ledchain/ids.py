"""The ids of devices and entities.

A device's identifier is `<entry id>:<chain id>`. An entity's unique id adds `/<segment id or LED>` for a light
inside the chain, or `:<key>` for anything else. Neither depends on a name, a position or a topic.
"""

from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from .const import DOMAIN
from .link.bridge import LedchainConfigEntry


def unique_id(entry: LedchainConfigEntry, address: str, key: str = "") -> str:
    return ":".join(filter(None, (entry.entry_id, address, key)))


def address_of(entity: er.RegistryEntry) -> str:
    """The light that an entity is, or the chain that it belongs to."""
    return entity.unique_id.split(":")[1]


def chain_of_device(device: dr.DeviceEntry) -> str:
    return next(identifier for domain, identifier in device.identifiers if domain == DOMAIN).split(":")[1]
