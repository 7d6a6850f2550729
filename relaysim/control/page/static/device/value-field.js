// A field in which a point's new value is typed. The text goes to the daemon as it is, and only the daemon reads it.

import { act, showToast } from "../daemon/actions.js";
import { el, setAttribute, setNote } from "../widgets/dom.js";

/**
 * Enter sets the value, and so does leaving the field; Escape gives up. `send(text)` sets it, and `finish()` is called
 * when the field holds nothing unsent any more, so that it never goes on showing a value that the point does not have.
 */
export function valueField(label, send, finish) {
  const input = el("input", { "aria-label": label, autocomplete: "off", spellcheck: "false" });
  const error = el("p.error", { role: "alert", hidden: "" });
  const form = el("form", {}, input, error);
  const isEdited = () => form.classList.contains("edited");
  let sending = null;

  function showError(message) {
    setNote(error, message);
    setAttribute(input, "aria-invalid", Boolean(message));
    if (message) error.scrollIntoView({ block: "nearest" });
  }

  function end() {
    form.classList.remove("edited");
    showError("");
    finish();
  }

  // Text that is refused after the field was left is dropped, and the reason is shown where it outlasts the field.
  function refuse(message) {
    if (document.activeElement === input) return showError(message);
    showToast(`Not set: ${message}`);
    end();
  }

  async function submit() {
    const text = input.value;
    if (text === sending) return;
    sending = text;
    const isSet = await act(
      () => send(text),
      (message) => message && input.value === text && refuse(message),
    );
    sending = null;
    if (isSet && input.value === text) end();
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
  input.addEventListener("input", () => form.classList.add("edited"));
  input.addEventListener("keydown", (event) => event.key === "Escape" && end());
  input.addEventListener("blur", () => {
    // Half-typed text outlasts a look at another window.
    if (!document.hasFocus()) return;
    if (isEdited()) submit();
    else end();
  });
  return { form, input, isEdited };
}
