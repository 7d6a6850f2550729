extends: ../profiles/be1-851.yaml
behaviours:
  breaker: {pulse_time: 0.3}
  output_override: {pulse_time: 0.3}
  switch_43: {pulse_time: 0.3}
  overcurrent: {reset_suffix: R, max_multiple: 30}
  report_window: {end_byte: 126}
  setting_groups: {lockout_factor: 3}
