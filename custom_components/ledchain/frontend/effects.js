// The Effects tab: an effect for the selection, with its speed and palette.

import { create, setText, wordsOf } from "./dom.js";
import { Slider } from "./slider.js";
import { markChosen, pictureOf, tile } from "./tiles.js";

export class Effects {
  #part;
  #actions;
  #selection;
  #chosen = {}; // the selection's effect, speed and palette
  #leds;
  #speed;

  constructor(part, actions, selection) {
    [this.#part, this.#actions, this.#selection] = [part, actions, selection];
    // The slider is logarithmic, so that the effect's own pace is in its middle.
    const speedOf = (value) => Number((10 ** value).toPrecision(2));
    this.#speed = new Slider(part("speed"), {
      onBegin: () => actions.remember(),
      onSend: (value) => actions.amend(selection.target, { state: null, speed: (this.#chosen.speed = speedOf(value)) }),
      onShow: (value) => setText(part("speed-value"), `${speedOf(value)}×`),
    });
  }

  setChoices({ effects, palettes }, previews) {
    const effectTile = (name) =>
      tile(name === "off" ? "None" : wordsOf(name), name, pictureOf(previews?.effects[name], previews?.width), () =>
        this.#start(name),
      );
    const paletteTile = ([name, colors]) => {
      const picture = create("div");
      if (colors) picture.style.background = `linear-gradient(90deg, ${colors})`;
      return tile(colors ? wordsOf(name) : "Its own", name, picture, () => this.#tune({ palette: name }));
    };
    const named = Object.entries(palettes);
    this.#part("effects").replaceChildren(...["off", ...effects].map(effectTile));
    this.#part("palettes").replaceChildren(...(named.length ? [["default"], ...named] : []).map(paletteTile));
    this.#show();
  }

  /** `state` is that of the selected light. A range reports none, so the card remembers what it gave it. */
  update(state) {
    const { leds } = this.#selection.target;
    if (state || leds !== this.#leds) this.#chosen = { ...state };
    this.#leds = leds;
    this.#show();
  }

  #start(effect) {
    const { speed, palette } = this.#chosen;
    const tuning = effect === "off" ? { state: null } : { speed: speed ?? undefined, palette: palette ?? undefined };
    this.#chosen.effect = effect;
    this.#actions.command(this.#selection.target, { effect, ...tuning });
  }

  #tune(change) {
    Object.assign(this.#chosen, change);
    this.#actions.command(this.#selection.target, { state: null, ...change });
  }

  #show() {
    const { effect, speed, palette } = this.#chosen;
    markChosen(this.#part("effects"), [effect]);
    markChosen(this.#part("palettes"), [palette ?? "default"]);
    this.#part("tuning").hidden = !effect || effect === "off";
    this.#speed.set(Math.log10(speed ?? 1));
  }
}
