// One exchange, which opens to show every value and the bytes.

import { el } from "../widgets/dom.js";
import { timeOfDay } from "../widgets/format.js";
import { verdict } from "./traffic-log.js";

const VALUES_IN_BRIEF = 8;
const TONES = { refused: "bad", dropped: "warn", unanswered: "warn" };

const spaced = (hex) => hex.toUpperCase().replace(/..(?=.)/g, "$& ");

export function trafficRow(event, onOpen) {
  if (event.gap) return el("p.gap", {}, event.gap);
  const who = [event.device, event.unit !== null && `#${event.unit}`].filter(Boolean).join(" ");
  const summary = el(
    "summary",
    {},
    el("time.mono.quiet", {}, timeOfDay(event.time)),
    el("span.who", { title: event.port }, who || event.port.split("/").at(-1)),
    el("span.query.mono", {}, event.summary || spaced(event.debris.slice(0, 16))),
    el("span.outcome", {}, el("span", { class: `tag ${TONES[event.outcome] ?? "bare"}` }, event.outcome)),
    el("span.says", {}, ...event.faults.map((kind) => el("span.tag.warn", {}, `fault: ${kind}`)), ...brief(event)),
  );
  const node = el("details.exchange", { "data-outcome": event.outcome }, summary);
  node.addEventListener("toggle", () => {
    if (!node.open) return;
    if (!summary.nextSibling) node.append(inFull(event));
    onOpen();
  });
  return node;
}

function brief(event) {
  if (event.reason) return [el("span.reason", {}, verdict(event)), event.hint && el("span.hint", {}, event.hint)];
  if (!event.values) return [el("span.quiet", {}, "not decoded: the traffic is faster than this page")];
  const pairs = event.values
    .slice(0, VALUES_IN_BRIEF)
    .map(({ point, text }) => el("span.pair", {}, `${point} `, el("b", {}, text), " "));
  const more = event.values.length - pairs.length;
  return [el("span.pairs", {}, ...pairs, more > 0 && `and ${more} more`)];
}

function inFull(event) {
  const frames = [
    ["Port", event.port],
    ["Request PDU", spaced(event.request)],
    ["Reply PDU", spaced(event.reply)],
    ["Bytes", spaced(event.debris)],
    [
      "Write",
      event.accesses.some((access) => access.write) && (event.carried_out ? "carried out" : "not carried out in full"),
    ],
  ];
  const values = (event.values ?? []).map(({ register, point, text }) =>
    el("li", {}, el("span.mono.quiet", {}, register), el("span", {}, point), el("b", {}, text)),
  );
  const facts = frames
    .filter(([, text]) => text)
    .flatMap(([term, text]) => [el("dt", {}, term), el("dd.mono", {}, text)]);
  return el("div.in-full", {}, el("dl", {}, ...facts), values.length > 0 && el("ul", {}, ...values));
}
