format: 1
name: sample
rules:
  functions: [1, 2, 3, 4, 5, 6, 8, 15, 16, 17, 22, 23, 43]
  word_order: low-first
  write_only_read: zero
  units: [1, 31]
assumed: {word_order: not in the manual}
identity: {server_id: sample, vendor_name: Nobody, product_code: S1, revision: "1"}
tables:
  coils: {memory: true, size: 64}
  discrete: {memory: true, size: 32, overlaps: coils, offset: 16}
points:
  kind: {register: 40001, values: {0: low, 1: high}, states: {9: unknown}}
  limit: {register: 40002, scale: 0.1, offset: -40, step: 0.5, range_by: kind, ranges: {low: [0, 12], high: [0, 24]}, default: 6}
  slot_{n}: {register: 40011, type: int32, range: [[-5, 5], 100], repeat: {from: 3, to: 1, stride: 4}}
  slot_2: {default: 100}
  gain: {address: 30, type: float, range: [0.5, 16], step: 0.01, values: {0: off}, banks: 2, unit: A}
  load: {internal: true, type: double}
sections:
  Status:
    source: page 1
    unconfirmed: true
    points:
      flags: {register: 30001, type: bits32, bits: {0: over, 31: under}, default: over}
      hours: {register: 30003, type: tp}
      letter: {register: 40041, type: char, values: {T: trip, C: close}, command: true, access: w}
      label: {register: 40042, type: string(5), default: pump}
      dump: {register: 40045, type: block(2), default: 0001 00FF}
reserved:
  - {registers: [40050-40060], write: ignore}
behaviours:
  status_flags: {show: {flags.under: kind is high and not load}}
panel:
  readings: [limit, {point: gain, label: Gain}]
  lamps: [{point: kind, when: high, colour: red}, flags.over]
  inputs: [load]
  buttons: [{label: Trip, set: {letter: trip}}]
