// A segment's name and LEDs, to make one or to change one.

import { isSameName, setText } from "./dom.js";
import { ledsIn, textOf } from "./ranges.js";

export class SegmentForm {
  #part;
  #actions;
  #segment; // the one that is being changed

  /** `onLeds` gets the LEDs as they are typed, and `onSaved` the segment's name and LEDs. */
  constructor(part, actions, { onLeds, onSaved }) {
    [this.#part, this.#actions] = [part, actions];
    part("segment-leds").addEventListener("input", () => {
      const leds = this.#typedLeds();
      if (leds) onLeds(leds);
    });
    part("segment-form").addEventListener("submit", async (event) => {
      event.preventDefault();
      const [name, leds] = [part("segment-name").value.trim(), this.#typedLeds()];
      if (!leds || !this.#mayTake(name)) return;
      const id = this.#segment?.address.split("/")[1];
      if (!(await actions.call("set_segment", { name, leds, id }))) return;
      part("segment-name").value = "";
      onSaved(name, leds);
    });
  }

  /** With no `segment`, the form makes a new one. */
  setSegment(segment) {
    if (segment || this.#segment) this.#part("segment-name").value = segment?.name ?? "";
    this.#segment = segment;
    setText(this.#part("save-segment"), segment ? "Save segment" : "Make segment");
  }

  setLeds(leds) {
    this.#part("segment-leds").value = textOf(leds);
    this.#part("segment-leds").setCustomValidity("");
  }

  #typedLeds() {
    const [field, { count }] = [this.#part("segment-leds"), this.#actions.layout];
    const leds = ledsIn(field.value, count);
    field.setCustomValidity(leds ? "" : `Give LEDs from 0 to ${count - 1}, each once, as in 0-9 or 0-4, 8.`);
    return leds;
  }

  #mayTake(name) {
    const others = this.#actions.layout.lights.slice(1).filter(({ address }) => address !== this.#segment?.address);
    const taken = others.find((other) => isSameName(other.name, name));
    if (!taken || name === this.#segment?.name) return true;
    if (this.#segment) return confirm(`There is already a segment ${taken.name}. Give this one the same name?`);
    if (taken.made) return confirm(`There is already a segment ${taken.name}. Move it to these LEDs?`);
    this.#actions.notify(`The segment ${taken.name} is in the bridge's config file. Choose another name.`);
    return false;
  }
}
