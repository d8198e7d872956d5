// A choice with a small picture above its name.

import { bytesOf, create } from "./dom.js";

/** `picture` is an element. `value` is what `markChosen` looks for. */
export function tile(label, value, picture, onclick) {
  picture.classList.add("picture");
  return create("button", { className: "tile", title: label, value, onclick }, picture, create("span", {}, label));
}

/** From the bridge's rows of red, green and blue bytes. Without any, an empty frame. */
export function pictureOf(base64, width) {
  if (!base64) return create("div");
  const canvas = create("canvas");
  drawRows(canvas, bytesOf(base64), width);
  return canvas;
}

export function drawRows(canvas, bytes, width) {
  const image = new ImageData(width, bytes.length / 3 / width);
  for (let pixel = 0; pixel < bytes.length / 3; pixel++) {
    image.data.set([...bytes.subarray(3 * pixel, 3 * pixel + 3), 255], 4 * pixel);
  }
  Object.assign(canvas, { width, height: image.height });
  canvas.getContext("2d").putImageData(image, 0, 0);
}

/** `partly` has the values that hold for only some of the selection. */
export function markChosen(container, values, partly = []) {
  for (const button of container.querySelectorAll(".tile")) {
    button.ariaPressed = partly.includes(button.value) ? "mixed" : values.includes(button.value);
  }
}
