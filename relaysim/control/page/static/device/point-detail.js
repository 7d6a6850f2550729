// What the table has no room for, about the selected point: its notes, and its labels and bits to press.

import { act } from "../daemon/actions.js";
import { setPoint } from "../daemon/api.js";
import { button, el, keyedList, setAttribute, setNote, setText } from "../widgets/dom.js";
import { unconfirmedText } from "../widgets/marks.js";

const ACCESS = { r: "read-only for the master", w: "write-only for the master", rw: "read and write" };

export function pointDetail(device) {
  const [name, facts, notes, switches] = [el("b.mono"), el("span.quiet"), el("p.quiet"), el("div.switches")];
  const showSwitches = keyedList(
    switches,
    (each) => `${each.target}=${each.caption}`,
    (first) => {
      let latest = first;
      const node = button(first.caption, () => act(() => setPoint(device, latest.target, latest.sets)));
      return {
        node,
        update(each) {
          latest = each;
          setAttribute(node, "aria-pressed", String(each.isOn));
        },
      };
    },
  );
  return {
    node: el(
      "div.point-detail",
      { role: "group", "aria-label": "Selected point" },
      el("p", {}, name, " ", facts),
      notes,
      switches,
    ),
    update(point) {
      setText(name, point?.point);
      setText(facts, point && factsOf(point).filter(Boolean).join(" · "));
      setNote(notes, point && notesOf(point).filter(Boolean).join(" · "));
      showSwitches(point ? switchesOf(point) : []);
    },
  };
}

function notesOf(point) {
  return [point.note, point.formula && `Formula: ${point.formula}`, point.unconfirmed && unconfirmedText(point)];
}

function factsOf(point) {
  const tables = point.tables.join(" and ");
  const where = point.register ? `${tables}, ${ACCESS[point.access]}` : "on the bench only, with no register";
  return [point.type, point.layout, where, !point.labels_only && point.range, point.section, point.source];
}

function switchesOf({ point, choices, label, bit_names: bitNames, bits }) {
  const labels = choices.map((choice) => ({ caption: choice, target: point, sets: choice, isOn: choice === label }));
  const flags = bitNames.map((bit) => {
    const isOn = bits.includes(bit);
    return { caption: bit, target: `${point}.${bit}`, sets: isOn ? "off" : "on", isOn };
  });
  return [...labels, ...flags];
}
