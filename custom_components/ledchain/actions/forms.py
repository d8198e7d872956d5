"""Fills the actions' forms with the effects and palettes that the bridges offer, people's own among them."""

from pathlib import Path

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.service import async_set_service_schema
from homeassistant.util.yaml import load_yaml_dict

from ..const import DOMAIN, NO_PALETTE
from ..link.bridge import LedchainConfigEntry

_SECTION = "advanced_fields"


@callback
def async_follow_forms(hass: HomeAssistant, entry: LedchainConfigEntry) -> None:
    bridge = entry.runtime_data
    known = bridge.info

    async def follow() -> None:
        nonlocal known
        old, known = known, bridge.info
        if (old.effects, old.palettes) != (known.effects, known.palettes):
            await async_update_forms(hass)

    entry.async_on_unload(bridge.async_listen("layout", follow))


async def async_update_forms(hass: HomeAssistant) -> None:
    forms = await hass.async_add_executor_job(load_yaml_dict, Path(__file__).parents[1] / "services.yaml")
    bridges = (getattr(entry, "runtime_data", None) for entry in hass.config_entries.async_entries(DOMAIN))
    infos = [bridge.info for bridge in bridges if bridge and hasattr(bridge, "info")]
    offered = {
        "effect": ["off", *(name for info in infos for name in info.effects)],
        "palette": [NO_PALETTE, *(name for info in infos for name in info.palettes)],
    }
    for action, form in forms.items():
        fields = form["fields"] | form["fields"].get(_SECTION, {}).get("fields", {})
        if lists := offered.keys() & fields.keys():
            for key in lists:
                fields[key]["selector"]["select"]["options"] = list(dict.fromkeys(offered[key]))
            async_set_service_schema(hass, DOMAIN, action, form)
