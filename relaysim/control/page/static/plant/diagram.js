// The one-line diagram. It is laid out when the plant, the width or the zoom changes, and otherwise only updated.

import { el, setAttribute, svg } from "../widgets/dom.js";
import { matches } from "../widgets/format.js";
import { nameRoom } from "./labels.js";
import { LEFT, layOut } from "./layout.js";
import { drawPart, heightOf } from "./parts.js";

// A diagram that is too wide shrinks this far, and beyond that it scrolls.
const SMALLEST_FIT = 0.7;

const partsOf = (plant) => [...plant.sources, ...plant.buses, ...plant.branches, ...plant.loads];
const namesOf = (part) => [part.name, ...part.devices.map((device) => device.name)];

/** `actions` are `operate(part)` and `toggleFault(bus)`. */
export function oneLineDiagram(signal, actions) {
  const picture = svg("svg.one-line", { role: "group", "aria-label": "The plant" });
  const node = el("div.drawing", { tabindex: -1 }, picture);
  let [plant, zoom, search, drawnFor, drawn] = [null, 1, "", null, new Map()];

  function draw(names, width) {
    const focused = [...drawn].find(([, part]) => part.node.contains(document.activeElement))?.[0];
    const { letters, width: right } = nameRoom(names);
    const column = LEFT + right;
    // A phone gets two columns, if they are still readable.
    const room = Math.max(width / zoom, Math.min(2 * column, width / zoom / SMALLEST_FIT));
    const layout = layOut(plant, room, column, heightOf);
    const parents = new Map(plant.buses.map((bus) => [bus.name, bus.parent]));
    const context = { ...actions, letters, parentOf: (name) => parents.get(name) };
    drawn = new Map(layout.places.map((place) => [place.part.name, drawPart(place, context)]));
    const scale = zoom * Math.max(Math.min(width / zoom / layout.width, 1), SMALLEST_FIT);
    setAttribute(picture, "viewBox", `0 0 ${layout.width} ${layout.height}`);
    setAttribute(picture, "width", Math.floor(layout.width * scale));
    setAttribute(picture, "height", Math.floor(layout.height * scale));
    picture.replaceChildren(...[...drawn.values()].map((part) => part.node));
    if (focused) focus(drawn.get(focused)?.node, { preventScroll: true });
  }

  function render() {
    if (!plant || !node.clientWidth) return;
    const parts = partsOf(plant);
    const names = parts.flatMap(namesOf);
    const key = [plant.layout, node.clientWidth, zoom, names].join();
    if (key !== drawnFor) draw(names, node.clientWidth);
    drawnFor = key;
    const live = new Set(plant.buses.filter((bus) => bus.live).map((bus) => bus.name));
    for (const part of parts) {
      const { node: group, update } = drawn.get(part.name);
      update(part, (bus) => live.has(bus));
      group.classList.toggle("found", Boolean(search) && matches(namesOf(part).join(" "), search));
    }
  }

  const focus = (group, options) => (group?.querySelector(".control") ?? group?.querySelector("a"))?.focus(options);
  const bestMatch = () => drawn.get(search.toLowerCase())?.node ?? picture.querySelector(".found");

  // Drawing changes the height of what is observed, which the observer must not hear of in the same frame.
  const resizing = new ResizeObserver(() => requestAnimationFrame(render));
  resizing.observe(node);
  signal.addEventListener("abort", () => resizing.disconnect());
  return {
    node,
    update(latest) {
      plant = latest;
      render();
    },
    setZoom(wanted) {
      zoom = wanted;
      render();
    },
    /** Marks the parts whose name or device holds the words, and scrolls to the best. */
    find(words) {
      search = words.trim();
      render();
      bestMatch()?.querySelector(".name").scrollIntoView({ block: "center", inline: "center" });
    },
    focusFound: () => focus(bestMatch()),
  };
}
