// The presets as rows, to rename, reorder and delete them.

import { create, iconButton, isSameName } from "./dom.js";

export class PresetRows {
  #list;
  #actions;
  #rows = []; // kept from one list of names to the next, with what is being typed in them

  constructor(list, actions) {
    [this.#list, this.#actions] = [list, actions];
  }

  /** An older bridge can only delete them: then `mayArrange` is false. */
  setNames(names, mayArrange) {
    this.#rows = names.map((name) => this.#rows.find((row) => row.name === name) ?? this.#row(name));
    this.#rows.forEach(({ name, field, up, down, remove }, place) => {
      field.ariaLabel = `Name of ${name}`;
      up.ariaLabel = up.title = `Move ${name} up`;
      down.ariaLabel = down.title = `Move ${name} down`;
      remove.ariaLabel = remove.title = `Delete ${name}`;
      [up.disabled, down.disabled] = [place === 0, place === names.length - 1];
      field.readOnly = up.hidden = down.hidden = !mayArrange;
    });
    const [items, shown] = [this.#rows.map(({ item }) => item), this.#list.children];
    if (items.length === shown.length && items.every((item, place) => item === shown[place])) return;
    const focused = this.#list.getRootNode().activeElement;
    this.#list.replaceChildren(...items);
    if (this.#list.contains(focused)) focused.focus();
  }

  #row(name) {
    const row = {
      name,
      field: create("input", { type: "text", value: name, onchange: () => this.#rename(row) }),
      up: iconButton("arrow-up", () => this.#move(row, -1)),
      down: iconButton("arrow-down", () => this.#move(row, 1)),
      remove: iconButton("delete-outline", () => this.#delete(row)),
    };
    row.item = create("li", { className: "line" }, row.field, row.up, row.down, row.remove);
    return row;
  }

  async #rename(row) {
    const [name, wanted] = [row.name, row.field.value.trim()];
    const taken = this.#rows.find((other) => other !== row && isSameName(other.name, wanted));
    if (taken) this.#actions.notify(`There is already a preset ${taken.name}. Choose another name.`);
    // At once, as the click that left the field may move this row.
    row.name = row.field.value = wanted && !taken ? wanted : name;
    if (row.name === name || (await this.#actions.call("rename_preset", { name, new_name: wanted }))) return;
    row.name = row.field.value = name;
  }

  #move(row, step) {
    this.#actions.call("move_preset", { name: row.name, position: this.#rows.indexOf(row) + step });
  }

  #delete({ name }) {
    if (confirm(`Delete the preset ${name}?`)) this.#actions.call("delete_preset", { name });
  }
}
