// Decides where each part of the one-line diagram goes.
//
// Each bus is a block. Its supply and its own sources stand in columns above the bar, and its loads and the blocks of
// the buses that it feeds hang below. What does not fit the width goes on a further bar, joined by a riser at the left.

// A column has measurements to the left of its conductor, and names to the right.
export const LEFT = 94;
const BAR_OVERHANG = 62;
const RISER_X = 8;
const RISER_INDENT = 14;
const ROW_GAP = 22;
const ROOT_GAP = 30;
// A plant may be this much wider than the room, and be drawn smaller, if that keeps each bus on one bar.
const STRETCH = 1.2;

/**
 * `room` is the width to fill, `column` the width of one column, and `heightOf(kind, part)` the height of a part.
 * Gives the size, and `places`: `{kind, part, x, y}` in reading order, with `height` for a branch and `bars` for a bus.
 */
export function layOut(plant, room, column, heightOf) {
  const branches = new Map(plant.branches.map((branch) => [branch.name, branch]));
  const children = groupBy(plant.buses, "parent");
  const [sources, loads] = [groupBy(plant.sources, "bus"), groupBy(plant.loads, "bus")];
  const places = [];

  function loadBlock(part) {
    const place = (x, y) => places.push({ kind: "load", part, x: x + LEFT, y });
    return { width: column, height: heightOf("load", part), tap: LEFT, place };
  }

  function busBlock(bus, room) {
    const above = bus.branch ? [["branch", branches.get(bus.branch)]] : [];
    above.push(...sources(bus.name).map((source) => ["source", source]));
    const barY = Math.max(0, ...above.map((each) => heightOf(...each))) + heightOf("bus", bus);
    const fed = children(bus.name);
    const blocks = fed.map((each) => busBlock(each, each === fed.at(-1) ? room : room - RISER_INDENT));
    const rows = intoRows([...loads(bus.name).map(loadBlock), ...blocks], room);

    // The supply is centred over the first row, or that row under the supply.
    const aboveWidth = Math.max(above.length, 1) * column;
    const width = Math.max(aboveWidth, ...rows.map((row) => row.width));
    const [first] = rows;
    const shift = first.items.length ? (first.taps[0] + first.taps.at(-1)) / 2 - LEFT - (aboveWidth - column) / 2 : 0;
    const tap = LEFT + clamp(shift, width - aboveWidth);
    const firstRowShift = clamp(-shift, width - first.width);

    function place(x, y) {
      above.forEach(([kind, part], index) => {
        const top = kind === "branch" ? 0 : barY - heightOf("bus", bus) - heightOf(kind, part);
        places.push({ kind, part, x: x + tap + index * column, y: y + top, height: barY - top });
      });
      const bars = [];
      places.push({ kind: "bus", part: bus, x: x + tap, y: y + barY, bars });
      for (const row of rows) {
        const left = x + (row === first ? firstRowShift : 0);
        const taps = row.taps.map((each) => left + each - x - tap);
        if (row === first) taps.push(...above.map((_, index) => index * column));
        const from = rows.length > 1 ? RISER_X - tap : Math.min(...taps) - BAR_OVERHANG;
        bars.push({ y: row.y, taps, from, to: Math.max(...taps) + BAR_OVERHANG });
        row.items.forEach((item, index) => item.place(left + row.taps[index] - item.tap, y + barY + row.y));
      }
    }
    const hasRiser = rows.length > 1 || blocks.some((block) => block.hasRiser);
    return { width, height: barY + rows.at(-1).y + rows.at(-1).height, tap, hasRiser, place };
  }

  let [width, height] = [0, 0];
  for (const root of children(null)) {
    const roomy = busBlock(root, room * STRETCH);
    const block = roomy.hasRiser ? busBlock(root, room) : roomy;
    block.place(0, height);
    [width, height] = [Math.max(width, block.width), height + block.height + ROOT_GAP];
  }
  return { width, height, places };
}

/** Each row has its `items`, the x of their conductors as `taps`, its `y` below the first bar, and its size. */
function intoRows(items, room) {
  const rows = [{ items: [], taps: [], y: 0, width: 0, height: 0 }];
  for (const item of items) {
    let row = rows.at(-1);
    if (row.items.length && row.width + item.width > room) {
      row = { items: [], taps: [], y: row.y + row.height + ROW_GAP, width: 0, height: 0 };
      rows.push(row);
    }
    // This bus's riser may pass the item, and must not be taken for the item's own.
    if (item.hasRiser && item !== items.at(-1)) row.width += RISER_INDENT;
    row.items.push(item);
    row.taps.push(row.width + item.tap);
    row.width += item.width;
    row.height = Math.max(row.height, item.height);
  }
  return rows;
}

const clamp = (number, most) => Math.round(Math.max(Math.min(number, most), 0));

function groupBy(items, key) {
  const groups = new Map(items.map((item) => [item[key], []]));
  for (const item of items) groups.get(item[key]).push(item);
  return (name) => groups.get(name) ?? [];
}
