"""Repair notices."""

import textwrap
from collections.abc import Iterable
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .. import markdown
from ..const import DOMAIN
from .payloads import PROTOCOL

_TITLE_LENGTH = 100


class Finding(NamedTuple):
    """Something that the bridge's `doctor` wants fixed."""

    id: str
    fact: str
    fix: str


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


@callback
def async_update_setup_issues(
    hass: HomeAssistant, entry: ConfigEntry, findings: Iterable[Finding] = (), *, no_chain: bool = False
) -> None:
    """Raise these notices and withdraw the others: all of them, by default."""
    prefix = f"setup_{entry.entry_id}_"
    notices = {f"{prefix}finding_{finding.id}": ("finding", _placeholders(finding)) for finding in findings}
    if no_chain:
        notices[f"{prefix}no_chain"] = "no_chain", {}
    for domain, issue_id in list(ir.async_get(hass).issues):
        if domain == DOMAIN and issue_id.startswith(prefix) and issue_id not in notices:
            ir.async_delete_issue(hass, DOMAIN, issue_id)
    for issue_id, (key, placeholders) in notices.items():
        ir.async_create_issue(
            hass,
            DOMAIN,
            issue_id,
            is_fixable=False,
            severity=ir.IssueSeverity.WARNING,
            translation_key=key,
            translation_placeholders={"name": entry.title, **placeholders},
        )


def _placeholders(finding: Finding) -> dict[str, str]:
    """A title is plain text, and a description is Markdown."""
    return {
        "summary": textwrap.shorten(finding.fact.replace("`", ""), _TITLE_LENGTH, placeholder="…"),
        "fact": markdown.prose(finding.fact),
        "fix": markdown.advice(finding.fix),
    }
