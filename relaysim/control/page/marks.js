// Small signs of state that several views share.

import { el, keyedList, setAttribute, setText } from "./dom.js";

/** `update` takes a list of `{text, tone, title}`; false entries are left out. */
export function tags() {
  const node = el("span.tags");
  const show = keyedList(node, (tag) => JSON.stringify(tag), ({ text, tone, title }) => ({
    node: el("span", { class: `tag ${tone}`, title }, text),
  }));
  return { node, update: (list) => show(list.filter(Boolean)) };
}

export function forcedTags(point) {
  const held = "The bench overrides the device's own value";
  return [point.signal ? { text: point.signal, tone: "info" } : point.held && { text: "held", tone: "info", title: held }];
}

export function unconfirmedTag(point) {
  return point.unconfirmed && { text: "unconfirmed", tone: "plain", title: unconfirmedText(point) };
}

export const unconfirmedText = (point) => `Not confirmed for this device: ${point.unconfirmed}`;

/** Whether a master is polling a device or a port. */
export function activity() {
  const node = el("span.activity");
  return {
    node,
    update({ polled, queries }) {
      setAttribute(node, "data-polled", polled);
      setText(node, polled ? "Polled" : queries ? "Quiet" : "Not polled");
    },
  };
}
