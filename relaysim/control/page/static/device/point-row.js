// One row of the table of points, with its value edited in place.

import { act } from "../daemon/actions.js";
import { release, setPoint, setTyped } from "../daemon/api.js";
import { button, el, setAttribute, setText, svg } from "../widgets/dom.js";
import { ago, editableText, valueText } from "../widgets/format.js";
import { forcedTags, formulaTag, tags, unconfirmedTag } from "../widgets/marks.js";
import { valueField } from "./value-field.js";

// As in points.css.
export const ROW_HEIGHT = 30;
export const COLUMNS = [
  ["register", "Register"],
  ["address", "Address"],
  ["name", "Point"],
  ["value", "Value"],
  ["words", "Raw words"],
  ["range", "Range"],
  ["read", "Last read"],
  ["written", "Last written"],
  ["trend", "Trend"],
];

let rowsMade = 0;

export function pointRow(device, first, { grid, select, showTrend }) {
  const name = first.point;
  let point = first;
  let editor = null;

  const trend = () => showTrend(name);
  const letGo = () => act(() => release(device, name));
  // The grid is one tab stop, and has a key for each of these buttons.
  const value = button("", edit, { class: "value", tabindex: -1 });
  const words = button("", editWords, { class: "value", tabindex: -1 });
  const releaseButton = button("Release", letGo, { class: "link", tabindex: -1 });
  const icon = svg("svg", { viewBox: "0 0 16 16" }, svg("path", { d: "M1.5 11.5l4-5 4 3.5 5-6" }));
  const [forced, doubts, note] = [tags(), tags(), el("span.note")];
  const cells = Object.fromEntries(COLUMNS.map(([key]) => [key, el(`span.col-${key}`, { role: "gridcell" })]));
  cells.name.append(el("span", { title: name }, name), doubts.node, note);
  cells.words.append(words);
  cells.value.append(value, forced.node, releaseButton);
  cells.trend.append(button(icon, trend, { class: "icon", tabindex: -1, "aria-label": `Trend of ${name}` }));
  const node = el(
    "div.point-row",
    { role: "row", id: `point-${++rowsMade}`, "data-point": name },
    ...Object.values(cells),
  );
  node.addEventListener("click", () => {
    select(point.index);
    if (!editor?.form.contains(document.activeElement)) grid.focus({ preventScroll: true });
  });

  function openEditor(cell, label, text, send) {
    if (!editor) {
      const opened = valueField(`${label} of ${name}`, send, () => editor === opened && stopEditing());
      editor = opened;
      editor.form.classList.add("editor");
      editor.input.value = text;
      cell.append(editor.form);
    }
    editor.input.focus();
    editor.input.select();
  }

  function edit() {
    openEditor(cells.value, "New value", editableText(point), (text) => setTyped(device, name, text));
  }

  function editWords() {
    // A narrow window has no column of words.
    const cell = cells.words.offsetParent ? cells.words : cells.value;
    openEditor(cell, "Raw words", point.words.join(" "), (raw) => setPoint(device, name, { raw }));
  }

  function stopEditing() {
    const closing = editor?.form;
    editor = null;
    if (closing?.contains(document.activeElement)) grid.focus({ preventScroll: true });
    closing?.remove();
  }

  function update(latest) {
    point = latest;
    node.style.top = `${point.index * ROW_HEIGHT}px`;
    setAttribute(node, "aria-rowindex", point.index + 2);
    setAttribute(node, "aria-selected", String(point.isSelected));
    setText(cells.register, point.register ?? "–");
    setText(cells.address, point.address ?? "–");
    for (const [cell, text] of [
      [value, valueText(point)],
      [words, point.words.join(" ")],
      [note, point.note],
      [cells.range, point.range],
    ]) {
      setText(cell, text);
      setAttribute(cell, "title", text || null);
    }
    setText(cells.read, ago(point.last_read));
    setText(cells.written, ago(point.last_written));
    forced.update(forcedTags(point));
    doubts.update([unconfirmedTag(point), formulaTag(point)]);
    releaseButton.hidden = !(point.held || point.signal);
  }

  return { node, update, edit, editWords, stopEditing, trend, release: letGo, beingEdited: () => editor && point };
}
