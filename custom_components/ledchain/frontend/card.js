// custom:ledchain-card

import { Feed } from "./feed.js";
import { Grid } from "./grid.js";
import { Strokes } from "./strokes.js";
import { TEMPLATE } from "./template.js";

const SEND_EVERY_MS = 50;

export class LedchainCard extends HTMLElement {
  #hass;
  #config;
  #feed;
  #grid;
  #layout;
  #state;
  #error;
  #erasing = false;
  #unsent = []; // {leds, color, brightness}, in the order painted
  #sending = false;

  static getConfigForm() {
    return {
      schema: [
        { name: "entity", required: true, selector: { entity: { filter: { integration: "ledchain", domain: "light" } } } },
        { name: "name", selector: { text: {} } },
      ],
      computeLabel: ({ name }) => ({ entity: "Any light of the chain", name: "Name (optional)" })[name],
    };
  }

  static getStubConfig(hass) {
    const isLight = ({ platform, entity_id }) => platform === "ledchain" && entity_id.startsWith("light.");
    return { entity: Object.values(hass.entities).find(isLight)?.entity_id ?? "" };
  }

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).innerHTML = TEMPLATE;
    this.#grid = new Grid(this.#part("grid"));
    new Strokes(this.#part("grid"), this.#grid, (leds, off) => this.#paint(leds, off));
    this.#part("sleep").addEventListener("change", async ({ target }) => {
      if (!(await this.#call(target.checked ? "sleep" : "wake"))) this.#update();
    });
    this.#part("color").addEventListener("input", () => this.#setErasing(false));
    this.#part("off").addEventListener("click", () => this.#setErasing(!this.#erasing));
    for (const swatch of this.shadowRoot.querySelectorAll(".swatch")) {
      swatch.addEventListener("click", () => {
        this.#part("color").value = swatch.value;
        this.#setErasing(false);
      });
    }
    this.#setErasing(false);
  }

  setConfig(config) {
    if (typeof config.entity !== "string") throw new Error("Give `entity`: any light of a ledchain chain.");
    if (config.entity !== this.#config?.entity) {
      this.disconnectedCallback();
      this.#layout = this.#state = this.#error = undefined;
      this.#grid.setLeds("");
      this.#grid.setLayout({ count: 0, segments: [] });
    }
    this.#config = config;
    this.connectedCallback();
    this.#update();
  }

  set hass(hass) {
    this.#hass = hass;
    this.connectedCallback();
    this.#showName();
  }

  connectedCallback() {
    if (!this.isConnected || !this.#hass || !this.#config) return;
    this.#feed ??= new Feed(this.#hass.connection, this.#config.entity, (news) => this.#receive(news));
  }

  disconnectedCallback() {
    this.#feed?.close();
    this.#feed = undefined;
  }

  getCardSize() {
    return Math.max(4, Math.ceil(this.offsetHeight / 50));
  }

  getGridOptions() {
    return { columns: "full", min_columns: 9 };
  }

  #part(id) {
    return this.shadowRoot.getElementById(id);
  }

  #receive({ layout, state, leds, error }) {
    if (layout && JSON.stringify(layout) !== JSON.stringify(this.#layout)) {
      this.#layout = layout;
      this.#grid.setLayout(layout);
    }
    if (leds) this.#grid.setLeds(leds);
    if (state) [this.#state, this.#error] = [state, error];
    this.#update();
  }

  #showName() {
    const device = this.#hass?.devices[this.#hass.entities[this.#config?.entity]?.device_id];
    setText(this.#part("name"), this.#config?.name || device?.name_by_user || this.#layout?.name || "LED chain");
  }

  #update() {
    const { available, sleeping, power_w: power } = this.#state ?? {};
    this.#showName();
    setText(this.#part("power"), available ? `${power.toFixed(2)} W` : "");
    setText(this.#part("status"), this.#status());
    this.#part("status").classList.toggle("fault", available === false);
    Object.assign(this.#part("sleep"), { checked: Boolean(sleeping), disabled: !available });
    this.#part("body").inert = !available;
  }

  #status() {
    if (!this.#state) return "Loading…";
    const { available, sleeping, live, limited } = this.#state;
    if (!available) return this.#error ?? "Unavailable";
    const effects = this.#grid.effects().map((number) => this.#layout?.effects[number - 1]?.replaceAll("_", " "));
    return [
      sleeping && "Asleep",
      live ? "Live: a DDP stream is showing" : effects.length && `Effect: ${effects.join(", ")}`,
      limited && "Dimmed to the current budget",
    ]
      .filter(Boolean)
      .join(" · ");
  }

  #setErasing(erasing) {
    this.#erasing = erasing;
    this.#part("off").ariaPressed = erasing;
    for (const swatch of this.shadowRoot.querySelectorAll(".swatch")) {
      swatch.ariaPressed = !erasing && swatch.value === this.#part("color").value;
    }
  }

  #paint(leds, off) {
    const hex = this.#part("color").value;
    const brush = {
      color: off || this.#erasing ? null : [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)),
      brightness: this.#part("brightness").valueAsNumber,
    };
    this.#grid.preview(leds, brush);
    const last = this.#unsent.at(-1);
    if (last && JSON.stringify(last.brush) === JSON.stringify(brush)) last.leds.push(...leds);
    else this.#unsent.push({ leds, brush });
    this.#send();
  }

  /** One call at a time, so that a drag becomes a few calls and they keep their order. */
  async #send() {
    if (this.#sending) return;
    this.#sending = true;
    while (this.#unsent.length) {
      const { leds, brush } = this.#unsent.shift();
      const data = { leds: [...new Set(leds)], colors: [brush.color], brightness: brush.brightness, transition: 0 };
      await Promise.all([this.#call("paint", data), new Promise((done) => setTimeout(done, SEND_EVERY_MS))]);
    }
    this.#sending = false;
  }

  /** Whether it worked. Home Assistant shows the error if not. */
  #call(action, data = {}) {
    return this.#hass.callService("ledchain", action, data, { entity_id: this.#layout.light }).then(
      () => true,
      () => false,
    );
  }
}

function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
