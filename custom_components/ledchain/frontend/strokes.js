// Turns taps, drags and keys on the grid into places: a range to select or, while painting, those to paint.

const STEP_PX = 5; // less than the smallest LED, so that a fast drag skips none
const TOUCH_SLOP_PX = 8;

export class Strokes {
  #element;
  #grid;
  #tools;
  #stroke;
  #cursor = 0;
  #anchor = 0; // where the range began

  /** `tools.onPaint` gets the places, and whether to turn them off whatever the brush is. */
  constructor(element, grid, tools) {
    [this.#element, this.#grid, this.#tools] = [element, grid, tools];
    element.addEventListener("pointerdown", this.#down);
    element.addEventListener("pointermove", this.#move);
    element.addEventListener("pointerup", this.#up);
    element.addEventListener("pointercancel", () => (this.#stroke = undefined));
    element.addEventListener("keydown", this.#key);
    element.addEventListener("focus", () => this.#point(this.#cursor));
  }

  #down = (event) => {
    this.#stroke = undefined; // a second finger makes it a pinch
    if (event.button !== 0 || !event.isPrimary || !this.#tools.isActive()) return;
    this.#element.setPointerCapture(event.pointerId);
    this.#stroke = { x: event.clientX, y: event.clientY, met: new Set(), begun: event.pointerType !== "touch" };
    this.#move(event);
  };

  #move = (event) => {
    const stroke = this.#stroke;
    if (!stroke) return;
    // A finger that moves up or down is scrolling, and the browser will cancel the stroke.
    stroke.begun ||= Math.abs(event.clientX - stroke.x) > TOUCH_SLOP_PX;
    if (stroke.begun) this.#dragTo(event);
  };

  #up = (event) => {
    if (this.#stroke) this.#dragTo(event);
    this.#stroke = undefined;
  };

  #dragTo(event) {
    const [places, { met }] = [this.#placesOnTheWay(event), this.#stroke];
    if (!places.length) return;
    if (!met.size) {
      this.#anchor = places[0];
      this.#tools.onBegin();
    }
    const fresh = places.filter((place) => !met.has(place) && met.add(place));
    this.#point(places.at(-1));
    if (!this.#tools.isPainting()) this.#tools.onRange(between(this.#anchor, this.#cursor));
    else if (fresh.length) this.#tools.onPaint(fresh, false);
  }

  #placesOnTheWay({ clientX, clientY }) {
    const stroke = this.#stroke;
    const [across, down] = [clientX - stroke.x, clientY - stroke.y];
    const steps = Math.ceil(Math.hypot(across, down) / STEP_PX) || 1;
    const root = this.#element.getRootNode();
    const places = [];
    for (let step = 0; step <= steps; step++) {
      const cell = root.elementFromPoint(stroke.x + (across * step) / steps, stroke.y + (down * step) / steps);
      const place = Number(cell?.dataset.place);
      if (cell && this.#grid.cells[place] === cell) places.push(place);
    }
    Object.assign(stroke, { x: clientX, y: clientY });
    return places;
  }

  #key = (event) => {
    if (!this.#grid.cells.length || !this.#tools.isActive() || event.ctrlKey || event.metaKey || event.altKey) return;
    this.#point(this.#cursor); // the chain may have become shorter
    const from = this.#cursor;
    const to = {
      ArrowLeft: () => from - 1,
      ArrowRight: () => from + 1,
      ArrowUp: () => this.#inNextRow(-1),
      ArrowDown: () => this.#inNextRow(1),
      Home: () => 0,
      End: () => Infinity,
    }[event.key];
    const erases = ["Delete", "Backspace"].includes(event.key);
    if (!to && !erases && ![" ", "Enter"].includes(event.key)) return;
    event.preventDefault();
    if (to) this.#point(to()).scrollIntoView({ block: "nearest" });
    if (!event.shiftKey) this.#anchor = this.#cursor;
    if (to && !event.shiftKey) return;
    if (this.#tools.isPainting()) {
      this.#tools.onBegin();
      this.#tools.onPaint(between(from, this.#cursor), erases);
    } else if (!erases) {
      this.#tools.onRange(between(Math.min(this.#anchor, this.#grid.cells.length - 1), this.#cursor));
    }
  };

  /** The place nearest below (1) or above (-1) the cursor. */
  #inNextRow(direction) {
    const { cells } = this.#grid;
    const here = cells[this.#cursor].getBoundingClientRect();
    let best = { place: this.#cursor, distance: Infinity };
    for (let place = this.#cursor; cells[place]; place += direction) {
      const { top, left } = cells[place].getBoundingClientRect();
      if (best.top !== undefined && top !== best.top) break;
      const distance = Math.abs(left - here.left);
      if (top !== here.top && distance < best.distance) best = { place, distance, top };
    }
    return best.place;
  }

  #point(place) {
    const { cells } = this.#grid;
    cells[this.#cursor]?.classList.remove("cursor");
    this.#cursor = Math.max(0, Math.min(place, cells.length - 1));
    cells[this.#cursor]?.classList.add("cursor");
    this.#element.setAttribute("aria-activedescendant", cells[this.#cursor]?.id ?? "");
    return cells[this.#cursor];
  }
}

function between(one, other) {
  return Array.from({ length: Math.abs(other - one) + 1 }, (_, step) => Math.min(one, other) + step);
}
