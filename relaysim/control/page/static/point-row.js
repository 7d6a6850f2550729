// One row of the table of points, with its value edited in place.

import { act } from "./actions.js";
import { release, setPoint } from "./api.js";
import { button, el, setAttribute, setNote, setText, svg } from "./dom.js";
import { ago, valueText } from "./format.js";
import { forcedTags, tags, unconfirmedTag } from "./marks.js";
import { parseTyped, typedForm } from "./typed-value.js";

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
  const releaseButton = button("Release", letGo, { class: "link", tabindex: -1 });
  const icon = svg("svg", { viewBox: "0 0 16 16" }, svg("path", { d: "M1.5 11.5l4-5 4 3.5 5-6" }));
  const [forced, doubts] = [tags(), tags()];
  const cells = Object.fromEntries(COLUMNS.map(([key]) => [key, el(`span.col-${key}`, { role: "gridcell" })]));
  cells.name.append(el("span", { title: name }, name), doubts.node);
  cells.value.append(value, forced.node, releaseButton);
  cells.trend.append(button(icon, trend, { class: "icon", tabindex: -1, "aria-label": `Trend of ${name}` }));
  const node = el(
    "div.point-row",
    { role: "row", id: `point-${++rowsMade}`, "data-point": name },
    ...Object.values(cells),
  );
  node.addEventListener("click", () => {
    select(point.index);
    if (!editor?.contains(document.activeElement)) grid.focus({ preventScroll: true });
  });

  function edit() {
    if (!editor) {
      editor = valueEditor(device, point, stopEditing);
      cells.value.append(editor);
    }
    editor.querySelector("input").focus();
    editor.querySelector("input").select();
  }

  function stopEditing() {
    const closing = editor;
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
      [cells.words, point.words.join(" ")],
      [cells.range, point.range],
    ]) {
      setText(cell, text);
      setAttribute(cell, "title", text || null);
    }
    setText(cells.read, ago(point.last_read));
    setText(cells.written, ago(point.last_written));
    forced.update(forcedTags(point));
    doubts.update([unconfirmedTag(point)]);
    releaseButton.hidden = !(point.held || point.signal);
  }

  return { node, update, edit, stopEditing, trend, release: letGo, beingEdited: () => editor && point };
}

function valueEditor(device, point, close) {
  const field = el("input", { "aria-label": `New value of ${point.point}`, autocomplete: "off", spellcheck: "false" });
  const error = el("p.error", { role: "alert", hidden: "" });
  const form = el("form.editor", {}, field, error);
  const before = (field.value = typedForm(point));

  function showError(message) {
    setNote(error, message);
    setAttribute(field, "aria-invalid", Boolean(message));
    if (message) error.scrollIntoView({ block: "nearest" });
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const isSet = await act(() => setPoint(device, point.point, parseTyped(field.value)), showError);
    if (isSet && form.isConnected) close();
  });
  field.addEventListener("keydown", (event) => event.key === "Escape" && close());
  // Typed text outlasts a look at the other monitor.
  field.addEventListener("blur", () => document.hasFocus() && field.value === before && close());
  return form;
}
