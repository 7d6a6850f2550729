# A tank whose pump keeps the level between two settings. It is an example, not a real product.
#
#     relaysim run --profile tank.yaml --unit 1 --pty /tmp/relaysim/tank
format: 1
name: tank
title: Example tank

points:
  pump:        {register: "00001", store: false}
  mode:        {register: 40001, values: {0: manual, 1: auto}, default: auto}
  start_level: {register: 40002, range: [0, 100], unit: "%", default: 30}
  stop_level:  {register: 40003, range: [0, 100], unit: "%", default: 80}
  valve:       {register: 40004, range: [0, 100], unit: "%", default: 50}

  # The tank holds 1000 litres, so 10 l/s moves the level by 1 % a second.
  level:   {register: 30001, type: float, range: [0, 100], unit: "%", default: 50, formula: "integral((inflow - outflow) / 10)"}
  inflow:  {register: 30003, type: float, unit: l/s, formula: "ramp(20 if pump else 0, 10)"}
  outflow: {register: 30005, type: float, unit: l/s, formula: 0.02 * valve * sqrt(level)}
  pump_starts: {register: 30007}

  high_alarm: {register: 10001, formula: "latch(level > 95, level < 90)"}
  low_alarm:  {register: 10002, formula: "on_delay(level < 10, 5)"}

reactions:
  - when: mode is auto and level < start_level
    set: {pump: on}
  - when: mode is auto and level > stop_level
    set: {pump: off}
  - when: pump
    set: {pump_starts: pump_starts + 1}
  - write: pump
    when: mode is auto
    refuse: 1
    reason: the pump is under automatic control, so set the mode to manual first
  - write: [start_level, stop_level]
    when: start_level >= stop_level
    refuse: 3
    reason: the pump must start at a lower level than it stops at

panel:
  readings: [level, inflow, outflow, pump_starts]
  lamps: [pump, {point: high_alarm, colour: red}, {point: low_alarm, colour: amber}]
  inputs: [valve, start_level, stop_level]
  buttons:
    - {label: Auto, set: {mode: auto}}
    - {label: Pump on, set: {mode: manual, pump: 1}}
    - {label: Pump off, set: {mode: manual, pump: 0}}
