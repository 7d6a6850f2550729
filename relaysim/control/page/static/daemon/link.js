// The link to the daemon: its status at intervals, its clock, and whether it is there.

import { call } from "./api.js";
import { poll } from "./poll.js";

const LARGE_BENCH = 50;

/** Fires `status` after each answer, `state` when that changes, and `changed` when this page has changed the bench. */
export const link = Object.assign(new EventTarget(), { state: "connecting", status: null });

let clockOffset = 0;

/** Seconds by the daemon's clock, which may be another machine's. */
export const daemonTime = () => Date.now() / 1000 + clockOffset;

export const announceChange = () => link.dispatchEvent(new Event("changed"));

export function connect() {
  const rest = () => (link.status?.devices.length > LARGE_BENCH ? 2000 : 1000);
  link.addEventListener("changed", poll(fetchStatus, rest));
}

/** Like `poll`, but only while the daemon answers, and at once after a change. */
export function pollWhileLive(task, rest, signal) {
  const refresh = poll(async () => link.state === "live" && task(), rest, signal);
  for (const event of ["state", "changed"]) link.addEventListener(event, refresh, { signal });
  return refresh;
}

/** Call it once there is a new token to try. */
export function unlock() {
  setState("connecting");
  announceChange();
}

async function fetchStatus() {
  if (link.state === "locked") return;
  try {
    link.status = await call("GET", ["status"]);
  } catch (error) {
    setState(error.status === 401 ? "locked" : "lost");
    return;
  }
  clockOffset = link.status.time - Date.now() / 1000;
  link.dispatchEvent(new Event("status"));
  setState("live");
}

function setState(state) {
  if (state === link.state) return;
  link.state = state;
  link.dispatchEvent(new Event("state"));
}
