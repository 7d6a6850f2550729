// The parts of the one-line diagram. Each is drawn downward from 0,0, where its conductor starts, and gives
// `{node, update(part, isLive)}`, where `isLive(name)` tells the state of a bus.

import { setAttribute, setText, svg } from "../widgets/dom.js";
import { DEVICE_HEIGHT, deviceLinks, flow, measurements, nameplate, quantity, tripLine, volts } from "./labels.js";
import * as symbols from "./symbols.js";

const { at, conductor } = symbols;
const BUS_LABEL_HEIGHT = 26;

export function heightOf(kind, part) {
  const devices = part.devices.length * DEVICE_HEIGHT;
  if (kind === "bus") return BUS_LABEL_HEIGHT + devices;
  if (kind === "load") return 78 + devices;
  if (part.kind === "generator") return 88 + Math.max(devices, DEVICE_HEIGHT);
  if (part.kind === "utility") return 104 + Math.max(devices - DEVICE_HEIGHT, 0);
  return part.kind === "transformer" ? 88 + devices : 54 + Math.max(devices, DEVICE_HEIGHT);
}

/** `context` has the `letters` that fit a name, and what a click does: `operate(part)` and `toggleFault(bus)`. */
export function drawPart(place, context) {
  const draw = { bus, load, feeder, transformer, generator, utility }[place.part.kind ?? place.kind];
  const pieces = draw(place, context);
  return {
    node: at(place.x, place.y, ...pieces.map((piece) => piece.node ?? piece)),
    update: (part, isLive) => pieces.forEach((piece) => piece.update?.(part, isLive)),
  };
}

/** Nodes that are drawn as dead unless `test(part, isLive)`. */
function section(test, ...nodes) {
  const node = svg("g", {}, ...nodes);
  return { node, update: (part, isLive) => node.classList.toggle("dead", !test(part, isLive)) };
}

const ofBus = (name) => (_, isLive) => isLive(name);
const itself = (part) => part.live;

/** What a click, Enter or Space works. `describe(part)` gives its name and state, and then what it would do. */
function control(press, describe, ...nodes) {
  const tip = svg("title");
  const node = svg("g.control", { role: "button", tabindex: 0 }, tip, ...nodes);
  let latest = null;
  node.addEventListener("click", () => press(latest));
  node.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    if (!event.repeat) press(latest);
  });
  function update(part) {
    latest = part;
    const [state, action] = describe(part);
    setAttribute(node, "aria-label", state);
    setText(tip, `${state}. Click to ${action}.`);
    node.classList.toggle("closed", Boolean(part.breaker?.closed));
  }
  return { node, update };
}

const halo = (x, y, width, height) => svg("rect.halo", { x, y, width, height, rx: 5 });

function breaker(y, { operate }) {
  const describe = ({ name, breaker: { closed } }) =>
    closed ? [`Breaker ${name}: closed`, "open it"] : [`Breaker ${name}: open`, "close it"];
  return control(operate, describe, at(0, y, halo(-17, -17, 34, 34), symbols.breaker()));
}

/** An arrowhead on the conductor that points the way of the real power. `down` is 1 if positive power flows down. */
function direction(y, down) {
  const node = symbols.flowArrow();
  function update({ kw }) {
    setAttribute(node, "visibility", Math.abs(kw) < 0.05 && "hidden");
    setAttribute(node, "transform", `translate(0 ${y}) scale(1 ${kw < 0 ? -down : down})`);
  }
  return { node, update };
}

/** The current transformer at `y` with its devices, and the breaker, if the part has one at `breakerY`. */
function metering(part, y, context, breakerY) {
  if (!part.devices.length) return [];
  // The device that works the breaker is drawn next to it.
  const works = (device) => Number(device.name === part.breaker?.device);
  const isBelow = breakerY > y;
  const devices = [...part.devices].sort((a, b) => (works(a) - works(b)) * (isBelow ? 1 : -1));
  const pieces = [at(0, y, symbols.currentTransformer()), deviceLinks(devices, y, 6, context.letters)];
  if (!part.breaker || !breakerY) return pieces;
  const nearestY = isBelow ? y + (devices.length - 1) * DEVICE_HEIGHT : y;
  return [...pieces, tripLine(nearestY, breakerY), breaker(breakerY, context)];
}

/** A branch's buses from the top down, and whether its `from` end, where its flow is measured, is the upper one. */
function ends(part, { parentOf }) {
  const isDownward = parentOf(part.to) === part.from;
  return isDownward ? [part.from, part.to, true] : [part.to, part.from, false];
}

function feeder({ part, height }, context) {
  const [upper, lower, isDownward] = ends(part, context);
  const [breakerY, deviceY] = isDownward ? [34, 66] : [heightOf("branch", part) - 10, 46];
  return [
    section(ofBus(upper), conductor(0, breakerY)),
    section(ofBus(lower), conductor(breakerY, height)),
    nameplate(18, isDownward ? 26 : 22, part.name),
    flow(38),
    direction(isDownward ? 86 : 20, isDownward ? 1 : -1),
    ...metering(part, deviceY, context, breakerY),
  ];
}

function transformer({ part, height }, context) {
  const [, , isDownward] = ends(part, context);
  const windings = isDownward ? part.windings : [...part.windings].reverse();
  // A meter stands on the side that it measures.
  const y = 50 + (isDownward ? part.devices.length * DEVICE_HEIGHT : 0);
  return [
    section(itself, conductor(0, y - 28), conductor(y + 28, height), at(0, y, symbols.transformer(windings))),
    nameplate(26, y - 12, part.name, quantity(part.kva, "kVA", "MVA"), `${part.connection}, ${part.impedance} %`),
    flow(y - 12, -22),
    direction(14, isDownward ? 1 : -1),
    ...metering(part, isDownward ? 30 : 100, context),
  ];
}

const terminals = (y) =>
  measurements(-27, y, 2, (part) => (part.live ? [volts(part.volts), `${part.frequency.toFixed(1)} Hz`] : ["off"]));

function generator({ part, height }, context) {
  const breakerY = heightOf("source", part) - 22;
  return [
    section(itself, at(0, 34, symbols.generator()), conductor(54, breakerY)),
    section(ofBus(part.bus), conductor(breakerY, height)),
    nameplate(28, 28, part.name, quantity(part.rated_kw, "kW", "MW")),
    terminals(30),
    flow(Math.max(breakerY - 44, 68)),
    direction(breakerY + 22, 1),
    ...metering(part, 70, context, breakerY),
  ];
}

function utility({ part, height }, context) {
  const describe = ({ breaker: { closed } }) => (closed ? ["Utility: on", "fail it"] : ["Utility: off", "restore it"]);
  const supply = control(context.operate, describe, at(0, 32, halo(-22, -22, 44, 44), symbols.utility()));
  supply.node.classList.add("supply");
  return [
    section(ofBus(part.bus), conductor(49, height)),
    supply,
    nameplate(28, 28, part.name, `${part.fault_mva} MVA fault level`),
    terminals(28),
    flow(68),
    direction(part.devices.length ? 96 : 76, 1),
    ...metering(part, 72, context),
  ];
}

function load({ part }, context) {
  const tipY = heightOf("load", part) - 24;
  return [
    section(itself, conductor(0, tipY), at(0, tipY, symbols.loadArrow())),
    nameplate(16, tipY + 2, part.name),
    flow(tipY - 26),
    ...metering(part, 28, context),
  ];
}

function bus({ part, bars }, context) {
  const [first, last] = [bars[0], bars.at(-1)];
  const riser = bars.length > 1 ? `M${first.from} 0V${last.y}` : "";
  const d = bars.map(({ y, from, to }) => `M${from} ${y}H${to}`).join("") + riser;
  const describe = ({ name, live, fault }) => [
    `Bus ${name}: ${live ? "live" : "dead"}${fault === "none" ? "" : `, ${fault} fault`}`,
    fault === "none" ? "place a fault" : "remove the fault",
  ];
  const type = svg("text.fault-type", { x: 8, y: 16 });
  const bar = control(
    context.toggleFault,
    describe,
    svg("path.halo", { d }),
    svg("path.bar", { d }),
    ...bars.flatMap(({ y, taps }) => [...new Set(taps)].map((x) => svg("circle.joint", { cx: x, cy: y, r: 5.5 }))),
    at(Math.min(...first.taps) - 70, 0, symbols.bolt(), type),
  );
  return [
    {
      node: bar.node,
      update(latest) {
        bar.update(latest);
        bar.node.classList.toggle("dead", !latest.live);
        bar.node.classList.toggle("faulted", latest.fault !== "none");
        setText(type, latest.fault === "none" ? "" : latest.fault.toUpperCase());
      },
    },
    svg("text.name.of-bus", { x: 10, y: -10 }, part.name),
    measurements(-10, -10, 1, (latest) => [latest.live ? volts(latest.volts) : "dead"]),
    deviceLinks(part.devices, -6 - part.devices.length * DEVICE_HEIGHT, 0, context.letters),
  ];
}
