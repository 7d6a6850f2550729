// The table of points. Only the rows in view are fetched and built, so its size does not matter.

import { call } from "../daemon/api.js";
import { pollWhileLive } from "../daemon/link.js";
import { el, keyedList, setAttribute, setNote, setText } from "../widgets/dom.js";
import { counted } from "../widgets/format.js";
import { pointDetail } from "./point-detail.js";
import { COLUMNS, ROW_HEIGHT, pointRow } from "./point-row.js";

const REFRESH_MS = 1000;
const SPARE_ROWS = 8;

export function pointsView(signal, device, showTrend) {
  const search = el("input", {
    type: "search",
    placeholder: "Name, register or section",
    "aria-label": "Search the points",
  });
  const [size, nothing] = [el("span.quiet", { role: "status" }), el("p.empty", { hidden: "" })];
  const headings = COLUMNS.map(([key, title]) => el(`span.col-${key}`, { role: "columnheader" }, title));
  const body = el("div.point-rows", { role: "rowgroup" });
  const grid = el(
    "div.points",
    { role: "grid", tabindex: 0, "aria-label": "Points" },
    el("div.point-row.head", { role: "row", "aria-rowindex": 1 }, ...headings),
    body,
    nothing,
  );
  const detail = pointDetail(device);
  const showRows = keyedList(
    body,
    (point) => point.point,
    (point) => pointRow(device, point, { grid, select, showTrend }),
  );
  let page = { search: null, total: 0, offset: 0, points: [] };
  let rows = new Map();
  let selected = 0;

  const rowsInView = () => Math.floor(grid.clientHeight / ROW_HEIGHT) - 1;
  const selectedPoint = () => (page.search === search.value ? page.points[selected - page.offset] : undefined);

  const refresh = pollWhileLive(
    async () => {
      const offset = Math.max(Math.floor(grid.scrollTop / ROW_HEIGHT) - SPARE_ROWS, 0);
      const query = { search: search.value, offset, limit: rowsInView() + 2 * SPARE_ROWS };
      const fetched = await call("GET", ["devices", device, "points"], { query });
      if (query.search !== search.value) return;
      const isNewSearch = page.search !== query.search;
      page = { ...fetched, search: query.search };
      // A whole name may also be part of an earlier one, which Enter would then edit in its place.
      const named = page.points.findIndex((point) => point.point.toLowerCase() === query.search.trim().toLowerCase());
      if (isNewSearch && named >= 0) select(page.offset + named);
      else render();
    },
    REFRESH_MS,
    signal,
  );

  function render() {
    const points = page.points.map((point, index) => ({ ...point, index: page.offset + index }));
    // A row keeps its half-typed value when it is scrolled out of view.
    const editing = [...rows.values()].map((row) => row.beingEdited()).filter(Boolean);
    const outOfView = editing.filter((point) => !points.some((each) => each.point === point.point));
    body.style.height = `${page.total * ROW_HEIGHT}px`;
    rows = showRows([...points, ...outOfView].map((point) => ({ ...point, isSelected: point.index === selected })));
    setText(size, counted(page.total, "point"));
    setNote(nothing, !page.total && (page.search ? "No point matches." : "This device has no points."));
    setAttribute(grid, "aria-busy", String(page.search !== search.value));
    setAttribute(grid, "aria-rowcount", page.total + 1);
    setAttribute(grid, "aria-activedescendant", rows.get(selectedPoint()?.point)?.node.id);
    detail.update(selectedPoint());
  }

  function select(index) {
    selected = Math.max(Math.min(index, page.total - 1), 0);
    const top = selected * ROW_HEIGHT;
    grid.scrollTop = Math.max(Math.min(grid.scrollTop, top), top + 2 * ROW_HEIGHT - grid.clientHeight);
    render();
  }

  grid.addEventListener("scroll", refresh);
  grid.addEventListener("keydown", (event) => {
    if (event.target !== grid || event.ctrlKey || event.metaKey || event.altKey) return;
    const row = rows.get(selectedPoint()?.point);
    const moves = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -rowsInView(),
      PageDown: rowsInView(),
      Home: -page.total,
      End: page.total,
    };
    const commands = { enter: row?.edit, f2: row?.edit, w: row?.editWords, t: row?.trend, r: row?.release };
    const command = commands[event.key.toLowerCase()];
    if (event.key in moves) select(selected + moves[event.key]);
    else if (command) command();
    else return;
    event.preventDefault();
  });
  search.addEventListener("input", () => {
    for (const row of rows.values()) row.stopEditing();
    grid.setAttribute("aria-busy", "true");
    grid.scrollTop = selected = 0;
    refresh();
  });
  search.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    event.preventDefault();
    grid.focus();
  });

  const keys = [
    ["Enter", "edit"],
    ["W", "raw words"],
    ["T", "trend"],
    ["R", "release"],
  ].flatMap(([key, does]) => [el("kbd", {}, key), does]);
  const header = el("header", {}, search, size, el("span.keys.end.optional", {}, ...keys));
  return { node: el("section.card", {}, header, grid, detail.node) };
}
