// What the card asks of Home Assistant, one thing at a time and in order, and the snapshots that undo it.

import { lightActionFor } from "./light-action.js";

const UNDO_STEPS = 30;

export class Actions {
  hass;
  layout;
  #card;
  #onChange;
  #undos = [];
  #queue = Promise.resolve();
  #waitingPaint; // not sent yet, so a drag can still add to it

  constructor(card, onChange) {
    [this.#card, this.#onChange] = [card, onChange];
  }

  get canUndo() {
    return this.#undos.length > 0;
  }

  forget() {
    this.#undos = [];
  }

  /** Call it before a change that can be undone. */
  remember() {
    this.#later(() => {
      const snapshot = this.hass.states[this.layout.light]?.attributes.snapshot;
      if (snapshot && snapshot !== this.#undos.at(-1)) this.#undos = [...this.#undos, snapshot].slice(-UNDO_STEPS);
    });
  }

  undo() {
    return this.#later(() => this.canUndo && this.#send(this.layout.light, { snapshot: this.#undos.pop() }));
  }

  /** A light command, as on MQTT, that can be undone. `target` is a light, or has `leds` alone. */
  command(target, command) {
    this.remember();
    return this.amend(target, command);
  }

  /** The same, as a part of the last step of undo. */
  amend({ entity, leds }, command) {
    return this.#later(() => {
      if (!entity) return this.#send(this.layout.light, { ...command, leds });
      const action = this.hass.states[entity] && lightActionFor(command); // a disabled entity takes no action
      if (!action) return this.#send(entity, command);
      return this.hass.callService("light", ...action, { entity_id: entity }, false);
    });
  }

  /** One of the integration's actions, on the chain. */
  call(action, data = {}) {
    return this.#later(() => this.#call(action, data));
  }

  paint(leds, { color, brightness }) {
    const [waiting, look] = [this.#waitingPaint, JSON.stringify([color, brightness])];
    if (waiting?.look === look) {
      leds.forEach((led) => waiting.leds.add(led));
      return;
    }
    const paint = (this.#waitingPaint = { look, leds: new Set(leds) });
    this.#later(() => {
      if (this.#waitingPaint === paint) this.#waitingPaint = undefined;
      return this.#call("paint", { leds: [...paint.leds], colors: [color], brightness, transition: 0 });
    });
  }

  notify(message) {
    const detail = { message };
    this.#card.dispatchEvent(new CustomEvent("hass-notification", { detail, bubbles: true, composed: true }));
  }

  #call(action, data) {
    return this.hass.callService("ledchain", action, data, { entity_id: this.layout.light }, false);
  }

  #send(entityId, command) {
    return this.hass.callWS({ type: "ledchain/command", entity_id: entityId, command });
  }

  /** Resolves to whether it worked. A failure is shown as Home Assistant shows its own. */
  #later(work) {
    this.#queue = this.#queue.then(work).then(
      () => true,
      (error) => {
        this.notify(error?.message ?? "The connection to Home Assistant was lost.");
        return false;
      },
    );
    this.#queue.then(this.#onChange);
    return this.#queue;
  }
}
