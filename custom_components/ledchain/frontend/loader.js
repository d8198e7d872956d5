// Home Assistant replaces the browser's element registry as it starts, and loses what was defined before.
await customElements.whenDefined("home-assistant");
const { LedchainCard } = await import("./card.js");

if (!customElements.get("ledchain-card")) {
  customElements.define("ledchain-card", LedchainCard);
  (window.customCards ??= []).push({
    type: "ledchain-card",
    name: "LED chain",
    description: "See and paint every LED of a ledchain chain.",
    preview: true,
  });
}
