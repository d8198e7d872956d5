// The bridge draws each effect's small picture once. These give it the colours that it would have on the LEDs.

import { rgbOf } from "./dom.js";

const WARM_WHITE = [255, 193, 111]; // what the bridge draws the effects in that take the light's colour
const ROUNDING = 3;

/** `bytes` are red, green and blue, here and below. */
export function takesLightsColor(bytes) {
  const isWarm = (byte, at) => Math.abs(byte - (bytes[at - (at % 3)] * WARM_WHITE[at % 3]) / 255) <= ROUNDING;
  return bytes.every(isWarm);
}

/** For a picture that takes the light's colour. `colors` has one for each column. */
export function tinted(bytes, colors) {
  return bytes.map((_, at) => (bytes[at - (at % 3)] * colors[Math.floor(at / 3) % colors.length][at % 3]) / 255);
}

/** A likeness: the picture's own colours, from the darkest to the lightest, become the palette's. */
export function inPalette(bytes, palette) {
  const pixels = Array.from({ length: bytes.length / 3 }, (_, pixel) => bytes.subarray(3 * pixel, 3 * pixel + 3));
  const lumas = pixels.map(([red, green, blue]) => 0.3 * red + 0.6 * green + 0.1 * blue);
  const [least, most] = [Math.min(...lumas), Math.max(...lumas)];
  const colors = spread(palette, 64);
  const recolored = (pixel, place) => {
    const shade = Math.min(Math.max(...pixel) / 128, 1); // gaps stay dark
    return colors[Math.round((63 * (lumas[place] - least)) / (most - least || 1))].map((byte) => byte * shade);
  };
  return Uint8Array.from(pixels.flatMap(recolored));
}

/** So many colours, from a palette's first to its last. */
export function spread(palette, count) {
  const stops = palette.map(rgbOf);
  return Array.from({ length: count }, (_, step) => {
    const place = (step / count) * (stops.length - 1);
    const [from, to = from] = stops.slice(Math.floor(place));
    return from.map((byte, channel) => byte + (to[channel] - byte) * (place % 1));
  });
}
