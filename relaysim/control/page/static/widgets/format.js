// Numbers, times and values as people read them.

import { daemonTime } from "../daemon/link.js";

export const count = (number) => number.toLocaleString("en-US");
export const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
export const shortened = (text, letters) => (text.length > letters ? `${text.slice(0, letters - 1)}…` : text);
export const hexByte = (number) => number.toString(16).toUpperCase().padStart(2, "0");

/** `02 × 5, 03 × 1` */
export function tally(counts) {
  return Object.entries(counts)
    .map(([cause, times]) => `${cause} × ${count(times)}`)
    .join(", ");
}

export function ago(time) {
  if (!time) return "–";
  const seconds = daemonTime() - time;
  if (seconds < 2) return "now";
  const [size, unit] = seconds < 120 ? [1, "s"] : seconds < 7200 ? [60, "min"] : [3600, "h"];
  return `${Math.floor(seconds / size)} ${unit} ago`;
}

export function timeOfDay(time) {
  const date = new Date(time * 1000);
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, "0")}`;
}

const isBitmap = (point) => typeof point.value === "number" && !point.label && point.text.startsWith("0x");

/** A measurement or a setting, as opposed to a state, a set of flags or text. */
export function isQuantity(point) {
  return typeof point.value === "number" && !point.label && point.type !== "bit" && !isBitmap(point);
}

/** The command line's text, less the digits that a 32-bit float does not really have. */
export function valueText(point) {
  if (!isQuantity(point) || point.type !== "float" || Number.isInteger(point.value)) return point.text;
  return `${Number(point.value.toPrecision(7))} ${point.unit}`.trim();
}

/** What a field starts with: the text that would set the point to what it is. */
export function editableText(point) {
  if (isBitmap(point)) return point.text.split(" ")[0];
  return isQuantity(point) ? valueText(point).split(" ")[0] : point.text;
}

/** `[figure, unit]` for a display, with a steady number of decimals. */
export function displayed(point) {
  if (point.bits && !point.label && (point.bits.length || !point.value)) return [point.bits.join(", ") || "none", ""];
  if (!isQuantity(point)) return [point.text, ""];
  const size = Math.abs(point.value);
  if (!["float", "double"].includes(point.type)) return [point.text.split(" ")[0], point.unit];
  if (size >= 1e9 || (size > 0 && size < 0.001)) return [point.value.toExponential(2), point.unit];
  return [point.value.toFixed(size >= 1000 ? 0 : size >= 100 ? 1 : size >= 1 || !size ? 2 : 3), point.unit];
}

/** Whether `text` holds every word of `search`. */
export function matches(text, search) {
  const haystack = text.toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}
