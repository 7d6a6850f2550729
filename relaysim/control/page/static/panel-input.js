// The control by which a front panel's input is set.

import { act } from "./actions.js";
import { setPoint } from "./api.js";
import { button, el, setAttribute, setNote, setText } from "./dom.js";
import { isQuantity, valueText } from "./format.js";
import { parseTyped, typedForm } from "./typed-value.js";

const MOST_POSITIONS = 3;

export function panelInput(device, item) {
  if (item.labels_only && item.choices.length <= MOST_POSITIONS) return selector(device, item, item.choices);
  return item.type === "bit" ? selector(device, item, ["off", "on"]) : entryField(device, item);
}

function selector(device, { point, caption }, positions) {
  const buttons = positions.map((position) => button(position, () => act(() => setPoint(device, point, position))));
  return {
    node: el("div.selector", { role: "group", "aria-label": caption }, ...buttons),
    update(item) {
      const present = item.label ?? (item.value ? "on" : "off");
      buttons.forEach((each, index) => setAttribute(each, "aria-pressed", String(positions[index] === present)));
    },
  };
}

/** Follows the point's value, except while it holds the caret or text that has not been sent. */
function entryField(device, first) {
  const field = el("input", { "aria-label": first.caption, autocomplete: "off", spellcheck: "false" });
  const [unit, error] = [el("small"), el("p.error", { role: "alert", hidden: "" })];
  const node = el("form.entry", {}, field, unit, error);
  let latest = first;
  const isEdited = () => node.classList.contains("edited");

  function showError(message) {
    setNote(error, message);
    setAttribute(field, "aria-invalid", Boolean(message));
  }

  function showLatest() {
    node.classList.remove("edited");
    field.value = isQuantity(latest) ? valueText(latest).split(" ")[0] : typedForm(latest);
  }

  field.addEventListener("focus", () => isEdited() || field.select());
  field.addEventListener("input", () => node.classList.add("edited"));
  field.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    showError("");
    showLatest();
  });
  node.addEventListener("submit", async (event) => {
    event.preventDefault();
    const sent = field.value;
    const isSet = await act(() => setPoint(device, first.point, parseTyped(sent)), showError);
    if (!isSet || field.value !== sent) return;
    node.classList.remove("edited");
    if (document.activeElement === field) field.select();
  });
  return {
    node,
    update(item) {
      latest = item;
      setText(unit, item.unit);
      setAttribute(field, "title", item.range || null);
      const hasFocus = document.activeElement === field;
      const holdsCaret = hasFocus && field.selectionEnd - field.selectionStart < field.value.length;
      if (isEdited() || holdsCaret) return;
      showLatest();
      if (hasFocus) field.select();
    },
  };
}
