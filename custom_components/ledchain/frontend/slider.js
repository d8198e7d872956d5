// A slider that the LEDs follow while it is dragged. A whole drag is one step of undo.

const PAUSE_MS = 150; // between commands, each of which the recorder stores
const ENDS = ["change", "pointerup", "pointercancel", "blur"]; // a drag back to its start brings no `change`

/** A fade that bridges the pause, whatever the chain's own `transition` is. */
export const GLIDE = { transition: 0.2 };

export class Slider {
  #input;
  #hooks;
  #held = false;
  #sending = false;
  #sent;
  #reported;

  /** `onSend` gets the value and gives a promise. While it is held, it sends no less than `leastHeld`. */
  constructor(input, { onBegin, onSend, onShow = () => {}, leastHeld = -Infinity }) {
    [this.#input, this.#hooks] = [input, { onBegin, onSend, onShow, leastHeld }];
    input.addEventListener("input", () => {
      if (!this.#held) onBegin();
      this.#held = true;
      this.#show();
      this.#send();
    });
    for (const event of ENDS) input.addEventListener(event, () => this.#release());
    this.#show();
  }

  /** What the light reports. It shows once the slider is let go and its last value is through. */
  set(value) {
    this.#reported = value;
    if (this.#held || this.#sending) return;
    this.#sent = undefined;
    if (value !== undefined) this.#input.value = value;
    this.#show();
  }

  #release() {
    if (!this.#held) return;
    this.#held = false;
    this.#send();
  }

  async #send() {
    if (this.#sending) return;
    this.#sending = true;
    while (this.#wanted !== this.#sent) {
      this.#sent = this.#wanted;
      await Promise.all([this.#hooks.onSend(this.#sent), new Promise((resolve) => setTimeout(resolve, PAUSE_MS))]);
    }
    this.#sending = false;
    this.set(this.#reported);
  }

  get #wanted() {
    return Math.max(this.#input.valueAsNumber, this.#held ? this.#hooks.leastHeld : -Infinity);
  }

  #show() {
    const { valueAsNumber: value, min, max, style } = this.#input;
    style.setProperty("--fill", `${(100 * (value - min)) / (max - min)}%`);
    this.#hooks.onShow(value);
  }
}
