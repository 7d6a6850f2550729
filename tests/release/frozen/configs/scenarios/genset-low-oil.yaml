# Needs no master: watch your SCADA screen follow it. It takes about 25 s.
format: 1
name: Genset low-oil shutdown
device: genset
steps:
  - set: {point: remote_start_command, value: 1}
  - expect: {point: system_status, value: running, within: 15}
  - expect: {point: frequency, value: 60, tolerance: 0.5, within: 10}
  - set: {point: gen_breaker_close_command, value: 1}
  - expect: {point: three_phase_power, min: 100, within: 10}
  - name: the oil pressure falls away
    set: {point: engine_oil_pressure, value: {signal: ramp, to: 5, seconds: 15}}
  - expect: {point: global_prealarm, value: active, within: 20}
  - expect: {point: alarm_codes.low_oil_pressure, value: on, within: 20}
  - expect: {point: gen_breaker_status, value: open, within: 2}
  - expect: {point: engine_speed, value: 0, within: 30}
cleanup:
  - release: {point: engine_oil_pressure}
  - set: {point: off_mode_command, value: 1}
  - set: {point: auto_mode_command, value: 1}
