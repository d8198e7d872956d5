// The Presets tab: recalling, saving and deleting a chain's presets.

import { closeButton, create } from "./dom.js";
import { pictureOf, tile } from "./tiles.js";

export class Presets {
  #part;
  #actions;

  constructor(part, actions, onSaved) {
    [this.#part, this.#actions] = [part, actions];
    part("new-preset").addEventListener("submit", async (event) => {
      event.preventDefault();
      if (!(await actions.call("save_preset", { name: part("preset-name").value }))) return;
      part("preset-name").value = "";
      onSaved();
    });
  }

  /** `light` is the one that they are recalled to. */
  setChoices(names, previews, light, mayDelete) {
    const entry = (name) => {
      const picture = pictureOf(previews?.presets.find((preset) => preset.name === name)?.picture, previews?.width);
      const recall = () => this.#actions.command(light, { preset: name, transition: 0.5 });
      const remove = () => confirm(`Delete the preset ${name}?`) && this.#actions.call("delete_preset", { name });
      return create("div", {}, tile(name, name, picture, recall), mayDelete && closeButton(`Delete ${name}`, remove));
    };
    this.#part("presets").replaceChildren(...names.map(entry));
    this.#part("presets").hidden = !names.length;
  }
}
