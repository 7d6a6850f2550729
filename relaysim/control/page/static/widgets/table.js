// A table whose rows are updated in place.

import { el, keyedList, setText } from "./dom.js";

/**
 * A column is `{title, style}` with either `text(item)`, or `cell(item)`, which gives `{node, update(item)}`.
 * `empty` is shown in place of a table without rows.
 */
export function liveTable(columns, keyOf, empty = "") {
  const body = el("tbody");
  const headings = columns.map(({ title, style }) => el("th", { scope: "col", class: style }, title));
  const table = el("table", {}, el("thead", {}, el("tr", {}, ...headings)), body);
  const nothing = el("p.empty", {}, empty);
  const showRows = keyedList(body, keyOf, (first) => {
    const cells = columns.map(({ text, cell }) => (cell ? cell(first) : textCell(text)));
    return {
      node: el("tr", {}, ...cells.map(({ node }, index) => el("td", { class: columns[index].style }, node))),
      update: (item) => cells.forEach((cell) => cell.update?.(item)),
    };
  });
  return {
    node: el("div.table", {}, table, nothing),
    update(items) {
      showRows(items);
      table.hidden = !items.length;
      nothing.hidden = items.length > 0 || !empty;
    },
  };
}

function textCell(text) {
  const node = el("span");
  return { node, update: (item) => setText(node, text(item)) };
}
