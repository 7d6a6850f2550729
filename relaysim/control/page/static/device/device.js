// One device: its front panel and trend, above its points, traffic, faults or assumptions.

import { faultsView } from "../bench/faults.js";
import { act } from "../daemon/actions.js";
import { call, release } from "../daemon/api.js";
import { pollWhileLive } from "../daemon/link.js";
import { deviceHref } from "../frame/routes.js";
import { trafficView } from "../traffic/traffic.js";
import { button, el, setAttribute, setText } from "../widgets/dom.js";
import { activity, alarmTags, interventions } from "../widgets/marks.js";
import { assumptionsView } from "./assumptions.js";
import { frontPanel } from "./panel.js";
import { pointsView } from "./points.js";
import { trendCard } from "./trend.js";

const REFRESH_MS = 500;
const TABS = new Map([
  ["", ["Points", pointsView]],
  ["traffic", ["Traffic", trafficView]],
  ["faults", ["Faults", faultsView]],
  ["assumptions", ["Assumptions", assumptionsView]],
]);

/** A reload can take the device away or change its profile; what was built for the old one is then dropped. */
export function deviceView(signal, name) {
  const node = el("div");
  let [tab, profile, life, content] = ["", undefined, null, null];
  signal.addEventListener("abort", () => life?.abort());
  return {
    node,
    openTab(wanted) {
      tab = TABS.has(wanted) ? wanted : "";
      content?.openTab(tab);
    },
    update(status) {
      const device = status.devices.find((each) => each.name === name);
      if (profile !== (device?.profile_digest ?? null)) {
        profile = device?.profile_digest ?? null;
        life?.abort();
        life = new AbortController();
        content = device && presentDevice(life.signal, name);
        content?.openTab(tab);
        node.replaceChildren(content?.node ?? absentDevice(name));
      }
      content?.update(status, device);
    },
  };
}

function absentDevice(name) {
  const text = "This device is not on the bench. It will show here if a reload brings it back. ";
  return el("div.stack", {}, el("h1", {}, name), el("p.quiet", {}, text, el("a", { href: "#/" }, "See the bench")));
}

function presentDevice(signal, name) {
  const [subtitle, polling, alarms, marks] = [el("span.quiet"), activity(), alarmTags(), interventions()];
  const releaseAll = button("Release all", () => act(() => release(name)));
  const trend = trendCard(signal, name);
  const panel = frontPanel(name, showTrend);
  const anchors = new Map([...TABS].map(([key, [title]]) => [key, el("a", { href: deviceHref(name, key) }, title)]));
  const tabs = el("nav.tabs.underlined", { "aria-label": "Device" }, ...anchors.values());
  const below = el("div");
  let shown = null;

  const refresh = pollWhileLive(
    async () => {
      const { panel: items } = await call("GET", ["devices", name]);
      panel.update(items);
      await trend.sample([...items.readings, ...items.lamps, ...items.inputs]);
    },
    REFRESH_MS,
    signal,
  );

  function showTrend(point) {
    trend.follow(point);
    trend.node.scrollIntoView({ block: "nearest" });
    refresh();
  }

  signal.addEventListener("abort", () => shown?.life.abort());
  return {
    node: el(
      "div.stack",
      {},
      el(
        "div.row.heading",
        {},
        el("h1", {}, name),
        subtitle,
        el("span.row.end", {}, alarms.node, marks.node, releaseAll, polling.node),
      ),
      el("div.instruments", {}, panel.node, trend.node),
      tabs,
      below,
    ),
    openTab(tab) {
      if (shown?.tab === tab) return;
      shown?.life.abort();
      const life = new AbortController();
      shown = { tab, life, view: TABS.get(tab)[1](life.signal, name, showTrend) };
      below.replaceChildren(shown.view.node);
      for (const [key, anchor] of anchors) setAttribute(anchor, "aria-current", key === tab && "page");
    },
    update(status, device) {
      const places = device.ports.map(({ port, unit }) => `unit ${unit} on ${port}`);
      const faults = status.faults.filter((fault) => fault.device === name);
      setText(subtitle, [device.title || device.profile, ...places].join(" · "));
      polling.update(device);
      alarms.update(device);
      tabs.hidden = !device.ports.length;
      marks.update({ ...device, faults: faults.map((fault) => fault.kind) });
      releaseAll.hidden = !device.held.length && !device.signals.length;
      shown.view.update?.(status);
    },
  };
}
