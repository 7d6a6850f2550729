// Decoded traffic, of one device or of all. It is streamed only while it is shown and not paused.

import { streamTraffic } from "../daemon/api.js";
import { link, pollWhileLive } from "../daemon/link.js";
import { button, el, keyedList, setNote, setText } from "../widgets/dom.js";
import { counted } from "../widgets/format.js";
import { MOST_SHOWN, TrafficLog } from "./traffic-log.js";
import { trafficRow } from "./traffic-row.js";

const REDRAW_MS = 400;
const RETRY_MS = 1000;

export function trafficView(signal, device) {
  const log = new TrafficLog();
  const search = el("input", {
    type: "search",
    placeholder: "Device, register, point or reason",
    "aria-label": "Filter the traffic",
  });
  const problemsOnly = el("input", { type: "checkbox" });
  const pause = button("Pause", () => setPaused(!isPaused), { class: "steady" });
  const state = el("span.quiet.end", { role: "status" }, "Connecting");
  const [list, remark] = [el("div.exchanges"), el("p.empty")];
  // An opened row would run off the screen while it is being read.
  const showRows = keyedList(
    list,
    (event) => event.serial,
    (event) => ({ node: trafficRow(event, () => setPaused(true)), event }),
  );
  let [rows, isPaused, stream, redraw] = [new Map(), false, null, null];

  function render() {
    redraw = null;
    const events = log.newestFirst;
    const focused = [...rows.values()].find(({ node }) => node.contains(document.activeElement));
    const isFiltered = search.value.trim() || problemsOnly.checked;
    const nothing = isFiltered ? "Nothing matches so far." : "Waiting for the master to send something.";
    setNote(remark, events.length ? events.length === MOST_SHOWN && `The latest ${MOST_SHOWN} are shown.` : nothing);
    rows = showRows(focused ? [...events, focused.event] : events);
  }

  function receive(events) {
    setText(state, "Listening");
    for (const event of events) {
      if (event.outcome !== "heartbeat") log.add(event);
      else if (event.missed)
        log.add({ gap: `${counted(event.missed, "event")} missed: the traffic is faster than this page` });
    }
    redraw ??= setTimeout(render, REDRAW_MS);
  }

  const listen = pollWhileLive(
    async () => {
      if (isPaused) return;
      stream = new AbortController();
      try {
        await streamTraffic(device, stream.signal, receive);
      } finally {
        setText(state, isPaused ? "Paused" : "Not listening");
        if (log.last && !log.last.gap)
          log.add({ gap: "Nothing is recorded while the page is paused, hidden or cut off" });
      }
    },
    RETRY_MS,
    signal,
  );

  function setPaused(wanted) {
    isPaused = wanted;
    setText(pause, isPaused ? "Resume" : "Pause");
    setText(state, isPaused ? "Paused" : "Connecting");
    if (!isPaused) return listen();
    stream?.abort();
    clearTimeout(redraw);
    render();
  }

  function clear() {
    log.clear();
    render();
  }

  for (const control of [search, problemsOnly]) {
    control.addEventListener("input", () => {
      log.filter(search.value, problemsOnly.checked);
      render();
    });
  }
  signal.addEventListener("abort", () => stream?.abort());
  document.addEventListener("visibilitychange", () => document.hidden && stream?.abort(), { signal });
  link.addEventListener("state", () => link.state !== "live" && stream?.abort(), { signal });

  render();
  const header = el(
    "header",
    {},
    search,
    el("label.check", {}, problemsOnly, "Problems only"),
    state,
    pause,
    button("Clear", clear),
  );
  return { node: el("section.card.traffic", { "aria-label": "Traffic" }, header, list, remark) };
}
