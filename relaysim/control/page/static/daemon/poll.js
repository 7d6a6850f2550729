// Repeated work that rests while nobody can see its result.

import { ApiError } from "./api.js";

// However often a refresh is asked for, as while scrolling.
const SHORTEST_REST_MS = 60;

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * Runs `task` until `signal` aborts, never twice at once and not in a hidden tab.
 * `rest` is milliseconds, or a function that gives them. Returns a function that asks for a run now.
 */
export function poll(task, rest, signal) {
  let wake = () => {};
  const refresh = () => wake();
  document.addEventListener("visibilitychange", refresh, { signal });
  signal?.addEventListener("abort", refresh);
  queueMicrotask(async () => {
    while (!signal?.aborted) {
      const woken = new Promise((resolve) => (wake = resolve));
      if (!document.hidden) await task().catch(reportUnlessRefused);
      const timer = setTimeout(refresh, typeof rest === "function" ? rest() : rest);
      await Promise.all([woken, sleep(SHORTEST_REST_MS)]);
      clearTimeout(timer);
    }
  });
  return refresh;
}

/** A lost daemon or a device that has gone shows in the next status, which tells the engineer. */
function reportUnlessRefused(error) {
  if (!(error instanceof ApiError)) reportError(error);
}
