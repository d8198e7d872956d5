// A stretch of LEDs under one label. Empty elements give them their places, for pointers and screen readers.
// A canvas behind those draws them: restyling a thousand elements takes several times as long.

const GREY = "#8a8a8a"; // reads on light and dark themes alike
const DARK = "#181818";
const MAX_PIXEL_RATIO = 2; // phones limit a canvas's area

export class Block {
  element = create("div", "block");
  #canvas = create("canvas");
  #cells;
  #looks = [];
  #size = 0;
  #columns = 1;
  #observer = new ResizeObserver(([{ contentRect }]) => this.#resize(contentRect));

  constructor(label, cells) {
    this.#cells = cells;
    const [caption, row] = [create("div", "caption"), create("div", "row")];
    Object.assign(this.element, { role: "group", ariaLabel: label });
    Object.assign(caption, { textContent: label, ariaHidden: "true" });
    row.append(this.#canvas, ...cells);
    this.element.append(caption, row);
    this.#observer.observe(row);
  }

  /** `mode` is lit, dark or asleep; `color` is CSS. */
  draw(place, look) {
    this.#looks[place] = look;
    const size = this.#size;
    const [left, top] = [(place % this.#columns) * size, Math.floor(place / this.#columns) * size];
    const width = size * (look.mode === "asleep" ? 0.22 : 0.8);
    const context = this.#canvas.getContext("2d");
    context.clearRect(left, top, size, size);
    context.beginPath();
    context.roundRect(left + (size - width) / 2, top + (size - width) / 2, width, width, width / (look.effect ? 5 : 2));
    context.fillStyle = { lit: look.color, dark: DARK, asleep: GREY }[look.mode];
    context.fill();
    if (look.outlined) context.stroke();
  }

  close() {
    this.#observer.disconnect();
  }

  #resize({ width, height }) {
    const [{ offsetWidth: cell, offsetTop: firstRow }] = this.#cells;
    if (!cell) return; // hidden
    const ratio = Math.min(Math.ceil(devicePixelRatio), MAX_PIXEL_RATIO);
    this.#size = cell * ratio;
    // Counted, not divided: under zoom a cell is a fraction narrower than its rounded width.
    this.#columns = this.#cells.filter(({ offsetTop }) => offsetTop === firstRow).length;
    Object.assign(this.#canvas, { width: width * ratio, height: height * ratio });
    Object.assign(this.#canvas.getContext("2d"), { strokeStyle: GREY, lineWidth: ratio });
    this.#looks.forEach((look, place) => this.draw(place, look));
  }
}

function create(tag, className = "") {
  return Object.assign(document.createElement(tag), { className });
}
