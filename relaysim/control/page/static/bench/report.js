// The report on the master, port by port.

import { act } from "../daemon/actions.js";
import { call } from "../daemon/api.js";
import { pollWhileLive } from "../daemon/link.js";
import { deviceHref } from "../frame/routes.js";
import { button, el, keyedList, setAttribute, setNote, setText } from "../widgets/dom.js";
import { count, hexByte, sum, tally } from "../widgets/format.js";
import { liveTable } from "../widgets/table.js";

// A large bench can have a hundred thousand distinct queries.
const MOST_ROWS = 500;

export function reportView(signal) {
  const ports = el("div.stack");
  const showPorts = keyedList(ports, (port) => port.port, portReport);
  const restart = button("Start a new report", () => act(() => call("DELETE", ["report"])), { class: "end" });
  let rest = 0;
  async function refresh() {
    const began = performance.now();
    rest = 2000;
    showPorts((await call("GET", ["report"])).ports);
    // The longer the daemon takes over a report, the less often it is asked.
    rest = Math.max(rest, 30 * (performance.now() - began));
  }
  pollWhileLive(refresh, () => Math.min(rest, 20000), signal);
  const intro = el("span.quiet", {}, "What the master has sent since the report began.");
  return { node: el("div.stack", {}, el("div.row", {}, intro, restart), ports) };
}

function portReport({ port: name }) {
  const [settings, loadText, omitted] = [el("span.quiet"), el("span"), el("p.empty")];
  const gauge = el("meter", { max: 100, low: 70, high: 90, optimum: 0, "aria-label": "Line load" });
  const load = el("p.load", {}, gauge, loadText);
  const findings = liveTable(FINDING_COLUMNS, (finding) => `${finding.device}/${finding.kind}/${finding.text}`);
  findings.node.classList.add("findings");
  const polls = liveTable(POLL_COLUMNS, (poll, index) => `${poll.device}/${index}`, "No query has been answered.");
  const header = el("header", {}, el("h2.mono", {}, name), settings);
  return {
    node: el("section.card.report", { "aria-label": name }, header, load, findings.node, polls.node, omitted),
    update(port) {
      const percent = port.line_load_percent;
      const verdict = percent > 100 ? ", more than a real line can carry" : "";
      const found = findingsOf(port);
      const asked = port.devices.flatMap((device) => device.polls.map((poll) => ({ ...poll, device: device.name })));
      const unlisted =
        sum(port.devices.map((device) => device.polls_forgotten)) +
        Math.max(asked.length - MOST_ROWS, 0) +
        Math.max(found.length - MOST_ROWS, 0);
      setText(settings, port.settings);
      load.hidden = !percent;
      setAttribute(gauge, "value", percent);
      setText(
        loadText,
        `Line load on a real wire: ${percent} %${verdict}. One pass of the polls takes ${port.scan_ms} ms.`,
      );
      findings.update(found.slice(0, MOST_ROWS));
      polls.update(asked.slice(0, MOST_ROWS));
      setNote(omitted, unlisted && `${count(unlisted)} more are not listed.`);
    },
  };
}

function findingsOf(port) {
  const found = [];
  const add = (device, tone, kind, times, text) => found.push({ device, tone, kind, times, text });
  if (port.frames_too_soon) {
    add("", "warn", "sent too soon", port.frames_too_soon, "leave 3.5 characters of silence after each reply");
  }
  for (const [cause, times] of Object.entries(port.dropped)) add("", "warn", "dropped", times, cause);
  for (const { unit, count: times } of port.absent_units) {
    add("", "warn", "absent unit", times, `unit ${unit} was addressed, but is not on this port`);
  }
  for (const warning of port.warnings) add("", "warn", "warning", warning.count, warning.text);
  for (const { name, mistakes, refusals, refusals_by_cause: causes, read_in_halves: halves } of port.devices) {
    for (const each of mistakes) add(name, "warn", `likely ${each.kind}`, each.count, each.text);
    for (const each of refusals) add(name, "bad", `exception ${hexByte(each.exception)}`, each.count, each.reason);
    if (refusals.length > 1) add(name, "plain", "refusals by cause", null, tally(causes));
    for (const each of halves) {
      add(
        name,
        "warn",
        "read in halves",
        each.count,
        `${each.query} takes part of ${each.point}, which may change between reads`,
      );
    }
  }
  return found;
}

const deviceLink = ({ device }) => ({ node: device ? el("a", { href: deviceHref(device) }, device) : "–" });
const milliseconds = (key) => (poll) => (poll[key] === null ? "–" : `${count(poll[key])} ms`);

const FINDING_COLUMNS = [
  { title: "Device", style: "nowrap first", cell: deviceLink },
  { title: "Finding", cell: ({ kind, tone }) => ({ node: el("span", { class: `tag ${tone}` }, kind) }) },
  { title: "Times", style: "number times", text: ({ times }) => (times === null ? "" : count(times)) },
  { title: "What happened", style: "prose", text: (finding) => finding.text },
];

const POLL_COLUMNS = [
  { title: "Device", style: "nowrap first", cell: deviceLink },
  { title: "Query", style: "mono nowrap", text: (poll) => poll.query },
  { title: "Function", style: "number optional", text: (poll) => poll.function },
  { title: "Times", style: "number", text: (poll) => count(poll.count) },
  { title: "Cycle", style: "number", text: milliseconds("cycle_ms") },
  { title: "Shortest", style: "number quiet optional", text: milliseconds("shortest_ms") },
  { title: "Longest", style: "number quiet optional", text: milliseconds("longest_ms") },
];
