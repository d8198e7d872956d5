// The Color tab. It colours the selection; while painting, it sets the brush instead.

import { create, rgbOf } from "./dom.js";
import { GLIDE, Slider } from "./slider.js";

const COLORS = {
  Red: "#ff0000",
  Orange: "#ff8000",
  Yellow: "#ffe000",
  Green: "#00ff00",
  Cyan: "#00e0ff",
  Blue: "#0000ff",
  Purple: "#9000ff",
  Pink: "#ff40a0",
};
const WHITES = { 2200: "#ff9a3c", 2700: "#ffb46b", 4000: "#ffdcb4", 6500: "#ffffff" };

/** Red, green and blue from a light's state. A white is drawn as the nearest swatch. */
export function colorOf({ color, color_temp: kelvin = 2700 } = {}) {
  if (color) {
    const { r, g, b, w = 0, c } = color;
    // Of two whites, w is the warm one.
    const tint = c === undefined ? [255, 255, 255] : rgbOf(WHITES[2700]);
    return [r, g, b].map((byte, at) => Math.min(Math.round(byte + (w * tint[at]) / 255 + (c ?? 0)), 255));
  }
  const [nearest] = Object.keys(WHITES).sort((one, other) => Math.abs(one - kelvin) - Math.abs(other - kelvin));
  return rgbOf(WHITES[nearest]);
}

export class Colors {
  painting = false;
  #part;
  #actions;
  #selection;
  #level;
  #brushColor = COLORS.Orange; // null erases

  constructor(part, actions, selection) {
    [this.#part, this.#actions, this.#selection] = [part, actions, selection];
    const colors = Object.entries(COLORS).map(([name, hex]) => this.#swatch(name, hex, { color: hex }));
    const whites = Object.entries(WHITES).map(([kelvin, hex]) =>
      this.#swatch(`White, ${kelvin} K`, hex, { color_temp: Number(kelvin) }),
    );
    part("colors").prepend(...colors);
    part("whites").prepend(...whites);
    part("color").addEventListener("change", ({ target }) => this.#pick(target.value, { color: target.value }));
    part("off").addEventListener("click", () => this.#pick(null));
    part("gradient").addEventListener("click", () => this.#applyGradient());
    part("gradient-row").addEventListener("input", () => this.#showGradient());
    this.#level = new Slider(part("level"), {
      onBegin: () => this.painting || actions.remember(),
      onSend: (brightness) => this.painting || actions.amend(selection.target, { brightness, ...GLIDE }),
    });
    this.#showGradient();
  }

  get brush() {
    return { color: this.#brushColor && rgbOf(this.#brushColor), brightness: this.#part("level").valueAsNumber };
  }

  /** `state` is that of the selected light, if it is one. */
  update(state) {
    this.#part("level-row").hidden = this.#selection.isWhole && !this.painting;
    this.#part("gradient-row").hidden = this.painting;
    this.#level.set(this.painting ? undefined : state?.brightness);
    for (const button of this.#part("color-panel").querySelectorAll("button.swatch, #off")) {
      button.ariaPressed = this.painting ? (button.value || null) === this.#brushColor : null;
    }
  }

  #swatch(label, hex, command) {
    const swatch = create("button", { className: "swatch", ariaLabel: label, title: label, value: hex });
    swatch.style.background = hex;
    swatch.addEventListener("click", () => this.#pick(hex, command));
    return swatch;
  }

  #pick(hex, command) {
    const { target } = this.#selection;
    const takesCommand = command?.color_temp || (command && this.#actions.layout.features.includes("ranges"));
    if (this.painting) {
      this.#brushColor = hex;
      this.update();
    } else if (target.entity || takesCommand) {
      this.#actions.command(target, command ?? { state: "OFF" });
    } else {
      this.#actions.remember();
      this.#actions.call("paint", { leds: target.leds, colors: [hex] });
    }
  }

  #gradientEnds() {
    return ["from", "to"].map((id) => this.#part(id).value);
  }

  #showGradient() {
    this.#part("gradient").style.background = `linear-gradient(90deg, ${this.#gradientEnds()})`;
  }

  #applyGradient() {
    this.#actions.remember();
    this.#actions.call("paint", { leds: this.#selection.target.leds, gradient: this.#gradientEnds() });
  }
}
