extends: ../profiles/decs-250.yaml
behaviours:
  text_clock: {date_format: "%d/%m/%Y", time_format: "%H.%M"}
  user_login: {separator: ":"}
  setpoint_adjuster:
    setpoints:
      - {mode: avr, point: avr_setpoint, pre_position: 100, traverse: 30}
  setpoint_tracking:
    followers:
      - {point: pf_setpoint, follows: pf_setpoint, power_factor: true}
  synchronous_machine:
    no_load_field_current: 2
    rated_field_current: 5
    ceiling_field_current: 8
    reactance: 1.5
    line_reactance: 0.1
    time_constant: 0.4
