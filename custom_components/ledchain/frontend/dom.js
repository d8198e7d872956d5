// Small helpers. Names and ids come from users, so they only ever become text nodes and attribute values.

export function create(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export function closeButton(label, onclick) {
  return create("button", { className: "close", ariaLabel: label, title: label, onclick }, "×");
}

export function iconButton(name, onclick) {
  const icon = create("ha-icon");
  icon.setAttribute("icon", `mdi:${name}`);
  return create("button", { className: "icon", onclick }, icon);
}

/** In any letter case, as the bridge compares them. The way through capitals makes ß and ss the same. */
export function isSameName(one, other) {
  const folded = (name) => name.normalize("NFC").toLowerCase().toUpperCase();
  return folded(one) === folded(other);
}

export function wordsOf(name) {
  return name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
}

export function percentOf(brightness) {
  return `${Math.round(brightness / 2.55) || 1}%`;
}

export function bytesOf(base64) {
  return Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
}

export function rgbOf(hex) {
  return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
}

/** Inclusive [first, last] runs, which may fall, as a list. */
export function ledsOf(runs) {
  return runs.flatMap(([first, last]) =>
    Array.from({ length: Math.abs(last - first) + 1 }, (_, step) => (first <= last ? first + step : first - step)),
  );
}
