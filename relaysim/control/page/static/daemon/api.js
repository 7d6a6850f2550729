// Calls to the daemon's JSON API.

const TOKEN_KEY = "relaysim.token";
const PATIENCE_MS = 5000;

/** The daemon refused, and `message` is what the command line would print. Status 0 is no answer at all. */
export class ApiError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export const hasToken = () => sessionStorage.getItem(TOKEN_KEY) !== null;
export const keepToken = (token) => sessionStorage.setItem(TOKEN_KEY, token);

/** `path` is a list of segments. */
export async function call(method, path, { query, body } = {}) {
  const options = { method, body: body && JSON.stringify(body), signal: AbortSignal.timeout(PATIENCE_MS) };
  const response = await send(path, query, options);
  return response.json().catch(noAnswer);
}

export const setPoint = (device, point, value) =>
  call("PUT", ["devices", device, "points", point], { body: { value } });
export const setPoints = (device, values) => call("PUT", ["devices", device, "points"], { body: { values } });
export const setTyped = (device, point, value) =>
  call("PUT", ["devices", device, "points", point], { body: { value, typed: true } });
export const release = (device, point) => call("POST", ["release"], { query: { device, point } });

/** Hands batches of traffic events to `receive` until `signal` aborts or the daemon goes. */
export async function streamTraffic(device, signal, receive) {
  const response = await send(["traffic"], { device }, { signal });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  receive([]);
  let unfinished = "";
  for (;;) {
    const { value, done } = await reader.read().catch(noAnswer);
    if (done) return;
    const lines = (unfinished + value).split("\n");
    unfinished = lines.pop();
    receive(lines.map((line) => JSON.parse(line)));
  }
}

async function send(path, query = {}, options = {}) {
  const given = new URLSearchParams(Object.entries(query).filter(([, value]) => value !== undefined));
  const url = `api/v1/${path.map(encodeURIComponent).join("/")}?${given}`;
  const response = await fetch(url, { ...options, headers: authorization() }).catch(noAnswer);
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({}));
  throw new ApiError(response.status, error ?? `the daemon answered ${response.status}; see its log`);
}

function authorization() {
  if (!hasToken()) return {};
  // A header holds bytes, and the daemon reads them as UTF-8.
  const bytes = new TextEncoder().encode(sessionStorage.getItem(TOKEN_KEY));
  return { Authorization: `Bearer ${String.fromCharCode(...bytes)}` };
}

function noAnswer() {
  throw new ApiError(0, "the daemon does not answer");
}
