// The LEDs, in blocks that carry their segments' names. Only those that have changed are touched.

const BYTES_PER_LED = 5; // red, green, blue, brightness, mode
const ASLEEP = 255; // as a mode; any other is 0, or the number of an effect from 1
const MAX_BLOCKS = 40;
const PREVIEW_MS = 1200;

export class Grid {
  cells = [];
  #element;
  #leds = new Uint8Array();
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
    this.#element.replaceChildren(...blocksOf(count, segments).map((block) => this.#block(block)));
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

  #block({ first, end, label }) {
    const [block, caption, row] = ["block", "caption", "row"].map((className) =>
      Object.assign(document.createElement("div"), { className }),
    );
    Object.assign(block, { role: "group", ariaLabel: label });
    Object.assign(caption, { textContent: label, ariaHidden: "true" });
    row.append(...this.cells.slice(first, end));
    block.append(caption, row);
    return block;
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
    const [red, green, blue, brightness, mode] = look;
    const cell = this.cells[led];
    const asleep = mode === ASLEEP;
    cell.dataset.mode = asleep ? "asleep" : brightness ? "lit" : "dark";
    cell.toggleAttribute("data-effect", Boolean(mode) && !asleep);
    // A screen has far less range than an LED, so dim ones are lifted enough to see their hue.
    const shade = [red, green, blue].map((value) => Math.round(value * (0.35 + (0.65 * brightness) / 255)));
    cell.style.color = brightness ? `rgb(${shade})` : "";
    const hex = [red, green, blue].map((value) => (value ?? 0).toString(16).padStart(2, "0")).join("");
    const state = brightness ? `#${hex} at ${Math.ceil(brightness / 2.55)}%` : cell.dataset.mode;
    cell.title = `LED ${led}: ${state}`;
  }
}

/** Stretches of the chain whose LEDs are all in the same segments. */
function blocksOf(count, segments) {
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
