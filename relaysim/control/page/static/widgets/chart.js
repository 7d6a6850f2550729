// Draws samples against time: quantities on a scale, and states or text as named levels.

import { svg } from "./dom.js";
import { shortened } from "./format.js";

// Samples further apart were taken either side of a hidden tab or a lost daemon, and are not joined.
const GAP_SECONDS = 5;
const MOST_LEVELS = 8;
const LONGEST_LABEL = 16;
const CHARACTER_WIDTH = 6.6;
const MARGIN = { top: 12, right: 16, bottom: 28 };

export function drawChart(chart, history, seconds, width, height) {
  const now = history.at(-1)?.time;
  const samples = history.filter((sample) => now - sample.time <= seconds);
  if (!samples.length) {
    chart.replaceChildren();
    return;
  }
  const axis = samples.some((sample) => sample.isQuantity) ? scale(samples) : levels(samples);
  const left = 20 + CHARACTER_WIDTH * Math.max(3, ...axis.ticks.map((tick) => tick.label.length));
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const x = (time) => right - ((now - time) / seconds) * (right - left);
  const y = (level) => bottom - ((level - axis.low) / (axis.high - axis.low)) * (bottom - MARGIN.top);

  const parts = [];
  for (const { level, label } of axis.ticks) {
    const row = Math.round(y(level)) + 0.5;
    parts.push(svg("line", { x1: left, x2: right, y1: row, y2: row }));
    parts.push(svg("text", { x: left - 8, y: row + 4, "text-anchor": "end" }, label));
  }
  for (let back = 0; back <= seconds; back += seconds / (seconds === 60 ? 4 : 5)) {
    const label = !back ? "now" : seconds === 60 ? `−${back} s` : `−${back / 60} min`;
    parts.push(svg("text", { x: x(now - back), y: height - 6, "text-anchor": "middle" }, label));
  }
  let [path, previous] = ["", null];
  for (const sample of samples) {
    const level = axis.levelOf(sample);
    if (level !== null) {
      const [column, row] = [x(sample.time).toFixed(1), y(level).toFixed(1)];
      if (!previous || sample.time - previous.time > GAP_SECONDS) path += `M${column} ${row}`;
      else path += axis.isStepped ? `H${column}V${row}` : `L${column} ${row}`;
    }
    previous = level === null ? null : sample;
  }
  parts.push(svg("path", { d: path }));
  if (previous) parts.push(svg("circle", { cx: right, cy: y(axis.levelOf(previous)), r: 3 }));
  chart.replaceChildren(...parts);
}

function scale(samples) {
  const levelOf = ({ value }) => (typeof value === "number" ? value : null);
  const values = samples.map(levelOf).filter((value) => value !== null);
  let [least, most] = [Math.min(...values), Math.max(...values)];
  // A steady value gets room around it, and its last digit is not blown up into a swing.
  if (most - least <= Math.abs(most) * 1e-6) {
    const room = Math.abs(most) * 0.05 || 1;
    [least, most] = [least && least - room, most + room];
  }
  const rough = most / 4 - least / 4;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
  const [first, last] = [Math.floor(least / step), Math.ceil(most / step)];
  const ticks = Array.from({ length: Number.isFinite(last - first) ? last - first + 1 : 0 }, (_, index) => {
    const level = Number(((first + index) * step).toPrecision(12));
    return { level, label: Math.abs(level) < 1e12 ? String(level) : level.toExponential(2) };
  });
  return { low: first * step, high: last * step, ticks, levelOf, isStepped: false };
}

function levels(samples) {
  const newestFirst = new Map([...samples].reverse().map((sample) => [sample.text, sample.value]));
  const texts = [...newestFirst]
    .slice(0, MOST_LEVELS)
    .sort(([, a], [, b]) => (a > b) - (a < b))
    .map(([text]) => text);
  return {
    low: -0.5,
    high: texts.length - 0.5,
    ticks: texts.map((text, level) => ({ level, label: shortened(text, LONGEST_LABEL) })),
    levelOf: ({ text }) => (texts.includes(text) ? texts.indexOf(text) : null),
    isStepped: true,
  };
}
