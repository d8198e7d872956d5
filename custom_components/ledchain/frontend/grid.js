// The LEDs, in blocks that carry their segments' names. Only those that have changed are touched.

import { Block } from "./block.js";

const BYTES_PER_LED = 5; // red, green, blue, brightness, mode
const ASLEEP = 255; // as a mode; any other is 0, or the number of an effect from 1
const MAX_BLOCKS = 40;
const PREVIEW_MS = 1200;

export class Grid {
  cells = [];
  #element;
  #leds = new Uint8Array();
  #blocks = [];
  #places = []; // for each LED: its block, and its place in that
  #drawn = [];
  #previews = new Map(); // LED to [its look, when the chain's own takes over again]
  #previewTimer;

  constructor(element) {
    this.#element = element;
  }

  setLayout({ count, segments }) {
    this.cells = Array.from({ length: count }, (_, led) => {
      const cell = document.createElement("div");
      Object.assign(cell, { id: `led-${led}`, className: "led", role: "option" });
      cell.dataset.led = led;
      return cell;
    });
    this.#drawn = [];
    this.#element.dataset.size = count > 600 ? "small" : count > 150 ? "medium" : "large";
    this.#blocks.forEach((block) => block.close());
    this.#blocks = stretchesOf(count, segments).map(({ first, end, label }) => {
      const block = new Block(label, this.cells.slice(first, end));
      for (let led = first; led < end; led++) this.#places[led] = [block, led - first];
      return block;
    });
    this.#element.replaceChildren(...this.#blocks.map((block) => block.element));
    this.#draw();
  }

  setLeds(base64) {
    this.#leds = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
    this.#draw();
  }

  /** The numbers of the effects that run. */
  effects() {
    const modes = new Set(this.#leds.filter((_, place) => place % BYTES_PER_LED === 4));
    return [...modes].filter((mode) => mode && mode !== ASLEEP);
  }

  /** Show paint at once, before the chain reports it. */
  preview(leds, { color, brightness }) {
    const look = color ? [...color, brightness, 0] : [0, 0, 0, 0, 0];
    for (const led of leds) {
      this.#previews.set(led, [look, performance.now() + PREVIEW_MS]);
      this.#drawLed(led, look);
    }
    clearTimeout(this.#previewTimer);
    this.#previewTimer = setTimeout(() => {
      this.#previews.clear();
      this.#draw();
    }, PREVIEW_MS);
  }

  #draw() {
    const now = performance.now();
    for (let led = 0; led < this.cells.length; led++) {
      const look = this.#leds.subarray(led * BYTES_PER_LED, (led + 1) * BYTES_PER_LED);
      const [preview, until] = this.#previews.get(led) ?? [];
      this.#drawLed(led, until > now && look[3] + preview[3] > 0 ? preview : look);
    }
  }

  #drawLed(led, look) {
    const key = look.join();
    if (key === this.#drawn[led]) return;
    this.#drawn[led] = key;
    const [red = 0, green = 0, blue = 0, brightness = 0, code = 0] = look;
    const mode = code === ASLEEP ? "asleep" : brightness ? "lit" : "dark";
    const effect = code !== ASLEEP && code > 0;
    // A screen has far less range than an LED, so dim ones are lifted enough to see their hue.
    const shade = [red, green, blue].map((value) => Math.round(value * (0.35 + (0.65 * brightness) / 255)));
    const outlined = mode === "dark" || Math.min(...shade) > 200; // or it would vanish into the card
    const [block, place] = this.#places[led];
    block.draw(place, { mode, effect, outlined, color: `rgb(${shade})` });
    const hex = ((1 << 24) | (red << 16) | (green << 8) | blue).toString(16).slice(1);
    const state = brightness ? `#${hex} at ${Math.round(brightness / 2.55) || 1}%` : mode;
    this.cells[led].title = `LED ${led}: ${state}${effect ? ", in an effect" : ""}`;
  }
}

/** Stretches of the chain whose LEDs are all in the same segments. */
function stretchesOf(count, segments) {
  const names = Array.from({ length: count }, () => []);
  for (const { name, runs } of segments) {
    for (const run of runs) {
      for (let led = Math.min(...run); led <= Math.max(...run); led++) names[led]?.push(name);
    }
  }
  const blocks = [];
  names.forEach((list, led) => {
    const label = list.join(" + ");
    if (blocks.at(-1)?.label === label) blocks.at(-1).end++;
    else blocks.push({ first: led, end: led + 1, label });
  });
  // Interleaved segments would make a block of each LED.
  const whole = { first: 0, end: count, label: segments.map(({ name }) => name).join(", ") };
  return blocks.length > MAX_BLOCKS ? [whole] : blocks;
}
