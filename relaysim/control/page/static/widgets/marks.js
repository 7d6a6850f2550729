// Small signs of state that several views share.

import { el, keyedList, setAttribute, setText } from "./dom.js";
import { counted } from "./format.js";

/** `update` takes a list of `{text, tone, title}`; false entries are left out. */
export function tags() {
  const node = el("span.tags");
  const show = keyedList(
    node,
    (tag) => JSON.stringify(tag),
    ({ text, tone, title }) => ({
      node: el("span", { class: `tag ${tone}`, title }, text),
    }),
  );
  return { node, update: (list) => show(list.filter(Boolean)) };
}

export function forcedTags(point) {
  const held = "The bench overrides the device's own value";
  if (point.signal) return [{ text: point.signal, tone: "info" }];
  if (point.held) return [{ text: "held", tone: "info", title: held }];
  return [];
}

export const formulaTag = ({ formula }) => formula && { text: "formula", tone: "plain", title: formula };

/** The lit lamps that say that a device has tripped or has an alarm. */
export function alarmTags() {
  const { node, update } = tags();
  const tagOf = (alarm) => ({ text: alarm.caption, tone: alarmTone([alarm]) });
  return { node, update: ({ alarms }) => update(alarms.map(tagOf)) };
}

/** The tone of the gravest of these alarms, or false for none. */
export function alarmTone(alarms) {
  return alarms.length > 0 && (alarms.some((each) => each.colour === "red") ? "bad" : "warn");
}

export const alarmText = (alarms) => alarms.map((each) => each.caption).join(", ");

export function unconfirmedTag(point) {
  return point.unconfirmed && { text: "unconfirmed", tone: "plain", title: unconfirmedText(point) };
}

export const unconfirmedText = (point) => `Not confirmed for this device: ${point.unconfirmed}`;

/** What the bench is doing to a device; `faults` lists their kinds. */
export function interventions() {
  const { node, update } = tags();
  return {
    node,
    update: ({ faults, held, signals }) =>
      update([
        ...faults.map((kind) => ({ text: `fault: ${kind}`, tone: "warn" })),
        held.length && { text: `${held.length} held`, tone: "info", title: held.join(", ") },
        signals.length && { text: counted(signals.length, "signal"), tone: "info", title: signals.join(", ") },
      ]),
  };
}

/** Whether a master is polling a device or a port. */
export function activity() {
  const node = el("span.activity");
  return {
    node,
    update({ polled, queries, ports }) {
      // No master can reach a device without a port, such as the plant.
      node.hidden = ports?.length === 0;
      setAttribute(node, "data-polled", polled);
      setText(node, polled ? "Polled" : queries ? "Quiet" : "Not polled");
    },
  };
}
