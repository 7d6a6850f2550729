// The text on the one-line diagram: names and devices to the right of a conductor, and measurements to its left.

import { deviceHref } from "../frame/routes.js";
import { setAttribute, setText, svg } from "../widgets/dom.js";
import { shortened } from "../widgets/format.js";
import { alarmText, alarmTone } from "../widgets/marks.js";
import { at, instrument } from "./symbols.js";

const LINE = 15;
export const DEVICE_HEIGHT = 34;
const DEVICE_X = 40;
const LETTER_WIDTH = 7;
const [FEWEST_LETTERS, MOST_LETTERS] = [12, 40];

/** How many letters the longest name needs, and the width to the right of a conductor that holds them. */
export function nameRoom(names) {
  const letters = Math.min(Math.max(FEWEST_LETTERS, ...names.map((name) => name.length)), MOST_LETTERS);
  return { letters, width: DEVICE_X + 18 + letters * LETTER_WIDTH };
}

/** A figure of three or four digits with its unit, such as `13.8 kV`. */
export function quantity(value, unit, largerUnit, largerFrom = 10000) {
  const isLarge = Math.abs(value) >= largerFrom;
  const figure = isLarge ? value / 1000 : value;
  const decimals = Math.abs(figure) >= 100 ? 0 : Math.abs(figure) >= 10 || !isLarge ? 1 : 2;
  return `${Number(figure.toFixed(decimals))} ${isLarge ? largerUnit : unit}`;
}

export const volts = (value) => quantity(value, "V", "kV", 1000);

/** A name, with its ratings on the lines below. */
export function nameplate(x, y, name, ...ratings) {
  const lines = ratings.map((text, index) => svg("text.rating", { y: (index + 1) * LINE }, text));
  return at(x, y, svg("text.name", {}, name), ...lines);
}

/** `textsOf(part)` gives the lines. */
export function measurements(x, y, count, textsOf) {
  const lines = Array.from({ length: count }, (_, index) => svg("text.measured", { y: index * LINE }));
  return {
    node: at(x, y, ...lines),
    update(part) {
      const texts = textsOf(part);
      lines.forEach((line, index) => setText(line, texts[index]));
    },
  };
}

export function flow(y, x = -17) {
  return measurements(x, y, 3, ({ amps, kw, kvar }) =>
    amps < 0.05 ? ["0 A"] : [quantity(amps, "A", "kA"), quantity(kw, "kW", "MW"), quantity(kvar, "kvar", "Mvar")],
  );
}

/** The devices at one place, from `y` down, each a link with its alarms. Their leads start at `leadX`. */
export function deviceLinks(devices, y, leadX, letters) {
  const links = devices.map(({ name, role, title }) => {
    const label = svg("text.device", { x: 19 }, shortened(name, letters));
    const [alarm, tip] = [svg("text.alarm", { x: 19, y: 12 }), svg("title")];
    const node = svg("a", { href: deviceHref(name) }, tip, instrument(role), label, alarm);
    function update(part) {
      const { alarms } = part.devices.find((device) => device.name === name);
      const more = alarms.length > 1 ? ` +${alarms.length - 1}` : "";
      setAttribute(node, "data-alarm", alarmTone(alarms));
      setAttribute(node, "aria-label", [`${role} ${name}`, alarmText(alarms)].filter(Boolean).join(": "));
      setAttribute(label, "y", alarms.length ? -2 : 4);
      setText(alarm, alarms.length ? shortened(alarms[0].caption, letters + 2 - more.length) + more : "");
      setText(tip, [name, title, alarmText(alarms)].filter(Boolean).join("\n"));
    }
    return { node, update };
  });
  const lead = (index) => (index ? `M0 ${14 - DEVICE_HEIGHT}V-14` : `M${leadX - DEVICE_X} 0H-14`);
  const placed = links.map(({ node }, index) =>
    at(DEVICE_X, y + index * DEVICE_HEIGHT, svg("path.lead", { d: lead(index) }), node),
  );
  return {
    node: svg("g", {}, ...placed),
    update: (part) => links.forEach((link) => link.update(part)),
  };
}

/** The dashed line by which the device at `deviceY` works the breaker at `breakerY`. */
export function tripLine(deviceY, breakerY) {
  return svg("path.lead.trip", { d: `M${DEVICE_X} ${deviceY + Math.sign(breakerY - deviceY) * 14}V${breakerY}H11` });
}
