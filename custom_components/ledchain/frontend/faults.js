// The faults of a chain's outputs, from its state.

import { ledsOf } from "./dom.js";

export function unreachableLeds(state) {
  return (state?.faults ?? []).flatMap(ledsOfFault);
}

/** A line for each fault that may concern these LEDs. That of a chain's only output is in the card's status. */
export function faultLines(state, shownLeds) {
  if (!state?.faults?.length || state.outputs.length < 2) return [];
  const shown = new Set(shownLeds);
  return state.faults.filter((each) => !each.leds || ledsOfFault(each).some((led) => shown.has(led))).map(lineOf);
}

function lineOf({ output, leds, fault }) {
  const place = leds && ` (${leds.includes("-") ? "LEDs" : "LED"} ${leds})`;
  return `Output ${output}${place}: ${fault}`;
}

function ledsOfFault({ leds }) {
  const [first, last = first] = leds.split("-").map(Number);
  return leds ? ledsOf([[first, last]]) : [];
}
