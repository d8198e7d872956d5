// The card's options: their form in the visual editor, and what the card picker suggests.

const LABELS = {
  entity: "Any light of the chain",
  name: "Name (optional)",
  compact: "Compact: the LEDs as one strip",
  segment_only: "Only this light's LEDs",
  read_only: "Read-only",
};

export const FORM = {
  schema: [
    { name: "entity", required: true, selector: { entity: { filter: { integration: "ledchain", domain: "light" } } } },
    { name: "name", selector: { text: {} } },
    ...["compact", "segment_only", "read_only"].map((name) => ({ name, selector: { boolean: {} } })),
  ],
  computeLabel: ({ name }) => LABELS[name],
};

export function isOurLight(hass, entityId) {
  return Boolean(entityId?.startsWith("light.")) && hass?.entities[entityId]?.platform === "ledchain";
}

export function suggestionsFor(hass, entity) {
  if (!isOurLight(hass, entity)) return null;
  const part = hass.entities[entity].translation_key === "segment" ? { segment_only: true } : {};
  const card = { type: "custom:ledchain-card", entity, ...part };
  return [
    { config: card },
    { label: "Compact", config: { ...card, compact: true } },
    { label: "Tile", config: { type: "tile", entity, features: [{ type: "custom:ledchain-strip" }] } },
  ];
}
