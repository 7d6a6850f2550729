// The traffic that the page remembers, which is bounded however fast it comes.

import { hexByte, matches } from "../widgets/format.js";

const MOST_KEPT = 1000;
export const MOST_SHOWN = 200;

const isProblem = (event) => Boolean(event.reason || event.faults?.length);

/** Why a query got no ordinary answer, or "". */
export function verdict(event) {
  if (event.exception) return `${hexByte(event.exception)} ${event.exception_name ?? "exception"}: ${event.reason}`;
  return event.reason ? `${event.cause}: ${event.reason}` : "";
}

export class TrafficLog {
  #recent = [];
  // Kept apart, so that a flood of good polls does not wash away the one refusal.
  #problems = [];
  #matching = [];
  #filter = { search: "", problemsOnly: false };
  #serial = 0;

  /** An event of the daemon's, or `{gap}`, which says why some are absent. */
  add(event) {
    event.serial = ++this.#serial;
    keep(this.#recent, event, MOST_KEPT);
    if (isProblem(event)) keep(this.#problems, event, MOST_KEPT);
    if (this.#passes(event)) keep(this.#matching, event, MOST_SHOWN);
  }

  filter(search, problemsOnly) {
    this.#filter = { search: search.trim(), problemsOnly };
    const all = [...new Set([...this.#problems, ...this.#matching, ...this.#recent])].sort(
      (a, b) => a.serial - b.serial,
    );
    this.#matching = all.filter((event) => this.#passes(event)).slice(-MOST_SHOWN);
  }

  clear() {
    [this.#recent, this.#problems, this.#matching] = [[], [], []];
  }

  get newestFirst() {
    return [...this.#matching].reverse();
  }

  get last() {
    return this.#recent.at(-1);
  }

  #passes(event) {
    const { search, problemsOnly } = this.#filter;
    if (problemsOnly && !isProblem(event)) return false;
    return !search || (!event.gap && matches(searchable(event), search));
  }
}

function keep(list, event, most) {
  if (list.push(event) > most) list.shift();
}

function searchable(event) {
  const values = (event.values ?? []).map(({ point, register, text }) => `${point} ${register} ${text}`);
  const { port, device, unit, summary, outcome, hint, faults } = event;
  return [port, device, unit !== null && `#${unit}`, summary, outcome, verdict(event), hint, ...faults, ...values]
    .filter(Boolean)
    .join(" ");
}
