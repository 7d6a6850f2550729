// Starts the page and shows the view that the address names.
// A view is `{node, update(status)}`; it stops its own polling when the signal that it was given aborts.

import { benchView } from "./bench/bench.js";
import { faultsView } from "./bench/faults.js";
import { reportView } from "./bench/report.js";
import { showLinkState } from "./daemon/link-notice.js";
import { connect, link } from "./daemon/link.js";
import { deviceView } from "./device/device.js";
import { currentRoute } from "./frame/routes.js";
import { sidebar } from "./frame/sidebar.js";
import { followTheme } from "./frame/theme.js";
import { plantView } from "./plant/plant.js";
import { trafficView } from "./traffic/traffic.js";
import { el, setAttribute, setNote } from "./widgets/dom.js";

const SECTIONS = new Map([
  ["", ["Bench", benchView]],
  ["plant", ["Plant", plantView]],
  ["traffic", ["Traffic", trafficView]],
  ["report", ["Report on the master", reportView]],
  ["faults", ["Faults", faultsView]],
]);

const main = document.getElementById("view");
const showDevices = sidebar(document.getElementById("devices"));
let shown = null;

function navigate() {
  const { section, device, tab } = currentRoute();
  const key = `${section}/${device}`;
  if (shown?.key !== key) {
    shown?.life.abort();
    const life = new AbortController();
    const isDevice = section === "device";
    const [title, build] = isDevice ? [device, deviceView] : (SECTIONS.get(section) ?? SECTIONS.get(""));
    const view = build(life.signal, isDevice ? device : undefined);
    main.replaceChildren(...(isDevice ? [] : [el("h1", {}, title)]), view.node);
    document.title = `${title} · relaysim`;
    if (shown) main.focus({ preventScroll: true });
    scrollTo(0, 0);
    shown = { key, life, view };
  }
  shown.view.openTab?.(tab);
  for (const anchor of document.querySelectorAll("#sections a")) {
    setAttribute(anchor, "aria-current", anchor.hash === `#/${section}` && "page");
  }
  update();
}

function update() {
  const { status } = link;
  main.hidden = !status;
  if (!status) return;
  setNote(document.getElementById("fault-count"), status.faults.length);
  setNote(document.getElementById("storage"), storageProblem(status.storage));
  document.getElementById("plant-tab").hidden = !status.plant;
  showDevices(status);
  shown.view.update?.(status);
}

function storageProblem(storage) {
  if (!storage?.error) return "";
  const { file, error } = storage;
  return `Storage is failing: settings cannot be stored in ${file} (${error}). A restart would lose the latest ones.`;
}

followTheme();
showLinkState();
document.getElementById("skip").addEventListener("click", () => main.focus());
addEventListener("hashchange", navigate);
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target.matches("input, select")) return;
  const search = main.querySelector("input[type=search]") ?? document.querySelector("input[type=search]");
  search.focus();
  search.select();
  event.preventDefault();
});
link.addEventListener("status", update);
navigate();
connect();
