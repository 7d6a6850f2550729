// What a device's profile assumes where the manual is silent.

import { call } from "../daemon/api.js";
import { pollWhileLive } from "../daemon/link.js";
import { card } from "../widgets/dom.js";
import { liveTable } from "../widgets/table.js";

const COLUMNS = [
  { title: "Matter", style: "nowrap", text: ([matter]) => matter.replaceAll("_", " ") },
  { title: "Assumed", style: "prose", text: ([, text]) => text },
];

export function assumptionsView(signal, device) {
  const table = liveTable(COLUMNS, ([matter]) => matter, "The profile lists no assumptions.");
  const loaded = new AbortController();
  // They change only with the profile, and the whole view is then built again.
  async function load() {
    table.update(Object.entries((await call("GET", ["devices", device])).assumed));
    loaded.abort();
  }
  signal.addEventListener("abort", () => loaded.abort());
  pollWhileLive(load, 1000, loaded.signal);
  return { node: card("Where the manual is silent", [], table.node) };
}
