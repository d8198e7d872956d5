// What the tools act on: the card's whole light, a segment, or a range of LEDs, which can become a segment.

import { create, isSameName, ledsOf, setText } from "./dom.js";
import { textOf } from "./ranges.js";
import { SegmentForm } from "./segment-form.js";

export class Selection {
  #part;
  #onChange;
  #form;
  #lights = []; // the whole first
  #chosen; // a light, perhaps of an earlier layout
  #range;
  #saved; // a segment to choose once the layout has it
  #editing = false; // the chosen segment, whose new LEDs are the range
  #mayEdit = false;

  constructor(part, actions, onChange) {
    [this.#part, this.#onChange] = [part, onChange];
    this.#form = new SegmentForm(part, actions, {
      onLeds: (leds) => {
        this.#range = leds;
        this.#show();
      },
      onSaved: (name, leds) => {
        this.#saved = { name, leds };
        this.#follow();
      },
    });
    part("add-segment").addEventListener("click", () => {
      this.setRange(this.target.leds);
      part("segment-leds").select();
    });
    part("edit-segment").addEventListener("click", () => (this.#editing ? this.#choose(this.#light) : this.#edit()));
    part("delete-segment").addEventListener("click", () => {
      const { name, address } = this.#light;
      if (confirm(`Delete the segment ${name}?`)) actions.call("delete_segment", { id: address.split("/")[1] });
    });
  }

  /** `leds`, and for a light its `address`, `entity` and `name`. */
  get target() {
    return this.#range ? { leds: this.#range } : (this.#light ?? this.#lights[0] ?? { leds: [] });
  }

  get isWhole() {
    return this.target === this.#lights[0];
  }

  /** The lights that can be chosen, each with its `leds`. */
  get lights() {
    return this.#lights;
  }

  setLights(whole, segments, mayEdit) {
    this.#lights = [whole, ...segments].map((light) => ({ ...light, leds: ledsOf(light.runs) }));
    this.#mayEdit = mayEdit;
    const chips = this.#lights.map((light, place) =>
      create("button", { className: "chip", onclick: () => this.#choose(light) }, place ? light.name : "All"),
    );
    this.#part("lights").replaceChildren(...chips);
    this.#follow();
  }

  setRange(leds) {
    this.#range = leds;
    this.#form.setLeds(leds);
    this.#show();
  }

  /** A new name can change a light's address, but not its entity. */
  get #light() {
    const { address, entity } = this.#chosen ?? {};
    return this.#lights.find((light) => light.address === address || (entity && light.entity === entity));
  }

  /** Keeps as much of the selection as the layout allows. */
  #follow() {
    const [saved, shown] = [this.#saved, new Set(this.#lights[0].leds)];
    const isSaved = ({ name, leds }) => isSameName(name, saved.name) && leds.join() === saved.leds.join();
    const made = saved && this.#lights.slice(1).findLast(isSaved);
    const holds = this.#range?.every((led) => shown.has(led)) && (!this.#editing || this.#light);
    if (made || !holds) this.#choose(made || this.#light);
    else this.#show();
  }

  #choose(light) {
    [this.#chosen, this.#range, this.#saved, this.#editing] = [light, undefined, undefined, false];
    this.#form.setSegment(undefined);
    this.#show();
  }

  #edit() {
    this.#editing = true;
    this.#form.setSegment(this.#light);
    this.setRange(this.#light.leds);
  }

  #show() {
    const [range, editing] = [this.#range, this.#editing];
    const marked = editing ? this.#light : this.target;
    [...this.#part("lights").children].forEach((chip, place) => (chip.ariaPressed = this.#lights[place] === marked));
    const numbers = textOf(range ?? []).replaceAll("-", "–");
    setText(this.#part("range"), `${range?.length > 1 ? "LEDs" : "LED"} ${numbers}`);
    this.#part("range").hidden = !range || editing;
    this.#part("select-hint").hidden = !this.isWhole || this.#lights.length > 3;
    this.#part("segment-form").hidden = !(range && this.#mayEdit);
    this.#part("add-segment").hidden = !(this.isWhole && this.#mayEdit);
    this.#part("edit-segment").hidden = this.#part("delete-segment").hidden = !(marked.made && this.#mayEdit);
    this.#part("edit-segment").ariaPressed = editing;
    this.#onChange();
  }
}
