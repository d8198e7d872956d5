"""Repair notices."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..const import DOMAIN
from .payloads import PROTOCOL


@callback
def async_update_issues(
    hass: HomeAssistant, entry: ConfigEntry, protocol: int = PROTOCOL, *, discovery: bool = False
) -> None:
    """Raise the notices that apply and withdraw the others: all of them, by default."""
    for key, severity, applies in (
        ("protocol_mismatch", ir.IssueSeverity.ERROR, protocol != PROTOCOL),
        ("doubled_entities", ir.IssueSeverity.WARNING, discovery),
    ):
        if not applies:
            ir.async_delete_issue(hass, DOMAIN, f"{key}_{entry.entry_id}")
            continue
        ir.async_create_issue(
            hass,
            DOMAIN,
            f"{key}_{entry.entry_id}",
            is_fixable=False,
            severity=severity,
            translation_key=key,
            translation_placeholders={"name": entry.title, "theirs": str(protocol), "ours": str(PROTOCOL)},
        )
