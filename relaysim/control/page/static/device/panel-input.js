// The control by which a front panel's input is set.

import { act } from "../daemon/actions.js";
import { setPoint, setTyped } from "../daemon/api.js";
import { button, el, setAttribute, setText } from "../widgets/dom.js";
import { editableText, isQuantity } from "../widgets/format.js";
import { valueField } from "./value-field.js";

// What fits on a row of buttons.
const MOST_POSITIONS = 3;
const MOST_LETTERS = 14;

export function panelInput(device, item) {
  if (item.type === "bit" && !item.labels_only) return selector(device, item, ["off", "on"]);
  if (!item.labels_only) return entryField(device, item);
  const fits = item.choices.length <= MOST_POSITIONS && item.choices.join("").length <= MOST_LETTERS;
  return fits ? selector(device, item, item.choices) : dropDown(device, item);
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

function dropDown(device, { point, caption, choices }) {
  // A master or a raw pattern can give the point a code that has no label.
  const unlabelled = el("option", { disabled: "", hidden: "" });
  const options = choices.map((choice) => el("option", { value: choice }, choice));
  const node = el("select", { "aria-label": caption }, ...options, unlabelled);
  node.addEventListener("change", () => act(() => setPoint(device, point, node.value)));
  return {
    node,
    update(item) {
      setText(unlabelled, item.text);
      const present = options[choices.indexOf(item.label)] ?? unlabelled;
      if (!present.selected) present.selected = true;
    },
  };
}

/** Follows the point's value, except while it holds the caret or text that has not been sent. */
function entryField(device, first) {
  let latest = first;
  const send = async (text) => (latest = await setTyped(device, first.point, text));
  const { form, input, isEdited } = valueField(first.caption, send, showLatest);
  const unit = el("small");
  form.classList.add("entry");
  input.after(unit);

  function showLatest() {
    input.value = editableText(latest);
    setText(unit, isQuantity(latest) ? latest.unit : "");
    if (document.activeElement === input) input.select();
  }

  input.addEventListener("focus", () => isEdited() || input.select());
  return {
    node: form,
    update(item) {
      latest = item;
      setAttribute(input, "title", item.range || null);
      const isAllSelected = input.selectionEnd - input.selectionStart === input.value.length;
      if (!isEdited() && (document.activeElement !== input || isAllSelected)) showLatest();
    },
  };
}
