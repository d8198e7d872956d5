// All that is below the LEDs: the selection, painting, undo, and the three tabs.

import { Colors } from "./colors.js";
import { Effects } from "./effects.js";
import { Presets } from "./presets.js";
import { Selection } from "./selection.js";
import { Strokes } from "./strokes.js";

const TABS = ["color", "effects", "presets"];

export class Tools {
  #part;
  #grid;
  #actions;
  #askForPreviews;
  #selection;
  #colors;
  #effects;
  #presets;
  #view;
  #previews;
  #states = {};
  #tab;

  constructor(part, grid, actions, askForPreviews) {
    [this.#part, this.#grid, this.#actions, this.#askForPreviews] = [part, grid, actions, askForPreviews];
    this.#selection = new Selection(part, actions, () => this.#showSelection());
    this.#colors = new Colors(part, actions, this.#selection);
    this.#effects = new Effects(part, grid, actions, this.#selection);
    this.#presets = new Presets(part, actions, askForPreviews);
    new Strokes(part("grid"), grid, {
      isActive: () => !part("tools").hidden,
      isPainting: () => this.#colors.painting,
      onBegin: () => this.#colors.painting && actions.remember(),
      onPaint: (places, off) => this.#paint(places, off),
      onRange: (places) => this.#selection.setRange(places.map((place) => grid.leds[place])),
    });
    for (const tab of TABS) part(`${tab}-tab`).addEventListener("click", () => this.#open(tab));
    part("paint").addEventListener("click", () => this.#open("color", !this.#colors.painting));
    part("undo").addEventListener("click", () => actions.undo().then(() => grid.endPreview()));
    this.#open("color");
  }

  /** `whole` is the card's light, and `segments` those that can be chosen in it. */
  setView(view) {
    this.#view = view;
    const hasPresets = view.layout.features.includes("presets");
    this.#part("presets-tab").hidden = !hasPresets;
    this.#selection.setLights(view.whole, view.segments, view.isAdmin && hasPresets);
    this.setPreviews(this.#previews);
    if (this.#tab !== "color") this.#askForPreviews();
  }

  setPreviews(previews) {
    this.#previews = previews;
    const { layout, whole, isAdmin } = this.#view;
    this.#effects.setChoices(layout, previews);
    this.#presets.setChoices(layout, previews, whole, isAdmin);
  }

  /** By address. */
  setStates(states) {
    this.#states = states;
    this.update();
  }

  /** The grid has a new picture. */
  followLeds() {
    this.#effects.show();
  }

  setPreset(name) {
    this.#presets.setShowing(name);
  }

  update() {
    this.#colors.update(this.#states[this.#selection.target.address]);
    this.#effects.update(this.#states);
    this.#part("undo").disabled = !this.#actions.canUndo;
  }

  #open(tab, painting = false) {
    [this.#tab, this.#colors.painting] = [tab, painting];
    for (const name of TABS) {
      this.#part(`${name}-tab`).ariaSelected = name === tab;
      this.#part(`${name}-panel`).hidden = name !== tab;
    }
    this.#part("paint").ariaPressed = painting;
    this.#part("paint-hint").hidden = !painting;
    this.#part("selection").hidden = painting;
    if (tab !== "color") this.#askForPreviews();
    this.#showSelection();
  }

  #showSelection() {
    this.#grid.setSelection(this.#selection.isWhole || this.#colors.painting ? [] : this.#selection.target.leds);
    this.update();
  }

  #paint(places, off) {
    const leds = places.map((place) => this.#grid.leds[place]);
    const brush = { ...this.#colors.brush, ...(off && { color: null }) };
    this.#grid.preview(leds, brush);
    this.#actions.paint(leds, brush);
  }
}
