// Draws LEDs as light on a dark track: rows of dots, or one strip.
//
// A darker shade of a colour reads as paint: warm white turns brown, and white grey. So an LED always has its full
// colour, and a dim one is smaller and glows less. The glow is a picture of one pixel for each LED, blurred by CSS.

import { create } from "./dom.js";

export const BYTES_PER_LED = 5; // red, green, blue, brightness, mode
export const ASLEEP = 255; // as a mode; any other is 0, or the number of an effect from 1
export const UNREACHABLE = Symbol("unreachable"); // in place of an LED's bytes

const MAX_PIXEL_RATIO = 2; // phones limit a canvas's area
const DARK = "#ffffff38";
const SLEEPING = "#ffffff20";
const CROSS = "#ffffff80";

export const BLOCK_STYLE = `
  .track { position: relative; overflow: hidden; background: #0e1014; border-radius: 12px; padding: 10px; }
  .track.strip { padding: 0 10px; }
  .row { position: relative; }
  .strip .row { height: var(--feature-height, 42px); }
  .row canvas { position: absolute; inset: 0; width: 100%; height: 100%; pointer-events: none; }
  .row .glow { filter: blur(var(--blur, 8px)); }
  .strip .glow { top: 22%; height: 56%; }
`;

export class Block {
  #glow = create("canvas", { className: "glow" });
  #dots = create("canvas", { className: "dots" });
  #row;
  #columns = 1;
  #rows = 1;
  #strip = false;

  constructor(row) {
    this.#row = row;
    row.prepend(this.#glow, this.#dots);
  }

  resize(columns, rows, strip) {
    [this.#columns, this.#rows, this.#strip] = [columns, rows, strip];
    const ratio = Math.min(Math.ceil(devicePixelRatio), MAX_PIXEL_RATIO);
    const { clientWidth: width, clientHeight: height } = this.#row;
    Object.assign(this.#dots, { width: width * ratio, height: height * ratio });
    Object.assign(this.#glow, { width: columns, height: rows });
    this.#row.style.setProperty("--blur", `${strip ? 8 : Math.max(3, (0.4 * width) / columns)}px`);
  }

  /** `looks` has five bytes for each place, UNREACHABLE, or nothing for an unused LED. `selected` has places. */
  draw(looks, selected) {
    const context = this.#dots.getContext("2d");
    const glow = new ImageData(this.#columns, this.#rows);
    const [width, height] = [this.#dots.width / this.#columns, this.#dots.height / this.#rows];
    context.clearRect(0, 0, this.#dots.width, this.#dots.height);
    this.#outline(context, selected, width, height);
    looks.forEach((look, place) => {
      if (!look) return;
      const [x, y] = [((place % this.#columns) + 0.5) * width, (Math.floor(place / this.#columns) + 0.5) * height];
      if (look === UNREACHABLE) {
        cross(context, x, y, 0.16 * Math.min(width, height));
        return;
      }
      const [red = 0, green = 0, blue = 0, brightness = 0, mode = 0] = look;
      const share = brightness / 255;
      context.fillStyle = brightness ? `rgb(${red},${green},${blue})` : mode === ASLEEP ? SLEEPING : DARK;
      if (this.#strip) {
        const [left, tall] = [Math.round(x - width / 2), height * (brightness ? 0.12 + 0.16 * share : 0.04)];
        context.fillRect(left, y - tall / 2, Math.round(x + width / 2) - left, tall);
      } else {
        context.beginPath();
        context.arc(x, y, width * (brightness ? 0.11 + 0.2 * share : 0.09), 0, 2 * Math.PI);
        context.fill();
      }
      glow.data.set([red, green, blue, (this.#strip ? 220 : 120) * share ** 1.5], 4 * place);
    });
    this.#glow.getContext("2d").putImageData(glow, 0, 0);
  }

  /** A frame round each stretch of selected places in a row. */
  #outline(context, selected, width, height) {
    const line = Math.min(Math.ceil(devicePixelRatio), MAX_PIXEL_RATIO);
    Object.assign(context, { strokeStyle: "#ffffffd0", fillStyle: "#ffffff18", lineWidth: line });
    for (const first of selected) {
      if (selected.has(first - 1) && first % this.#columns) continue;
      let end = first + 1;
      while (selected.has(end) && end % this.#columns) end++;
      const [left, top] = [(first % this.#columns) * width, Math.floor(first / this.#columns) * height];
      const inset = this.#strip ? height / 8 : line;
      context.beginPath();
      context.roundRect(left + line, top + inset, (end - first) * width - 2 * line, height - 2 * inset, height / 3);
      context.fill();
      context.stroke();
    }
  }
}

/** A shape, since any colour could be taken for light. */
function cross(context, x, y, reach) {
  Object.assign(context, { strokeStyle: CROSS, lineWidth: Math.max(1, reach / 3) });
  context.beginPath();
  for (const side of [-reach, reach]) {
    context.moveTo(x - side, y - reach);
    context.lineTo(x + side, y + reach);
  }
  context.stroke();
}
