// The Presets tab: recalling and saving a chain's presets.

import { isSameName } from "./dom.js";
import { PresetRows } from "./preset-rows.js";
import { markChosen, pictureOf, tile } from "./tiles.js";

export class Presets {
  #part;
  #actions;
  #rows;
  #names = [];
  #showing;
  #editing = false;

  constructor(part, actions, onSaved) {
    [this.#part, this.#actions] = [part, actions];
    this.#rows = new PresetRows(part("preset-rows"), actions);
    part("new-preset").addEventListener("submit", async (event) => {
      event.preventDefault();
      if (!(await this.#save(part("preset-name").value.trim()))) return;
      part("preset-name").value = "";
      onSaved();
    });
    part("edit-presets").addEventListener("click", () => {
      this.#editing = !this.#editing;
      this.#show();
    });
  }

  /** `light` is the one that they are recalled to. */
  setChoices({ presets: names, features }, previews, light, mayEdit) {
    const entry = (name) => {
      const picture = pictureOf(previews?.presets.find((preset) => preset.name === name)?.picture, previews?.width);
      return tile(name, name, picture, () => this.#actions.command(light, { preset: name, transition: 0.5 }));
    };
    this.#names = names;
    this.#editing &&= mayEdit && names.length > 0;
    this.#part("presets").replaceChildren(...names.map(entry));
    this.#part("edit-presets").hidden = !mayEdit || !names.length;
    this.#rows.setNames(names, features.includes("preset_list"));
    this.#show();
  }

  setShowing(name) {
    this.#showing = name;
    this.#show();
  }

  #save(name) {
    const taken = this.#names.find((other) => isSameName(other, name));
    if (taken && !confirm(`Replace the preset ${taken} with what shows now?`)) return false;
    return this.#actions.call("save_preset", { name });
  }

  #show() {
    markChosen(this.#part("presets"), [this.#showing]);
    this.#part("presets").hidden = this.#editing || !this.#names.length;
    this.#part("preset-rows").hidden = !this.#editing;
    this.#part("edit-presets").ariaPressed = this.#editing;
  }
}
