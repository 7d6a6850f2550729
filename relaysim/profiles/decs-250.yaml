# Basler DECS-250 digital excitation control system.
# The protocol is nearly complete, but most of the register map is missing: a register that is not here is unknown,
# not necessarily unassigned. configs/profiles/decs-250-completed.yaml shows how to add to it.
# Manuals: 9440300990 (DECS-250), 9437600990 (IDP-800 panel), 9440500990 (DECS-250N), 9360100990 (DECS-200);
# a letter after the number is the revision. Nothing was checked against hardware.
format: 1
name: decs-250
title: Basler DECS-250 digital excitation control system

rules:
  functions: [3, 6, 8, 16]          # 28-5 to 28-8
  diagnostics: [0, 1, 4]            # 28-6
  diagnostic_data: any              # 28-6
  max_read: 125                     # 28-5
  max_write: 100                    # 28-7
  over_limit: 1                     # 28-5, 28-7
  zero_quantity: 3
  unassigned_read: zero             # 28-5
  unassigned_write: ignore
  write_only_read: refuse           # 28-5
  partial_read: allow
  write_whole: [numbers, strings]   # 28-5, 28-7
  enforce_steps: false
  failed_write: keep-earlier
  broadcast: [6, 16]                # 16: 28-7
  word_order: low-first             # 28-8, 28-9
  response_delay: 10                # 28-3
  baud: 19200                       # 28-3
  units: [1, 247]                   # Rev G 170

assumed:
  zero_quantity: A quantity of 0 gets 03, as in the standard.
  unassigned_write: A write to an unassigned register is acknowledged and dropped.
  partial_read: Part of a float, 32-bit integer or string may be read.
  enforce_steps: A value between two steps is accepted.
  failed_write: The values before the refused one stay written; the manual says only that writing stops.
  broadcast: Function 06 is carried out as a broadcast; the manual says so only of 16.
  order_of_checks: Unit, function, quantity, byte count, then each value in turn (access, whole value, range).
  starting_values: All starting values are ours, the model, version, date and time strings among them.
  access_not_seen: 47308-47500 are read-only, and 47561 and 47562 are writable 16-bit commands.
  unsecured_access: A port has setting access without a log-in, and too little access gets 01.
  login_reply: A wrong password is acknowledged and changes no access; 40500 and 40517 read as zeros.
  logout: Any write to 40517 logs out, as does closing a TCP connection; both are from the DECS-150.
  access_timeout: A log-in lapses 300 s after the last query on its port.
  lockout: Five wrong log-ins within 60 s block log-in on all ports for 60 s.
  control_access: Commands and the FCR setpoint need control access, as on the DECS-150; other writes need setting.
  control_mode_toggle: Writing 1 to 47562 changes between AVR and FCR.
  raise_and_lower: 47566 and 47567 act like contacts, and move the active setpoint for as long as they are 1.
  fcr_setpoint: 47621 is in amps and takes any value; the regulator keeps to 0-6 A.
  limiters: The limiters act at once, and not in FCR.
  annunciation: Protection flags latch in 47303 and 47307 until reset; mode and limit flags do not latch.
  metering: The power factor is negative when leading; controller outputs are per unit of the field's ceiling.
  machine: The machine is ours, 625 kVA at 480 V on a bus. It leaves the bus on stop and rejoins after start.

sections:
  General:
    source: 9440300990 p28-11
    points:
      model_number: {register: 40001, type: string(64), access: r, default: DECS-250}
      app_version_information: {register: 40033, type: string(64), access: r, default: "1.00.00"}
      app_sub_version: {register: 40065, type: string(64), access: r, default: "0"}
      boot_version_information: {register: 40097, type: string(64), access: r, default: "1.00.00"}
      firmware_part_number: {register: 40129, type: string(64), access: r, default: SIMULATED}
      date: {register: 40161, type: string(16), access: r, default: "2025-01-01"}
      time: {register: 40169, type: string(16), access: r, default: "12:00:00"}
      style_number: {register: 40177, type: string(32), access: r, default: SIMULATED}
      serial_number: {register: 40193, type: string(32), access: r, default: SIM00001}
      control_output_var_pf: {register: 40209, type: float, access: r}
      control_output_oel: {register: 40211, type: float, access: r}
      control_output_uel: {register: 40213, type: float, access: r}
      control_output_scl: {register: 40215, type: float, access: r}
      control_output_avr: {register: 40217, type: float, access: r, default: 0.43}
      control_output_fcr: {register: 40219, type: float, access: r}
      control_output_fvr: {register: 40221, type: float, access: r}
      invert_output_sct_ppt: {register: 40223, type: uint32, access: rw, values: {0: disabled, 1: enabled},
        note: "printed as Uint, 4 bytes"}

  Security:
    source: 9440300990 p28-11
    points:
      secure_login: {register: 40500, type: string(34), access: rw, command: true, secret: true,
        note: "user|password"}
      logout: {register: 40517, type: string(5), access: rw, command: true}
      current_access: {register: 40520, type: uint32, access: r, default: setting,
        values: &access_levels {0: no_access, 1: read, 2: control, 3: operator, 4: setting, 5: design,
          6: administrator}}

  Binary points:
    source: 9440300990 p28-11
    points:
      binary_points_40900: {register: 40900, type: uint16, access: r, note: not all of its bits are known,
        bits: {0: rf_trig, 1: pu_logic, 2: trip_logic}}

  Contact expansion binary points:
    source: 9440500990D p214
    unconfirmed: from the DECS-250N
    points:
      binary_points_40914: {register: 40914, type: uint16, access: r, note: not all of its bits are known,
        bits: {4: cem_input_7, 5: cem_input_8, 6: cem_input_9, 7: cem_input_10, 8: cem_output_1, 9: cem_output_2,
          10: cem_output_3, 11: cem_output_4, 12: cem_output_5, 13: cem_output_6, 14: cem_output_7, 15: cem_output_8}}
      binary_points_40915: {register: 40915, type: uint16, access: r, note: not all of its bits are known,
        bits: {0: cem_output_9, 1: cem_output_10, 2: cem_output_11, 3: cem_output_12, 4: cem_output_13,
          5: cem_output_14, 6: cem_output_15, 7: cem_output_16, 8: cem_output_17, 9: cem_output_18,
          10: cem_output_19, 11: cem_output_20, 12: cem_output_21}}

  Load sharing binary points:
    source: 9440300990J p214
    points:
      binary_points_40927: {register: 40927, type: uint16, access: r, note: not all of its bits are known,
        bits: {1: nls_receiving_id_4, 2: nls_receiving_id_5, 3: nls_receiving_id_6, 4: nls_receiving_id_7,
          5: nls_receiving_id_8, 6: nls_receiving_id_9, 7: nls_receiving_id_10, 8: nls_receiving_id_11,
          9: nls_receiving_id_12, 10: nls_receiving_id_13, 11: nls_receiving_id_14, 12: nls_receiving_id_15,
          13: nls_receiving_id_16, 14: nls_configuration_mismatch, 15: nls_id_missing}}
      binary_points_40928: {register: 40928, type: uint16, access: r, note: not all of its bits are known,
        bits: {0: nls_id_1_enabled, 1: nls_id_2_enabled, 2: nls_id_3_enabled, 3: nls_id_4_enabled,
          4: nls_id_5_enabled, 5: nls_id_6_enabled, 6: nls_id_7_enabled, 7: nls_id_8_enabled, 8: nls_id_9_enabled,
          9: nls_id_10_enabled, 10: nls_id_11_enabled}}

  Model and version characters:
    source: 9360100990 p7-10
    unconfirmed: from the DECS-200
    points:
      model_char_1: {register: 47001, type: char, access: r, default: "D"}
      model_char_2: {register: 47002, type: char, access: r, default: "E"}
      model_char_3: {register: 47003, type: char, access: r, default: "C"}
      model_char_4: {register: 47004, type: char, access: r, default: "S"}
      model_char_5: {register: 47005, type: char, access: r, default: "-"}
      model_char_6: {register: 47006, type: char, access: r, default: "2"}
      model_char_7: {register: 47007, type: char, access: r, default: "5"}
      model_char_8: {register: 47008, type: char, access: r, default: "0"}
      model_char_9: {register: 47009, type: char, access: r, default: " "}
      app_version_char_1: {register: 47010, type: char, access: r, default: "1"}
      app_version_char_2: {register: 47011, type: char, access: r, default: "."}
      app_version_char_3: {register: 47012, type: char, access: r, default: "0"}
      app_version_char_4: {register: 47013, type: char, access: r, default: "0"}
      app_version_char_5: {register: 47014, type: char, access: r, default: "."}

  Version and date characters:
    source: 9360100990 p7-11
    unconfirmed: from the DECS-200
    points:
      app_version_char_7: {register: 47016, type: char, access: r, default: "0"}
      app_version_char_8: {register: 47017, type: char, access: r, default: " "}
      app_date_char_1: {register: 47018, type: char, access: r, default: "0"}
      app_date_char_2: {register: 47019, type: char, access: r, default: "1"}
      app_date_char_3: {register: 47020, type: char, access: r, default: "J"}
      app_date_char_4: {register: 47021, type: char, access: r, default: "A"}
      app_date_char_5: {register: 47022, type: char, access: r, default: "N"}
      app_date_char_6: {register: 47023, type: char, access: r, default: "2"}
      app_date_char_7: {register: 47024, type: char, access: r, default: "0"}
      app_date_char_8: {register: 47025, type: char, access: r, default: "2"}
      app_date_char_9: {register: 47026, type: char, access: r, default: "5"}
      dsp_version_char_1: {register: 47027, type: char, access: r, default: "1"}
      dsp_version_char_2: {register: 47028, type: char, access: r, default: "."}
      dsp_version_char_3: {register: 47029, type: char, access: r, default: "0"}
      dsp_version_char_4: {register: 47030, type: char, access: r, default: "0"}
      dsp_version_char_5: {register: 47031, type: char, access: r, default: "."}
      dsp_version_char_6: {register: 47032, type: char, access: r, default: "0"}
      dsp_version_char_7: {register: 47033, type: char, access: r, default: "0"}
      dsp_version_char_8: {register: 47034, type: char, access: r, default: " "}
      dsp_date_char_1: {register: 47035, type: char, access: r, default: "0"}
      dsp_date_char_2: {register: 47036, type: char, access: r, default: "1"}
      dsp_date_char_3: {register: 47037, type: char, access: r, default: "J"}
      dsp_date_char_4: {register: 47038, type: char, access: r, default: "A"}

  Boot version characters:
    source: 9440300990J p230
    points:
      boot_version_char_4: {register: 47047, type: char, access: r, default: "0"}
      boot_version_char_5: {register: 47048, type: char, access: r, default: "."}
      boot_version_char_6: {register: 47049, type: char, access: r, default: "0"}
      boot_version_char_7: {register: 47050, type: char, access: r, default: "0"}
      boot_version_char_8: {register: 47051, type: char, access: r, default: " "}
      reserved_470{n}: {register: 47052, type: uint8, access: r, range: [0, 255], repeat: {from: 52, to: 64}}

  Metering:
    source: 9440300990J p230
    points:
      gen_voltage_ab: {register: 47251, type: float, access: r, unit: V, default: 480}
      gen_voltage_bc: {register: 47253, type: float, access: r, unit: V, default: 480}
      gen_voltage_ca: {register: 47255, type: float, access: r, unit: V, default: 480}
      gen_voltage_avg_ll: {register: 47257, type: float, access: r, unit: V, default: 480}
      gen_current_ib: {register: 47259, type: float, access: r, unit: A, default: 497}
      gen_apparent_power: {register: 47261, type: float, access: r, unit: kVA, default: 413}
      gen_real_power: {register: 47263, type: float, access: r, unit: kW, default: 400}
      gen_reactive_power: {register: 47265, type: float, access: r, unit: kvar, default: 103}
      power_factor: {register: 47267, type: float, access: r, default: 0.97}
      gen_frequency: {register: 47269, type: float, access: r, unit: Hz, default: 60}
      bus_frequency: {register: 47271, type: float, access: r, unit: Hz, default: 60}
      bus_voltage_rms: {register: 47273, type: float, access: r, unit: V, default: 470.4}
      field_voltage: {register: 47275, type: float, access: r, unit: V, default: 41}
      field_current: {register: 47277, type: float, access: r, unit: A, default: 3.25}
      var_pf_controller_output: {register: 47279, type: float, access: r, unit: pu,
        note: its name in the manual says volts}
      phase_angle_b_voltage_to_current: {register: 47281, type: float, access: r, default: 14.4}
      auxiliary_input: {register: 47283, type: float, access: r, unit: V}
      load_compensation_current_input: {register: 47285, type: float, access: r}
      null_balance: {register: 47287, type: float, access: r, unit: "%"}
      autotracking_error_signal: {register: 47289, type: float, access: r}
      active_controller_output: {register: 47291, type: float, access: r, default: 0.43}
      pf_state: {register: 47293, type: uint16, access: r, note: values not given}
      generator_state: {register: 47294, type: uint16, access: r, note: values not given}
      front_panel_led_status: {register: 47295, type: uint16, access: r, default: tracking,
        bits: {0: null_balance, 1: tracking, 2: pre_position, 3: upper_limit, 4: lower_limit, 5: edit},
        note: bits 0 and 1 are 0 when lit}
      voltage_matching_status: {register: 47296, type: uint16, access: r, note: values not given}
      protection_status_flags_1: {register: 47297, type: uint16, access: r,
        bits: &flags_1 {0: field_overvoltage, 1: field_overcurrent, 2: gen_undervoltage, 3: gen_overvoltage,
          4: underfrequency, 5: in_oel, 6: in_uel, 7: in_fcr, 8: loss_of_sensing, 9: setpoint_at_lower_limit,
          10: setpoint_at_upper_limit, 11: failed_to_build_up, 12: gen_below_10hz, 14: exciter_diode_open,
          15: exciter_diode_shorted}}

  Status:
    source: 9437600990F p45
    points:
      active_setpoint_percent: {register: 47300, type: float, access: r, unit: "%", default: 50}
      contact_input_states: {register: 47302, type: uint16, access: r,
        bits: {0: contact_52jk, 1: contact_52lm, 2: automatic_transfer, 3: external_tracking_enable}}
      annunciation_status_flags_1: {register: 47303, type: uint16, access: r, bits: *flags_1}
      protection_status_flags_2: {register: 47306, type: uint16, access: r,
        bits: &flags_2 {0: loss_of_field, 1: in_scl}}
      annunciation_status_flags_2: {register: 47307, type: uint16, access: r, bits: *flags_2}

  Ratings:
    source: 9440500990D p235
    unconfirmed: from the DECS-250N
    points:
      reserved_47304: {register: 47304, type: float, access: r}
      reserved_47308: {register: 47308, type: block(68), access: r, note: access printed as n/a}
      reserved_47376: {register: 47376, type: block(124), access: r, note: access printed as n/a}
      auxiliary_input_function: {register: 47500, type: uint16, access: r,
        values: {0: decs_input, 1: pss_test_input, 2: limiter_selection}, note: access printed as n/a}
      gen_rated_frequency: {register: 47501, type: uint32, access: rw, unit: Hz, default: 60,
        values: {50: 50_hz, 60: 60_hz}}
      gen_pt_primary: {register: 47503, type: float, access: rw, range: [1, 500000], default: 480}
      gen_pt_secondary: {register: 47505, type: float, access: rw, range: [1, 600], default: 120}
      gen_ct_primary: {register: 47507, type: float, access: rw, range: [1, 99999], default: 1000}
      gen_ct_secondary: {register: 47509, type: int32, access: rw, default: 5, values: {1: 1, 5: 5}}
      unused_47511: {register: 47511, type: float, access: rw}
      reserved_47513: {register: 47513, type: float, access: r, range: [0, 10000]}
      bus_pt_primary: {register: 47515, type: float, access: rw, range: [1, 500000], default: 480}
      bus_pt_secondary: {register: 47517, type: float, access: rw, range: [1, 600], default: 120}
      reserved_47519: {register: 47519, type: float, access: r}
      reserved_47521: {register: 47521, type: float, access: r}
      gen_rated_voltage: {register: 47523, type: float, access: rw, range: [1, 500000], unit: V, default: 480}
      gen_rated_current: {register: 47525, type: float, access: r, range: [0, 180000], unit: A, default: 751.8}
      gen_rated_field_voltage: {register: 47527, type: float, access: rw, range: [1, 250], unit: V, default: 63,
        note: range of power style 3}

  Auxiliary input, tracking and sensing:
    source: 9360100990 p7-15
    unconfirmed: from the DECS-200
    points:
      aux_input_gain_avr: {register: 47533, type: float, access: rw, range: [0, 99], step: 0.01, default: 1}
      internal_tracking_delay: {register: 47535, type: float, access: rw, range: [0, 8], step: 0.1, unit: s,
        default: 0.1}
      internal_tracking_traverse_rate: {register: 47537, type: float, access: rw, range: [1, 80], step: 0.1, unit: s,
        default: 20}
      null_balance_level: {register: 47539, type: float, access: rw, range: [0, 9999], step: 0.01, default: 0.5}
      cross_current_gain: {register: 47541, type: float, access: rw, range: [0, 30], step: 0.01}
      voltage_sensing_configuration: {register: 47543, type: uint16, access: rw, default: three_phase,
        values: {0: single_phase_ac, 1: three_phase}}
      aux_input_summing_mode: {register: 47544, type: uint16, access: rw, values: {0: inner_loop, 1: outer_loop}}
      control_signal_output_range: {register: 47545, type: uint16, access: rw,
        values: {0: 0_to_10v, 1: 0_to_10v, 2: minus_10_to_10v, 3: 4_to_20ma}}
      reserved_47546: {register: 47546, type: uint16, access: rw}
      aux_input_selection: {register: 47547, type: uint16, access: rw, values: {0: voltage, 1: current}}
      pss_input_mode: {register: 47548, type: uint16, access: rw}
      external_tracking_delay: {register: 47549, type: float, access: rw, range: [0, 8], step: 0.1, unit: s,
        default: 0.1}
      external_tracking_traverse_rate: {register: 47551, type: float, access: rw, range: [1, 80], step: 0.1, unit: s,
        default: 20}
      voltage_sensing_gain_control: {register: 47553, type: uint16, access: r,
        values: {0: pt_secondary_up_to_160v, 1: pt_secondary_above_160v}}
      aux_input_gain_fcr: {register: 47554, type: float, access: rw, range: [-99, 99], step: 0.01, default: 1}
      aux_input_gain_var: {register: 47556, type: float, access: rw, range: [-99, 99], step: 0.01, default: 1}
      aux_input_gain_pf: {register: 47558, type: float, access: rw, range: [-99, 99], step: 0.01, default: 1}
      reserved_47560: {register: 47560, type: uint16, access: rw}

  Commands:
    source: 9360100990 p7-16
    unconfirmed: from the DECS-200
    points:
      start_stop_toggle: {register: 47561, type: uint16, access: rw, source: 9360100990 p7-15,
        values: {0: no_change, 1: change}, command: true,
        unconfirmed: "DECS-200 register; its type and access were not seen"}
      register_47562: {register: 47562, type: uint16, access: rw, values: {0: no_change, 1: change}, command: true,
        note: toggles between AVR and FCR,
        unconfirmed: "DECS-200 register; its name, type and access were not seen, and its use is inferred"}
      operating_mode_select: {register: 47563, type: uint16, access: rw, default: 4,
        values: &operating_modes {0: off, 1: pf, 2: var}, command: true,
        states: {4: idle}, note: always reads 4}
      internal_tracking_enable: {register: 47564, type: uint16, access: rw, values: &off_on {0: off, 1: on}}
      pre_position_enable: {register: 47565, type: uint16, access: rw, values: *off_on, store: false}
      raise_input: {register: 47566, type: uint16, access: rw, values: *off_on, store: false}
      lower_input: {register: 47567, type: uint16, access: rw, values: *off_on, store: false}
      external_tracking_enable: {register: 47568, type: uint16, access: rw, values: *off_on}
      limiter_mode: {register: 47569, type: uint16, access: rw, default: scl_uel_oel,
        values: {0: off, 1: uel, 2: oel, 3: uel_oel, 4: scl, 5: scl_uel, 6: scl_oel, 7: scl_uel_oel}}
      voltage_matching_mode: {register: 47570, type: uint16, access: rw, values: *off_on}
      internal_tracking_status: {register: 47574, type: uint16, access: r, values: *off_on}
      reserved_47575: {register: 47575, type: uint16, access: r}
      secondary_unit_status: {register: 47576, type: uint16, access: r, values: {0: primary, 1: secondary}}
      load_compensation_status: {register: 47577, type: uint16, access: r,
        values: &compensations {0: off, 1: droop, 2: line_drop}}
      load_compensation_select: {register: 47578, type: uint16, access: rw, values: *compensations, command: true,
        note: always reads 0}
      annunciation_reset: {register: 47579, type: uint16, access: rw, values: {0: no_change, 1: reset}, command: true}
      loss_of_sensing_detection_enable: {register: 47580, type: uint16, access: rw, values: {0: disabled, 1: enabled}}
      loss_of_sensing_transfer_to_fcr_enable: {register: 47581, type: uint16, access: rw, note: values not given}

  Mode status:
    source: 9437600990F p45
    points:
      operating_mode_status: {register: 47571, type: uint16, access: r, values: *operating_modes}
      unit_mode_status: {register: 47572, type: uint16, access: r, default: start, values: {0: stop, 1: start}}
      control_mode_status: {register: 47573, type: uint16, access: r, default: avr, values: {1: fcr, 2: avr}}

  Setpoints:
    source: 9437600990F p45
    points:
      fcr_setpoint: {register: 47621, type: float, access: rw, default: 3.25, note: its unit and range were not seen}

  Output relays:
    source: 9360100990 p7-25
    unconfirmed: from the DECS-200
    points:
      reserved_48075: {register: 48075, type: uint16, access: rw}
      relay_2_annunciation_enable_16: {register: 48076, type: uint16, access: rw}
      relay_2_output: {register: 48077, type: uint16, access: r, values: &relay_outputs {0: open, 1: closed}}
      relay_2_annunciation_type: {register: 48078, type: uint16, access: rw, default: maintained,
        values: &annunciation_types {0: momentary, 1: maintained, 2: latched}}
      relay_2_contact_sense: {register: 48079, type: uint16, access: rw, default: normally_open,
        values: &contact_senses {0: normally_closed, 1: normally_open}}
      relay_2_momentary_duration: {register: 48080, type: uint16, access: rw, scale: 0.05, range: [0.1, 5], step: 0.05,
        unit: s, default: 0.1}
      relay_flags_48081: {register: 48081, type: uint16, access: rw,
        bits: {0: field_overvoltage, 1: field_overcurrent, 2: gen_undervoltage, 3: gen_overvoltage,
          4: underfrequency, 5: in_oel, 6: in_uel, 7: in_fcr, 8: loss_of_sensing, 9: setpoint_at_lower_limit,
          10: setpoint_at_upper_limit, 12: gen_below_10hz, 13: field_overtemperature}}
      relay_flags_48082: {register: 48082, type: uint16, access: rw, bits: *flags_2}
      reserved_480{n}: {register: 48083, type: uint16, access: rw, repeat: {from: 83, to: 95}}
      relay_3_annunciation_enable_16: {register: 48096, type: uint16, access: rw}
      relay_3_output: {register: 48097, type: uint16, access: r, values: *relay_outputs}
      relay_3_annunciation_type: {register: 48098, type: uint16, access: rw, default: maintained,
        values: *annunciation_types}
      relay_3_contact_sense: {register: 48099, type: uint16, access: rw, default: normally_open,
        values: *contact_senses}
      relay_3_momentary_duration: {register: 48100, type: uint16, access: rw, scale: 0.05, range: [0.1, 5], step: 0.05,
        unit: s, default: 0.1}

  # The sections below have no registers. Reach them with `relaysim set` or a bench file's `values`.
  Access settings:
    points:
      unsecured_access: {internal: true, values: *access_levels, default: setting, note: the level without a log-in}
      secured_access: {internal: true, values: *access_levels, default: administrator, note: the most a log-in gives}
      user_name: {internal: true, type: string(16), default: A, source: 9440300990 p24-2}
      user_password: {internal: true, type: string(16), default: A, secret: true, source: 9440300990 p24-2}
      user_access: {internal: true, values: *access_levels, default: administrator, source: 9440300990 p24-2}
      access_timeout: {internal: true, range: [1, 65535], unit: s, default: 300}
      login_attempts: {internal: true, range: [1, 100], default: 5}
      login_window: {internal: true, unit: s, default: 60}
      lockout_time: {internal: true, unit: s, default: 60}

  Regulator settings:
    points:
      avr_setpoint: {internal: true, type: float, range: [90, 110], unit: "%", default: 100, store: true}
      pf_setpoint: {internal: true, type: float, range: [[-1, -0.8], [0.8, 1]], default: 0.9, store: true,
        note: negative is leading}
      var_setpoint: {internal: true, type: float, range: [-60, 60], unit: "%", default: 25, store: true,
        note: of rated kVA}
      droop: {internal: true, type: float, range: [0, 30], unit: "%", default: 5, note: with rated kVA as vars}
      oel_limit: {internal: true, type: float, range: [0, 100], unit: A, default: 5, note: field current}
      uel_limit: {internal: true, type: float, range: [0, 100], unit: "%", default: 30, note: of rated kVA absorbed}
      scl_limit: {internal: true, type: float, range: [0, 300], unit: "%", default: 110, note: of rated current}

  Plant:
    points:
      real_power: {internal: true, type: float, range: [-1000000, 1000000], unit: kW, default: 400,
        note: when on line; negative is reverse power}
      rated_power: {internal: true, type: float, range: [1, 1000000], unit: kVA, default: 625}
      rated_power_factor: {internal: true, type: float, range: [0.5, 1], default: 0.8}
      paralleled: {internal: true, type: bit, default: 1, note: 0 keeps the machine off the bus}
      bus_voltage_percent: {internal: true, type: float, range: [0, 150], unit: "%", default: 98}
      bus_frequency_percent: {internal: true, type: float, range: [0, 150], unit: "%", default: 100}
      speed_percent: {internal: true, type: float, range: [0, 150], unit: "%", default: 100, note: when off line}
      own_load_kw: {internal: true, type: float, range: [0, 1000000], unit: kW, note: "off line, at rated voltage"}
      own_load_kvar: {internal: true, type: float, range: [-1000000, 1000000], unit: kvar,
        note: "off line, at rated voltage"}
      network_connected: {internal: true, type: bit, note: "a bench's plant drives the electrical meters"}
      voltage_bias: {internal: true, type: float, range: [-100, 100], unit: "%",
        note: "in a plant, what the genset controller adds to the AVR setpoint"}
      residual_voltage_low: {internal: true, type: bit, note: 1 leaves too little voltage without field to measure by}
      pmg_voltage: {internal: true, type: float, range: [0, 1000], unit: V, default: 120}
      pmg_imbalance: {internal: true, type: float, range: [0, 100], unit: "%"}

  # Every starting value is ours, and so is the range of a setting that cites no page.
  Protection settings:
    points:
      undervoltage_enable: &enable {internal: true, type: bit, store: true}
      undervoltage_pickup: {<<: &setting {internal: true, type: float, store: true}, range: [0, 600000], step: 1,
        unit: V, default: 432, source: 9440500990D p43, unconfirmed: &from_250n the range is the DECS-250N's}
      undervoltage_delay: {<<: *setting, range: [0.1, 60], step: 0.1, unit: s, default: 5, source: 9440500990D p43,
        unconfirmed: *from_250n}
      overvoltage_enable: *enable
      overvoltage_pickup: {<<: *setting, range: [0, 30000], unit: V, default: 528, source: 9360100990 p5-23,
        unconfirmed: &from_200 the range is the DECS-200's}
      overvoltage_delay: {<<: *setting, range: [0.1, 60], step: 0.1, unit: s, default: 2, source: 9360100990 p5-23,
        unconfirmed: *from_200}
      overfrequency_enable: *enable
      overfrequency_pickup: {<<: *setting, range: [30, 70], step: 0.01, unit: Hz, default: 63, source: 9440300990J p45}
      overfrequency_delay: {<<: *setting, range: [0.1, 300], step: 0.1, unit: s, default: 2, source: 9440300990J p45}
      underfrequency_enable: *enable
      underfrequency_pickup: {<<: *setting, range: [30, 70], unit: Hz, default: 57, source: 9440500990D p313,
        unconfirmed: *from_250n}
      underfrequency_delay: {<<: *setting, range: [0, 300], step: 0.1, unit: s, default: 2, source: 9440500990D p313,
        unconfirmed: *from_250n}
      underfrequency_inhibit: {<<: *setting, range: [50, 100], unit: "%", default: 50, note: of rated voltage,
        source: 9440500990D p313, unconfirmed: *from_250n}
      loss_of_sensing_balanced_level: {<<: *setting, range: [0, 100], step: 0.1, unit: "%", default: 50,
        note: of the AVR setpoint, source: 9440300990J p45}
      loss_of_sensing_unbalanced_level: {<<: *setting, range: [0, 100], step: 0.1, unit: "%", default: 20,
        note: of the positive sequence, source: 9440300990J p45}
      loss_of_sensing_delay: {<<: *setting, range: [0, 30], step: 0.1, unit: s, default: 2, source: 9440300990J p45}
      reverse_power_enable: *enable
      reverse_power_pickup: {<<: *setting, range: [0, 150], unit: "%", default: 10, note: of rated kW,
        source: 9440300990 p31-7}
      reverse_power_delay: {<<: *setting, range: [0, 300], step: 0.1, unit: s, default: 5, source: 9440300990 p31-7}
      loss_of_excitation_enable: *enable
      loss_of_excitation_pickup: {<<: *setting, range: [0, 150], unit: "%", default: 60, note: of rated kvar,
        source: 9440300990 p31-7}
      loss_of_excitation_delay: {<<: *setting, range: [0, 300], step: 0.1, unit: s, default: 2,
        source: 9440300990 p31-7}
      field_overvoltage_enable: *enable
      field_overvoltage_pickup: {<<: *setting, range: [1, 325], step: 1, unit: V, default: 70, source: 9440300990 p31-7}
      field_overvoltage_delay: {<<: *setting, range: [0.2, 30], step: 0.1, unit: s, default: 5,
        source: 9440300990 p31-7}
      field_overcurrent_enable: *enable
      field_overcurrent_timing: {internal: true, values: {0: definite, 1: inverse}, store: true}
      field_overcurrent_pickup: &field_amps {<<: *setting, range: [0, 22], step: 0.1, unit: A, default: 5.5,
        source: 9440300990 p31-7}
      field_overcurrent_delay: &field_delay {<<: *setting, range: [5, 60], step: 0.1, unit: s, default: 10,
        source: 9440300990 p31-7}
      field_overcurrent_dial: &field_dial {<<: *setting, range: [0.1, 20], default: 1, source: 9440300990 p10-10}
      field_overcurrent_group: {internal: true, values: {0: primary, 1: secondary}, store: true}
      field_overcurrent_secondary_pickup: *field_amps
      field_overcurrent_secondary_delay: *field_delay
      field_overcurrent_secondary_dial: *field_dial
      loss_of_pmg_enable: *enable
      loss_of_pmg_phases: {internal: true, values: {1: single_phase, 3: three_phase}, store: true}
      loss_of_pmg_delay: {<<: *setting, range: [0, 10], step: 0.1, unit: s, default: 2, source: 9440300990 p31-7}
      volts_per_hertz_enable: *enable
      volts_per_hertz_pickup: {<<: *setting, range: [0, [0.5, 6]], unit: V/Hz, default: 2.2, source: 9440500990D p43,
        unconfirmed: "the range is the DECS-250N's, and that it is in the PT's secondary volts is assumed"}
      volts_per_hertz_delay: {<<: *setting, range: [0.05, 600], step: 0.001, unit: s, default: 5,
        source: 9440500990D p43, unconfirmed: *from_250n}

  Protection:
    points:
      undervoltage_trip:
        <<: &trip {internal: true, type: bit}
        formula: >
          on_delay(undervoltage_enable and
            min(gen_voltage_avg_ll, gen_voltage_ab, gen_voltage_bc, gen_voltage_ca) < undervoltage_pickup,
            undervoltage_delay)
      overvoltage_trip:
        <<: *trip
        formula: >
          on_delay(overvoltage_enable and
            max(gen_voltage_avg_ll, gen_voltage_ab, gen_voltage_bc, gen_voltage_ca) > overvoltage_pickup > 0,
            overvoltage_delay)
      overfrequency_trip:
        <<: *trip
        formula: on_delay(overfrequency_enable and gen_frequency > overfrequency_pickup, overfrequency_delay)
      underfrequency_trip:
        <<: *trip
        formula: >
          on_delay(underfrequency_enable and gen_frequency < underfrequency_pickup and
            gen_voltage_avg_ll >= gen_rated_voltage * underfrequency_inhibit / 100, underfrequency_delay)
      below_10hz:
        <<: *trip
        source: 9440300990 p10-14
        note: the machine's frequency meter reads 0 below 5 % of rated voltage
        formula: >
          not on_line and gen_rated_frequency * speed_percent / 100 < 10 or
          gen_frequency < 10 and (residual_voltage_low or gen_voltage_avg_ll >= 0.05 * gen_rated_voltage)
      reverse_power_trip:
        <<: *trip
        formula: >
          on_delay(reverse_power_enable and
            -gen_real_power > rated_power * rated_power_factor * reverse_power_pickup / 100 > 0, reverse_power_delay)
      loss_of_excitation_trip:
        <<: *trip
        formula: >
          on_delay(loss_of_excitation_enable and
            -gen_reactive_power > rated_power * sin(acos(rated_power_factor)) * loss_of_excitation_pickup / 100 > 0,
            loss_of_excitation_delay)
      field_overvoltage_trip:
        <<: *trip
        formula: on_delay(field_overvoltage_enable and field_voltage > field_overvoltage_pickup, field_overvoltage_delay)
      loss_of_pmg_trip:
        <<: *trip
        source: 9440300990 p31-7
        formula: >
          on_delay(loss_of_pmg_enable and
            (pmg_voltage < 50 or pmg_imbalance > 20 if loss_of_pmg_phases is three_phase else pmg_voltage < 10),
            loss_of_pmg_delay)
      volts_per_hertz_trip:
        <<: *trip
        formula: >
          on_delay(volts_per_hertz_enable and
            gen_voltage_avg_ll * gen_pt_secondary / gen_pt_primary > gen_frequency * volts_per_hertz_pickup > 0,
            volts_per_hertz_delay)

      field_overcurrent_multiple:
        internal: true
        type: float
        note: the field current over the pickup; 0 while the function is off
        formula: >
          0 if not field_overcurrent_enable else
          (field_current / field_overcurrent_secondary_pickup if field_overcurrent_secondary_pickup else 0)
            if field_overcurrent_group is secondary else
          (field_current / field_overcurrent_pickup if field_overcurrent_pickup else 0)
      field_overcurrent_progress:
        internal: true
        type: float
        range: [0, 100]
        unit: "%"
        source: 9440300990 p10-10
        unconfirmed: the form of the trip equation and the dropout ratio are the DECS-250N's
        formula: >
          integral(100 / (field_overcurrent_secondary_dial if field_overcurrent_group else field_overcurrent_dial) * (
            (17.165 - sqrt(490.864 - 191.816 * min(field_overcurrent_multiple, 2.5))) / 95.908
              if field_overcurrent_timing is inverse and field_overcurrent_multiple >= 1.03 else
            (max(field_overcurrent_multiple, 0) ** 2 - 1) / 0.36 if field_overcurrent_multiple < 0.95 else 0))
      field_overcurrent_trip:
        <<: *trip
        formula: >
          latch(field_overcurrent_progress >= 100, field_overcurrent_multiple < 0.95)
            if field_overcurrent_timing is inverse else
          on_delay(field_overcurrent_multiple > 1,
            field_overcurrent_secondary_delay if field_overcurrent_group else field_overcurrent_delay)

      # The three line voltages form a triangle, and its area gives their sequence components.
      voltage_mean_square:
        internal: true
        type: double
        formula: (gen_voltage_ab ** 2 + gen_voltage_bc ** 2 + gen_voltage_ca ** 2) / 3
      positive_sequence_voltage:
        internal: true
        type: double
        unit: V
        formula: >
          sqrt((voltage_mean_square + sqrt(max(0, 3 * voltage_mean_square ** 2 -
            2 / 3 * (gen_voltage_ab ** 4 + gen_voltage_bc ** 4 + gen_voltage_ca ** 4)))) / 2)
      negative_sequence_voltage:
        internal: true
        type: float
        unit: V
        formula: round(sqrt(max(0, voltage_mean_square - positive_sequence_voltage ** 2)), 2)
      loss_of_sensing_trip:
        <<: *trip
        source: 9440300990 p10-5
        unconfirmed: the three-phase criteria are the DECS-150's
        formula: >
          on_delay(loss_of_sensing_detection_enable and unit_mode_status is start and
            gen_current_ib <= 2 * gen_rated_current and (
              min(gen_voltage_avg_ll, positive_sequence_voltage if voltage_sensing_configuration else gen_voltage_ca)
                < gen_rated_voltage * avr_setpoint / 100 * loss_of_sensing_balanced_level / 100 or
              voltage_sensing_configuration is three_phase and
                negative_sequence_voltage > positive_sequence_voltage * loss_of_sensing_unbalanced_level / 100),
            loss_of_sensing_delay)

  Model state:
    points:
      pole_slip: {internal: true, type: bit, access: r, note: the field is too weak for the load}
      machine_voltage: {internal: true, type: float, access: r, unit: V, note: what the machine gives to a plant}
      machine_reactive_power: {internal: true, type: float, access: r, unit: kvar, note: what the machine gives to a plant in parallel}
      on_line: {internal: true, type: bit, access: r, default: 1}
      active_mode: {internal: true, access: r, values: {0: avr, 1: fcr, 2: pf, 3: var}}
      active_setpoint: {internal: true, type: float, access: r, default: 100}
      sensed_voltage: {internal: true, type: float, access: r, unit: "%", default: 100, note: after load compensation}

reactions:
  - when: loss_of_sensing_trip and loss_of_sensing_transfer_to_fcr_enable
    set: {control_mode_status: fcr}

behaviours:
  text_clock: {date: date, time: time}

  user_login:
    login: secure_login
    logout: logout
    access: current_access
    unsecured_level: unsecured_access
    secured_level: secured_access
    accounts: [{user: user_name, password: user_password, level: user_access}]
    timeout: access_timeout
    lockout: {attempts: login_attempts, window: login_window, duration: lockout_time}
    read_level: read
    write_level: setting
    levels:
      control: [start_stop_toggle, register_47562, operating_mode_select, pre_position_enable, raise_input,
        lower_input, annunciation_reset, fcr_setpoint]

  mode_commands:
    toggles:
      - {command: start_stop_toggle, status: unit_mode_status}
      - {command: register_47562, status: control_mode_status}
    selects:
      - {command: operating_mode_select, status: operating_mode_status}
      - {command: load_compensation_select, status: load_compensation_status}

  setpoint_adjuster:
    setpoints:
      - {mode: fcr, point: fcr_setpoint, range: &fcr_range [0, 6], pre_position: 2, when: control_mode_status is fcr}
      - {mode: pf, point: pf_setpoint, power_factor: true, pre_position: 1,
        when: on_line and operating_mode_status is pf}
      - {mode: var, point: var_setpoint, pre_position: 0, when: on_line and operating_mode_status is var}
      - {mode: avr, point: avr_setpoint, pre_position: 100}
    raise_input: raise_input
    lower_input: lower_input
    pre_position_input: pre_position_enable
    active_mode: active_mode
    active_setpoint: active_setpoint
    percent: active_setpoint_percent
    at_lower_limit: protection_status_flags_1.setpoint_at_lower_limit
    at_upper_limit: protection_status_flags_1.setpoint_at_upper_limit
    at_pre_position: front_panel_led_status.pre_position

  synchronous_machine:
    started: unit_mode_status is start
    paralleled: paralleled
    mode: active_mode
    setpoint: active_setpoint
    real_power: real_power
    bus_voltage: bus_voltage_percent
    bus_frequency: bus_frequency_percent
    rated:
      power: rated_power
      voltage: gen_rated_voltage
      frequency: gen_rated_frequency
      field_voltage: gen_rated_field_voltage
    speed: speed_percent
    own_load: {real_power: own_load_kw, reactive_power: own_load_kvar}
    network: {when: network_connected, voltage: machine_voltage, reactive_power: machine_reactive_power,
      voltage_bias: voltage_bias}
    droop: {percent: droop, when: load_compensation_status is droop}
    limiters:   # The codes of limiter_mode are a sum: 1 UEL, 2 OEL, 4 SCL.
      uel: {limit: uel_limit, when: limiter_mode.0, flag: protection_status_flags_1.in_uel}
      oel: {limit: oel_limit, when: limiter_mode.1, flag: protection_status_flags_1.in_oel}
      scl: {limit: scl_limit, when: limiter_mode.2, flag: protection_status_flags_2.in_scl}
    meters:
      voltage: [gen_voltage_ab, gen_voltage_bc, gen_voltage_ca, gen_voltage_avg_ll]
      sensed_voltage: sensed_voltage
      current: gen_current_ib
      rated_current: gen_rated_current
      apparent_power: gen_apparent_power
      real_power: gen_real_power
      reactive_power: gen_reactive_power
      power_factor: power_factor
      phase_angle: phase_angle_b_voltage_to_current
      frequency: gen_frequency
      bus_voltage: bus_voltage_rms
      bus_frequency: bus_frequency
      field_voltage: field_voltage
      field_current: field_current
      output: active_controller_output
    loop_outputs:
      control_output_avr: [avr]
      control_output_fcr: [fcr]
      control_output_var_pf: [var, pf]
      var_pf_controller_output: [var, pf]
      control_output_oel: [oel]
      control_output_uel: [uel]
      control_output_scl: [scl]
    on_line: on_line
    loss_of_field: pole_slip

  setpoint_tracking:
    followers:
      - {point: avr_setpoint, follows: sensed_voltage, when: control_mode_status is fcr}
      - {point: fcr_setpoint, follows: field_current, range: *fcr_range}
    enabled: internal_tracking_enable and unit_mode_status is start
    error: autotracking_error_signal
    null_balance: null_balance
    null_level: null_balance_level
    unbalanced: front_panel_led_status.null_balance

  status_flags:
    show:
      protection_status_flags_1.in_fcr: control_mode_status is fcr
      internal_tracking_status: internal_tracking_enable
      front_panel_led_status.tracking: not internal_tracking_enable
      front_panel_led_status.upper_limit: protection_status_flags_1.setpoint_at_upper_limit
      front_panel_led_status.lower_limit: protection_status_flags_1.setpoint_at_lower_limit

  protection_flags:
    use: status_flags
    show:
      protection_status_flags_1.field_overvoltage: field_overvoltage_trip
      protection_status_flags_1.field_overcurrent: field_overcurrent_trip
      protection_status_flags_1.gen_undervoltage: undervoltage_trip
      protection_status_flags_1.gen_overvoltage: overvoltage_trip
      protection_status_flags_1.underfrequency: underfrequency_trip
      protection_status_flags_1.loss_of_sensing: loss_of_sensing_trip
      protection_status_flags_1.gen_below_10hz: below_10hz
      protection_status_flags_2.loss_of_field: pole_slip or loss_of_excitation_trip

  annunciator:
    reset: annunciation_reset
    words:
      - {status: protection_status_flags_1, annunciation: annunciation_status_flags_1,
        unlatched: [in_oel, in_uel, in_fcr, setpoint_at_lower_limit, setpoint_at_upper_limit, gen_below_10hz]}
      - {status: protection_status_flags_2, annunciation: annunciation_status_flags_2, unlatched: [in_scl]}

  plant:
    starts_with: {network_connected: 1, paralleled: 0, speed_percent: 0, voltage_bias: -100}
    ratings: {volts: gen_rated_voltage, frequency: gen_rated_frequency, kva: rated_power}
    gives: {volts: machine_voltage, kvar: machine_reactive_power}
    meters:
      connected: network_connected
      paralleled: paralleled
      speed_percent: speed_percent
      voltage_bias: voltage_bias
      own_load_kw: own_load_kw
      own_load_kvar: own_load_kvar
      steady_kw: real_power
      steady_volts_percent: bus_voltage_percent
      volts: gen_voltage_avg_ll
      volts_ab: gen_voltage_ab
      volts_bc: gen_voltage_bc
      volts_ca: gen_voltage_ca
      amps_b: gen_current_ib
      kw: gen_real_power
      kvar: gen_reactive_power
      kva: gen_apparent_power
      power_factor: power_factor
      power_angle: phase_angle_b_voltage_to_current
      frequency: gen_frequency
      bus_volts: bus_voltage_rms
      bus_frequency: bus_frequency
    trips:
      Undervoltage: undervoltage_trip
      Overvoltage: overvoltage_trip
      Underfrequency: underfrequency_trip
      Overfrequency: overfrequency_trip
      Reverse power: reverse_power_trip
      Volts per hertz: volts_per_hertz_trip
      Field overvoltage: field_overvoltage_trip
      Field overcurrent: field_overcurrent_trip
      Loss of field: protection_status_flags_2.loss_of_field
      Loss of sensing: loss_of_sensing_trip
      Loss of PMG: loss_of_pmg_trip
    alarms:
      protection_status_flags_1.in_oel: Overexcitation limiter
      protection_status_flags_1.in_uel: Underexcitation limiter
      protection_status_flags_2.in_scl: Stator current limiter
    states: {Regulator: unit_mode_status, Mode: active_mode}

panel:
  readings:
    - {point: field_voltage, label: Field voltage}
    - {point: field_current, label: Field current}
    - {point: gen_voltage_avg_ll, label: Terminal voltage}
    - {point: gen_current_ib, label: Stator current}
    - {point: gen_real_power, label: Real power}
    - {point: gen_reactive_power, label: Reactive power}
    - {point: gen_frequency, label: Frequency}
    - {point: power_factor, label: Power factor}
    - {point: active_setpoint_percent, label: Setpoint in its range}
  lamps:
    - {point: unit_mode_status, label: Started}
    - {point: on_line, label: On line}
    - {point: control_mode_status, when: avr, label: AVR, colour: blue}
    - {point: control_mode_status, when: fcr, label: FCR, colour: blue}
    - {point: operating_mode_status, when: pf, label: PF, colour: blue}
    - {point: operating_mode_status, when: var, label: Var, colour: blue}
    - {point: protection_status_flags_1.in_oel, label: OEL, colour: amber}
    - {point: protection_status_flags_1.in_uel, label: UEL, colour: amber}
    - {point: protection_status_flags_2.in_scl, label: SCL, colour: amber}
    - {point: protection_status_flags_1.setpoint_at_upper_limit, label: Upper limit, colour: amber, alarm: false}
    - {point: protection_status_flags_1.setpoint_at_lower_limit, label: Lower limit, colour: amber, alarm: false}
    - {point: annunciation_status_flags_2.loss_of_field, label: Loss of field, colour: red}
    - {point: annunciation_status_flags_1.field_overvoltage, label: Field overvoltage, colour: red}
    - {point: annunciation_status_flags_1.field_overcurrent, label: Field overcurrent, colour: red}
    - {point: annunciation_status_flags_1.gen_undervoltage, label: Undervoltage, colour: red}
    - {point: annunciation_status_flags_1.gen_overvoltage, label: Overvoltage, colour: red}
    - {point: annunciation_status_flags_1.underfrequency, label: Underfrequency, colour: red}
    - {point: annunciation_status_flags_1.loss_of_sensing, label: Loss of sensing, colour: red}
    - {point: annunciation_status_flags_1.gen_below_10hz, label: Below 10 Hz, colour: red, alarm: false}
    - {point: overfrequency_trip, label: Overfrequency, colour: red}
    - {point: reverse_power_trip, label: Reverse power, colour: red}
    - {point: volts_per_hertz_trip, label: Volts per hertz, colour: red}
    - {point: loss_of_pmg_trip, label: Loss of PMG, colour: red}
  inputs:
    - {point: real_power, label: Real power}
    - {point: bus_voltage_percent, label: Bus voltage}
    - {point: bus_frequency_percent, label: Bus frequency}
    - {point: avr_setpoint, label: AVR setpoint}
    - {point: fcr_setpoint, label: FCR setpoint}
    - {point: pf_setpoint, label: PF setpoint}
    - {point: var_setpoint, label: Var setpoint}
  buttons:
    - {label: Start, set: {unit_mode_status: start}}
    - {label: Stop, set: {unit_mode_status: stop}}
    - {label: AVR, set: {control_mode_status: avr, operating_mode_select: off}}
    - {label: FCR, set: {control_mode_status: fcr}}
    - {label: PF, set: {control_mode_status: avr, operating_mode_select: pf}}
    - {label: Var, set: {control_mode_status: avr, operating_mode_select: var}}
    - {label: Raise, set: {lower_input: off, raise_input: on}}
    - {label: Lower, set: {raise_input: off, lower_input: on}}
    - {label: Hold, set: {raise_input: off, lower_input: off}}
    - label: Protection on
      set: {undervoltage_enable: 1, overvoltage_enable: 1, underfrequency_enable: 1, overfrequency_enable: 1,
        reverse_power_enable: 1, loss_of_excitation_enable: 1, field_overvoltage_enable: 1, field_overcurrent_enable: 1,
        loss_of_pmg_enable: 1, volts_per_hertz_enable: 1, loss_of_sensing_detection_enable: 1}
    - label: Protection off
      set: {undervoltage_enable: 0, overvoltage_enable: 0, underfrequency_enable: 0, overfrequency_enable: 0,
        reverse_power_enable: 0, loss_of_excitation_enable: 0, field_overvoltage_enable: 0, field_overcurrent_enable: 0,
        loss_of_pmg_enable: 0, volts_per_hertz_enable: 0, loss_of_sensing_detection_enable: 0}
    - {label: Reset, set: {annunciation_reset: reset}}
