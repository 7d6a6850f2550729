// Changes to the bench, and where their refusals are shown.

import { ApiError } from "./api.js";
import { announceChange } from "./link.js";

const toast = document.getElementById("toast");
toast.querySelector("button").addEventListener("click", () => showToast(""));

/** Resolves to whether the daemon agreed. `showError` gets the refusal, or "" after a success. */
export async function act(change, showError = showToast) {
  // Not afterwards, as that would wipe the refusal of a field that this very click has left.
  showToast("");
  try {
    const reply = await change();
    if (showError !== showToast) showError("");
    if (reply?.rounded) showToast(`${reply.point}: ${reply.rounded}`, "warn");
    return true;
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    showError(error.message);
    return false;
  } finally {
    announceChange();
  }
}

export function showToast(message, tone = "bad") {
  toast.dataset.tone = tone;
  toast.querySelector("span").textContent = message;
  toast.hidden = !message;
}
