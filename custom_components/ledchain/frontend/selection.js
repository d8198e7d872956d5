// What the tools act on: the card's whole light, a segment, or a range of LEDs, which can become a segment.

import { create, ledsOf, setText } from "./dom.js";

export class Selection {
  #part;
  #actions;
  #onChange;
  #lights = []; // the whole first
  #address; // of the chosen light
  #range;
  #mayEdit = false;

  constructor(part, actions, onChange) {
    [this.#part, this.#actions, this.#onChange] = [part, actions, onChange];
    part("new-segment").addEventListener("submit", (event) => {
      event.preventDefault();
      this.#makeSegment(part("segment-name"));
    });
    part("delete-segment").addEventListener("click", () => {
      const { name, address } = this.target;
      if (confirm(`Delete the segment ${name}?`)) actions.call("delete_segment", { id: address.split("/")[1] });
    });
  }

  /** `leds`, and for a light its `address`, `entity` and `name`. */
  get target() {
    if (this.#range) return { leds: this.#range };
    return this.#lights.find(({ address }) => address === this.#address) ?? this.#lights[0] ?? { leds: [] };
  }

  get isWhole() {
    return this.target === this.#lights[0];
  }

  setLights(whole, segments, mayEdit) {
    const hasRange = (leds) => this.#range?.join() === leds.join();
    this.#lights = [whole, ...segments].map((light) => ({ ...light, leds: ledsOf(light.runs) }));
    this.#mayEdit = mayEdit;
    const chips = this.#lights.map(({ address, name }, place) =>
      create("button", { className: "chip", onclick: () => this.#choose(address) }, place ? name : "All"),
    );
    this.#part("lights").replaceChildren(...chips);
    this.#choose(this.#lights.findLast(({ leds }) => hasRange(leds))?.address ?? this.#address);
  }

  setRange(leds) {
    this.#range = leds;
    this.#show();
  }

  #choose(address) {
    [this.#address, this.#range] = [address, undefined];
    this.#show();
  }

  #show() {
    const { target } = this;
    [...this.#part("lights").children].forEach((chip, place) => (chip.ariaPressed = this.#lights[place] === target));
    const ends = [target.leds[0], target.leds.at(-1)];
    setText(this.#part("range"), target.leds.length > 1 ? `LEDs ${ends.join("–")}` : `LED ${ends[0]}`);
    this.#part("range").hidden = !this.#range;
    this.#part("select-hint").hidden = !this.isWhole || this.#lights.length > 3;
    this.#part("new-segment").hidden = !(this.#range && this.#mayEdit);
    this.#part("delete-segment").hidden = !(target.made && this.#mayEdit);
    this.#onChange();
  }

  async #makeSegment(field) {
    if (await this.#actions.call("set_segment", { name: field.value, leds: this.#range })) field.value = "";
  }
}
