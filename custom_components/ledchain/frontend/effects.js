// The Effects tab: an effect for the selection, with its speed and palette.

import { colorOf } from "./colors.js";
import { create, setText, wordsOf } from "./dom.js";
import { EffectTiles } from "./effect-tiles.js";
import { Slider } from "./slider.js";
import { markChosen, tile } from "./tiles.js";

export class Effects {
  #part;
  #grid;
  #actions;
  #selection;
  #tiles;
  #speed;
  #layout;
  #states = {};
  #given = {}; // the speed and palette of a range, which reports none
  #leds;

  constructor(part, grid, actions, selection) {
    [this.#part, this.#grid, this.#actions, this.#selection] = [part, grid, actions, selection];
    this.#tiles = new EffectTiles(part("effects"), (name) => (name === "off" ? this.#end() : this.#start(name)));
    // The slider is logarithmic, so that the effect's own pace is in its middle.
    const speedOf = (value) => Number((10 ** value).toPrecision(2));
    this.#speed = new Slider(part("speed"), {
      onBegin: () => actions.remember(),
      onSend: (value) => this.#tune({ speed: speedOf(value) }),
      onShow: (value) => setText(part("speed-value"), `${speedOf(value)}×`),
    });
  }

  setChoices(layout, previews) {
    const paletteTile = ([name, colors]) => {
      const picture = create("div");
      if (colors) picture.style.background = `linear-gradient(90deg, ${colors})`;
      return tile(colors ? wordsOf(name) : "Its own", name, picture, () => this.#pickPalette(name));
    };
    const named = Object.entries(layout.palettes);
    this.#layout = layout;
    this.#tiles.setChoices(layout.effects, previews);
    this.#part("palettes").replaceChildren(...[["default"], ...named].map(paletteTile));
    this.#part("palette-section").hidden = !named.length;
    this.show();
  }

  /** `states` are the lights', by address. */
  update(states) {
    const { leds } = this.#selection.target;
    if (leds !== this.#leds) this.#given = {};
    [this.#states, this.#leds] = [states, leds];
    this.show();
  }

  /** A light reports only its first lit LED, so what runs is read from the LEDs. */
  show() {
    if (!this.#layout || this.#part("effects-panel").hidden) return;
    const { running, everywhere } = this.#running();
    const { speed, palette } = this.#tuning(running);
    markChosen(this.#part("effects"), running.length ? running : ["off"], everywhere ? [] : running);
    markChosen(this.#part("palettes"), running.length ? [palette ?? "default"] : []);
    this.#tiles.draw(this.#colors(), everywhere, Array.isArray(palette) ? palette : this.#layout.palettes[palette]);
    this.#part("speed").disabled = this.#part("palettes").firstChild.disabled = !running.length;
    this.#speed.set(Math.log10(speed ?? 1));
    const use = `for ${running.map(wordsOf).join(", ")}${everywhere ? "" : ", on some of these LEDs"}`;
    setText(this.#part("palette-use"), running.length ? use : "to spread over the LEDs");
  }

  /** The effects on the selection, and the one that is on all of it. */
  #running() {
    const { leds } = this.#selection.target;
    const running = this.#grid.effects(leds).flatMap((number) => this.#layout.effects[number - 1] ?? []);
    return { running, everywhere: running.length === 1 && this.#grid.allInEffects(leds) ? running[0] : undefined };
  }

  /** The states of the lights that have any of these LEDs, the narrowest first. */
  #statesAt(leds) {
    const wanted = new Set(leds);
    const lights = this.#selection.lights.filter((light) => light.leds.some((led) => wanted.has(led)));
    lights.sort((one, other) => one.leds.length - other.leds.length);
    return lights.flatMap(({ address }) => this.#states[address] ?? []);
  }

  #tuning(running) {
    if (!running.length) return {};
    const { address, leds } = this.#selection.target;
    const reported = [this.#states[address], ...this.#statesAt(leds)].find((state) => running.includes(state?.effect));
    return { ...reported, ...(!address && this.#given) };
  }

  /** The selection's colours, as wide as a tile. Where an LED does not show its own, that of its light. */
  #colors() {
    const [{ leds }, { width }] = [this.#selection.target, this.#tiles];
    const sampled = Array.from({ length: width }, (_, column) => leds[Math.floor((column * leds.length) / width)]);
    return sampled.map((led) => this.#grid.plainColorOf(led) ?? colorOf(this.#statesAt([led])[0]));
  }

  /** Another effect starts as its tile shows it, in its own colours. */
  async #start(effect) {
    const { target } = this.#selection;
    const isNew = effect !== this.#running().everywhere;
    if (isNew) this.#given = { speed: 1, palette: null };
    if (!(await this.#actions.command(target, { effect })) || !isNew) return;
    // A dark light that last ran this effect brings it back with its palette.
    const hasPalettes = this.#layout.features.includes("palettes");
    const mayHaveOne = target.address ? this.#states[target.address]?.palette : hasPalettes;
    if (mayHaveOne && !this.#given.palette) this.#actions.amend(target, { state: null, palette: "default" });
  }

  #end() {
    const { target } = this.#selection;
    const lightsNothing = this.#layout.keep_picture && this.#states[target.address]?.state === "ON";
    this.#actions.command(target, { effect: "off", state: lightsNothing ? "ON" : null });
  }

  #pickPalette(palette) {
    const { target } = this.#selection;
    this.#actions.remember();
    if (this.#running().running.length) {
      this.#tune({ palette });
    } else if (this.#layout.features.includes("preset_list")) {
      this.#actions.amend(target, { effect: "off", palette });
    } else {
      // A bridge from before that feature spreads no palette.
      this.#actions.call("paint", { leds: target.leds, gradient: this.#layout.palettes[palette] });
    }
  }

  #tune(change) {
    Object.assign(this.#given, change);
    return this.#actions.amend(this.#selection.target, { state: null, ...change });
  }
}
