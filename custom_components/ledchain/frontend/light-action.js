// Home Assistant's own words for a light command. The logbook and Adaptive Lighting hear only those.

import { rgbOf } from "./dom.js";

const FIELDS = {
  brightness: (brightness) => ({ brightness }),
  color: (hex) => ({ rgb_color: rgbOf(hex) }),
  color_temp: (kelvin) => ({ color_temp_kelvin: kelvin }),
  effect: (effect) => ({ effect }),
  transition: (transition) => ({ transition }),
};

/** The `light` action and its data, or nothing if none says the same. */
export function lightActionFor({ state = "ON", ...fields }) {
  if (state === null || Object.keys(fields).some((key) => !FIELDS[key])) return undefined;
  const data = Object.assign({}, ...Object.entries(fields).map(([key, value]) => FIELDS[key](value)));
  return [state === "ON" ? "turn_on" : "turn_off", data];
}
