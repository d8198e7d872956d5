// Turns taps, drags and keys on the grid into lists of LEDs to paint.

const STEP_PX = 5; // less than the smallest LED, so that a fast drag skips none
const TOUCH_SLOP_PX = 8;

export class Strokes {
  #element;
  #grid;
  #onPaint;
  #stroke;
  #cursor = 0;

  /** `onPaint` gets the LEDs, and whether to turn them off whatever the brush is. */
  constructor(element, grid, onPaint) {
    this.#element = element;
    this.#grid = grid;
    this.#onPaint = onPaint;
    element.addEventListener("pointerdown", this.#down);
    element.addEventListener("pointermove", this.#move);
    element.addEventListener("pointerup", this.#up);
    element.addEventListener("pointercancel", () => (this.#stroke = undefined));
    element.addEventListener("keydown", this.#key);
    element.addEventListener("focus", () => this.#point(this.#cursor));
  }

  #down = (event) => {
    this.#stroke = undefined; // a second finger makes it a pinch
    if (event.button !== 0 || !event.isPrimary) return;
    this.#element.setPointerCapture(event.pointerId);
    this.#stroke = { x: event.clientX, y: event.clientY, painted: new Set(), begun: event.pointerType !== "touch" };
    this.#move(event);
  };

  #move = (event) => {
    const stroke = this.#stroke;
    if (!stroke) return;
    // A finger that moves up or down is scrolling, and the browser will cancel the stroke.
    stroke.begun ||= Math.abs(event.clientX - stroke.x) > TOUCH_SLOP_PX;
    if (stroke.begun) this.#paintTo(event);
  };

  #up = (event) => {
    if (this.#stroke) this.#paintTo(event);
    this.#stroke = undefined;
  };

  #paintTo({ clientX, clientY }) {
    const stroke = this.#stroke;
    const [across, down] = [clientX - stroke.x, clientY - stroke.y];
    const steps = Math.ceil(Math.hypot(across, down) / STEP_PX) || 1;
    const root = this.#element.getRootNode();
    const leds = [];
    for (let step = 0; step <= steps; step++) {
      const cell = root.elementFromPoint(stroke.x + (across * step) / steps, stroke.y + (down * step) / steps);
      const led = Number(cell?.dataset.led);
      if (this.#grid.cells[led] === cell && !stroke.painted.has(led)) {
        stroke.painted.add(led);
        leds.push(led);
      }
    }
    Object.assign(stroke, { x: clientX, y: clientY });
    if (leds.length) {
      this.#point(leds.at(-1));
      this.#onPaint(leds, false);
    }
  }

  #key = (event) => {
    if (!this.#grid.cells.length || event.ctrlKey || event.metaKey || event.altKey) return;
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
    if (to) {
      this.#point(to()).scrollIntoView({ block: "nearest" });
      const [first, last] = [Math.min(from, this.#cursor), Math.max(from, this.#cursor)];
      if (event.shiftKey) this.#onPaint(Array.from({ length: last - first + 1 }, (_, n) => first + n), false);
    } else if ([" ", "Enter", "Delete", "Backspace"].includes(event.key)) {
      this.#onPaint([from], ["Delete", "Backspace"].includes(event.key));
    } else {
      return;
    }
    event.preventDefault();
  };

  /** The LED nearest below (1) or above (-1) the cursor. */
  #inNextRow(direction) {
    const { cells } = this.#grid;
    const here = cells[this.#cursor].getBoundingClientRect();
    let best = { led: this.#cursor, distance: Infinity };
    for (let led = this.#cursor; cells[led]; led += direction) {
      const { top, left } = cells[led].getBoundingClientRect();
      if (best.top !== undefined && top !== best.top) break;
      const distance = Math.abs(left - here.left);
      if (top !== here.top && distance < best.distance) best = { led, distance, top };
    }
    return best.led;
  }

  #point(led) {
    const { cells } = this.#grid;
    cells[this.#cursor]?.removeAttribute("aria-selected");
    this.#cursor = Math.max(0, Math.min(led, cells.length - 1));
    cells[this.#cursor]?.setAttribute("aria-selected", "true");
    this.#element.setAttribute("aria-activedescendant", `led-${this.#cursor}`);
    return cells[this.#cursor];
  }
}
