// The LEDs that a card shows, each at a place. Empty elements stand at the places, for pointers and screen readers.
// A canvas behind those draws them: restyling a thousand elements takes several times as long.

import { ASLEEP, BYTES_PER_LED, Block, UNREACHABLE } from "./block.js";
import { bytesOf, create, percentOf } from "./dom.js";

const PREVIEW_MS = 1200;
const TITLES_EVERY_MS = 400;
const HEIGHT_PX = 170; // what the rows aim for
const [SMALLEST_PX, LARGEST_PX] = [7, 30];

export class Grid {
  cells = [];
  leds = []; // the chain's LED at each place
  #row;
  #block;
  #strip = false;
  #unused = new Set();
  #unreachable = new Set();
  #selected = new Set();
  #bytes = new Uint8Array();
  #previews = new Map(); // LED to [its look, when the chain's own takes over again]
  #previewTimer;
  #titleTimer;
  #frame;
  #width;

  /** `track` has one child, the row. */
  constructor(track) {
    this.#row = track.firstElementChild;
    this.#block = new Block(this.#row);
    new ResizeObserver(() => this.#resize()).observe(track);
  }

  setLayout({ leds, unused = [], strip = false, cells = true }) {
    [this.leds, this.#unused, this.#strip, this.#width] = [leds, new Set(unused), strip, undefined];
    this.cells.forEach((cell) => cell.remove());
    this.cells = (cells ? leds : []).map((led) => create("div", { id: `led-${led}`, className: "led", role: "option" }));
    this.cells.forEach((cell, place) => (cell.dataset.place = place));
    this.#row.append(...this.cells);
    this.#row.parentElement.classList.toggle("strip", strip);
    this.#resize();
  }

  setLeds(base64) {
    this.#bytes = bytesOf(base64);
    this.#redraw();
  }

  setUnreachable(leds) {
    if (!leds.length && !this.#unreachable.size) return;
    this.#unreachable = new Set(leds);
    this.#redraw();
  }

  setSelection(leds) {
    const chosen = new Set(leds);
    this.#selected = new Set(this.leds.flatMap((led, place) => (chosen.has(led) ? [place] : [])));
    this.cells.forEach((cell, place) => (cell.ariaSelected = this.#selected.has(place) || null));
    this.#redraw();
  }

  /** The numbers of the effects that run on these LEDs. */
  effects(leds = this.leds) {
    return [...new Set(leds.map(this.#effectOf))].filter(Boolean);
  }

  allInEffects(leds) {
    return leds.every((led) => this.#effectOf(led) || this.#unused.has(led));
  }

  /** Red, green and blue, if the LED is lit and in no effect. */
  plainColorOf(led) {
    const [red, green, blue, brightness, mode] = this.#lookOf(led) ?? [];
    return brightness && !mode ? [red, green, blue] : undefined;
  }

  /** Show paint at once, before the chain reports it. */
  preview(leds, { color, brightness }) {
    const look = color ? [...color, brightness, 0] : [0, 0, 0, 0, 0];
    for (const led of leds) this.#previews.set(led, [look, performance.now() + PREVIEW_MS]);
    clearTimeout(this.#previewTimer);
    this.#previewTimer = setTimeout(() => this.endPreview(), PREVIEW_MS);
    this.#redraw();
  }

  endPreview() {
    this.#previews.clear();
    this.#redraw();
  }

  #resize() {
    const [width, count] = [this.#row.parentElement.clientWidth - 20, this.leds.length || 1];
    if (width <= 0 || width === this.#width) return;
    this.#width = width;
    const size = Math.min(Math.max(Math.sqrt((width * HEIGHT_PX) / count), SMALLEST_PX), LARGEST_PX);
    const fitting = Math.ceil(width / size);
    // Round rows make LEDs easy to count.
    const columns = this.#strip || count <= fitting ? count : Math.max(10, roundTo(fitting, count > 150 ? 10 : 5));
    this.#row.style.gridTemplateColumns = `repeat(${columns}, minmax(0, 1fr))`;
    this.#row.style.maxWidth = this.#strip ? "" : `${columns * 1.5 * LARGEST_PX}px`;
    this.#block.resize(columns, Math.ceil(count / columns), this.#strip);
    this.#draw();
  }

  #redraw() {
    if (!this.#frame) this.#frame = requestAnimationFrame(() => this.#draw());
    if (!this.#titleTimer) this.#titleTimer = setTimeout(() => this.#entitle(), TITLES_EVERY_MS);
  }

  #draw() {
    this.#frame = undefined;
    if (this.#width) this.#block.draw(this.leds.map(this.#shownAs), this.#selected);
  }

  #effectOf = (led) => {
    const mode = this.#bytes[led * BYTES_PER_LED + 4];
    return mode === ASLEEP ? 0 : mode;
  };

  #lookOf = (led) => {
    if (this.#unused.has(led)) return undefined;
    const look = this.#bytes.subarray(led * BYTES_PER_LED, (led + 1) * BYTES_PER_LED);
    const [preview, until] = this.#previews.get(led) ?? [];
    return until > performance.now() && look[3] + preview[3] > 0 ? preview : look;
  };

  #shownAs = (led) => (this.#unreachable.has(led) && !this.#unused.has(led) ? UNREACHABLE : this.#lookOf(led));

  #entitle() {
    this.#titleTimer = undefined;
    this.cells.forEach((cell, place) => {
      const title = `LED ${this.leds[place]}: ${describe(this.#shownAs(this.leds[place]))}`;
      if (cell.title !== title) cell.title = title;
    });
  }
}

function roundTo(value, step) {
  return step * Math.round(value / step);
}

function describe(look) {
  if (!look) return "unused";
  if (look === UNREACHABLE) return "not reachable";
  const [red = 0, green = 0, blue = 0, brightness = 0, mode = 0] = look;
  if (mode) return mode === ASLEEP ? "asleep" : "in an effect";
  const hex = ((1 << 24) | (red << 16) | (green << 8) | blue).toString(16).slice(1);
  return brightness ? `#${hex} at ${percentOf(brightness)}` : "dark";
}
