// The bench at a glance.

import { deviceHref } from "../frame/routes.js";
import { card, el, keyedList, setAttribute, setText } from "../widgets/dom.js";
import { ago, count, sum, tally } from "../widgets/format.js";
import { activity, alarmTags, alarmText, alarmTone, interventions, tags } from "../widgets/marks.js";
import { liveTable } from "../widgets/table.js";
import { faultList } from "./fault-list.js";

// A port with more devices shows their unit ids alone.
const MOST_NAMED = 12;
const PORT_KINDS = { pty: "virtual", serial: "serial", rfc2217: "serial over the network" };

export function benchView() {
  const summary = totals();
  const ports = el("div");
  const showPorts = keyedList(ports, (port) => port.port, portRow);
  const faults = faultList();
  const devices = liveTable(DEVICE_COLUMNS, (device) => device.name, "The bench has no devices.");
  const about = el("p.quiet");
  return {
    node: el(
      "div.stack",
      {},
      summary.node,
      card("Ports", [], ports),
      faults.node,
      card("Devices", [], devices.node),
      about,
    ),
    update(status) {
      const faultsOf = (name) => status.faults.filter((fault) => fault.device === name).map((fault) => fault.kind);
      summary.update(status);
      const alarmsOf = new Map(status.devices.map((device) => [device.name, device.alarms]));
      showPorts(status.ports.map((port) => ({ ...port, faultsOf, alarmsOf })));
      faults.update(status);
      faults.node.hidden = !status.faults.length;
      devices.update(status.devices.map((device) => ({ ...device, faults: faultsOf(device.name) })));
      const pace = status.time_scale === 1 ? "" : ` · device time runs at × ${status.time_scale}`;
      setText(about, `relaysim ${status.version} · started ${new Date(status.started * 1000).toLocaleString()}${pace}`);
    },
  };
}

function totals() {
  const node = el("dl.totals");
  const show = keyedList(
    node,
    ([caption]) => caption,
    ([caption]) => {
      const [figure, aside] = [el("b"), el("small")];
      const tile = el("div.card", {}, el("dt", {}, caption), el("dd", {}, figure, " ", aside));
      return {
        node: tile,
        update([, number, remark, tone]) {
          setText(figure, count(number));
          setText(aside, remark);
          setAttribute(tile, "data-tone", number > 0 && tone);
        },
      };
    },
  );
  let earlier = null;
  function update({ time, ports, devices, faults }) {
    const queries = sum(ports.map((port) => port.queries));
    const rate = earlier && time > earlier.time ? Math.round((queries - earlier.queries) / (time - earlier.time)) : 0;
    earlier = { time, queries };
    const reachable = devices.filter((device) => device.ports.length);
    const alarmed = devices.filter((device) => device.alarms.length);
    show([
      ["Devices polled", reachable.filter((device) => device.polled).length, `of ${reachable.length}`],
      ["Tripped or alarmed", alarmed.length, "", alarmTone(alarmed.flatMap((device) => device.alarms))],
      ["Queries", queries, rate > 0 ? `at ${count(rate)}/s` : ""],
      ["Exceptions", sum(ports.flatMap((port) => Object.values(port.exceptions))), "", "bad"],
      ["Dropped frames", sum(ports.flatMap((port) => Object.values(port.dropped))), "", "warn"],
      ["Faults in force", faults.length, "", "warn"],
    ]);
  }
  return { node, update };
}

function portRow({ port: name }) {
  const [settings, queries, units] = [el("span.quiet"), el("span.quiet"), el("div.units")];
  const [polling, problems] = [activity(), tags()];
  const warnings = el("ul.warnings");
  const showWarnings = keyedList(warnings, String, (text) => ({ node: el("li", {}, text) }));
  const showUnits = keyedList(units, (device) => device.name, unitChip);
  const heading = el("div.port-line", {}, el("h3.mono", {}, name), settings, problems.node, queries, polling.node);
  return {
    node: el("div.port", {}, heading, warnings, units),
    update(port) {
      const isOpen = port.state.startsWith("open");
      const [exceptions, dropped] = [tally(port.exceptions), tally(port.dropped)];
      setText(settings, [PORT_KINDS[port.kind], port.settings, isOpen && port.state].filter(Boolean).join(" · "));
      setText(queries, `${count(port.queries)} ${port.queries === 1 ? "query" : "queries"}`);
      polling.update(port);
      problems.update([
        !isOpen && { text: port.state, tone: "warn" },
        exceptions && { text: `exceptions ${exceptions}`, tone: "bad" },
        dropped && { text: `dropped ${dropped}`, tone: "warn" },
      ]);
      showWarnings(port.warnings);
      units.classList.toggle("many", port.devices.length > MOST_NAMED);
      showUnits(
        port.devices.map((device) => ({
          ...device,
          polled: port.polled_devices.includes(device.name),
          isFaulty: port.faultsOf(device.name).length > 0,
          // A reload between the two parts of a status can leave a port with a device that has gone.
          alarms: port.alarmsOf.get(device.name) ?? [],
        })),
      );
    },
  };
}

function unitChip({ name }) {
  const unit = el("b");
  // The table below has the same links, so the keyboard is spared these.
  const node = el("a", { href: deviceHref(name), tabindex: -1 }, unit, el("span", {}, name));
  return {
    node,
    update(device) {
      setText(unit, device.unit);
      const polling = device.polled ? "polled" : "not polled";
      const states = [polling, device.isFaulty && "with a fault", alarmText(device.alarms)];
      setAttribute(node, "title", `${name}: ${states.filter(Boolean).join(", ")}`);
      setAttribute(node, "data-alarm", alarmTone(device.alarms));
      setAttribute(node, "data-polled", device.polled);
      setAttribute(node, "data-faulty", device.isFaulty);
    },
  };
}

const DEVICE_COLUMNS = [
  { title: "Device", style: "nowrap", cell: ({ name }) => ({ node: el("a", { href: deviceHref(name) }, name) }) },
  { title: "Alarms", cell: alarmTags },
  { title: "Type", style: "quiet optional", text: (device) => device.title || device.profile },
  { title: "Unit", style: "number", text: (device) => device.ports.map((port) => port.unit).join(", ") || "–" },
  { title: "Master", cell: activity },
  { title: "Queries", style: "number", text: (device) => count(device.queries) },
  { title: "Last query", style: "nowrap quiet optional", text: (device) => ago(device.last_query) },
  { title: "Exceptions", text: (device) => tally(device.exceptions) || "–" },
  { title: "In force", cell: interventions },
];
