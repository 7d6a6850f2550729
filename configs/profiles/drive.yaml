# A variable-speed drive, made of formulas and reactions alone. It is an example, not a real product.
#
#     relaysim run --profile drive.yaml --unit 1 --pty /tmp/relaysim/drive
format: 1
name: drive
title: Example drive

points:
  run:        {register: "00001", store: false}
  reset:      {register: "00002", command: true}
  setpoint:   {register: 40001, type: float, range: [0, 60], unit: Hz, default: 50}
  ramp_rate:  {register: 40003, range: [1, 60], unit: Hz/s, default: 10}
  trip_level: {register: 40004, range: [1, 40], unit: A, default: 22}

  # The load on the shaft. It has no register, so change it with `relaysim set drive load 150`.
  load: {internal: true, range: [0, 300], unit: "%", default: 80}

  speed:   {register: 30001, type: float, unit: Hz, formula: "ramp(setpoint if run else 0, ramp_rate)"}
  rpm:     {register: 30003, unit: rpm, formula: speed * 30}
  current: {register: 30004, scale: 0.1, unit: A, formula: "4 + 0.16 * load * (speed / 50) ** 2 if speed else 0"}
  heatsink: {register: 30005, type: int16, scale: 0.1, unit: C, default: 25, formula: "lag(25 + 2 * current, 120)"}
  state:
    register: 30006
    values: {0: stopped, 1: ramping, 2: at_speed, 3: tripped}
    formula: tripped if overload else stopped if speed == 0 else at_speed if speed == setpoint else ramping
  run_hours: {register: 30007, type: float, unit: h, formula: "integral(1 / 3600 if speed else 0)"}

  overload: {register: 10001, formula: "latch(on_delay(current > trip_level, 3), reset)"}
  fan:      {register: 10002, formula: "off_delay(speed > 0, 30)"}

reactions:
  - when: overload
    set: {run: 0}
  - write: run
    when: run and overload
    refuse: 4
    reason: the drive has tripped, so write 1 to coil 00002 first

panel:
  readings: [state, speed, rpm, current, heatsink]
  lamps: [run, fan, {point: overload, colour: red}]
  inputs: [setpoint, load]
  buttons:
    - {label: Start, set: {run: 1}}
    - {label: Stop, set: {run: 0}}
    - {label: Reset, set: {reset: 1}}
