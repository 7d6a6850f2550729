# Needs a master that polls the breaker, reads the targets after a trip, resets them and recloses.
format: 1
name: Feeder fault, and reclose by the master
device: feeder
steps:
  - expect: {point: breaker_status, value: closed}
  - wait: {for: read, point: breaker_status, timeout: 60}
  - set: {point: oc_50tp_pickup, value: 25}
  - name: a fault of 4000 A on phase A
    set: {point: phase_a_current, value: 4000}
  - expect: {point: breaker_status, value: open, within: 2}
  - wait: {for: read, point: target_status_msb.t_50ta, value: on, timeout: 60}
  - wait: {for: write, point: target_status_msb, timeout: 120}
  - wait: {for: write, point: select_breaker_switch_101, value: close, timeout: 120}
  - wait: {for: write, point: operate_breaker_switch_101, value: close, timeout: 30}
  - expect: {point: breaker_status, value: closed, within: 2, for: 1}
  - expect: {point: phase_a_current, min: 1, max: 600}
cleanup:
  - set: {point: operate_breaker_switch_101, value: close}
  - set: {point: target_status_msb, value: 0}
