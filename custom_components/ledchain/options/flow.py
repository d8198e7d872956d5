"""The first menu, choosing a made chain, and removing it."""

import voluptuous as vol
from homeassistant.config_entries import ConfigFlowResult

from .. import markdown
from ..link.setup import Keys, SetupError
from .adding import AddingSteps
from .base import Input, name_of
from .changing import ChangingSteps
from .fields import select
from .form import schema_of


class LedchainOptionsFlow(AddingSteps, ChangingSteps):
    _leaving: Keys

    async def async_step_init(self, user_input: Input = None) -> ConfigFlowResult:
        if not self.bridge.reachable:
            return self.async_abort(reason="offline")
        running = self.setup.chains.keys() - self.setup.set_aside.keys()
        in_file = [chain.name for chain in self.bridge.info.chains.values() if chain.id not in running]
        return self.async_show_menu(
            step_id="with_file" if in_file else "init",
            menu_options=["add", "change", "remove"] if self.setup.chains else ["add"],
            description_placeholders={"chains": markdown.text(", ".join(in_file))},
        )

    async_step_with_file = async_step_init

    async def async_step_change(self, user_input: Input = None) -> ConfigFlowResult:
        if chain := self._chosen(user_input):
            return await self.async_change(chain["id"])
        return self._ask_which("change")

    async def async_step_remove(self, user_input: Input = None) -> ConfigFlowResult:
        if chain := self._chosen(user_input):
            self._leaving = chain
            return await self.async_step_confirm_remove()
        return self._ask_which("remove")

    async def async_step_confirm_remove(self, user_input: Input = None) -> ConfigFlowResult:
        errors = {}
        if user_input is not None:
            try:
                await self.async_ask(delete=self._leaving["id"])
            except SetupError as error:
                errors["base"] = str(error)
            else:
                return self.finish("removed", self._leaving)
        names = {"chain": markdown.text(name_of(self._leaving)), "id": markdown.text(self._leaving["id"])}
        return self.async_show_form(
            step_id="confirm_remove", data_schema=schema_of({}), errors=errors, description_placeholders=names
        )

    def _chosen(self, user_input: Input) -> Keys | None:
        """One chain alone needs no question."""
        chains = self.setup.chains
        if user_input is not None:
            return chains.get(user_input["chain"])
        return next(iter(chains.values())) if len(chains) == 1 else None

    def _ask_which(self, step_id: str) -> ConfigFlowResult:
        chains = {chain_id: f"{name_of(chain)} ({chain_id})" for chain_id, chain in self.setup.chains.items()}
        if not chains:
            return self.async_abort(reason="changed_meanwhile")
        schema = schema_of({vol.Required("chain", default=next(iter(chains))): select(chains, listed=True)})
        return self.async_show_form(step_id=step_id, data_schema=schema, last_step=False)
