// The front panel that the profile describes: readings, lamps, inputs and buttons.

import { act } from "../daemon/actions.js";
import { release, setPoint } from "../daemon/api.js";
import { button, card, el, keyedList, setAttribute, setText } from "../widgets/dom.js";
import { displayed, isQuantity, valueText } from "../widgets/format.js";
import { forcedTags, tags } from "../widgets/marks.js";
import { panelInput } from "./panel-input.js";

export function frontPanel(device, showTrend) {
  const creators = {
    readings: (item) => reading(item, showTrend),
    lamps: (item) => lamp(item, showTrend),
    inputs: (item) => input(device, item),
    buttons: (item) => pushButton(device, item),
  };
  const groups = Object.entries(creators).map(([key, create]) => {
    const node = el(`div.${key}`, { role: "group", "aria-label": key, hidden: "" });
    return { key, node, show: keyedList(node, (_, index) => index, create) };
  });
  return {
    node: card("Front panel", [], el("div.panel", {}, ...groups.map((group) => group.node))),
    update(panel) {
      for (const { key, node, show } of groups) {
        show(panel[key]);
        node.hidden = !panel[key].length;
      }
    },
  };
}

function reading({ point, caption }, showTrend) {
  const [figure, unit, marks] = [el("b"), el("small"), tags()];
  const node = el(
    "button.reading",
    { type: "button", onclick: () => showTrend(point) },
    el("span.caption", {}, el("span", {}, caption)),
    el("span.figure", {}, figure, " ", unit, marks.node),
  );
  return {
    node,
    update(item) {
      const [figureText, unitText] = displayed(item);
      setText(figure, figureText);
      setText(unit, unitText);
      setAttribute(node, "title", `${caption}: ${point} = ${valueText(item)}`);
      figure.classList.toggle("words", !isQuantity(item));
      marks.update(forcedTags(item));
    },
  };
}

function lamp({ point, caption, colour }, showTrend) {
  const light = el("span.light", { role: "img" });
  const node = el("button.lamp", { type: "button", title: point, onclick: () => showTrend(point) }, light, caption);
  return {
    node,
    update({ lit }) {
      setAttribute(node, "data-lit", lit && colour);
      setAttribute(light, "aria-label", lit ? "lit" : "dark");
    },
  };
}

function input(device, first) {
  const [control, marks] = [panelInput(device, first), tags()];
  const letGo = button("Release", () => act(() => release(device, first.point)), {
    class: "link",
    "aria-label": `Release ${first.caption}`,
  });
  const caption = el("span.caption", { title: first.point }, el("span", {}, first.caption), marks.node, letGo);
  return {
    node: el("div.input", {}, caption, control.node),
    update(item) {
      control.update(item);
      marks.update(forcedTags(item));
      letGo.hidden = !(item.held || item.signal);
    },
  };
}

function pushButton(device, { caption, set }) {
  async function press() {
    for (const { point, value } of set) await setPoint(device, point, value);
  }
  const title = set.map(({ point, value }) => `${point} = ${value}`).join(", ");
  return { node: button(caption, () => act(press), { title }) };
}
