// custom:ledchain-strip, a feature of the tile card: the LEDs of the tile's light as one strip.

import { BLOCK_STYLE } from "./block.js";
import { ledsOf } from "./dom.js";
import { unreachableLeds } from "./faults.js";
import { Feed } from "./feed.js";
import { Grid } from "./grid.js";
import { Watch } from "./watch.js";

export class LedchainStrip extends HTMLElement {
  #connection;
  #entityId;
  #grid;
  #links = [];

  static getStubConfig() {
    return { type: "custom:ledchain-strip" };
  }

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).innerHTML = `<style>:host { display: block; } ${BLOCK_STYLE}</style>
      <div class="track strip" role="img" aria-label="The LEDs"><div class="row"></div></div>`;
    this.#grid = new Grid(this.shadowRoot.querySelector(".track"));
  }

  setConfig() {}

  set hass(hass) {
    this.#connection = hass.connection;
    this.connectedCallback();
  }

  set context(context) {
    this.#show(context?.entity_id);
  }

  /** What older versions of Home Assistant give instead. */
  set stateObj(state) {
    this.#show(state?.entity_id);
  }

  connectedCallback() {
    if (!this.isConnected || !this.#connection || !this.#entityId || this.#links.length) return;
    this.#links = [
      new Feed(this.#connection, this.#entityId, (news) => this.#receive(news)),
      new Watch(this, this.#connection, this.#entityId),
    ];
  }

  disconnectedCallback() {
    this.#links.splice(0).forEach((link) => link.close());
  }

  #show(entityId) {
    if (!entityId || entityId === this.#entityId) return;
    this.#entityId = entityId;
    this.disconnectedCallback();
    this.connectedCallback();
  }

  #receive({ layout, leds, state }) {
    if (layout) {
      this.#grid.setLayout({ leds: ledsOf(layout.own.runs), unused: ledsOf(layout.unused), strip: true, cells: false });
    }
    if (state) this.#grid.setUnreachable(unreachableLeds(state));
    if (leds || state?.available === false) this.#grid.setLeds(leds ?? "");
  }
}
