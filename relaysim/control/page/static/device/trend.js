// The trend of one point. Every point of the front panel is recorded too, as its values come anyway.

import { call } from "../daemon/api.js";
import { drawChart } from "../widgets/chart.js";
import { card, el, setText, svg } from "../widgets/dom.js";
import { isQuantity, valueText } from "../widgets/format.js";

const SPANS = [
  [60, "1 min"],
  [300, "5 min"],
  [900, "15 min"],
];
const MOST_SAMPLES = 2400;

export function trendCard(signal, device) {
  const [name, value] = [el("span.mono.trend-name"), el("b.trend-value")];
  const options = SPANS.map(([seconds, caption]) => el("option", { value: seconds }, caption));
  const span = el("select.end", { "aria-label": "Time shown", onchange: draw }, ...options);
  const chart = svg("svg", { role: "img" });
  const frame = el("div.chart", {}, chart);
  let histories = new Map();
  let followed = null;

  function draw() {
    const samples = histories.get(followed) ?? [];
    setText(name, followed ?? "Choose a point");
    setText(value, samples.at(-1)?.text);
    chart.setAttribute("aria-label", `Trend of ${followed ?? "no point"}`);
    drawChart(chart, samples, Number(span.value), frame.clientWidth, frame.clientHeight);
  }

  function record(point) {
    const samples = histories.get(point.point) ?? [];
    const time = performance.now() / 1000;
    samples.push({ time, value: point.value, text: valueText(point), isQuantity: isQuantity(point) });
    if (samples.length > MOST_SAMPLES) samples.shift();
    return [point.point, samples];
  }

  const resizing = new ResizeObserver(draw);
  resizing.observe(frame);
  signal.addEventListener("abort", () => resizing.disconnect());
  return {
    node: card("Trend", [span], el("div.trend-line", {}, name, value), frame),
    follow(point) {
      followed = point;
      draw();
    },
    async sample(panelPoints) {
      const points = new Map(panelPoints.map((point) => [point.point, point]));
      followed ??= (panelPoints.find(isQuantity) ?? panelPoints[0])?.point;
      if (followed && !points.has(followed)) {
        const point = await call("GET", ["devices", device, "points", followed]);
        points.set(point.point, point);
      }
      histories = new Map([...points.values()].map(record));
      draw();
    },
  };
}
