// The plant: its one-line diagram, with what a click on it does, beside its events.

import { act, showToast } from "../daemon/actions.js";
import { call, setPoint, setPoints } from "../daemon/api.js";
import { link, pollWhileLive } from "../daemon/link.js";
import { deviceHref } from "../frame/routes.js";
import { button, card, el, keyedList } from "../widgets/dom.js";
import { oneLineDiagram } from "./diagram.js";
import { eventList } from "./events.js";
import { legend } from "./symbols.js";

const PLANT = "plant";
const REFRESH_MS = 500;
// A large plant costs the daemon more, so it is asked for less often.
const REFRESH_MS_PER_BUS = 4;
// A breaker that has not moved by then has probably been refused.
const BREAKER_PATIENCE_MS = 3000;
const ZOOMS = [50, 75, 100, 125];

export function plantView(signal) {
  const diagram = oneLineDiagram(signal, { operate, toggleFault });
  const events = eventList();
  const search = el("input", { type: "search", placeholder: "Find a name", "aria-label": "Find in the diagram" });
  const zooms = ZOOMS.map((each) => el("option", { value: each / 100, selected: each === 100 && "" }, `${each} %`));
  const zoom = el("select", { "aria-label": "Zoom", onchange: () => diagram.setZoom(Number(zoom.value)) }, ...zooms);
  const faultType = el("select");
  const showFaultTypes = keyedList(faultType, String, (type) => ({
    node: el("option", { value: type, selected: type === "abc" && "" }, type.toUpperCase()),
  }));
  const removeFaults = button("Remove faults", () => act(() => setPoints(PLANT, withoutFaults())), { disabled: "" });
  const tools = [search, zoom, el("label.check.end", {}, "Fault type", faultType), removeFaults];
  const help = el(
    "p.quiet",
    {},
    "Click a breaker to operate it, or a bus to place or remove a fault. ",
    el("a", { href: deviceHref(PLANT) }, "Set the loads"),
  );
  const content = el(
    "div.plant",
    {},
    card("One-line diagram", tools, diagram.node, el("footer", {}, legend(), help)),
    events.node,
  );
  const absent = el("p.quiet", {}, "This bench has no plant. To see one, try ", el("code", {}, "relaysim run --plant"));
  // For each part whose breaker was told to move, where it was and when.
  const commanded = new Map();
  let [faulted, rest] = [[], REFRESH_MS];

  const withoutFaults = () => Object.fromEntries(faulted.map((bus) => [bus.fault_point, "none"]));

  function toggleFault(bus) {
    act(() => setPoint(PLANT, bus.fault_point, bus.fault === "none" ? faultType.value : "none"));
  }

  async function operate({ name, breaker: { closed, device, open, close } }) {
    const values = closed ? open : close;
    const verb = closed ? "open" : "close";
    if (!Object.keys(values).length) return showToast(`${device} has no command to ${verb} the breaker ${name}`);
    if (await act(() => setPoints(device, values))) commanded.set(name, { closed, time: performance.now() });
  }

  function tellOfUnmoved(parts) {
    for (const { name, breaker } of parts.filter((part) => part.breaker && commanded.has(part.name))) {
      const { closed, time } = commanded.get(name);
      const isUnmoved = breaker.closed === closed;
      if (isUnmoved && performance.now() - time < BREAKER_PATIENCE_MS) continue;
      commanded.delete(name);
      const advice = `See the events, or the front panel of ${breaker.device}.`;
      if (isUnmoved) showToast(`The breaker ${name} is still ${closed ? "closed" : "open"}. ${advice}`, "warn");
    }
  }

  async function refresh() {
    if (!link.status.plant) return;
    const plant = await call("GET", ["plant"]);
    rest = Math.max(REFRESH_MS, plant.buses.length * REFRESH_MS_PER_BUS);
    faulted = plant.buses.filter((bus) => bus.fault !== "none");
    removeFaults.disabled = !faulted.length;
    showFaultTypes(plant.fault_types.filter((type) => type !== "none"));
    diagram.update(plant);
    tellOfUnmoved([...plant.sources, ...plant.branches]);
    await events.refresh();
  }

  pollWhileLive(refresh, () => rest, signal);
  search.addEventListener("input", () => diagram.find(search.value));
  search.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    diagram.focusFound();
  });
  return {
    node: el("div", {}, content, absent),
    update(status) {
      content.hidden = !status.plant;
      absent.hidden = Boolean(status.plant);
    },
  };
}
