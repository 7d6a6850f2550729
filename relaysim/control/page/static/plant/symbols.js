// The symbols of the one-line diagram, each centred on 0,0, and the legend that explains them.

import { el, svg } from "../widgets/dom.js";

const WINDINGS = {
  d: "M0 -6L6 4H-6Z",
  y: "M-5 -5L0 0L5 -5M0 0V6",
  yn: "M-7 -6L-3 -1L1 -6M-3 -1V5M-3 -1H5V2M1.5 2H8.5M3 4.5H7M4.5 7H5.5",
};
const ROLES = { controller: "CTL", exciter: "AVR", meter: "M" };

export const at = (x, y, ...children) => svg("g", { transform: `translate(${x} ${y})` }, ...children);
export const conductor = (from, to) => svg("path.conductor", { d: `M0 ${from}V${to}` });

export function breaker() {
  return svg("g.breaker", {}, svg("rect", { x: -11, y: -11, width: 22, height: 22 }), svg("text", { y: 3.5 }, "52"));
}

/** The upper winding, then the lower. */
export function transformer(windings) {
  const centres = [-12, 12];
  return svg(
    "g.apparatus",
    {},
    ...centres.map((cy) => svg("circle", { cy, r: 16 })),
    ...windings.map((winding, index) => at(0, centres[index] * 1.2, svg("path.fine", { d: WINDINGS[winding] }))),
  );
}

export function generator() {
  const wave = svg("path.fine", { d: "M-8 9q4 -6 8 0t8 0" });
  return svg("g.apparatus", {}, svg("circle", { r: 20 }), svg("text", { y: 3 }, "G"), wave);
}

export function utility() {
  const hatching = svg("path.fine", { d: "M-17 0L0 -17L17 0L0 17ZM-17 -17L17 17M17 -17L-17 17" });
  return svg("g.apparatus", {}, svg("rect", { x: -17, y: -17, width: 34, height: 34 }), hatching);
}

export const loadArrow = () => svg("path.load", { d: "M-8 -8H8L0 9Z" });
export const bolt = () => svg("path.bolt", { d: "M4 -17L-8 3H-1L-4 17L9 -5H1.5Z" });
export const flowArrow = () => svg("path.flow-arrow", { d: "M-5 -4L0 3L5 -4" });
export const currentTransformer = () => svg("circle.ct", { r: 6 });

export function instrument(role) {
  const overcurrent = [svg("text", { y: -3 }, "50"), svg("path", { d: "M-9 0H9" }), svg("text", { y: 9.5 }, "51")];
  const marks = role === "relay" ? overcurrent : [svg("text", { y: 3 }, ROLES[role])];
  return svg("g.instrument", {}, svg("circle", { r: 14 }), ...marks);
}

export function legend() {
  const line = (state) => svg(`path.conductor.${state}`, { d: "M-16 0H16" });
  const entries = [
    ["Closed", svg("g.closed", {}, breaker())],
    ["Open", breaker()],
    ["Live", line("live")],
    ["Dead", line("dead")],
    ["Fault", svg("g.faulted", {}, bolt())],
    ["Relay", instrument("relay")],
    ["Tripped or alarmed", svg("g", { "data-alarm": "bad" }, instrument("relay"))],
  ];
  const items = entries.map(([text, symbol]) =>
    el("li", {}, svg("svg.one-line", { viewBox: "-17 -17 34 34", "aria-hidden": "true" }, symbol), text),
  );
  return el("ul.legend", { "aria-label": "Legend" }, ...items);
}
