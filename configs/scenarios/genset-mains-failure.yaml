# Needs no master: watch your SCADA screen follow it. It takes about 20 s.
format: 1
name: Mains failure and return
device: genset
steps:
  - set: {point: mains_fail_transfer_enable, value: enable}
  - name: the utility fails
    set: {point: mains_failed, value: on}
  - expect: {point: transfer_state, value: on_generator, within: 20}
  - expect: {point: mains_breaker_status, value: open}
  - expect: {point: gen_kw_total, min: 100, within: 2}
  - name: the utility returns
    set: {point: mains_failed, value: off}
  - expect: {point: transfer_state, value: on_mains, within: 20}
  - expect: {point: system_status, value: cooling, within: 2}
cleanup:
  - set: {point: mains_failed, value: off}
  - set: {point: mains_fail_transfer_enable, value: disable}
  - set: {point: off_mode_command, value: 1}
  - set: {point: auto_mode_command, value: 1}
