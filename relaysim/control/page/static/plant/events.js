// The plant's events, newest first, each with its time and how long after a fault it came.

import { call } from "../daemon/api.js";
import { deviceHref } from "../frame/routes.js";
import { card, el, setNote } from "../widgets/dom.js";
import { matches, timeOfDay } from "../widgets/format.js";
import { liveTable } from "../widgets/table.js";

// As many as the daemon keeps.
const MOST_KEPT = 1000;
const MOST_SHOWN = 200;

const COLUMNS = [
  { title: "Time", style: "mono quiet nowrap", text: (event) => timeOfDay(event.time) },
  { title: "Source", cell: ({ source }) => ({ node: el("a", { href: deviceHref(source), title: source }, source) }) },
  { title: "Event", style: "prose", cell: (event) => ({ node: description(event) }) },
];

function description({ kind, text, delay }) {
  const title = "The time since the fault was placed";
  const afterFault = delay !== null && kind !== "fault" && el("span.delay", { title }, `+${delay.toFixed(3)} s`);
  return el("span", {}, el("span.event", { "data-kind": kind }, text), " ", afterFault);
}

export function eventList() {
  const filter = el("input.end", { type: "search", placeholder: "Filter", "aria-label": "Filter the events" });
  const table = liveTable(COLUMNS, (event) => event.key, "No events.");
  const remark = el("p.empty", { hidden: "" });
  let [list, events, faultAt] = [null, [], null];

  function render() {
    const found = events.filter(({ source, kind, text }) => matches(`${source} ${kind} ${text}`, filter.value.trim()));
    table.update(found.slice(-MOST_SHOWN).reverse());
    setNote(remark, found.length > MOST_SHOWN && `The latest ${MOST_SHOWN} are shown.`);
  }

  async function refresh() {
    const after = events.at(-1)?.id ?? 0;
    const reply = await call("GET", ["plant", "events"], { query: { after } });
    if (reply.list !== list) {
      [list, events, faultAt] = [reply.list, [], null];
      render();
      // The reply left out the new list's first events.
      if (after) return refresh();
    }
    for (const event of reply.events) {
      if (event.kind === "fault") faultAt = event.seconds;
      if (event.kind === "fault_cleared") faultAt = null;
      events.push({ ...event, key: `${list}/${event.id}`, delay: faultAt === null ? null : event.seconds - faultAt });
    }
    events = events.slice(-MOST_KEPT);
    if (reply.events.length) render();
  }

  filter.addEventListener("input", render);
  const scroller = el("div.events", { tabindex: 0, role: "group", "aria-label": "Event list" }, table.node, remark);
  return { node: card("Events", [filter], scroller), refresh };
}
