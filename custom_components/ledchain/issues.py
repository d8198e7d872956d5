"""Repair notices."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .messages import PROTOCOL


@callback
def async_report_protocol(hass: HomeAssistant, entry: ConfigEntry, foreign: int | None) -> None:
    """Raise the notice for a protocol that is not ours, or withdraw it for None."""
    issue_id = f"protocol_mismatch_{entry.entry_id}"
    if foreign is None:
        ir.async_delete_issue(hass, DOMAIN, issue_id)
        return
    ir.async_create_issue(
        hass,
        DOMAIN,
        issue_id,
        is_fixable=False,
        severity=ir.IssueSeverity.ERROR,
        translation_key="protocol_mismatch",
        translation_placeholders={"name": entry.title, "theirs": str(foreign), "ours": str(PROTOCOL)},
    )


@callback
def async_clear_issues(hass: HomeAssistant, entry: ConfigEntry) -> None:
    async_report_protocol(hass, entry, None)
