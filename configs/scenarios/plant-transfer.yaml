# For plant-standby.yaml. It needs no master.
format: 1
name: The standby genset takes the essential loads, and gives them back
device: genset
steps:
  - expect: {point: transfer_state, value: on_mains, within: 5}
  - name: the utility fails
    set: {device: plant, point: utility, value: off}
  - expect: {point: gen_breaker_status, value: closed, within: 20}
  - expect: {point: mains_breaker_status, value: open}
  - expect: {device: exciter, point: gen_real_power, min: 180, max: 200, within: 5}
  - expect: {device: pumps, point: phase_a_current, min: 180, max: 220}
  - name: the workshop is not essential, and stays dead
    expect: {device: workshop, point: phase_a_current, value: 0}
  - name: the utility returns
    set: {device: plant, point: utility, value: on}
  - expect: {point: mains_breaker_status, value: closed, within: 30}
  - expect: {point: gen_breaker_status, value: open, within: 2}
  - expect: {device: plant, point: utility_kw, min: 590, within: 2}
cleanup:
  - set: {device: plant, point: utility, value: on}
