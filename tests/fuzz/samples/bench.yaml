# Only ever read, never run.
format: 1
state_dir: state
control: control.sock
http: 0
time_scale: 2
log: {format: json, level: debug, traffic: true}
ports:
  - pty: link
    tcp: 127.0.0.1:0
    baud: 19200
    parity: even
    timing: tolerant
    patience: 40
    response_delay: 5
    devices:
      - name: first
        profile: meter.yaml
        unit: 1
        values:
          volts: {signal: ramp, from: 200, to: 240, seconds: 2, repeat: true}
          power: {signal: sine, mean: 10, amplitude: 2, period: 1}
          limit: {signal: csv, file: load.csv, column: amps}
          trim: {signal: noise, amplitude: 4, seed: 1, interval: 0.5}
          mode: {signal: steps, values: [on, auto], times: [0, 1], repeat: true}
          alarms.over: true
          tag: fan
          40012: 7
        faults:
          - {kind: exception, code: 6, count: 2, function: 3, registers: 40001-40010}
          - {kind: split, ms: 20, bytes: 3, probability: 0.5, for: 10}
      - {profile: meter.yaml, unit: 2, response_delay: 1}
  - serial: adapter
    framing: ascii
    echo: true
    devices:
      - {name: first, unit: 3}
