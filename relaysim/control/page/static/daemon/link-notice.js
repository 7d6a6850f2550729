// Tells the engineer whether the page is live, and asks for the token when the daemon wants one.

import { hasToken, keepToken } from "./api.js";
import { link, unlock } from "./link.js";

const CAPTIONS = { connecting: "Connecting", live: "Live", lost: "No daemon", locked: "Needs the token" };

export function showLinkState() {
  const dialog = document.getElementById("token");
  const field = dialog.querySelector("input");

  link.addEventListener("state", () => {
    document.body.dataset.link = link.state;
    document.getElementById("link").textContent = CAPTIONS[link.state];
    document.getElementById("lost").hidden = link.state !== "lost";
    if (link.state === "locked") {
      dialog.querySelector(".error").hidden = !hasToken();
      if (!dialog.open) dialog.showModal();
      field.select();
    } else if (link.state !== "connecting") {
      dialog.close();
    }
  });
  // Nothing behind the dialog works without the token, so Escape must not strand the engineer there.
  dialog.addEventListener("close", () => link.state === "locked" && dialog.showModal());
  dialog.addEventListener("submit", (event) => {
    event.preventDefault();
    keepToken(field.value.trim());
    unlock();
  });
}
