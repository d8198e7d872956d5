"""What all the steps share: the bridge, and showing its refusals."""

from collections.abc import Iterable
from typing import Any

from homeassistant.config_entries import ConfigEntryState, ConfigFlowResult, OptionsFlow
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.translation import async_get_translations

from .. import markdown
from ..const import DOMAIN
from ..link.bridge import Bridge
from ..link.setup import KeyFault, Keys, Setup, SetupError
from .form import Form

SIMULATED = "simulated"

type Input = dict[str, Any] | None


class Steps(OptionsFlow):
    """Chains are the bridge's to keep. So every way ends in an abort, which neither writes nor reloads the entry."""

    @property
    def bridge(self) -> Bridge:
        entry = self.hass.config_entries.async_get_entry(self.handler)
        if entry is None or entry.state is not ConfigEntryState.LOADED:
            raise AbortFlow("not_loaded")
        bridge: Bridge = entry.runtime_data
        return bridge

    @property
    def setup(self) -> Setup:
        if setup := self.bridge.setup.current:
            return setup
        if "setup" not in self.bridge.info.features:
            raise AbortFlow("too_old")
        raise AbortFlow("no_setup_topic" if self.bridge.info.remote_setup else "no_remote_setup")

    @property
    def part_labels(self) -> dict[str, str]:
        return {part.id: part.part for part in self.setup.parts.values()}

    async def async_ask(self, **message: Any) -> dict[str, Any]:
        """Raises SetupError, also for an offline bridge: what was typed stays in its form for another try."""
        if not self.bridge.reachable:
            raise await self.async_error("", "offline")
        return await self.bridge.setup.async_ask(message)

    async def async_require_free_id(self, chain: Keys) -> None:
        """The bridge would replace the made chain that has this id."""
        if str(chain.get("id", "")).lower() in self.setup.chains:
            raise await self.async_error("id", "id_taken")

    async def async_error(self, key: str, text: str) -> SetupError:
        return SetupError(KeyFault(key, (await self._async_texts("error"))[text]))

    async def async_show(
        self, form: Form, faults: Iterable[KeyFault] = (), *, last_step: bool = True, **placeholders: str
    ) -> ConfigFlowResult:
        errors = form.errors(faults, await self._async_texts(f"step.{form.step_id}"))
        return self.async_show_form(
            step_id=form.step_id,
            data_schema=form.schema(opened=errors),
            errors=errors,
            description_placeholders=placeholders,
            last_step=last_step,
        )

    def finish(self, reason: str, chain: Keys) -> ConfigFlowResult:
        return self.async_abort(reason=reason, description_placeholders={"chain": markdown.text(name_of(chain))})

    async def _async_texts(self, under: str) -> dict[str, str]:
        texts = await async_get_translations(self.hass, self.hass.config.language, "options", [DOMAIN])
        prefix = f"component.{DOMAIN}.options.{under}."
        return {key.removeprefix(prefix): text for key, text in texts.items() if key.startswith(prefix)}


def name_of(keys: Keys) -> str:
    return str(keys.get("name") or keys.get("id"))
