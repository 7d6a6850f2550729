// The form that adds a fault, above the list of those in force. The daemon checks every field.

import { act } from "../daemon/actions.js";
import { call } from "../daemon/api.js";
import { card, el, keyedList, setNote, setText } from "../widgets/dom.js";
import { faultList } from "./fault-list.js";

// For each kind: what the master gets, and its own options as [key, caption, placeholder].
const KINDS = {
  silence: ["no reply", []],
  exception: ["an exception", [["code", "Exception code", "such as 4 or 6"]]],
  delay: ["the reply, late", [["ms", "Delay, ms", "1500"]]],
  "bad-crc": ["the reply with a wrong check", []],
  truncate: ["the start of the reply", [["bytes", "Bytes sent", "half"]]],
  split: [
    "the reply with a pause in it",
    [
      ["bytes", "Bytes sent first", "half"],
      ["ms", "Pause, ms", "100"],
    ],
  ],
  noise: ["random bytes, then the reply", [["bytes", "Bytes of noise", "3"]]],
  "wrong-unit": ["the reply from another unit id", [["unit", "Answer as unit", "the next one up"]]],
  duplicate: ["the reply twice", [["ms", "Pause, ms", "20"]]],
  short: ["a read's reply with too few registers", [["missing", "Registers missing", "1"]]],
  disconnect: ["its connection closed", []],
  refuse: ["no new connection", []],
};
const REPLACING_THE_REPLY = ["silence", "exception", "disconnect"];
const COMMON_OPTIONS = [
  ["count", "End after triggers", "no limit"],
  ["for", "Or after seconds", "no limit"],
  ["probability", "Probability", "1"],
  ["seed", "Seed", "random"],
  ["function", "Only function", "any"],
  ["registers", "Only registers", "as 40001-40010"],
  ["name", "Name", "none"],
];

const option = (text) => el("option", { value: text }, text);
const field = (caption, control) => el("label.field", {}, el("span", {}, caption), control);
const textField = ([name, caption, placeholder]) => field(caption, el("input", { name, placeholder }));

export function faultsView(_signal, device) {
  const devices = el("select");
  const showDevices = keyedList(
    devices,
    (name) => name,
    (name) => ({ node: option(name) }),
  );
  const kind = el("select", { name: "kind", onchange: followKind }, ...Object.keys(KINDS).map(option));
  const ownOptions = el("div.contents");
  const carryOut = el("input", { type: "checkbox", name: "carry_out", value: "true", onchange: explain });
  const carryOutField = el("label.check", {}, carryOut, "Carry out writes all the same");
  const [effect, error] = [el("span.quiet"), el("p.error", { role: "alert", hidden: "" })];
  const form = el(
    "form.fault-form",
    { autocomplete: "off", onsubmit: add },
    el("div.fields", {}, !device && field("Device", devices), field("Kind", kind), ownOptions, carryOutField),
    el("div.fields", {}, ...COMMON_OPTIONS.map(textField)),
    el("div.row", {}, el("button.primary", {}, "Add fault"), effect),
    error,
  );
  const list = faultList(device);

  function followKind() {
    ownOptions.replaceChildren(...KINDS[kind.value][1].map(textField));
    carryOutField.hidden = carryOut.disabled = !REPLACING_THE_REPLY.includes(kind.value);
    explain();
  }

  function explain() {
    const write = carryOut.disabled || carryOut.checked ? "carried out" : "lost";
    const aboutWrites = ["short", "refuse"].includes(kind.value) ? "" : ` A write is ${write}.`;
    setText(effect, `The master gets ${KINDS[kind.value][0]}.${aboutWrites}`);
  }

  function add(event) {
    event.preventDefault();
    const body = Object.fromEntries([...new FormData(form)].filter(([, value]) => value.trim()));
    act(
      () => call("POST", ["devices", device ?? devices.value, "faults"], { body }),
      (text) => setNote(error, text),
    );
  }

  followKind();
  return {
    node: el("div.stack", {}, card("Add a fault", [], form), list.node),
    update(status) {
      if (!device) showDevices(status.devices.filter((each) => each.ports.length).map((each) => each.name));
      list.update(status);
    },
  };
}
