// The faults in force, on one device or on all, each with a way to clear it.

import { act } from "../daemon/actions.js";
import { call } from "../daemon/api.js";
import { deviceHref } from "../frame/routes.js";
import { button, card, el } from "../widgets/dom.js";
import { count } from "../widgets/format.js";
import { liveTable } from "../widgets/table.js";

const clear = (device, fault) => act(() => call("DELETE", ["faults"], { query: { device, fault } }));

export function faultList(device) {
  const table = liveTable(COLUMNS, (fault) => `${fault.device}/${fault.id}`, "No fault is in force.");
  const clearAll = button("Clear all", () => clear(device), { class: "end" });
  return {
    node: card("Faults in force", [clearAll], table.node),
    update(status) {
      table.update(status.faults.filter((fault) => !device || fault.device === device));
    },
  };
}

function details(fault) {
  const isRandom = fault.probability < 1;
  const keys = ["name", "code", "ms", "bytes", "unit", "missing", "function", "registers"];
  if (isRandom) keys.push("probability");
  if (isRandom || fault.kind === "noise") keys.push("seed");
  return keys
    .filter((key) => fault[key] !== null && fault[key] !== "")
    .map((key) => `${key} ${fault[key]}`)
    .join(", ");
}

function ending(fault) {
  if (fault.count) return `after ${count(fault.count_left)} more`;
  return fault.for ? `in ${Math.ceil(fault.seconds_left)} s` : "when cleared";
}

const COLUMNS = [
  { title: "Fault", style: "optional", text: (fault) => fault.id },
  { title: "Device", cell: ({ device }) => ({ node: el("a", { href: deviceHref(device, "faults") }, device) }) },
  { title: "Kind", style: "nowrap", text: (fault) => fault.kind },
  { title: "Details", style: "quiet optional", text: (fault) => details(fault) || "–" },
  { title: "Triggered", style: "number", text: (fault) => count(fault.struck) },
  { title: "Ends", style: "nowrap optional", text: ending },
  { title: "Writes", style: "nowrap optional", text: (fault) => (fault.carry_out ? "carried out" : "lost") },
  {
    title: "",
    style: "number",
    cell: ({ device, id }) => ({
      node: button("Clear", () => clear(device, id), { "aria-label": `Clear fault ${id}` }),
    }),
  },
];
