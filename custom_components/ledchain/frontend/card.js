// custom:ledchain-card

import { Actions } from "./actions.js";
import { FORM, isOurLight } from "./config.js";
import { closeButton, create, ledsOf, percentOf, setText } from "./dom.js";
import { faultLines, unreachableLeds } from "./faults.js";
import { Feed } from "./feed.js";
import { Grid } from "./grid.js";
import { GLIDE, Slider } from "./slider.js";
import { TEMPLATE } from "./template.js";
import { Tools } from "./tools.js";
import { Watch } from "./watch.js";

export class LedchainCard extends HTMLElement {
  #hass;
  #config;
  #feed;
  #watch;
  #grid;
  #actions;
  #tools;
  #dimmer;
  #layout;
  #whole; // the light that the switch and the dimmer stand for
  #state;
  #error;
  #overlays = [];

  static getConfigForm() {
    return FORM;
  }

  static getStubConfig(hass) {
    return { entity: Object.keys(hass.entities).find((entityId) => isOurLight(hass, entityId)) ?? "" };
  }

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).innerHTML = TEMPLATE;
    this.#grid = new Grid(this.#part("track"));
    this.#actions = new Actions(this, () => {
      this.#update();
      this.#showLight();
      this.#tools.update();
    });
    this.#tools = new Tools(this.#part, this.#grid, this.#actions, () => this.#watch?.askForPreviews());
    this.#dimmer = new Slider(this.#part("dimmer"), {
      onBegin: () => this.#actions.remember(),
      onSend: (brightness) =>
        this.#actions.amend(this.#whole, brightness ? { brightness, ...GLIDE } : { state: "OFF" }),
      onShow: (brightness) => setText(this.#part("percent"), brightness ? percentOf(brightness) : "Off"),
      leastHeld: 1, // an off on the way would end the effects of a chain that does not keep its picture
    });
    const on = (id, event, listener) => this.#part(id).addEventListener(event, ({ target }) => listener(target));
    on("switch", "change", ({ checked }) => this.#actions.command(this.#whole, { state: checked ? "ON" : "OFF" }));
    on("sleep", "click", () => this.#actions.call(this.#state.sleeping ? "wake" : "sleep"));
    on("more", "click", () => this.#showTools(this.#part("tools").hidden));
    on("name", "click", () => {
      const detail = { entityId: this.#whole?.entity ?? this.#config.entity };
      this.dispatchEvent(new CustomEvent("hass-more-info", { detail, bubbles: true, composed: true }));
    });
  }

  setConfig(config) {
    if (typeof config.entity !== "string") throw new Error("Give `entity`: any light of a ledchain chain.");
    if (config.entity !== this.#config?.entity) {
      this.disconnectedCallback();
      this.#layout = this.#whole = this.#state = this.#error = undefined;
      this.#overlays = [];
      this.#actions.forget();
      this.#grid.setLeds("");
    }
    this.#config = config;
    for (const id of ["switch", "sleep", "dimmer-row"]) this.#part(id).hidden = Boolean(config.read_only);
    this.#part("more").hidden = !config.compact || Boolean(config.read_only);
    this.#showTools(!config.compact && !config.read_only);
    this.#showLayout();
    this.connectedCallback();
    this.#update();
  }

  set hass(hass) {
    this.#hass = this.#actions.hass = hass;
    this.connectedCallback();
    this.#showLight();
  }

  connectedCallback() {
    if (!this.isConnected || !this.#hass || !this.#config) return;
    this.#feed ??= new Feed(this.#hass.connection, this.#config.entity, (news) => this.#receive(news));
    this.#watch ??= new Watch(this.#part("track"), this.#hass.connection, this.#config.entity);
  }

  disconnectedCallback() {
    this.#feed?.close();
    this.#watch?.close();
    this.#feed = this.#watch = undefined;
  }

  getCardSize() {
    return Math.max(this.#config?.compact ? 3 : 4, Math.ceil(this.offsetHeight / 50));
  }

  getGridOptions() {
    return { columns: "full", min_columns: this.#config?.compact ? 6 : 9 };
  }

  #part = (id) => this.shadowRoot.getElementById(id);

  #receive({ layout, state, leds, error, lights, overlays, previews }) {
    if (layout && JSON.stringify(layout) !== JSON.stringify(this.#layout)) {
      this.#layout = this.#actions.layout = layout;
      this.#showLayout();
    }
    if (leds) {
      this.#grid.setLeds(leds);
      this.#tools.followLeds();
    }
    if (state) {
      [this.#state, this.#error] = [state, error];
      this.#tools.setPreset(state.preset);
      this.#showFaults();
    }
    if (lights) this.#tools.setStates(lights);
    if (previews && this.#layout) {
      this.#watch?.gotPreviews();
      this.#tools.setPreviews(previews);
    }
    if (overlays) this.#showOverlays(overlays);
    this.#update();
  }

  #showLayout() {
    const [layout, { segment_only: alone, compact }] = [this.#layout, this.#config];
    const [chain, ...segments] = layout?.lights ?? [];
    const whole = (this.#whole = alone ? layout?.own : chain);
    const [leds, unused] = [ledsOf(whole?.runs ?? []), ledsOf(layout?.unused ?? [])];
    this.#grid.setLayout({ leds, unused, strip: Boolean(compact) });
    if (layout) {
      const isAdmin = Boolean(this.#hass.user?.is_admin);
      this.#tools.setView({ layout, whole, segments: whole.address === chain.address ? segments : [], isAdmin });
    }
    this.#showOverlays(this.#overlays);
    this.#showFaults();
    this.#showLight();
  }

  #showTools(shown) {
    this.#part("tools").hidden = !shown;
    this.#part("more").ariaExpanded = shown;
    this.#part("grid").tabIndex = shown ? 0 : -1;
  }

  #showLight() {
    const device = this.#hass?.devices[this.#hass.entities[this.#config?.entity]?.device_id];
    const light = this.#hass?.states[this.#whole?.entity];
    const partName = this.#whole?.address.includes("/") && (light?.attributes.friendly_name ?? this.#whole.name);
    const name = this.#config?.name || partName || device?.name_by_user || this.#layout?.name || "LED chain";
    setText(this.#part("name"), name);
    this.#part("switch").checked = light?.state === "on";
    this.#dimmer.set(light?.attributes.brightness ?? 0);
  }

  #showFaults() {
    this.#grid.setUnreachable(unreachableLeds(this.#state));
    setText(this.#part("faults"), faultLines(this.#state, this.#grid.leds).join("\n"));
  }

  #showOverlays(overlays) {
    this.#overlays = overlays;
    const chips = overlays.map(({ id, color }) => {
      const dot = create("i");
      dot.style.background = color?.slice(0, 7) ?? "#fff";
      const dismiss = () => this.#actions.call("dismiss", { id });
      const button = !this.#config.read_only && closeButton(`Dismiss ${id}`, dismiss);
      return create("li", { className: "chip" }, dot, create("span", {}, id), button);
    });
    this.#part("overlays").replaceChildren(...chips);
    this.#part("overlays").hidden = !chips.length;
  }

  #update() {
    const { available, sleeping, power_w: power } = this.#state ?? {};
    const isPart = this.#whole?.address.includes("/"); // the power is the whole chain's
    setText(this.#part("power"), available && !isPart ? `${power.toFixed(2)} W` : "");
    setText(this.#part("status"), this.#status());
    this.#part("status").classList.toggle("fault", available === false);
    this.#part("sleep").ariaChecked = Boolean(sleeping);
    this.#part("sleep").disabled = this.#part("switch").disabled = this.#part("body").inert = !available;
  }

  #status() {
    if (!this.#state) return "Loading…";
    const { available, sleeping, live, limited, fault, outputs = [] } = this.#state;
    if (!available) return this.#error ?? (fault && outputs.length < 2 ? `Unavailable: ${fault}` : "Unavailable");
    const effects = this.#grid.effects().map((number) => this.#layout?.effects[number - 1]?.replaceAll("_", " "));
    return [
      sleeping && "Asleep",
      live ? "Live: a DDP stream is showing" : effects.length && `Effect: ${effects.join(", ")}`,
      limited && "Dimmed to the current budget",
    ]
      .filter(Boolean)
      .join(" · ");
  }
}
