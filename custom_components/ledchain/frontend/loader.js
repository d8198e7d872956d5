// Home Assistant replaces the browser's element registry as it starts, and loses what was defined before.
await customElements.whenDefined("home-assistant");
const [{ LedchainCard }, { LedchainStrip }, { isOurLight, suggestionsFor }] = await Promise.all([
  import("./card.js"),
  import("./feature.js"),
  import("./config.js"),
]);

if (!customElements.get("ledchain-card")) {
  customElements.define("ledchain-card", LedchainCard);
  customElements.define("ledchain-strip", LedchainStrip);
  (window.customCards ??= []).push({
    type: "ledchain-card",
    name: "LED chain",
    description: "Dim, paint and animate a ledchain chain.",
    preview: true,
    getEntitySuggestion: suggestionsFor,
  });
  (window.customCardFeatures ??= []).push({
    type: "ledchain-strip",
    name: "LED strip",
    isSupported: (hass, context) => isOurLight(hass, context?.entity_id),
    // Older versions of Home Assistant ask this instead, and give only the state.
    supported: (state) => isOurLight(document.querySelector("home-assistant")?.hass, state?.entity_id),
  });
}
