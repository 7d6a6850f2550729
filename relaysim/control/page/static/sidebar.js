// The list of devices beside every view.

import { el, keyedList, setAttribute, setText } from "./dom.js";
import { matches } from "./format.js";
import { link } from "./link.js";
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

const subtitle = (device) =>
  `${device.profile} · unit ${[...new Set(device.ports.map((port) => port.unit))].join(", ")}`;

function entry({ name }) {
  const [dot, detail, fault] = [el("span.dot", { role: "img" }), el("small"), el("span.tag.warn", {}, "fault")];
  const anchor = el("a", { href: deviceHref(name) }, dot, el("span.name", {}, name), fault, detail);
  return {
    node: el("li", {}, anchor),
    update(device) {
      setAttribute(anchor, "aria-current", currentRoute().device === name && "page");
      setAttribute(dot, "data-polled", device.polled);
      setAttribute(dot, "aria-label", device.polled ? "polled" : "not polled");
      setText(detail, subtitle(device));
      fault.hidden = !device.isFaulty;
    },
  };
}
