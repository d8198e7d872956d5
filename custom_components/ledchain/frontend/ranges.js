// Lists of LEDs as people type them: "20-39", or "0-9, 20". A range may fall.

import { ledsOf } from "./dom.js";

export function textOf(leds) {
  const runs = [];
  for (const led of leds) {
    const run = runs.at(-1);
    if (run && Math.abs(led - run[1]) === 1) run[1] = led;
    else runs.push([led, led]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(", ");
}

/** Nothing, unless the text names LEDs below `count`, each of them once. */
export function ledsIn(text, count) {
  const parts = text.split(",").map((part) => part.match(/^\s*(\d+)\s*(?:[-–]\s*(\d+)\s*)?$/));
  if (parts.includes(null)) return undefined;
  const runs = parts.map(([, first, last = first]) => [Number(first), Number(last)]);
  if (runs.flat().some((led) => led >= count)) return undefined;
  const leds = ledsOf(runs);
  return new Set(leds).size === leds.length ? leds : undefined;
}
