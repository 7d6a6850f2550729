// The list of devices beside every view.

import { link } from "../daemon/link.js";
import { el, keyedList, setAttribute, setText } from "../widgets/dom.js";
import { matches } from "../widgets/format.js";
import { alarmText, alarmTone, tags } from "../widgets/marks.js";
import { currentRoute, deviceHref } from "./routes.js";

const FILTER_FROM = 10;

/** Returns the function that shows a status. */
export function sidebar(parent) {
  const filter = el("input", {
    type: "search",
    placeholder: "Find a device",
    "aria-label": "Find a device",
    hidden: "",
  });
  const list = el("ul");
  const showEntries = keyedList(list, (device) => device.name, entry);
  parent.append(el("h2", {}, "Devices"), filter, list);

  function show(status) {
    const faulty = new Set(status.faults.map((fault) => fault.device));
    const found = status.devices.filter((device) => matches(`${device.name} ${subtitle(device)}`, filter.value));
    filter.hidden = status.devices.length < FILTER_FROM && !filter.value && document.activeElement !== filter;
    showEntries(found.map((device) => ({ ...device, isFaulty: faulty.has(device.name) })));
  }

  filter.addEventListener("input", () => show(link.status));
  filter.addEventListener("keydown", (event) => event.key === "Enter" && list.querySelector("a")?.click());
  return show;
}

function subtitle({ profile, ports }) {
  return ports.length ? `${profile} · unit ${[...new Set(ports.map((port) => port.unit))].join(", ")}` : "no unit";
}

function entry({ name }) {
  const [dot, detail, marks] = [el("span.dot", { role: "img" }), el("small"), tags()];
  const anchor = el("a", { href: deviceHref(name) }, dot, el("span.name", {}, name), marks.node, detail);
  return {
    node: el("li", {}, anchor),
    update(device) {
      setAttribute(anchor, "aria-current", currentRoute().device === name && "page");
      setAttribute(dot, "data-polled", device.polled);
      setAttribute(dot, "aria-label", device.polled ? "polled" : "not polled");
      setText(detail, subtitle(device));
      const tone = alarmTone(device.alarms);
      marks.update([
        tone && { text: "alarm", tone, title: alarmText(device.alarms) },
        device.isFaulty && { text: "fault", tone: "warn" },
      ]);
    },
  };
}
