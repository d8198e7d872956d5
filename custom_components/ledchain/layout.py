"""Keeps the device and entity registries in step with a bridge's config."""

from collections.abc import Callable, Hashable, Mapping

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from .const import DOMAIN
from .ids import address_of, chain_of_device, unique_id
from .link.bridge import LedchainConfigEntry
from .link.payloads import BridgeInfo, ChainInfo, LightInfo


@callback
def async_follow_layout(hass: HomeAssistant, entry: LedchainConfigEntry) -> None:
    """Keep the devices in step, and then have each platform do the same for its entities."""
    bridge, devices = entry.runtime_data, dr.async_get(hass)
    known = bridge.info

    @callback
    def follow() -> None:
        nonlocal known
        old, known = known, bridge.info
        _carry_over_renames(hass, entry, old, known)
        for device in dr.async_entries_for_config_entry(devices, entry.entry_id):
            if chain := known.chains.get(chain_of_device(device)):
                devices.async_update_device(device.id, name=chain.name, model=chain.model, sw_version=known.version)
            elif not bridge.setup.may_return(chain_of_device(device)):
                devices.async_remove_device(device.id)
        bridge.async_tell("layout")

    follow()
    for news in ("info", "setup"):
        entry.async_on_unload(bridge.async_listen(news, follow))


def _carry_over_renames(hass: HomeAssistant, entry: LedchainConfigEntry, old: BridgeInfo, new: BridgeInfo) -> None:
    """A chain or segment with no `id` of its own gets a new one with a new name. Its entities follow it."""
    devices, entities = dr.async_get(hass), er.async_get(hass)
    # A chain that is set aside, or back from that, has kept its own device.
    kept = {chain_of_device(device) for device in dr.async_entries_for_config_entry(devices, entry.entry_id)}
    chains = _renamed(
        {key: chain for key, chain in old.chains.items() if not entry.runtime_data.setup.may_return(key)},
        {key: chain for key, chain in new.chains.items() if key in old.chains or key not in kept},
        lambda chain: (chain.chip, chain.count),
    )
    moves: dict[str, str] = {}
    for old_id, before in old.chains.items():
        if after := new.chains.get(chains.get(old_id, old_id)):
            parts = _renamed(_by_part(before), _by_part(after), lambda light: (light.kind, light.runs))
            moves |= {light.address: after.id + parts.get(part, part) for part, light in _by_part(before).items()}
    moves = {address: target for address, target in moves.items() if address != target}
    for device in dr.async_entries_for_config_entry(devices, entry.entry_id):
        if target := chains.get(chain_of_device(device)):
            devices.async_update_device(device.id, new_identifiers={(DOMAIN, unique_id(entry, target))})
    for entity in er.async_entries_for_config_entry(entities, entry.entry_id):
        if target := moves.get(address_of(entity)):
            moved = unique_id(entry, target, *entity.unique_id.split(":")[2:])
            entities.async_update_entity(entity.entity_id, new_unique_id=moved)


def _by_part(chain: ChainInfo) -> dict[str, LightInfo]:
    return {address.removeprefix(chain.id): light for address, light in chain.lights.items()}


def _renamed[T](old: Mapping[str, T], new: Mapping[str, T], shape: Callable[[T], Hashable]) -> dict[str, str]:
    """Old key to new key, where exactly one thing of a shape went and one came."""
    changes: dict[Hashable, tuple[list[str], list[str]]] = {}
    for side, (these, others) in enumerate(((old, new), (new, old))):
        for key in these.keys() - others.keys():
            changes.setdefault(shape(these[key]), ([], []))[side].append(key)
    return {went[0]: came[0] for went, came in changes.values() if len(went) == len(came) == 1}
