// The effects' tiles, each in the colours that a tap on it gives.

import { bytesOf, create, wordsOf } from "./dom.js";
import { inPalette, spread, takesLightsColor, tinted } from "./recolor.js";
import { drawRows, tile } from "./tiles.js";

export class EffectTiles {
  width = 1; // of the pictures
  #container;
  #onPick;
  #pictures = [];

  constructor(container, onPick) {
    [this.#container, this.#onPick] = [container, onPick];
  }

  setChoices(effects, previews) {
    this.width = previews?.width ?? 1;
    this.#pictures = [];
    const tileOf = (name) => {
      const rows = previews?.effects[name];
      const bytes = name === "off" ? new Uint8Array(3 * this.width).fill(255) : rows && bytesOf(rows);
      const picture = create(bytes ? "canvas" : "div");
      if (bytes) this.#pictures.push({ name, picture, bytes, isTinted: name === "off" || takesLightsColor(bytes) });
      return tile(name === "off" ? "None" : wordsOf(name), name, picture, () => this.#onPick(name));
    };
    this.#container.replaceChildren(...["off", ...effects].map(tileOf));
  }

  /** `colors` are the light's, one for each column. The `running` effect keeps its `palette`, a list of colours. */
  draw(colors, running, palette) {
    for (const entry of this.#pictures) {
      const { name, picture, bytes, isTinted } = entry;
      const kept = name === running && palette;
      const look = String(kept || (isTinted && colors));
      if (look === entry.look) continue;
      entry.look = look;
      if (isTinted) drawRows(picture, tinted(bytes, kept ? spread(kept, this.width) : colors), this.width);
      else drawRows(picture, kept ? inPalette(bytes, kept) : bytes, this.width);
    }
  }
}
