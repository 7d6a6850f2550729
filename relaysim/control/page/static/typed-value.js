// What is typed into a field, which is what `relaysim set` takes as its VALUE.

import { ApiError } from "./api.js";
import { isBitmap, isQuantity } from "./format.js";

const SHAPES = ["ramp", "sine", "noise", "steps", "csv"];

/** The text that would set the point to what it is. */
export function typedForm(point) {
  if (isBitmap(point)) return point.text.split(" ")[0];
  return isQuantity(point) ? String(point.value) : point.text;
}

/** The text itself, or the mapping of a signal such as `sine amplitude=5 period=20`. */
export function parseTyped(text) {
  const [shape, ...options] = text.trim().split(/\s+/);
  if (!options.length || !SHAPES.includes(shape.toLowerCase())) return text;
  const signal = { signal: shape };
  for (const option of options) {
    const [, key, value] = option.match(/^([^=]*)=(.*)$/) ?? [];
    if (key === undefined)
      throw new ApiError(400, `'${option}' is not KEY=VALUE; write as in sine amplitude=5 period=20`);
    signal[key] = ["values", "times"].includes(key) ? value.split(value.includes(";") ? ";" : ",") : value;
  }
  return signal;
}
