# Basler Electric DGC-2020 digital genset controller: the legacy DGC-500/1000 map (40001-41999) and the native map.
# Pages are those of instruction manual 9400200990, Appendix B. Rev B is the base; Revs I, K and X fill its gaps.
# No page seen gives factory settings: the starting values are those of a 300 kW, 480 V, 60 Hz standby set at rest.
# Nothing was checked against hardware.
format: 1
name: dgc-2020
title: Basler DGC-2020 digital genset controller

rules:
  functions: [3, 6, 8, 16]                # Rev X B-3
  diagnostics: [0]                        # Rev B B-3
  max_read: 125                           # Rev B B-3
  max_write: 100                          # Rev B B-4
  over_limit: 1                           # Rev B B-3, B-4
  zero_quantity: 3
  unassigned_read: refuse                 # Rev B B-3
  unassigned_write: refuse                # Rev B B-4
  write_only_read: refuse                 # Rev B B-3
  partial_read: allow
  write_whole: [numbers]                  # Rev B B-4, B-5
  enforce_steps: false
  failed_write: all-or-nothing            # Rev B B-4
  broadcast: [6, 16]                      # Rev B B-4, B-5
  word_order: low-first                   # Rev B B-6; DP and TP are high part first, B-7
  response_delay: 0
  baud: 9600
  units: [1, 247]

assumed:
  zero_quantity: A quantity of 0 gets 03.
  diagnostics: Any other sub-function of 08 gets 01.
  partial_read: Part of a DP, TP or 32-bit value may be read.
  write_whole: Half of a 32-bit value is refused with 02, as part of a DP or TP is.
  enforce_steps: A value between two steps is accepted.
  broadcast: Function 06 is carried out as a broadcast; the manual says both that it is and that it is not.
  response_delay: The reply follows the frame's silence at once.
  baud: The default rate is 9600.
  units: Unit ids run from 1 to 247.
  order_of_checks: Unit, function, quantity, byte count, then each value in address order.
  parts: A DP or TP part above 9999, other than the first, gets 03, as does NaN or infinity in a float with a range.
  reserved: Reserved and future-use registers, and those on pages not seen, read 0 and refuse a write with 02.
  write_block: 40025 and 40041 take and drop a write, so that 40023-40055 can be written as one block.
  bit_numbers: Native bit maps are numbered as in Rev X, with bit 0 the least significant.
  commands: The native commands read 0, and a write of 0 to one does nothing.
  sibling: Registers known only from the DGC-2020HD answer as that model does, and are marked unconfirmed.
  signs: A leading power factor is negative in the native map. The legacy kW registers read 0 in reverse power.
  close_request: A close request waits 0.25 s for its conditions, and is then dropped.
  bus_limits: A bus condition limit that still has its starting value moves with the rated volts and frequency.
  starting_values: It starts in AUTO with a 12 V battery, the engine at rest, no alarm and no pre-crank delay.

# These are the DGC-2020's own gaps. The points known from the DGC-2020HD lie inside them, and take precedence.
reserved:
  - {registers: [40025, 40041], write: ignore, source: Rev B B-9, unconfirmed: inferred from the write block of Rev X B-8}
  - reason: reserved
    registers: [40001-40018, 40021-40022, 40056-40059, 40069-40071, 40079, 40138-40139, 40141-40272, 40287-40297, 40299,
      40364-40367, 40509-40604, 40707-40757, 42010-42011, 42022-42023, 42026-42027, 42038-42041, 42250-42293,
      42336-42337, 42506-42507, 42514-42515, 42754-42755, 42776-42777, 42782-42783, 42804-42805, 43654-43655,
      43762-43763, 43772-43773, 44000-44035, 44920-44949, 45010-45011, 45758-45761]
  - reason: kept for future use
    registers: [40380-40381, 40399-40420, 40477-40482, 40493-40499, 42054-42249, 42294-42499, 42516-42749, 42806-43433,
      43450-43499, 43790-43999, 44036-44249]
  - reason: skipped by the manual's table
    registers: [40377, 40505-40506, 40643-40699]
  - reason: on a page of the manual that was not seen
    unconfirmed: the real device has values here
    registers: [40274-40286, 40318-40353, 40440-40447, 40620-40629, 40759, 43516-43641, 43692-43751, 44282-44811,
      44824-44827, 44884-44919, 44966-45007, 45028-45041, 45076-45105, 45170-45537, 45542-45545, 45548-45555,
      45558-45561, 45574-45685, 45770-46943]

sections:
  Legacy commands:
    source: 9400200990 Rev B B-9
    points:
      emergency_stop:    {register: 40019, access: w, store: false, values: {0: off, 1: stop}}
      remote_start_stop: {register: 40020, access: w, store: false, values: {0: stop, 1: start}}

  Legacy system settings:
    source: 9400200990 Rev B B-9
    points:
      default_generator_connection:   {register: 40023, default: 3ph_l_l, values: {0: 3ph_l_l, 1: 3ph_l_n, 2: 1ph_a_b}}
      nfpa_level:                     {register: 40024, values: {0: off, 1: level_1, 2: level_2}}
      rated_engine_rpm:               {register: 40026, unit: rpm, range: [750, 3600], default: 1800}
      number_flywheel_teeth:          {register: 40027, range: [50, 500], default: 126}
      genset_kw_rating:               {register: 40028, unit: kW, range: [25, 9999], default: 300}
      no_load_cool_down_time:         {register: 40029, unit: min, range: [0, 60], default: 1}
      generator_pt_primary_voltage:   {register: 40030, type: dp, unit: V, range: [1, 15000], default: 480}
      generator_pt_secondary_voltage: {register: 40032, unit: V, range: [1, 480], default: 480}
      generator_ct_primary_current:   {register: 40033, unit: A, range: [1, 5000], default: 500}

  Legacy fuel alarm and pre-alarm settings:
    source: 9400200990 Rev B B-9
    points:
      low_fuel_alarm_enable:                   {register: 40034, default: on, values: &off_on {0: off, 1: on}}
      low_fuel_alarm_threshold:                {register: 40035, unit: "%", range: [2, 50], default: 5}
      low_fuel_prealarm_enable:                {register: 40036, default: on, values: *off_on}
      low_fuel_prealarm_threshold:             {register: 40037, unit: "%", range: [10, 100], default: 25}
      low_coolant_temp_prealarm_enable:        {register: 40038, default: on, values: *off_on}
      low_coolant_temp_prealarm_threshold:     {register: 40039, unit: degF, range: [40, 100], default: 50, note: 32-150 in Rev X}
      battery_overvoltage_prealarm_enable:     {register: 40040, default: on, values: *off_on}
      maintenance_interval_prealarm_enable:    {register: 40042, default: on, values: *off_on}
      maintenance_interval_prealarm_threshold: {register: 40043, unit: h, range: [0, 5000], default: 500}
      engine_kw_overload_prealarm_enable:      {register: 40044, default: on, values: *off_on}
      engine_kw_overload_prealarm_threshold:   {register: 40045, unit: "%", range: [95, 140], default: 105}
      high_coolant_temp_prealarm_enable:       {register: 40046, default: on, values: *off_on}
      high_coolant_temp_prealarm_threshold:    {register: 40047, unit: degF, range: [100, 280], default: 215}
      low_oil_pressure_prealarm_enable:        {register: 40048, default: on, values: *off_on}
      low_oil_pressure_prealarm_threshold:     {register: 40049, unit: psi, range: [3, 100], default: 25, source: Rev B B-10}
      low_battery_prealarm_enable:             {register: 40050, default: on, values: *off_on, source: Rev B B-10}
      low_battery_prealarm_threshold:          {register: 40051, scale: 0.1, unit: V, range: [6, 24], range_by: battery_volts, ranges: {12v: [6, 12], 24v: [12, 24]}, default: 11, source: Rev B B-10}
      low_battery_prealarm_delay:              {register: 40052, unit: s, range: [1, 10], default: 10, source: Rev B B-10}
      weak_battery_prealarm_enable:            {register: 40053, default: on, values: *off_on, source: Rev B B-10}
      weak_battery_prealarm_threshold:         {register: 40054, scale: 0.1, unit: V, range: [4, 16], range_by: battery_volts, ranges: {12v: [4, 8], 24v: [8, 16]}, default: 7.2, source: Rev B B-10}
      weak_battery_prealarm_delay:             {register: 40055, unit: s, range: [1, 10], default: 2, source: Rev B B-10}

  Legacy alarm settings:
    source: 9400200990 Rev B B-10
    points:
      high_coolant_temp_alarm_enable:       {register: 40060, default: on, values: *off_on}
      high_coolant_temp_alarm_threshold:    {register: 40061, unit: degF, range: [100, 280], default: 230}
      high_coolant_temp_alarm_arming_delay: {register: 40062, unit: s, range: [60, 60], default: 60}
      low_oil_pressure_alarm_enable:        {register: 40063, default: on, values: *off_on}
      low_oil_pressure_alarm_threshold:     {register: 40064, unit: psi, range: [3, 100], default: 15}
      low_oil_pressure_alarm_arming_delay:  {register: 40065, unit: s, range: [5, 15], default: 10}
      overspeed_alarm_enable:               {register: 40066, default: on, values: *off_on}
      overspeed_alarm_threshold:            {register: 40067, unit: "%", range: [105, 140], default: 110}
      overspeed_alarm_delay:                {register: 40068, unit: ms, range: [0, 500], default: 50}

  Legacy crank settings:
    source: 9400200990 Rev B B-10
    points:
      cranking_style:         {register: 40072, default: cycle, values: {0: continuous, 1: cycle}}
      number_of_crank_cycles: {register: 40073, range: [1, 7], default: 3}
      cycle_crank_time:       {register: 40074, unit: s, range: [5, 15], default: 5}
      continuous_crank_time:  {register: 40075, unit: s, range: [1, 60], default: 10}
      crank_disconnect_limit: {register: 40076, unit: "%", range: [10, 100], default: 30}
      pre_crank_delay:        {register: 40077, unit: s, range: [0, 30]}

  Legacy alarms and engine metering:
    source: 9400200990 Rev B B-11
    points:
      remaining_cooldown_time:     {register: 40078, access: r, unit: min, range: [0, 60], source: Rev B B-10}
      active_speed_signal_sources: {register: 40080, access: r, default: mpu, values: {1: mpu, 2: alt, 3: gen, 4: none}, source: Rev B B-10, note: Rev X has other codes}
      sender_failure_alarm_code:   {register: 40081, type: bits16, access: r, source: Rev B B-10, note: Rev X has other bits,
        bits: {0: high_coolant_temp, 1: oil_pressure, 2: fuel_level, 3: generator_voltage_sensing, 4: magnetic_pickup}}
      alarm_codes:                 {register: 40082, type: bits16, access: r,
        bits: {0: high_coolant_temp, 1: low_coolant_level, 2: low_fuel_level, 3: emergency_stop, 4: sender_failure,
          5: overcrank, 6: overspeed, 7: low_oil_pressure, 8: can_fail}}
      prealarm_codes:              {register: 40083, type: bits16, access: r,
        bits: {0: high_coolant_temp, 1: low_coolant_temp, 2: weak_battery, 3: low_battery, 4: battery_overvoltage,
          5: battery_charger_fail, 6: maintenance_interval, 7: engine_overload, 8: dtc, 9: can_fail}}
      prealarm_codes_group_2:      {register: 40084, type: bits16, access: r,
        bits: {0: low_oil_pressure, 1: low_fuel_level, 2: magnetic_pickup_fail, 3: fuel_level_sender_fail,
          4: aux_input_1, 5: aux_input_2, 6: aux_input_3, 7: aux_input_4}}
      engine_coolant_temperature:  {register: 40085, access: r, unit: degF, default: 100}
      engine_oil_pressure:         {register: 40086, access: r, unit: psi}
      battery_voltage:             {register: 40087, access: r, scale: 0.1, unit: V, default: 12.8}
      fuel_level:                  {register: 40088, access: r, unit: "%", default: 85}
      time_until_maintenance:      {register: 40089, access: r, unit: h, default: 320}
      accumulated_engine_runtime:  {register: 40090, type: dp, unit: min, default: 74070, store: false}
      not_currently_used_40092:    {register: 40092, type: dp}
      engine_speed:                {register: 40094, type: dp, access: r, unit: rpm}
      engine_load:                 {register: 40096, type: dp, access: r, unit: "%"}

  Legacy generator metering:
    source: 9400200990 Rev B B-12
    points:
      phase_ab_voltage:           {register: 40098, type: dp, access: r, unit: V, source: Rev B B-11}
      phase_bc_voltage:           {register: 40100, type: dp, access: r, unit: V, source: Rev B B-11}
      phase_ca_voltage:           {register: 40102, type: dp, access: r, unit: V, source: Rev B B-11}
      phase_an_voltage:           {register: 40104, type: dp, access: r, unit: V, source: Rev B B-11}
      phase_bn_voltage:           {register: 40106, type: dp, access: r, unit: V, source: Rev B B-11}
      phase_cn_voltage:           {register: 40108, type: dp, access: r, unit: V, source: Rev B B-11 + Rev I B-11}
      phase_a_current:            {register: 40110, access: r, unit: A}
      phase_b_current:            {register: 40111, access: r, unit: A}
      phase_c_current:            {register: 40112, access: r, unit: A}
      phase_a_apparent_power:     {register: 40113, type: dp, access: r, unit: kVA}
      phase_b_apparent_power:     {register: 40115, type: dp, access: r, unit: kVA}
      phase_c_apparent_power:     {register: 40117, type: dp, access: r, unit: kVA}
      three_phase_apparent_power: {register: 40119, type: dp, access: r, unit: kVA}
      phase_a_power:              {register: 40121, type: dp, access: r, unit: kW}
      phase_b_power:              {register: 40123, type: dp, access: r, unit: kW}
      phase_c_power:              {register: 40125, type: dp, access: r, unit: kW}
      three_phase_power:          {register: 40127, type: dp, access: r, unit: kW}
      three_phase_total_kwh:      {register: 40129, type: tp, unit: kWh, default: 185175, store: false}
      power_factor:               {register: 40132, access: r, scale: 0.01, range: [0, 1], default: 1}
      frequency:                  {register: 40133, access: r, scale: 0.1, unit: Hz}
      present_total_kw_minutes:   {register: 40134, type: tp, unit: kWmin, default: 11110500, store: false}
      generator_speed_mode:       {register: 40137, type: bits16, default: speed_from_mpu_or_ecu+speed_from_generator,
        bits: {0: speed_from_mpu_or_ecu, 1: speed_from_generator, 4: rotation_acb, 5: maintenance_timer_reset}}
      power_factor_state:         {register: 40140, access: r, values: {0: plus_lag, 1: minus_lead, 2: minus_lag, 3: plus_lead},
        formula: "(0 if gen_lagging else 3) if gen_kw_total >= 0 else (2 if gen_lagging else 1)"}

  Legacy contacts and relays:
    source: 9400200990 Rev B B-12
    points:
      input_contacts_states: {register: 40273, type: bits16, access: r,
        bits: &contacts {0: coolant_level, 1: ats, 2: e_stop, 3: charger_failed, 4: aux_input_1, 5: aux_input_2,
          6: aux_input_3, 7: aux_input_4}}
      relay_image:           {register: 40298, type: bits16, access: r, source: Rev K B-13, unconfirmed: the note and the bit list disagree; this is the list,
        bits: &relays {0: aux_output_1, 1: aux_output_2, 2: aux_output_3, 3: aux_output_4, 4: aux_output_5,
          5: aux_output_6, 6: aux_output_7, 7: aux_output_8, 8: master_start_relay, 9: fuel_solenoid_relay,
          10: preheat_prelube_relay, 11: alarm_relay, 13: buzzer_on, 14: eps_loaded_relay, 15: prealarm_relay}}

  Legacy trouble codes:
    source: 9400200990 Rev X B-129
    points:
      active_dtc_{n}_lower:      {register: 40300, repeat: {from: 16, to: 8, stride: 2}, access: r, source: Rev X B-127}
      active_dtc_{n}_upper:      {register: 40301, repeat: {from: 16, to: 8, stride: 2}, access: r, source: Rev X B-127}
      previous_dtc_{n}_lower:    {register: 40354, repeat: {from: 12, to: 16, stride: 2}, access: r}
      previous_dtc_{n}_upper:    {register: 40355, repeat: {from: 12, to: 16, stride: 2}, access: r}
      dtc_lamp_status:           {register: 40368, type: bits16, access: r,
        bits: {1: previous_protect_lamp, 3: previous_amber_warning_lamp, 5: previous_red_stop_lamp,
          7: previous_malfunction_lamp, 9: active_protect_lamp, 11: active_amber_warning_lamp,
          13: active_red_stop_lamp, 15: active_malfunction_lamp}}
      number_of_dtcs:            {register: 40369, access: r, note: active in the high byte and previous in the low}
      can_bus_results:           {register: 40370, type: bits16, access: r, default: can_hardware_test_pass,
        bits: {0: can_comms_fail, 1: active_dtc_clear_fail, 2: previous_dtc_clear_fail, 3: dtc_values_changed,
          4: can_hardware_test_pass}}
      can_percent_coolant_level: {register: 40371, access: r, unit: "%", range: [0, 100], default: 96}

  Legacy mode and state:
    source: 9400200990 Rev B B-16
    points:
      can_communications_diagnostics: {register: 40372, type: bits16, access: r,
        bits: {0: bus_off, 1: driver_sleep, 2: rx_err_passive, 3: tx_err_passive, 4: engine_speed, 5: coolant_temp,
          6: oil_pressure, 7: coolant_level, 8: current_active_dtcs, 9: previous_active_dtcs, 10: active_dtcs_cleared,
          11: previous_active_dtcs_cleared, 12: engine_run_time}}
      system_config:                  {register: 40373, type: bits16, default: auto_off+auto_any, command: true, bits: {0: run, 1: off, 2: auto_run, 3: auto_off, 4: auto_any}, unconfirmed: the effect of a write is inferred from the bit names}
      system_status:                  {register: 40374, access: r, default: ready,
        values: {0: reset, 1: ready, 2: cranking, 3: resting, 4: running, 5: alarm, 6: prestart, 7: cooling,
          8: connecting, 9: disconnect, 10: pulsing}}
      ecu_value_display_status:       {register: 40375, access: r, note: "3-bit fields from bit 0: coolant level, coolant temp, oil pressure, speed, run time"}
      display_led_drive:              {register: 40376, access: w, store: false}
      j1939_alarm_status:             {register: 40378, type: bits16, access: r,
        bits: {0: low_fuel_delivery_pressure, 1: low_oil_level, 2: high_oil_filter_diff_pressure, 3: low_oil_pressure,
          4: high_crankcase_pressure, 5: low_coolant_pressure, 6: low_coolant_temp, 7: high_coolant_temp,
          8: low_coolant_level, 9: low_oil_temp, 10: high_oil_temp, 11: high_engine_speed}}
      j1939_misc_dtc_status:          {register: 40379, type: bits16, access: r, source: Rev B B-17,
        bits: {0: fuel_delivery_pressure, 1: oil_level, 2: oil_filter_diff_pressure, 3: oil_pressure,
          4: crankcase_pressure, 5: coolant_pressure, 6: coolant_temp, 7: coolant_level, 8: oil_temp, 9: engine_speed}}

  Legacy ECU settings:
    source: 9400200990 Rev B B-17
    points:
      mdec_module_type:                 {register: 40382, default: type_302, values: {1: type_201, 2: type_302, 3: type_303, 4: type_304}}
      mdec_speed_demand_switch:         {register: 40383, default: no_can_demand,
        values: {0: analog_can, 1: up_dn_ecu, 2: up_dn_can, 3: analog_ecu, 5: frequency, 7: no_can_demand}}
      mdec_rpm_request:                 {register: 40384, unit: rpm, range: [1400, 2000], default: 1800}
      volvo_accelerator_trim:           {register: 40385, range: [0, 100], default: 50, note: 50 is rated speed; the ends are 120 rpm off}
      volvo_engine_rpm_select:          {register: 40386, values: {0: primary, 1: secondary}}
      j1939_source_address:             {register: 40387, range: [0, 253], default: 234}
      j1939_engine_start_stop_config:   {register: 40388, range: [0, 65535], values: {0: not_configured, 1: volvo_penta_edc3, 2: mtu_mdec}, note: Rev K adds 3 for MTU ADEC}
      modem_dialout_conditions_40389:   {register: 40389}
      modem_dialout_conditions_40390:   {register: 40390}
      coolant_level_alarm_enable:       {register: 40391, default: 1}
      coolant_level_alarm_threshold:    {register: 40392, unit: "%", range: [1, 99], default: 25}
      coolant_level_prealarm_enable:    {register: 40393, default: 1}
      coolant_level_prealarm_threshold: {register: 40394, unit: "%", range: [1, 99], default: 50}
      ecu_settling_time:                {register: 40395, unit: ms, default: 500}
      ecu_pulse_cycle_time:             {register: 40396, unit: min, default: 15}
      ecu_disconnect_time:              {register: 40397, unit: s, default: 5}
      ecu_connect_time:                 {register: 40398, unit: s, default: 5, source: Rev K B-17}

  Legacy J1939 metering:
    source: 9400200990 Rev B B-19
    points:
      j1939_accelerator_pedal_position:         {register: 40421, access: r, scale: 0.4, unit: "%", range: [0, 100], source: Rev K B-17}
      j1939_percent_load_at_current_speed:      {register: 40422, access: r, unit: "%", range: [0, 125], source: Rev K B-17}
      j1939_actual_engine_percent_torque:       {register: 40423, access: r, offset: -125, unit: "%", range: [0, 125], default: 0, source: Rev K B-17}
      j1939_engine_speed:                       {register: 40424, access: r, scale: 0.125, unit: rpm, range: [0, 8031.875], source: Rev K B-17}
      j1939_injection_control_pressure:         {register: 40425, access: r, source: Rev K B-17}
      j1939_injector_metering_rail_pressure:    {register: 40426, access: r, scale: 0.00390625, unit: MPa, range: [0, 251], source: Rev K B-17}
      j1939_engine_run_time_part_{n}:           {register: 40427, repeat: 3, access: r, source: Rev K B-17, unconfirmed: the packing of 40427-40429 is not stated}
      j1939_trip_fuel_part_{n}:                 {register: 40430, repeat: 3, access: r, source: Rev K B-17, unconfirmed: the packing of 40430-40432 is not stated}
      j1939_total_fuel_used_part_{n}:           {register: 40433, repeat: 3, access: r, source: Rev K B-17, unconfirmed: the packing of 40433-40435 is not stated}
      j1939_coolant_temperature:                {register: 40436, access: r, offset: -40, unit: degC, range: [-40, 210], default: 38, source: Rev K B-17, unconfirmed: offset inferred from the printed range}
      j1939_fuel_temperature:                   {register: 40437, access: r, offset: -40, unit: degC, range: [-40, 210], default: 25, source: Rev K B-17}
      j1939_engine_oil_temperature:             {register: 40438, access: r, scale: 0.03125, offset: -273, unit: degC, range: [-273, 1735], default: 38, source: Rev K B-17}
      j1939_engine_intercooler_temperature:     {register: 40439, access: r, offset: -40, unit: degC, range: [-40, 210], default: 25, source: Rev K B-17}
      j1939_air_inlet_temperature:              {register: 40448, access: r, offset: -40, unit: degC, range: [-40, 210], default: 25, source: Rev I B-18}
      j1939_boost_pressure:                     {register: 40449, access: r, scale: 2, unit: kPa, range: [0, 500], source: Rev I B-18}
      j1939_intake_manifold_temperature:        {register: 40450, access: r, offset: -40, unit: degC, range: [-40, 210], default: 25, source: Rev I B-18}
      j1939_air_filter_diff_pressure:           {register: 40451, access: r, scale: 0.05, unit: kPa, range: [0, 12.5], source: Rev I B-18}
      j1939_exhaust_gas_temperature:            {register: 40452, access: r, scale: 0.03125, offset: -273, unit: degC, range: [-273, 1735], default: 25, source: Rev I B-18}
      j1939_electrical_potential_voltage:       {register: 40453, access: r, scale: 0.05, unit: V, range: [0, 3212.75], default: 12.8, source: Rev I B-18}
      j1939_battery_potential_voltage_switched: {register: 40454, access: r, scale: 0.05, unit: V, range: [0, 3212.75], default: 12.8, source: Rev I B-18}
      j1939_speed_at_idle_point_1:              {register: 40455, access: r, scale: 0.125, unit: rpm, range: [0, 8031.875], default: 700, source: Rev I B-18}
      j1939_torque_at_idle_point_1:             {register: 40456, access: r, offset: -125, unit: "%", range: [0, 125], default: 45, source: Rev I B-18}
      j1939_speed_at_idle_point_2:              {register: 40457, access: r, scale: 0.125, unit: rpm, range: [0, 8031.875], default: 1900, source: Rev I B-18}
      j1939_torque_at_idle_point_2:             {register: 40458, access: r, offset: -125, unit: "%", range: [0, 125], default: 80, source: Rev I B-18}
      j1939_speed_at_idle_point_3:              {register: 40459, access: r, scale: 0.125, unit: rpm, range: [0, 8031.875], default: 1200, source: Rev I B-18}
      j1939_torque_at_idle_point_3:             {register: 40460, access: r, offset: -125, unit: "%", range: [0, 125], default: 85}
      j1939_speed_at_idle_point_4:              {register: 40461, access: r, scale: 0.125, unit: rpm, range: [0, 8031.875], default: 1500}
      j1939_torque_at_idle_point_4:             {register: 40462, access: r, offset: -125, unit: "%", range: [0, 125], default: 100}
      j1939_speed_at_idle_point_5:              {register: 40463, access: r, scale: 0.125, unit: rpm, range: [0, 8031.875], default: 1800}
      j1939_torque_at_idle_point_5:             {register: 40464, access: r, offset: -125, unit: "%", range: [0, 125], default: 95}
      j1939_speed_at_high_idle_point_6:         {register: 40465, access: r, scale: 0.125, unit: rpm, range: [0, 8031.875], default: 1950}
      j1939_endspeed_governor_gain:             {register: 40466, access: r, scale: 0.0007813, unit: "%/rpm", range: [0, 50.2], default: 2.5}
      j1939_reference_engine_torque:            {register: 40467, access: r, unit: Nm, range: [0, 64255], default: 2000}
      j1939_override_speed_point_7:             {register: 40468, access: r, scale: 0.125, unit: rpm, range: [0, 8031.875], default: 2100}
      j1939_override_time_limit:                {register: 40469, access: r, scale: 0.1, unit: s, range: [0, 25], default: 2}
      j1939_speed_lower_limit:                  {register: 40470, access: r, scale: 10, unit: rpm, range: [0, 2500], default: 700}
      j1939_speed_upper_limit:                  {register: 40471, access: r, scale: 10, unit: rpm, range: [0, 2500], default: 1950}
      j1939_torque_lower_limit:                 {register: 40472, access: r, offset: -125, unit: "%", range: [0, 125], default: 0}
      j1939_torque_upper_limit:                 {register: 40473, access: r, offset: -125, unit: "%", range: [0, 125], default: 100}
      j1939_crankcase_pressure:                 {register: 40474, access: r, scale: 0.0078125, offset: -250, unit: kPa, range: [-250, 251.99], default: 0}
      j1939_oil_filter_diff_pressure:           {register: 40475, access: r, scale: 0.5, unit: kPa, range: [0, 125]}
      j1939_fuel_filter_diff_pressure:          {register: 40476, access: r, scale: 2, unit: kPa, range: [0, 500]}

  Legacy ECU parameter status:
    source: 9400200990 Rev B B-20
    points:
      ecu_param_status_group_1:  {register: 40483, access: r, source: Rev B B-19, note: "3-bit fields from bit 0: throttle position, percent load, actual percent torque, engine speed, injection control pressure"}
      ecu_param_status_group_2:  {register: 40484, access: r, source: Rev B B-19, note: "3-bit fields from bit 0: injector rail pressure, engine run time, trip fuel, total fuel used, coolant temp"}
      ecu_param_status_group_3:  {register: 40485, access: r, note: "3-bit fields from bit 0: fuel temp, oil temp, intercooler temp, fuel delivery pressure, oil level"}
      ecu_param_status_group_4:  {register: 40486, access: r, note: "3-bit fields from bit 0: oil pressure, coolant pressure, coolant level, fuel rate, barometric pressure"}
      ecu_param_status_group_5:  {register: 40487, access: r, note: "3-bit fields from bit 0: ambient air temp, air inlet temp, boost pressure, intake manifold temp, air filter diff pressure"}
      ecu_param_status_group_6:  {register: 40488, access: r, note: "3-bit fields from bit 0: exhaust gas temp, electrical potential, switched battery potential, speed point 1, torque point 1"}
      ecu_param_status_group_7:  {register: 40489, access: r, note: "3-bit fields from bit 0: speed point 2, torque point 2, speed point 3, torque point 3, speed point 4"}
      ecu_param_status_group_8:  {register: 40490, access: r, source: Rev B B-21, note: "3-bit fields from bit 0: torque point 4, speed point 5, torque point 5, speed point 6, endspeed governor gain"}
      ecu_param_status_group_9:  {register: 40491, access: r, source: Rev B B-21, note: "3-bit fields from bit 0: reference torque, override speed point 7, override time limit, speed lower limit, speed upper limit"}
      ecu_param_status_group_10: {register: 40492, access: r, source: Rev B B-21, note: "3-bit fields from bit 0: torque lower limit, torque upper limit"}

  Legacy identity and front panel:
    source: 9400200990 Rev B B-21
    points:
      product_series_identifier:        {register: 40500, access: r, range: [2020, 2020], default: 2020}
      firmware_part_number_digit_2:     {register: 40501, access: r, range: [0, 9], default: 4}
      firmware_part_number_digits_3_6:  {register: 40502, access: r, range: [0, 9999], default: 2}
      firmware_part_number_digits_7_10: {register: 40503, access: r, range: [0, 9999], default: 1}
      led_status:                       {register: 40504, type: bits16, access: r, default: auto, bits: {0: run, 1: off, 2: auto, 3: alarm, 4: load, 5: not_in_auto}}
      relay_image_duplicate:            {register: 40507, type: bits16, access: r, bits: *relays, source: Rev B B-22, note: same as 40298, unconfirmed: the note and the bit list disagree; this is the list}
      input_contacts_states_duplicate:  {register: 40508, type: bits16, access: r, bits: *contacts, source: Rev B B-22, note: same as 40273}

  Legacy generator protection:
    source: 9400200990 Rev B B-22
    points:
      overcurrent_51_3ph_pickup:             {register: 40605, scale: 0.01, unit: A, range: [0.18, 7.75], range_by: ct_secondary, ranges: {1a: [0.18, 1.18], 5a: [0.9, 7.75]}, default: 5}
      overcurrent_51_3ph_time_dial:          {register: 40606, scale: 0.1, range: [0, 9.9], range_by: overcurrent_51_3ph_curve, ranges: {16: [0, 30]}, default: 5}
      overcurrent_51_3ph_curve:              {register: 40607, range: [0, 16], default: 16, note: 16 is fixed time}
      overcurrent_51_3ph_alarm_config:       {register: 40608, values: &legacy_action {0: none, 1: prealarm, 2: alarm}}
      overcurrent_51_1ph_pickup:             {register: 40609, scale: 0.01, unit: A, range: [0.18, 7.75], range_by: ct_secondary, ranges: {1a: [0.18, 1.18], 5a: [0.9, 7.75]}, default: 5}
      overcurrent_51_1ph_time_dial:          {register: 40610, scale: 0.1, range: [0, 9.9], range_by: overcurrent_51_1ph_curve, ranges: {16: [0, 30]}, default: 5}
      overcurrent_51_1ph_curve:              {register: 40611, range: [0, 16], default: 16, note: 16 is fixed time}
      overcurrent_51_1ph_alarm_config:       {register: 40612, values: *legacy_action}
      phase_imbalance_47_pickup:             {register: 40613, unit: V, range: [5, 100], default: 20}
      phase_imbalance_47_time_delay:         {register: 40614, scale: 0.1, unit: s, range: [0, 30], default: 1}
      phase_imbalance_47_alarm_config:       {register: 40615, values: *legacy_action}
      undervoltage_27_3ph_pickup:            {register: 40616, unit: V, range: [70, 576], default: 430}
      undervoltage_27_3ph_time_delay:        {register: 40617, scale: 0.1, unit: s, range: [0, 30], default: 1}
      undervoltage_27_3ph_inhibit_frequency: {register: 40618, unit: Hz, range: [20, 400], default: 35}
      undervoltage_27_3ph_alarm_config:      {register: 40619, values: *legacy_action, unconfirmed: meanings taken from 40615}
      underfrequency_81u_pickup:             {register: 40630, scale: 0.1, unit: Hz, range: [45, 440], range_by: rated_frequency, ranges: {50hz: [45, 55], 60hz: [55, 65], 400hz: [360, 440]}, default: 58, source: Rev B B-23}
      underfrequency_81u_time_delay:         {register: 40631, scale: 0.1, unit: s, range: [0, 30], default: 1, source: Rev B B-23}
      underfrequency_81u_inhibit_voltage:    {register: 40632, unit: V, range: [70, 576], default: 70, source: Rev B B-23}
      underfrequency_81u_alarm_config:       {register: 40633, values: *legacy_action, source: Rev B B-23}
      overfrequency_81o_pickup:              {register: 40634, scale: 0.1, unit: Hz, range: [45, 440], range_by: rated_frequency, ranges: {50hz: [45, 55], 60hz: [55, 65], 400hz: [360, 440]}, default: 62, source: Rev B B-23}
      overfrequency_81o_time_delay:          {register: 40635, scale: 0.1, unit: s, range: [0, 30], default: 1, source: Rev B B-23}
      overfrequency_81o_alarm_config:        {register: 40636, values: *legacy_action, source: Rev B B-23}
      gen_protection_status_upper:           {register: 40637, access: r, source: Rev B B-23}
      gen_protection_status_lower:           {register: 40638, type: bits16, access: r, source: Rev B B-23,
        bits: &protection {0: overvoltage, 1: undervoltage, 2: overfrequency, 3: underfrequency, 4: overcurrent,
          5: phase_imbalance}}
      gen_protection_prealarms_upper:        {register: 40639, access: r, source: Rev B B-23}
      gen_protection_prealarms_lower:        {register: 40640, type: bits16, access: r, bits: *protection, source: Rev B B-23}
      gen_protection_alarms_upper:           {register: 40641, access: r, source: Rev B B-23}
      gen_protection_alarms_lower:           {register: 40642, type: bits16, access: r, bits: *protection, source: Rev B B-23}

  Legacy clock:
    source: 9400200990 Rev B B-23
    points:
      clock_hours:            {register: 40700, range: [0, 23], default: 12, store: false}
      clock_minutes:          {register: 40701, range: [0, 59], store: false}
      clock_seconds:          {register: 40702, range: [0, 59], store: false}
      clock_month:            {register: 40703, range: [1, 12], default: 1, store: false}
      clock_day:              {register: 40704, range: [1, 31], default: 1, store: false}
      clock_year:             {register: 40705, default: 25, store: false}
      daylight_saving_enable: {register: 40706, values: *off_on}

  Legacy MDEC:
    source: 9400200990 Rev B B-24
    points:
      ecu_control_output_select: {register: 40758, range: [0, 1], source: Rev B B-23}
      mdec_alarms:               {register: 40760, type: bits16, access: r,
        bits: {0: high_charge_air_temp, 1: high_oil_temp, 2: high_coolant_temp, 3: low_aftercooler_level,
          4: low_fuel_delivery_pressure, 5: low_oil_pressure, 6: overspeed, 7: combined_red}}
      mdec_prealarms:            {register: 40761, type: bits16, access: r,
        bits: {0: high_ecu_temp, 1: high_oil_temp, 2: high_intercooler_temp, 3: high_charge_air_temp,
          4: high_coolant_temp, 5: shutdown_override, 6: high_fuel_rail_pressure, 7: low_fuel_rail_pressure,
          8: low_coolant_level, 9: low_charge_air_pressure, 10: low_fuel_delivery_pressure, 11: low_oil_pressure,
          12: combined_yellow}}

  Breakers and synchronizer:
    source: 9400200990 Rev B B-24
    points:
      gen_breaker_configured:         {register: 42000, type: int32, access: r, default: configured, values: &configured {0: not_configured, 1: configured}, note: writable in Rev X}
      gen_breaker_open_pulse_time:    {register: 42002, type: int32, scale: 0.01, unit: s, range: [0.01, 0.8], default: 0.1}
      gen_breaker_close_pulse_time:   {register: 42004, type: int32, scale: 0.01, unit: s, range: [0.01, 0.8], default: 0.1}
      gen_breaker_contact_type:       {register: 42006, type: int32, values: &contact {0: pulse, 1: continuous}}
      gen_breaker_close_time:         {register: 42008, type: int32, unit: ms, range: [0, 800], step: 5, default: 100}
      mains_breaker_configured:       {register: 42012, type: int32, default: configured, values: *configured}
      mains_breaker_open_pulse_time:  {register: 42014, type: int32, scale: 0.01, unit: s, range: [0.01, 0.8], default: 0.1}
      mains_breaker_close_pulse_time: {register: 42016, type: int32, scale: 0.01, unit: s, range: [0.01, 0.8], default: 0.1}
      mains_breaker_contact_type:     {register: 42018, type: int32, values: *contact}
      mains_breaker_close_time:       {register: 42020, type: int32, unit: ms, range: [0, 800], step: 5, default: 100}
      synchronizer_type:              {register: 42024, type: int32, default: phase_lock_loop, values: {1: anticipatory, 2: phase_lock_loop}}
      slip_frequency_setting:         {register: 42028, type: int32, unit: cHz, range: [5, 50], step: 5, default: 30, source: Rev I B-22 + Rev I 4-44, note: hundredths of a Hz; 1-50 in Rev X, unconfirmed: type inferred}
      breaker_closing_angle:          {register: 42030, type: int32, scale: 0.1, unit: deg, range: [3, 20], step: 1, default: 10, source: Rev I B-22, unconfirmed: type inferred}
      regulation_offset:              {register: 42032, type: int32, scale: 0.1, unit: "%", range: [2, 15], step: 0.5, default: 2, source: Rev I B-22, unconfirmed: type inferred}
      vgen_above_vbus:                {register: 42034, type: int32, values: &enable {0: disable, 1: enable}, source: Rev I B-22, unconfirmed: type inferred}
      fgen_above_fbus:                {register: 42036, type: int32, values: *enable, source: Rev I B-22, unconfirmed: type inferred}
      breaker_close_wait_time:        {register: 42042, type: float, unit: s, range: [0.1, 600], step: 0.1, default: 0.2, source: Rev B B-25}
      sync_time_delay:                {register: 42044, type: float, unit: s, range: [0.1, 0.8], step: 0.1, default: 0.1, source: Rev B B-25}
      sync_fail_time_delay:           {register: 42046, type: float, unit: s, range: [0.1, 600], step: 0.1, default: 5, source: Rev B B-25}
      mains_fail_transfer_enable:     {register: 42048, type: int32, values: *enable, source: Rev B B-25}
      gen_breaker_status:             {register: 42050, type: int32, access: r, values: &position {0: open, 1: closed}, source: Rev B B-25}
      mains_breaker_status:           {register: 42052, type: int32, access: r, default: closed, values: *position, source: Rev B B-25}
      dead_bus_close_enable:          {register: 42062, type: int32, default: enable, values: *enable, source: Rev I B-22, unconfirmed: type inferred}

  Bias control:
    source: 9400200990 Rev K B-24
    points:
      kw_integrator_limit_plus:    {register: 42328, type: float, range: [0, 1000], default: 1000}
      kw_integrator_limit_minus:   {register: 42330, type: float, range: [-1000, 0], default: -1000}
      kw_output_upper_limit:       {register: 42332, type: float, range: [0, 1000], default: 1000}
      kw_output_lower_limit:       {register: 42334, type: float, range: [-1000, 0], default: -1000}
      droop_percent:               {register: 42338, type: float, unit: "%", range: [0, 10], default: 5}
      load_control:                {register: 42340, type: int32, values: *enable}
      kw_load_rate:                {register: 42342, type: int32, scale: 0.1, range: [0, 100], default: 20}
      breaker_open_setpoint:       {register: 42344, type: int32, scale: 0.1, range: [0, 100], default: 5}
      avr_bias_output_type:        {register: 42346, type: int32, values: &bias {0: contact, 1: analog}}
      governor_bias_output_type:   {register: 42348, type: int32, values: *bias}
      speed_droop_gain:            {register: 42350, type: float, range: [0, 1000], default: 1}
      voltage_droop_gain:          {register: 42352, type: float, range: [0, 1000], default: 1}
      speed_trim_enable:           {register: 42354, type: int32, values: *enable}
      voltage_trim_enable:         {register: 42356, type: int32, values: *enable}
      ramped_watt_demand_per_unit: {register: 42358, type: float, access: r, range: [0, 100]}
      watt_demand_per_unit:        {register: 42360, type: float, access: r, range: [0, 100]}
      speed_pid_output:            {register: 42362, type: float, access: r, range: [0, 100]}
      kw_pid_output:               {register: 42364, type: float, access: r, range: [0, 100]}
      volt_pid_output:             {register: 42366, type: float, access: r, range: [0, 100]}
      speed_trim_setpoint:         {register: 42368, type: int32, scale: 0.1, unit: Hz, range: [47, 440], default: 60}

  Pulse outputs:
    source: 9400200990 Rev B B-25 + Rev K B-24
    points:
      avr_correction_pulse_width:         {register: 42500, type: int32, scale: 0.1, unit: s, range: [0, 99.9], default: 1}
      avr_correction_pulse_interval:      {register: 42502, type: int32, scale: 0.1, unit: s, range: [0, 99.9], default: 1}
      avr_bias_contact_type:              {register: 42504, type: int32, values: &pulses {0: continuous, 1: proportional}}
      governor_correction_pulse_width:    {register: 42508, type: int32, scale: 0.1, unit: s, range: [0, 99.9], default: 1}
      governor_correction_pulse_interval: {register: 42510, type: int32, scale: 0.1, unit: s, range: [0, 99.9], default: 1}
      governor_bias_contact_type:         {register: 42512, type: int32, values: *pulses}

  Bus condition detection:
    source: 9400200990 Rev B B-25 + Rev X B-13
    points:
      gen_dead_bus_pickup:               {register: 42750, type: int32, scale: 0.1, unit: V, range: [0, 480], step: 1, default: 30, note: whole volts in Rev X}
      gen_dead_bus_time_delay:           {register: 42752, type: int32, scale: 0.1, unit: s, range: [0.1, 600], default: 0.1}
      gen_stable_undervoltage_pickup:    {register: 42756, type: int32, scale: 0.1, unit: V, range: [10, 1200], step: 1, default: 430, note: whole volts in Rev X}
      gen_stable_undervoltage_dropout:   {register: 42758, type: int32, scale: 0.1, unit: V, range: [10, 1200], step: 1, default: 440, note: whole volts in Rev X}
      gen_stable_overvoltage_pickup:     {register: 42760, type: int32, scale: 0.1, unit: V, range: [10, 1200], step: 1, default: 530, note: whole volts in Rev X}
      gen_stable_overvoltage_dropout:    {register: 42762, type: int32, scale: 0.1, unit: V, range: [10, 1200], step: 1, default: 520, note: whole volts in Rev X}
      gen_stable_underfrequency_pickup:  {register: 42764, type: int32, scale: 0.01, unit: Hz, range: [46, 64], step: 0.05, default: 58}
      gen_stable_underfrequency_dropout: {register: 42766, type: int32, scale: 0.01, unit: Hz, range: [46, 64], step: 0.05, default: 58.2}
      gen_stable_overfrequency_pickup:   {register: 42768, type: int32, scale: 0.01, unit: Hz, range: [46, 64], default: 62}
      gen_stable_overfrequency_dropout:  {register: 42770, type: int32, scale: 0.01, unit: Hz, range: [46, 64], default: 61.8, source: Rev X B-13}
      gen_fail_time_delay:               {register: 42772, type: int32, scale: 0.1, unit: s, range: [0.1, 600], default: 30, source: Rev X B-13}
      gen_stable_time_delay:             {register: 42774, type: int32, scale: 0.1, unit: s, range: [0.1, 600], default: 0.1, source: Rev X B-13}
      bus_dead_bus_pickup:               {register: 42778, type: int32, unit: V, range: [0, 4800], default: 30, source: Rev X B-13, unconfirmed: scale from Rev X; Rev B may count tenths}
      bus_dead_bus_time_delay:           {register: 42780, type: int32, scale: 0.1, unit: s, range: [0.1, 600], default: 0.1, source: Rev X B-13}
      bus_stable_undervoltage_pickup:    {register: 42784, type: int32, unit: V, range: [10, 9999], default: 430, source: Rev X B-13, unconfirmed: scale from Rev X; Rev B may count tenths}
      bus_stable_undervoltage_dropout:   {register: 42786, type: int32, unit: V, range: [10, 9999], default: 440, source: Rev X B-13, unconfirmed: scale from Rev X; Rev B may count tenths}
      bus_stable_overvoltage_pickup:     {register: 42788, type: int32, unit: V, range: [10, 9999], default: 530, source: Rev X B-13, unconfirmed: scale from Rev X; Rev B may count tenths}
      bus_stable_overvoltage_dropout:    {register: 42790, type: int32, scale: 0.1, unit: V, range: [10, 1200], step: 1, default: 520, source: Rev B B-26 + Rev X B-13, note: whole volts in Rev X}
      bus_stable_underfrequency_pickup:  {register: 42792, type: int32, scale: 0.01, unit: Hz, range: [46, 64], step: 0.05, default: 58, source: Rev B B-26 + Rev X B-13}
      bus_stable_underfrequency_dropout: {register: 42794, type: int32, scale: 0.01, unit: Hz, range: [46, 64], step: 0.05, default: 58.2, source: Rev B B-26 + Rev X B-13}
      bus_stable_overfrequency_pickup:   {register: 42796, type: int32, scale: 0.01, unit: Hz, range: [46, 64], step: 0.05, default: 62, source: Rev B B-26 + Rev X B-13}
      bus_stable_overfrequency_dropout:  {register: 42798, type: int32, scale: 0.01, unit: Hz, range: [46, 64], step: 0.05, default: 61.8, source: Rev B B-26 + Rev X B-13}
      bus_fail_time_delay:               {register: 42800, type: int32, scale: 0.1, unit: s, range: [0.1, 600], default: 0.1, source: Rev B B-26 + Rev X B-13}
      bus_stable_time_delay:             {register: 42802, type: int32, scale: 0.1, unit: s, range: [0.1, 600], default: 0.1, source: Rev B B-26}

  Senders and inputs:
    source: 9400200990 Rev B B-26
    points:
      coolant_temp_sender_fail_config: {register: 43434, type: int32, default: alarm, values: &sender_action {0: none, 1: alarm, 2: prealarm}, unconfirmed: range printed as -1 to 1}
      coolant_temp_sender_fail_delay:  {register: 43436, type: int32, unit: min, range: [50, 300], step: 5, default: 50}
      oil_pressure_sender_fail_config: {register: 43438, type: int32, default: alarm, values: *sender_action, unconfirmed: range printed as -1 to 1}
      oil_pressure_sender_fail_delay:  {register: 43440, type: int32, unit: s, range: [0, 300], default: 10}
      fuel_level_sender_fail_config:   {register: 43442, type: int32, default: prealarm, values: *sender_action, unconfirmed: range printed as -1 to 1}
      fuel_level_sender_fail_delay:    {register: 43444, type: int32, unit: s, range: [0, 300], default: 10}
      voltage_sensing_fail_config:     {register: 43446, type: int32, default: alarm, values: *sender_action, unconfirmed: range printed as -1 to 1}
      voltage_sensing_fail_delay:      {register: 43448, type: int32, unit: s, range: [0, 300], default: 10}
      user_input_{n}_engine_run_only:  {register: 43480, repeat: {from: 7, to: 16}, type: int32, values: &recognition {0: always, 1: engine_running_only}, source: Rev X B-19}

  System settings and mode:
    source: 9400200990 Rev B B-26 + Rev X B-19
    points:
      rated_volts:             {register: 43500, type: int32, unit: V, range: [1, 999], default: 480, source: Rev B B-26, note: a float in Rev X}
      prestart_contact_config: {register: 43502, type: int32, values: {0: open_after_disconnect, 1: closed_while_running}}
      system_units:            {register: 43504, type: int32, values: &units {0: english, 1: metric}}
      battery_volts:           {register: 43506, type: int32, default: 12v, values: {0: 12v, 1: 24v}}
      off_mode_status:         {register: 43508, type: int32, access: r, values: *enable}
      run_mode_status:         {register: 43510, type: int32, access: r, values: *enable}
      auto_mode_status:        {register: 43512, type: int32, access: r, default: enable, values: *enable}
      virtual_input_1_status:  {register: 43514, type: int32, access: r, values: *enable, source: Rev X B-19}

  More system settings:
    source: 9400200990 Rev X B-22
    points:
      single_phase_detect_threshold:    {register: 43642, type: int32, unit: V, range: [0, 480], default: 40}
      start_relay_control:              {register: 43644, type: uint32, values: &relay_control {0: predefined, 1: programmable}}
      run_relay_control:                {register: 43646, type: uint32, values: *relay_control}
      prestart_relay_control:           {register: 43648, type: uint32, values: *relay_control}
      single_phase_generator_detection: {register: 43650, type: int32, values: {0: a_b, 1: a_c}}
      off_mode_cool_down_enable:        {register: 43652, type: uint32, values: *enable}
      not_in_auto_horn_enable:          {register: 43656, type: uint32, values: *enable}
      clock_not_set_warning_enable:     {register: 43658, type: uint32, values: *enable}
      alternate_frequency:              {register: 43660, type: int32, scale: 0.01, unit: Hz, range: [10, 450], default: 50}
      generator_system_type:            {register: 43662, type: int32, values: {0: single, 1: multiple}}
      gen_ct_low_line_scale_factor:     {register: 43664, type: float, range: [0.001, 3], default: 1}
      metric_pressure_units:            {register: 43666, type: int32, values: &pressure_unit {0: bar, 1: kpa}}
      system_units_43668:               {register: 43668, type: int32, values: *units}
      kpa_bar_config:                   {register: 43670, type: int32, values: *pressure_unit}
      crank_disconnect_pressure_bar:    {register: 43672, type: int32, scale: 0.1, unit: bar, range: [0.2, 10.3], default: 2.4}
      rpm_bandwidth:                    {register: 43674, type: int32, range: [0, 1000], default: 500}
      flywheel_teeth_tenths:            {register: 43676, type: uint32, scale: 0.1, range: [1, 500], default: 126}
      phase_rotation:                   {register: 43678, type: int32, default: abc, values: {0: acb, 1: abc}}
      restart_delay:                    {register: 43680, type: int32, unit: s, range: [0, 120]}
      configured_bus_connection:        {register: 43682, type: uint32, default: three_phase, values: {0: single_phase, 1: three_phase}}
      fuel_level_source:                {register: 43684, type: int32, range: [1, 9], default: 1}
      fuel_level_percent_max:           {register: 43686, type: int32, range: [0, 150], default: 100}
      fuel_level_percent_min:           {register: 43688, type: int32, range: [0, 150]}
      cycle_rest_time:                  {register: 43690, type: uint32, unit: s, range: [5, 15], default: 5}

  Commands:
    source: 9400200990 Rev B B-27
    points:
      remote_start_command:            {register: 43752, type: int32, range: [0, 1], command: true}
      remote_stop_command:             {register: 43754, type: int32, range: [0, 1], command: true}
      run_mode_command:                {register: 43756, type: int32, range: [0, 1], command: true}
      off_mode_command:                {register: 43758, type: int32, range: [0, 1], command: true}
      auto_mode_command:               {register: 43760, type: int32, range: [0, 1], command: true}
      gen_breaker_open_command:        {register: 43764, type: int32, range: [0, 1], command: true}
      gen_breaker_close_command:       {register: 43766, type: int32, range: [0, 1], command: true}
      mains_breaker_open_command:      {register: 43768, type: int32, range: [0, 1], command: true}
      mains_breaker_close_command:     {register: 43770, type: int32, range: [0, 1], command: true}
      virtual_input_{n}_close_command: {register: 43774, repeat: {from: 1, to: 4, stride: 4}, type: int32, range: [0, 1], command: true}
      virtual_input_{n}_open_command:  {register: 43776, repeat: {from: 1, to: 4, stride: 4}, type: int32, range: [0, 1], command: true}

  Generator protection:
    source: 9400200990 Rev X B-27
    points:
      oc_51_1_3ph_pickup:            {register: 44250, type: int32, scale: 0.01, unit: A, range: [0.18, 7.75], range_by: ct_secondary, ranges: {1a: [0.18, 1.18], 5a: [0.9, 7.75]}, default: 5, source: Rev B B-27 + Rev X p34, note: Rev B misprints the limit as 77.5 A}
      oc_51_1_3ph_time_dial:         {register: 44252, type: int32, scale: 0.1, range: [0, 9.9], range_by: oc_51_1_3ph_curve, ranges: {f: [0, 7200]}, default: 5, source: Rev B B-27 + Rev X p34}
      oc_51_1_3ph_curve:             {register: 44254, type: int32, default: f, source: Rev B B-27, unconfirmed: code 17 is taken from 44262,
        values: &curve {0: s1, 1: s2, 2: l1, 3: l2, 4: d, 5: m, 6: i1, 7: i2, 8: v1, 9: v2, 10: e1, 11: e2, 12: a, 13: b,
          14: c, 15: g, 16: f, 17: programmable}}
      oc_51_1_3ph_alarm_config:      {register: 44256, type: uint32, values: &action {0: none, 1: alarm, 2: prealarm, 3: status_only}}
      oc_51_1_1ph_pickup:            {register: 44258, type: uint32, scale: 0.01, unit: A, range: [0.18, 7.75], default: 5}
      oc_51_1_1ph_time_dial:         {register: 44260, type: uint32, scale: 0.1, range: [0, 7200], default: 5}
      oc_51_1_1ph_curve:             {register: 44262, type: uint32, default: f, values: *curve}
      oc_51_1_1ph_alarm_config:      {register: 44264, type: uint32, values: *action}
      imbalance_47_pickup:           {register: 44266, type: uint32, unit: V, range: [5, 100], default: 20}
      imbalance_47_delay:            {register: 44268, type: uint32, scale: 0.1, unit: s, range: [0, 30], default: 1}
      imbalance_47_alarm_config:     {register: 44270, type: uint32, values: *action}
      uv_27_1_3ph_pickup:            {register: 44272, type: uint32, unit: V, range: [70, 1000], default: 430}
      uv_27_1_3ph_delay:             {register: 44274, type: uint32, scale: 0.1, unit: s, range: [0, 30], default: 1}
      uv_27_1_3ph_inhibit_frequency: {register: 44276, type: uint32, unit: Hz, range: [20, 400], default: 35}
      uv_27_1_3ph_alarm_config:      {register: 44278, type: uint32, values: *action}
      uv_27_1_1ph_pickup:            {register: 44280, type: uint32, unit: V, range: [70, 1000], default: 215}

  Alarms and status:
    source: 9400200990 Rev X B-36
    points:
      alarm_metering:             {register: 44812, type: bits32, access: r,
        bits: {16: unexpected_shutdown, 17: global_alarm, 18: auto_restart_failure, 19: fuel_leak_detect,
          20: battery_charger_failure, 21: transfer_fail, 22: low_coolant_level, 23: ecu_shutdown,
          24: emergency_shutdown, 25: overcrank, 26: loss_of_ecu_comms, 27: global_sender_fail, 28: low_fuel_level,
          29: low_oil_pressure, 30: high_coolant_temp, 31: overspeed}}
      prealarm_metering_1:        {register: 44814, type: bits32, access: r,
        bits: {2: serial_flash_read_failure, 3: checksum_fail, 4: global_prealarm, 5: fuel_filter_2_leak,
          6: fuel_filter_1_leak, 7: engine_kw_overload_3, 8: engine_kw_overload_2, 9: mpu_fail, 10: fuel_leak_detect,
          11: battery_charger_failure, 12: low_coolant_level, 13: mains_breaker_fail_to_open,
          14: mains_breaker_fail_to_close, 15: mains_breaker_sync_fail, 16: gen_breaker_fail_to_open,
          17: gen_breaker_fail_to_close, 18: gen_breaker_sync_fail, 19: high_fuel_level,
          20: loss_of_remote_module_comms, 21: engine_kw_overload, 22: diagnostic_trouble_code, 23: loss_of_ecu_comms,
          24: maintenance_due, 25: battery_overvoltage, 26: weak_battery, 27: low_battery_voltage,
          28: low_coolant_temp, 29: low_fuel_level, 30: low_oil_pressure, 31: high_coolant_temp}}
      mtu_alarm_metering:         {register: 44816, type: bits32, access: r, source: Rev K B-37, unconfirmed: bit numbers mirrored to match Rev X,
        bits: {24: combined_red, 25: overspeed, 26: low_oil_pressure, 27: low_fuel_delivery_pressure,
          28: low_aftercooler_coolant_level, 29: high_coolant_temp, 30: high_oil_temp, 31: high_charge_air_temp}}
      mtu_prealarm_metering:      {register: 44818, type: bits32, access: r, source: Rev K B-37, unconfirmed: bit numbers mirrored to match Rev X; bits 0-18 are the DGC-2020HD's,
        bits: {0: low_storage_tank, 1: high_storage_tank, 2: low_day_tank, 3: high_day_tank, 4: alternator_winding_temp,
          5: low_idle_speed, 6: low_run_up_speed, 7: low_start_speed, 8: priming_fault, 9: low_charge_air_coolant_level,
          10: high_fuel_temp, 11: high_exhaust_temp_b, 12: high_exhaust_temp_a, 13: low_ecu_supply, 14: low_engine_speed,
          15: high_supply_voltage, 16: low_supply_voltage, 17: speed_demand_fail, 18: ecu_faulty,
          19: combined_yellow, 20: low_oil_pressure, 21: low_fuel_delivery_pressure, 22: low_charge_air_pressure,
          23: low_coolant_level, 24: low_fuel_rail_pressure, 25: high_fuel_rail_pressure, 26: shutdown_override,
          27: high_coolant_temp, 28: high_charge_air_temp, 29: high_intercooler_temp, 30: high_oil_temp,
          31: high_ecu_temp}}
      sender_fail_alarm_metering: {register: 44820, type: bits32, access: r, source: Rev X B-38,
        bits: {27: generator_voltage, 28: fuel_level, 29: coolant_temp, 30: oil_pressure, 31: speed}}
      gen_protect_status:         {register: 44822, type: bits32, access: r, source: Rev X B-38,
        bits: &elements_32 {18: rocof_81, 19: vector_shift_78, 20: overcurrent_51_3, 21: loss_of_excitation_40q,
          22: reverse_power_32, 23: overvoltage_59_2, 24: undervoltage_27_2, 25: overcurrent_51_2,
          26: underfrequency_81, 27: overfrequency_81, 28: overvoltage_59_1, 29: undervoltage_27_1,
          30: phase_imbalance_47, 31: overcurrent_51_1}}
      local_input_metering:       {register: 44828, type: bits32, access: r, source: Rev I B-33, unconfirmed: type inferred; bit numbers mirrored to match Rev X,
        bits: &inputs {16: input_16, 17: input_15, 18: input_14, 19: input_13, 20: input_12, 21: input_11,
          22: input_10, 23: input_9, 24: input_8, 25: input_7, 26: input_6, 27: input_5, 28: input_4, 29: input_3,
          30: input_2, 31: input_1}}
      local_output_metering:      {register: 44830, type: bits32, access: r, source: Rev I B-33, unconfirmed: type inferred; bit numbers mirrored to match Rev X; bits 17-19 are the DGC-2020HD's,
        bits: {17: prestart_output, 18: run_output, 19: start_output,
          20: output_12, 21: output_11, 22: output_10, 23: output_9, 24: output_8, 25: output_7, 26: output_6,
          27: output_5, 28: output_4, 29: output_3, 30: output_2, 31: output_1}}
      status_metering_1:          {register: 44832, type: bits32, access: r, default: gen_dead+bus_stable+mains_breaker_closed, source: Rev X B-41,
        bits: {0: idle_request, 1: lamp_test, 2: alarm_silence, 3: reset, 4: alternate_frequency_override,
          5: start_delay_bypass, 6: cooldown_and_stop_request, 7: cooldown_request, 8: external_start_delay,
          9: off_mode_cooldown, 10: pf_mode_active, 11: var_mode_active, 12: cooldown_timer_active, 13: engine_running,
          14: fuel_leak_detect, 15: battery_charger_failure, 16: low_coolant_level, 17: gen_failed, 18: gen_stable,
          19: gen_dead, 20: bus_failed, 21: bus_stable, 22: bus_dead, 23: gen_breaker_closed, 24: mains_breaker_closed,
          25: grounded_delta_override, 26: battle_override, 27: auto_transfer_switch, 28: low_line_override,
          29: single_phase_ac_override, 30: single_phase_override, 31: eps_supplying_load}}

  Run statistics:
    source: 9400200990 Rev X B-41
    points:
      hours_until_maintenance:         {register: 44834, type: int32, unit: h, range: [0, 5000], default: 320, store: false, note: read-only in Rev I}
      cumulative_total_run_hours:      {register: 44836, type: int32, access: r, unit: h, range: [0, 99999], default: 1234}
      cumulative_total_run_minutes:    {register: 44838, type: int32, access: r, unit: min, range: [0, 59], default: 30}
      cumulative_loaded_run_hours:     {register: 44840, type: int32, access: r, unit: h, range: [0, 99999], default: 1180}
      cumulative_loaded_run_minutes:   {register: 44842, type: int32, access: r, unit: min, range: [0, 59], default: 10}
      cumulative_unloaded_run_hours:   {register: 44844, type: int32, access: r, unit: h, range: [0, 99999], default: 54}
      cumulative_unloaded_run_minutes: {register: 44846, type: int32, access: r, unit: min, range: [0, 59], default: 20}
      cumulative_total_kwh:            {register: 44848, type: uint32, access: r, unit: kWh, range: [0, 999999999], default: 185175}
      cumulative_total_kw_minutes:     {register: 44850, type: uint32, access: r, unit: kWmin, default: 11110500}
      commission_date_month:           {register: 44852, type: uint32, range: [1, 12], default: 6}
      commission_date_day:             {register: 44854, type: uint32, range: [1, 31], default: 15}
      commission_date_year:            {register: 44856, type: uint32, range: [0, 99], default: 18}
      session_total_run_hours:         {register: 44858, type: int32, access: r, unit: h, range: [0, 99999], source: Rev K B-39}
      session_total_run_minutes:       {register: 44860, type: int32, access: r, unit: min, range: [0, 59], source: Rev K B-39}
      session_loaded_run_hours:        {register: 44862, type: int32, access: r, unit: h, range: [0, 99999], source: Rev K B-39}
      session_loaded_run_minutes:      {register: 44864, type: int32, access: r, unit: min, range: [0, 59], source: Rev K B-39}
      session_unloaded_run_hours:      {register: 44866, type: int32, access: r, unit: h, range: [0, 99999], source: Rev K B-39}
      session_unloaded_run_minutes:    {register: 44868, type: int32, access: r, unit: min, range: [0, 59], source: Rev X B-42}
      session_kwh:                     {register: 44870, type: int32, access: r, unit: kWh, range: [0, 999999999], source: Rev X B-42}
      cumulative_engine_starts:        {register: 44872, type: uint32, range: [0, 65535], default: 412, source: Rev X B-42}
      session_start_date_month:        {register: 44874, type: uint32, range: [1, 12], default: 1, source: Rev X B-42}
      session_start_date_day:          {register: 44876, type: uint32, range: [1, 31], default: 1, source: Rev X B-42}
      session_start_date_year:         {register: 44878, type: uint32, range: [0, 99], default: 25, source: Rev X B-42}

  State and configurable alarms:
    source: 9400200990 Rev K B-40
    points:
      generator_status:                        {register: 44880, type: uint32, access: r, default: ready, source: Rev X B-42,
        values: {0: reset, 1: ready, 2: cranking, 3: resting, 4: running, 5: alarm, 6: prestart, 7: cooling,
          8: connecting, 9: disconnect, 10: pulsing, 11: unloading}}
      contact_status:                          {register: 44882, type: bits32, access: r, source: Rev X B-42,
        bits: {12: input_16, 13: input_15, 14: input_14, 15: input_13, 16: input_12, 17: input_11, 18: input_10,
          19: input_9, 20: input_8, 21: input_7, 22: input_6, 23: input_5, 24: input_4, 25: input_3, 26: input_2,
          27: input_1, 29: e_stop}}
      global_alarm:                            {register: 44950, type: uint32, access: r, values: {0: none, 1: active}, source: Rev K B-39}
      global_prealarm:                         {register: 44952, type: uint32, access: r, values: {0: none, 1: active}, source: Rev K B-39}
      local_configurable_inputs_prealarm_bits: {register: 44954, type: bits32, access: r, source: Rev K B-39, note: only some bits are known, unconfirmed: bit numbers mirrored to match Rev X,
        bits: {17: input_15, 18: input_14, 19: input_13, 20: input_12, 21: input_11, 22: input_10, 23: input_9,
          24: input_8, 25: input_7, 26: input_6, 27: input_5, 28: input_4, 29: input_3, 30: input_2, 31: input_1}}
      local_configurable_inputs_alarm_bits:    {register: 44956, type: bits32, access: r, bits: *inputs, unconfirmed: bit numbers mirrored to match Rev X}
      configurable_elements_status_bits:       {register: 44958, type: bits32, access: r, unconfirmed: bit numbers mirrored to match Rev X,
        bits: &elements {24: element_8, 25: element_7, 26: element_6, 27: element_5, 28: element_4, 29: element_3,
          30: element_2, 31: element_1}}
      configurable_elements_prealarm_bits:     {register: 44960, type: bits32, access: r, bits: *elements, unconfirmed: bit numbers mirrored to match Rev X}
      configurable_elements_alarm_bits:        {register: 44962, type: bits32, access: r, bits: *elements, unconfirmed: bit numbers mirrored to match Rev X}
      remote_inputs_status_bits:               {register: 44964, type: bits32, access: r, unconfirmed: bit numbers mirrored to match Rev X,
        bits: {22: remote_input_26, 23: remote_input_25, 24: remote_input_24, 25: remote_input_23, 26: remote_input_22,
          27: remote_input_21, 28: remote_input_20, 29: remote_input_19, 30: remote_input_18, 31: remote_input_17}}

  ECU metering:
    source: 9400200990 Rev X B-55
    points:
      ecu_can_diagnostics:                    {register: 45008, type: bits32, access: r, default: can_hardware_pass, source: Rev X B-54,
        bits: {0: ecu_offline, 1: active_dtc_clear_fail, 2: previous_dtc_clear_fail, 3: dtc_values_changed,
          4: ecu_comms_failed, 7: can_hardware_pass}}
      ecu_accelerator_pedal_position:         {register: 45012, type: uint32, access: r, scale: 0.4, unit: "%", range: [0, 100], source: Rev X B-54}
      ecu_percent_load_at_current_speed:      {register: 45014, type: uint32, access: r, unit: "%", range: [0, 125], source: Rev X B-54}
      ecu_actual_engine_percent_torque:       {register: 45016, type: uint32, access: r, offset: -125, unit: "%", range: [0, 125], default: 0, source: Rev X B-54}
      ecu_engine_speed:                       {register: 45018, type: uint32, access: r, scale: 0.125, unit: rpm, range: [0, 8031.875], source: Rev X B-54}
      ecu_injection_control_pressure:         {register: 45020, type: uint32, access: r, scale: 0.00390625, unit: MPa, range: [0, 251], source: Rev X B-54}
      ecu_injector_metering_rail_pressure:    {register: 45022, type: uint32, access: r, scale: 0.00390625, unit: MPa, range: [0, 251], source: Rev X B-54}
      ecu_engine_run_time:                    {register: 45024, type: uint32, access: r, scale: 0.05, unit: h, range: [0, 210554060.75], default: 1234.5, source: Rev X B-54}
      ecu_trip_fuel:                          {register: 45026, type: uint32, access: r, scale: 0.5, unit: L, range: [0, 2105540608], source: Rev X B-54}
      ecu_oil_pressure:                       {register: 45042, type: uint32, access: r, scale: 4, unit: kPa, range: [0, 1000]}
      ecu_coolant_pressure:                   {register: 45044, type: uint32, access: r, scale: 2, unit: kPa, range: [0, 500]}
      ecu_coolant_level:                      {register: 45046, type: uint32, access: r, scale: 0.4, unit: "%", range: [0, 100], default: 96}
      ecu_fuel_rate:                          {register: 45048, type: uint32, access: r, scale: 0.05, unit: L/h, range: [0, 3212.75]}
      ecu_barometric_pressure:                {register: 45050, type: uint32, access: r, scale: 0.5, unit: kPa, range: [0, 125], default: 101}
      ecu_ambient_air_temperature:            {register: 45052, type: uint32, access: r, scale: 0.03125, offset: -273, unit: degC, range: [-273, 1735], default: 25}
      ecu_air_inlet_temperature:              {register: 45054, type: uint32, access: r, offset: -40, unit: degC, range: [-40, 210], default: 25}
      ecu_boost_pressure:                     {register: 45056, type: uint32, access: r, scale: 2, unit: kPa, range: [0, 500]}
      ecu_intake_manifold_temperature:        {register: 45058, type: uint32, access: r, offset: -40, unit: degC, range: [-40, 210], default: 25}
      ecu_air_filter_diff_pressure:           {register: 45060, type: uint32, access: r, scale: 0.05, unit: kPa, range: [0, 12.5]}
      ecu_exhaust_gas_temperature:            {register: 45062, type: uint32, access: r, scale: 0.03125, offset: -273, unit: degC, range: [-273, 1735], default: 25}
      ecu_electrical_potential_voltage:       {register: 45064, type: uint32, access: r, scale: 0.05, unit: V, range: [0, 3212.75], default: 12.8}
      ecu_battery_potential_voltage_switched: {register: 45066, type: uint32, access: r, scale: 0.05, unit: V, range: [0, 3212.75], default: 12.8}
      ecu_speed_at_idle_point_1:              {register: 45068, type: uint32, access: r, scale: 0.125, unit: rpm, range: [0, 8031.875], default: 700}
      ecu_torque_at_idle_point_1:             {register: 45070, type: uint32, access: r, offset: -125, unit: "%", range: [0, 125], default: 45}
      ecu_speed_at_idle_point_2:              {register: 45072, type: uint32, access: r, scale: 0.125, unit: rpm, range: [0, 8031.875], default: 1900}
      ecu_torque_at_idle_point_2:             {register: 45074, type: uint32, access: r, offset: -125, unit: "%", range: [0, 125], default: 80}

  Trouble codes:
    source: 9400200990 Rev X B-56
    points:
      active_dtc_{n}:            {register: 45106, repeat: 16, type: uint32, access: r}
      previously_active_dtc_1:   {register: 45138, type: uint32, access: r}
      previously_active_dtc_2:   {register: 45140, type: uint32, access: r}
      previously_active_dtc_3:   {register: 45142, type: uint32, access: r}
      previously_active_dtc_4:   {register: 45144, type: uint32, access: r, unconfirmed: printed as 41544}
      previously_active_dtc_{n}: {register: 45146, repeat: {from: 5, to: 16}, type: uint32, access: r}

  Expansion module and configurable protection:
    source: 9400200990 Rev X B-60
    points:
      aem_threshold_status_bits_2:           {register: 45538, type: bits32, access: r,
        bits: &aem_2 {2: rtd_4_under_2, 3: rtd_4_under_1, 4: rtd_4_over_2, 5: rtd_4_over_1, 6: rtd_4_out_of_range,
          7: rtd_3_under_2, 8: rtd_3_under_1, 9: rtd_3_over_2, 10: rtd_3_over_1, 11: rtd_3_out_of_range,
          12: rtd_2_under_2, 13: rtd_2_under_1, 14: rtd_2_over_2, 15: rtd_2_over_1, 16: rtd_2_out_of_range,
          17: rtd_1_under_2, 18: rtd_1_under_1, 19: rtd_1_over_2, 20: rtd_1_over_1, 21: rtd_1_out_of_range,
          22: analog_8_under_2, 23: analog_8_under_1, 24: analog_8_over_2, 25: analog_8_over_1,
          26: analog_8_out_of_range, 27: analog_7_under_2, 28: analog_7_under_1, 29: analog_7_over_2,
          30: analog_7_over_1, 31: analog_7_out_of_range}}
      aem_threshold_status_bits_3:           {register: 45540, type: bits32, access: r, source: Rev K B-43, note: only some bits are known, unconfirmed: bit numbers mirrored to match Rev X,
        bits: {7: thermocouple_1_under_2, 8: thermocouple_1_under_1, 9: thermocouple_1_over_2,
          10: thermocouple_1_over_1, 11: thermocouple_1_out_of_range, 12: rtd_8_under_2, 13: rtd_8_under_1,
          14: rtd_8_over_2, 15: rtd_8_over_1, 16: rtd_8_out_of_range, 17: rtd_7_under_2, 18: rtd_7_under_1,
          19: rtd_7_over_2, 20: rtd_7_over_1, 21: rtd_7_out_of_range, 22: rtd_6_under_2, 23: rtd_6_under_1,
          24: rtd_6_over_2, 25: rtd_6_over_1, 26: rtd_6_out_of_range, 27: rtd_5_under_2, 28: rtd_5_under_1,
          29: rtd_5_over_2, 30: rtd_5_over_1, 31: rtd_5_out_of_range}}
      aem_threshold_alarm_bits_2:            {register: 45546, type: bits32, access: r, bits: *aem_2, source: Rev X B-64}
      aem_threshold_prealarm_bits_3:         {register: 45556, type: bits32, access: r, source: Rev X B-69,
        bits: {2: thermocouple_2_under_2, 3: thermocouple_2_under_1, 4: thermocouple_2_over_2,
          5: thermocouple_2_over_1, 6: thermocouple_2_out_of_range, 7: thermocouple_1_under_2,
          8: thermocouple_1_under_1, 9: thermocouple_1_over_2, 10: thermocouple_1_over_1,
          11: thermocouple_1_out_of_range, 12: rtd_8_under_2, 13: rtd_8_under_1, 14: rtd_8_over_2, 15: rtd_8_over_1,
          16: rtd_8_out_of_range, 17: rtd_7_under_2, 18: rtd_7_under_1, 19: rtd_7_over_2, 20: rtd_7_over_1,
          21: rtd_7_out_of_range, 22: rtd_6_under_2, 23: rtd_6_under_1, 24: rtd_6_over_2, 25: rtd_6_over_1,
          26: rtd_6_out_of_range, 27: rtd_5_under_2, 28: rtd_5_under_1, 29: rtd_5_over_2, 30: rtd_5_over_1,
          31: rtd_5_out_of_range}}
      analog_output_{n}_metering:            {register: 45562, repeat: {from: 2, to: 4}, type: int32, access: r, scale: 0.01, range: [-9999.9, 9999.9], source: Rev K B-47}
      configurable_protection_status_bits:   {register: 45568, type: bits32, access: r, source: Rev X B-71,
        bits: &configurable {0: prot_8_under_2, 1: prot_8_under_1, 2: prot_8_over_2, 3: prot_8_over_1,
          4: prot_7_under_2, 5: prot_7_under_1, 6: prot_7_over_2, 7: prot_7_over_1, 8: prot_6_under_2,
          9: prot_6_under_1, 10: prot_6_over_2, 11: prot_6_over_1, 12: prot_5_under_2, 13: prot_5_under_1,
          14: prot_5_over_2, 15: prot_5_over_1, 16: prot_4_under_2, 17: prot_4_under_1, 18: prot_4_over_2,
          19: prot_4_over_1, 20: prot_3_under_2, 21: prot_3_under_1, 22: prot_3_over_2, 23: prot_3_over_1,
          24: prot_2_under_2, 25: prot_2_under_1, 26: prot_2_over_2, 27: prot_2_over_1, 28: prot_1_under_2,
          29: prot_1_under_1, 30: prot_1_over_2, 31: prot_1_over_1}}
      configurable_protection_alarm_bits:    {register: 45570, type: bits32, access: r, bits: *configurable, source: Rev X B-71 + Rev K B-48}
      configurable_protection_prealarm_bits: {register: 45572, type: bits32, access: r, source: Rev K B-48, note: only some bits are known, unconfirmed: bit numbers mirrored to match Rev X,
        bits: {15: prot_5_over_1, 16: prot_4_under_2, 17: prot_4_under_1, 18: prot_4_over_2, 19: prot_4_over_1,
          20: prot_3_under_2, 21: prot_3_under_1, 22: prot_3_over_2, 23: prot_3_over_1, 24: prot_2_under_2,
          25: prot_2_under_1, 26: prot_2_over_2, 27: prot_2_over_1, 28: prot_1_under_2, 29: prot_1_under_1,
          30: prot_1_over_2, 31: prot_1_over_1}}

  Network and identity:
    source: 9400200990 Rev X B-78
    points:
      network_total_kw_capacity:          {register: 45686, type: int32, access: r, default: 300}
      network_total_generated_kw_percent: {register: 45688, type: int32, access: r, scale: 0.1, unit: "%"}
      device_address:                     {register: 45750, type: int32, range: [-128, 127], default: 1}
      pc_emergency_stop:                  {register: 45752, type: uint32, store: false, values: {0: stop, 1: start}, unconfirmed: printed as 0 stop and 1 start; 1 is taken to apply the emergency stop}
      pc_relay_closed_run_in_auto:        {register: 45754, type: uint32, store: false, values: {0: stop, 1: start}}
      test_buttons_image:                 {register: 45756, type: uint32, range: [0, 255], store: false}
      embedded_code_version:              {register: 45762, type: uint32, access: r, default: 1}
      boot_code_version:                  {register: 45764, type: int32, access: r, default: 1}
      model_number:                       {register: 45766, type: uint32, access: r, default: 2020}
      embedded_code_part_number:          {register: 45768, type: uint32, access: r, default: 1}

  Programmable functions:
    source: 9400200990 Rev X B-116
    points:
      single_phase_override_time_delay:         {register: 46944, type: int32, unit: s, range: [0, 300]}
      single_phase_override_engine_run_only:    {register: 46946, type: int32, values: *recognition}
      single_phase_ac_override_contact_input:   {register: 46948, type: int32, default: none,
        values: &contact_input {-1: none, 0: input_1, 1: input_2, 2: input_3, 3: input_4, 4: input_5, 5: input_6,
          6: input_7, 7: input_8, 8: input_9, 9: input_10, 10: input_11, 11: input_12, 12: input_13, 13: input_14,
          14: input_15, 15: input_16}}
      single_phase_ac_override_time_delay:      {register: 46950, type: int32, unit: s, range: [0, 300]}
      single_phase_ac_override_engine_run_only: {register: 46952, type: int32, values: *recognition}
      hi_lo_line_contact_input:                 {register: 46954, type: int32, default: none, values: *contact_input}
      hi_lo_line_time_delay:                    {register: 46956, type: int32, unit: s, range: [0, 300]}
      hi_lo_line_engine_run_only:               {register: 46958, type: int32, values: *recognition}
      grounded_delta_override_contact_input:    {register: 46960, type: int32, default: none, values: *contact_input}

  # The next sections come from the legacy register table of the DGC-2020HD's Modbus manual, which uses the DGC-2020's
  # native numbers. "genmon" marks a row known only from that open-source master (github.com/jgyates/genmon), which gives
  # no type. A name that ends in _native has the same value as a point of the legacy map.
  Programmable inputs:
    source: 9469370991 Rev A p301
    unconfirmed: &sibling from the sibling DGC-2020HD
    points:
      coolant_level_input_action:   {register: 43452, type: int32, values: *sender_action}
      coolant_level_input_delay:    {register: 43454, type: int32, unit: s, range: [0, 300]}
      charger_fail_input:           {register: 43456, type: int32, default: none, values: *contact_input}
      charger_fail_action:          {register: 43458, type: int32, values: *sender_action}
      charger_fail_delay:           {register: 43460, type: int32, unit: s, range: [0, 300]}
      fuel_leak_input:              {register: 43462, type: int32, default: none, values: *contact_input}
      fuel_leak_action:             {register: 43464, type: int32, values: *sender_action}
      fuel_leak_delay:              {register: 43466, type: int32, unit: s, range: [0, 300]}
      user_input_1_engine_run_only: {register: 43468, type: int32, values: *recognition}
      user_input_2_engine_run_only: {register: 43470, type: int32, values: *recognition}
      user_input_3_engine_run_only: {register: 43472, type: int32, values: *recognition}
      user_input_4_engine_run_only: {register: 43474, type: int32, values: *recognition}

  Clock and system settings:
    source: 9469300991 Rev A p237
    unconfirmed: *sibling
    points:
      virtual_input_{n}_status:         {register: 43516, repeat: {from: 2, to: 4}, type: int32, access: r, source: 9469300991 Rev A p236, values: *enable}
      clock_hour_native:                {register: 43522, type: int32, unit: h, range: [0, 23], store: false, source: 9469300991 Rev A p236}
      clock_minute_native:              {register: 43524, type: int32, unit: min, range: [0, 59], store: false, source: 9469300991 Rev A p236}
      clock_second_native:              {register: 43526, type: int32, unit: s, range: [0, 59], store: false, source: 9469300991 Rev A p236}
      clock_month_native:               {register: 43528, type: int32, range: [1, 12], store: false, source: 9469300991 Rev A p236}
      clock_day_native:                 {register: 43530, type: int32, range: [1, 31], store: false, source: 9469300991 Rev A p236}
      clock_year_native:                {register: 43532, type: int32, range: [0, 99], store: false, source: 9469300991 Rev A p236}
      gen_pt_primary_native:            {register: 43536, type: int32, unit: V, range: [1, 99999], default: 480, source: 9469300991 Rev A p236}
      gen_pt_secondary_native:          {register: 43538, type: int32, unit: V, range: [1, 480], default: 480, source: 9469300991 Rev A p236}
      gen_ct_primary_native:            {register: 43540, type: int32, unit: A, range: [1, 9999], default: 500, source: 9469300991 Rev A p236}
      bus_pt_primary_native:            {register: 43542, type: int32, unit: V, range: [1, 99999], default: 480, source: 9469300991 Rev A p236}
      bus_pt_secondary_native:          {register: 43544, type: int32, unit: V, range: [1, 480], default: 480, source: 9469300991 Rev A p236}
      cranking_style_native:            {register: 43546, type: uint32, default: cycle, source: 9469300991 Rev A p236, values: {0: continuous, 1: cycle}}
      crank_cycles_native:              {register: 43548, type: uint32, range: [1, 7], default: 3, source: 9469300991 Rev A p236}
      cycle_crank_time_native:          {register: 43550, type: uint32, unit: s, range: [5, 15], default: 5, source: 9469300991 Rev A p236}
      continuous_crank_time_native:     {register: 43552, type: uint32, unit: s, range: [5, 60], default: 10, source: 9469300991 Rev A p236}
      crank_disconnect_limit_native:    {register: 43554, type: uint32, unit: "%", range: [10, 100], default: 30, source: 9469300991 Rev A p236}
      pre_crank_delay_native:           {register: 43556, type: uint32, unit: s, range: [0, 30], source: 9469300991 Rev A p236}
      generator_connection_native:      {register: 43558, type: uint32, source: 9469300991 Rev A p236, values: {0: delta, 1: wye, 2: 1ph_a_b, 3: 1ph_a_c, 4: grounded_delta}}
      rated_frequency_native:           {register: 43560, type: int32, default: 60hz, source: genmon, values: {0: 50hz, 1: 60hz}}
      kw_rating_native:                 {register: 43562, type: int32, unit: kW, range: [5, 9999], default: 300, source: genmon}
      rated_engine_rpm_native:          {register: 43564, type: int32, unit: rpm, range: [750, 3600], default: 1800, source: genmon}
      no_load_cool_down_time_native:    {register: 43566, type: int32, unit: min, range: [0, 60], default: 1, source: genmon}
      supplying_load_threshold:         {register: 43568, type: int32, unit: "%", range: [3, 10], default: 3, source: genmon}
      fuel_type:                        {register: 43570, type: uint32, default: fuel_level, source: 9469370991 Rev A p303, values: {0: disable, 1: fuel_level, 2: natural_gas, 3: propane}}
      flywheel_teeth_native:            {register: 43572, type: uint32, range: [1, 500], default: 126, source: 9469370991 Rev A p303}
      speed_source:                     {register: 43574, type: uint32, default: mpu_and_gen_frequency, source: 9469370991 Rev A p303, values: &speed_source {1: mpu, 2: gen_frequency, 3: mpu_and_gen_frequency}}
      nfpa_level_native:                {register: 43576, type: uint32, source: 9469370991 Rev A p303, values: {0: level_0, 1: level_1, 2: level_2}}
      horn_enable:                      {register: 43578, type: int32, default: enable, source: 9469370991 Rev A p303, values: *enable}
      single_phase_override_sensing:    {register: 43580, type: uint32, source: 9469370991 Rev A p303, values: {0: a_b, 1: a_c}}
      display_contrast:                 {register: 43584, type: uint32, range: [0, 100], default: 50, source: 9469370991 Rev A p303}
      display_sleep_enable:             {register: 43586, type: uint32, source: 9469370991 Rev A p303, values: *enable}
      utc_offset:                       {register: 43590, type: int32, unit: min, range: [-1440, 1440], source: 9469370991 Rev A p303}
      dst_mode:                         {register: 43592, type: int32, source: 9469370991 Rev A p303, values: {0: disabled, 1: floating, 2: fixed}}
      dst_time_reference:               {register: 43594, type: int32, source: 9469370991 Rev A p303, values: {0: local, 1: utc}}
      dst_bias_hours:                   {register: 43596, type: int32, range: [0, 23], default: 1, source: 9469370991 Rev A p303}
      dst_bias_minutes:                 {register: 43598, type: int32, range: [0, 59], source: 9469370991 Rev A p303}
      dst_start_month:                  {register: 43600, type: int32, default: march,
        values: &month {1: january, 2: february, 3: march, 4: april, 5: may, 6: june, 7: july, 8: august, 9: september,
          10: october, 11: november, 12: december}}
      dst_start_day:                    {register: 43602, type: int32, range: [1, 31]}
      dst_start_week_of_month:          {register: 43604, type: int32, default: second, values: &week {0: first, 1: second, 2: third, 3: fourth, 4: last}}
      dst_start_day_of_week:            {register: 43606, type: int32,
        values: &weekday {0: sunday, 1: monday, 2: tuesday, 3: wednesday, 4: thursday, 5: friday, 6: saturday}}
      dst_start_hour:                   {register: 43608, type: int32, range: [0, 23], default: 2}
      dst_start_minute:                 {register: 43610, type: int32, range: [0, 59]}
      dst_end_month:                    {register: 43612, type: int32, default: november, values: *month}
      dst_end_day:                      {register: 43614, type: int32, range: [1, 31]}
      dst_end_week_of_month:            {register: 43616, type: int32, values: *week}
      dst_end_day_of_week:              {register: 43618, type: int32, values: *weekday}
      dst_end_hour:                     {register: 43620, type: int32, range: [0, 23], default: 2}
      dst_end_minute:                   {register: 43622, type: int32, range: [0, 59]}
      supplying_load_low_line_factor:   {register: 43624, type: float, range: [0.001, 3], default: 1}
      rated_power_factor:               {register: 43626, type: float, range: [-1, 1], default: 0.8}
      prestart_rest_config:             {register: 43628, type: int32, values: {0: off_during_rest, 1: on_during_rest, 2: preheat_before_crank}}
      crank_disconnect_on_oil_pressure: {register: 43630, type: uint32, values: *enable}
      crank_disconnect_pressure:        {register: 43632, type: uint32, scale: 0.1, unit: psi, range: [2.9, 150], default: 34.8}
      crank_disconnect_pressure_kpa:    {register: 43634, type: uint32, scale: 0.1, unit: kPa, range: [20, 1034.5], default: 240}
      power_up_delay:                   {register: 43636, type: uint32, unit: s, range: [0, 60], default: 1}
      auto_config_detect_enable:        {register: 43638, type: int32, values: *enable}
      low_line_detect_threshold:        {register: 43640, type: int32, unit: V, range: [0, 480], default: 200}

  Communication settings:
    source: 9469300991 Rev A p239
    unconfirmed: *sibling
    points:
      modem_inter_dialout_delay: {register: 44018, type: int32, values: {0: 15_s, 1: 30_s, 2: 60_s, 3: 120_s}}
      modem_pager_buffer_limit:  {register: 44020, type: int32, values: {0: 80_chars, 1: 120_chars, 2: 160_chars, 3: 200_chars}}
      modem_pager_data_format:   {register: 44022, type: int32, values: {0: 8_bit_no_parity, 1: 7_bit_even_parity}}
      can_bus_enable_native:     {register: 44032, type: int32, values: *enable}
      dtc_enable_native:         {register: 44034, type: int32, values: *enable}
      modem_rings_to_answer:     {register: 44036, type: int32, range: [1, 9]}
      modem_offline_delay:       {register: 44038, type: int32, unit: min, range: [1, 240]}
      modbus_baud_rate:          {register: 44040, type: uint32, default: 9600_baud,
        values: {1200: 1200_baud, 2400: 2400_baud, 4800: 4800_baud, 9600: 9600_baud, 19200: 19200_baud, 38400: 38400_baud,
          57600: 57600_baud, 115200: 115200_baud}}
      modbus_parity:             {register: 44042, type: int32, default: none, values: {0: even, 1: odd, 2: none}}
      modbus_address:            {register: 44044, type: int32, range: [1, 247]}
      dhcp_enabled:              {register: 44050, type: uint32, access: r, values: *enable}
      cem_2020_enable:           {register: 44058, type: int32, values: *enable}
      aem_2020_enable:           {register: 44062, type: int32, values: *enable}
      cem_outputs:               {register: 44064, type: int32, values: {0: 18_outputs, 1: 24_outputs}}
      active_ip_address:         {register: 44068, type: uint32, access: r}
      gateway_ip_address:        {register: 44070, type: uint32, access: r}
      subnet_mask:               {register: 44072, type: uint32, access: r}

  More generator protection:
    source: 9469300991 Rev A p243
    unconfirmed: *sibling
    points:
      uv_27_1_1ph_delay:                  {register: 44282, type: uint32, scale: 0.1, unit: s, range: [0, 30], default: 1, source: 9400200990 Rev X B-27, unconfirmed: only the name was seen; the rest is taken from 44274}
      uf_81u_inhibit:                     {register: 44304, type: uint32, unit: Hz, range: [20, 90], default: 35, source: 9469372991 Rev A p285, note: "named a voltage, but printed in Hz"}
      uf_81u_alarm_config:                {register: 44306, type: uint32, source: 9469372991 Rev A p285, values: &status_action {0: status_only, 1: prealarm, 2: alarm}}
      of_81o_pickup:                      {register: 44308, type: uint32, scale: 0.1, unit: Hz, range: [45, 440], default: 62, source: 9469372991 Rev A p285}
      of_81o_delay:                       {register: 44310, type: uint32, scale: 0.1, unit: s, range: [0, 30], default: 1, source: 9469372991 Rev A p285}
      of_81o_alarm_config:                {register: 44312, type: uint32, source: 9469372991 Rev A p285, values: *status_action}
      oc_51_1_low_line_factor:            {register: 44314, type: float, range: [0.001, 3], default: 1, source: 9469372991 Rev A p285}
      ov_59_1_low_line_factor:            {register: 44316, type: float, range: [0.001, 3], default: 1, source: 9469372991 Rev A p285}
      uv_27_1_low_line_factor:            {register: 44318, type: float, range: [0.001, 3], default: 1, source: 9469372991 Rev A p285}
      oc_51_2_3ph_pickup:                 {register: 44320, type: uint32, scale: 0.01, unit: A, range: [0.18, 7.75], default: 5, source: 9469372991 Rev A p285}
      oc_51_2_3ph_time_dial:              {register: 44322, type: uint32, scale: 0.1, range: [0, 7200], default: 5, source: 9469372991 Rev A p285}
      oc_51_2_3ph_curve:                  {register: 44324, type: uint32, default: f, source: 9469300991 Rev A p241, values: *curve}
      oc_51_2_3ph_alarm_config:           {register: 44326, type: uint32, source: 9469300991 Rev A p241, values: *action}
      oc_51_2_1ph_pickup:                 {register: 44328, type: uint32, scale: 0.01, unit: A, range: [0.18, 7.75], default: 5, source: 9469300991 Rev A p241}
      oc_51_2_1ph_time_dial:              {register: 44330, type: uint32, scale: 0.1, range: [0, 7200], default: 5, source: 9469300991 Rev A p241}
      oc_51_2_1ph_curve:                  {register: 44332, type: uint32, default: f, source: 9469300991 Rev A p241, values: *curve}
      oc_51_2_1ph_alarm_config:           {register: 44334, type: uint32, source: 9469300991 Rev A p241, values: *action}
      uv_27_2_3ph_pickup:                 {register: 44336, type: uint32, unit: V, range: [70, 576], default: 430, source: 9469300991 Rev A p241}
      uv_27_2_3ph_delay:                  {register: 44338, type: uint32, scale: 0.1, unit: s, range: [0, 30], default: 1, source: 9469300991 Rev A p241}
      uv_27_2_3ph_inhibit_frequency:      {register: 44340, type: uint32, unit: Hz, range: [20, 90], default: 35, source: 9469300991 Rev A p241}
      uv_27_2_3ph_alarm_config:           {register: 44342, type: uint32, source: 9469300991 Rev A p241, values: *action}
      uv_27_2_1ph_pickup:                 {register: 44344, type: uint32, unit: V, range: [70, 576], default: 215, source: 9469300991 Rev A p241}
      uv_27_2_1ph_delay:                  {register: 44346, type: uint32, scale: 0.1, unit: s, range: [0, 30], default: 1, source: 9469300991 Rev A p241}
      uv_27_2_1ph_inhibit_frequency:      {register: 44348, type: uint32, unit: Hz, range: [20, 90], default: 35, source: 9469300991 Rev A p241}
      uv_27_2_1ph_alarm_config:           {register: 44350, type: uint32, source: 9469300991 Rev A p241, values: *action}
      ov_59_2_3ph_pickup:                 {register: 44352, type: uint32, unit: V, range: [70, 576], default: 530, source: 9469300991 Rev A p241}
      ov_59_2_3ph_delay:                  {register: 44354, type: uint32, scale: 0.1, unit: s, range: [0, 30], default: 1, source: 9469300991 Rev A p241, note: type and range taken from 44338}
      oc_51_3_1ph_curve:                  {register: 44464, type: uint32, default: f, values: *curve}
      oc_51_3_1ph_alarm_config:           {register: 44466, type: uint32, values: *action}
      oc_51_3_low_line_factor:            {register: 44468, type: float, range: [0.001, 3], default: 1}
      oc_51_3_3ph_reset_type:             {register: 44470, type: int32, values: {0: instantaneous, 1: integrating}}
      oc_51_3_1ph_reset_type:             {register: 44472, type: int32, values: {0: instantaneous, 1: integrating}}
      oc_51_3_curve_constant_a:           {register: 44474, type: float, range: [0, 600], default: 0.2663}
      oc_51_3_curve_constant_b:           {register: 44476, type: float, range: [0, 25], default: 0.03393}
      oc_51_3_curve_constant_c:           {register: 44478, type: float, range: [0, 1], default: 1}
      oc_51_3_curve_constant_n:           {register: 44480, type: float, range: [0.5, 2.5], default: 1.2969}
      oc_51_3_curve_constant_r:           {register: 44482, type: float, range: [0, 30], default: 0.5}
      vector_shift_78_alarm_config:       {register: 44484, type: uint32, values: *action}
      vector_shift_78_pickup:             {register: 44486, type: int32, unit: deg, range: [2, 90], default: 10}
      vector_shift_78_open_mains_breaker: {register: 44488, type: int32, values: *enable}
      rocof_81_alarm_config:              {register: 44490, type: uint32, values: *action}
      rocof_81_pickup:                    {register: 44492, type: uint32, scale: 0.1, unit: Hz/s, range: [0.2, 10], default: 1}
      rocof_81_delay:                     {register: 44494, type: uint32, scale: 0.001, unit: s, range: [0, 10], default: 1}
      rocof_81_open_mains_breaker:        {register: 44496, type: int32, values: *enable}
      alternate_frequency_factor:         {register: 44498, type: float, range: [0.001, 100], default: 1}

  Native alarm settings:
    source: 9469300991 Rev A p244
    unconfirmed: *sibling
    points:
      high_coolant_temp_alarm_enable_native:          {register: 44500, type: uint32, default: enable, source: 9469300991 Rev A p243, values: *enable}
      high_fuel_prealarm_threshold_native:            {register: 44540, type: int32, unit: "%", range: [0, 150], default: 90}
      high_fuel_prealarm_enable_native:               {register: 44542, type: int32, values: *enable}
      high_fuel_prealarm_delay_native:                {register: 44544, type: int32, unit: s, range: [0, 30]}
      low_fuel_prealarm_enable_native:                {register: 44546, type: uint32, default: enable, values: *enable}
      low_fuel_prealarm_threshold_native:             {register: 44548, type: uint32, unit: "%", range: [10, 100], default: 25}
      low_battery_prealarm_enable_native:             {register: 44550, type: uint32, default: enable, values: *enable}
      low_battery_prealarm_threshold_native:          {register: 44552, type: uint32, scale: 0.1, unit: V, range: [6, 28], default: 11}
      low_battery_prealarm_delay_native:              {register: 44554, type: uint32, unit: s, range: [1, 10], default: 10}
      weak_battery_prealarm_enable_native:            {register: 44556, type: uint32, default: enable, values: *enable}
      weak_battery_prealarm_threshold_native:         {register: 44558, type: uint32, scale: 0.1, unit: V, range: [4, 28], default: 7.2}
      weak_battery_prealarm_delay_native:             {register: 44560, type: uint32, scale: 0.1, unit: s, range: [0, 10], default: 2}
      battery_overvoltage_prealarm_enable_native:     {register: 44562, type: uint32, default: enable, values: *enable}
      low_oil_pressure_prealarm_enable_native:        {register: 44564, type: uint32, default: enable, values: *enable}
      low_oil_pressure_prealarm_threshold_native:     {register: 44566, type: uint32, scale: 0.1, unit: psi, range: [2.9, 150], default: 25}
      low_oil_pressure_prealarm_threshold_kpa_native: {register: 44568, type: int32, scale: 0.1, unit: kPa, range: [2, 1034.5], default: 172.4}
      ecu_comms_fail_prealarm_enable_native:          {register: 44574, type: int32, values: *enable}
      active_dtc_prealarm_enable_native:              {register: 44576, type: int32, values: *enable}
      maintenance_prealarm_enable_native:             {register: 44578, type: uint32, default: enable, values: *enable}
      maintenance_prealarm_threshold_native:          {register: 44580, type: uint32, unit: h, range: [0, 5000], default: 500}
      speed_sender_fail_delay_native:                 {register: 44582, type: int32, unit: s, range: [0, 300], default: 10}
      ecu_low_coolant_level_alarm_enable_native:      {register: 44584, type: uint32, default: enable, values: *enable}
      ecu_low_coolant_level_alarm_threshold_native:   {register: 44586, type: uint32, unit: "%", range: [1, 99], default: 25}
      ecu_low_coolant_level_prealarm_enable_native:   {register: 44588, type: uint32, default: enable, note: values taken from 44584, values: *enable}

  Native metering:
    source: 9469300991 Rev A p245
    unconfirmed: *sibling
    points:
      gen_volts_ab:                    {register: 44750, type: int32, access: r, unit: V, source: genmon, note: may be a float}
      gen_volts_bc:                    {register: 44752, type: int32, access: r, unit: V, source: genmon, note: may be a float}
      gen_volts_ca:                    {register: 44754, type: int32, access: r, unit: V}
      gen_volts_an:                    {register: 44756, type: int32, access: r, unit: V}
      gen_volts_bn:                    {register: 44758, type: int32, access: r, unit: V}
      gen_volts_cn:                    {register: 44760, type: int32, access: r, unit: V}
      bus_volts:                       {register: 44762, type: int32, access: r, unit: V, default: 480,
        formula: "network_bus_volts if network_connected else mains_volts if mains_breaker_status and mains_volts else gen_average_volts if gen_breaker_status else 0"}
      gen_amps_a:                      {register: 44764, type: int32, access: r, unit: A, range: [-32768, 32767]}
      gen_amps_b:                      {register: 44766, type: int32, access: r, unit: A, range: [-32768, 32767]}
      gen_amps_c:                      {register: 44768, type: int32, access: r, unit: A, range: [-32768, 32767]}
      gen_kva_a:                       {register: 44770, type: int32, access: r, unit: kVA}
      gen_kva_b:                       {register: 44772, type: int32, access: r, unit: kVA}
      gen_kva_c:                       {register: 44774, type: int32, access: r, unit: kVA}
      gen_kva_total:                   {register: 44776, type: int32, access: r, unit: kVA}
      gen_kw_a:                        {register: 44778, type: int32, access: r, unit: kW}
      gen_kw_b:                        {register: 44780, type: int32, access: r, unit: kW}
      gen_kw_c:                        {register: 44782, type: int32, access: r, unit: kW}
      gen_kw_total:                    {register: 44784, type: int32, access: r, unit: kW}
      gen_power_factor:                {register: 44786, type: float, access: r, range: [-1, 1], default: 1}
      gen_lagging:                     {register: 44788, type: int32, access: r, default: 1}
      gen_frequency:                   {register: 44790, type: float, access: r, unit: Hz}
      bus_frequency:                   {register: 44792, type: float, access: r, unit: Hz, default: 60,
        formula: "network_bus_frequency if network_connected else mains_frequency if mains_breaker_status and mains_volts else gen_frequency if gen_breaker_status else 0"}
      speed_source_in_use:             {register: 44794, type: uint32, access: r, values: *speed_source}
      engine_speed_native:             {register: 44796, type: uint32, access: r, unit: rpm, range: [0, 65535]}
      engine_load_native:              {register: 44798, type: int32, access: r, unit: "%", range: [-32768, 32767]}
      coolant_temp_native:             {register: 44800, type: int32, access: r, unit: degF, range: [-32768, 32767], default: 100}
      oil_pressure_native:             {register: 44802, type: int32, access: r, unit: psi, range: [-32768, 32767]}
      battery_voltage_native:          {register: 44804, type: int32, access: r, scale: 0.1, unit: V, range: [-3276.8, 3276.7], default: 12.8}
      fuel_level_native:               {register: 44806, type: int32, access: r, unit: "%", range: [-32768, 32767], default: 85, source: genmon}
      ecu_coolant_level_native:        {register: 44808, type: int32, access: r, range: [0, 255], default: 96, source: genmon}
      cool_down_time_remaining_native: {register: 44810, type: int32, access: r, unit: min, range: [-128, 127], source: genmon}

  More status and statistics:
    source: 9469300991 Rev A p257
    unconfirmed: *sibling
    points:
      gen_protect_status_44934:         {register: 44934, type: bits32, access: r, source: genmon, bits: *elements_32}
      total_run_time:                   {register: 44936, type: int32, unit: min, range: [0, 5999940], default: 74070, store: false, source: genmon}
      loaded_run_time:                  {register: 44938, type: int32, unit: min, range: [0, 5999940], default: 70810, store: false, source: genmon}
      unloaded_run_time:                {register: 44940, type: int32, unit: min, range: [0, 5999940], default: 3260, store: false, source: genmon}
      session_run_time:                 {register: 44942, type: int32, unit: min, range: [0, 5999940], store: false, source: genmon}
      session_loaded_run_time:          {register: 44944, type: int32, unit: min, range: [0, 5999940], store: false, source: genmon}
      session_unloaded_run_time:        {register: 44946, type: int32, unit: min, range: [0, 5999940], store: false, source: genmon}
      mtu_status:                       {register: 44984, type: bits32, access: r,
        bits: {20: ecu_shutdown, 21: priming_pump_on, 22: can_mode_feedback, 23: preheat_temp_not_reached,
          24: load_gen_on, 25: cylinder_cutout, 26: engine_running, 27: speed_decrease, 28: speed_increase,
          29: speed_demand_fail_mode, 30: external_stop_active, 31: ecu_override}}
      gen_frequency_tenths:             {register: 44986, type: int32, access: r, scale: 0.1, unit: Hz, range: [0, 440]}
      bus_frequency_tenths:             {register: 44988, type: int32, access: r, scale: 0.1, unit: Hz, range: [0, 440], default: 60}
      gen_power_factor_hundredths:      {register: 44990, type: int32, access: r, scale: 0.01, range: [-1, 1], default: 1}
      slip_frequency:                   {register: 44992, type: int32, access: r, scale: 0.001, unit: Hz, range: [-450, 450], note: no unit is printed}
      ecu_lamp_status_native:           {register: 45000, type: bits32, access: r, bits: {0: protect, 3: warning, 4: stop, 7: malfunction}}
      number_of_dtcs_native:            {register: 45004, type: int32, access: r, range: [-32768, 32767]}
      engine_parameter_transmit_enable: {register: 45328, type: int32, values: *enable}
      mtu_smc_requested_operating_mode: {register: 45330, type: int32, range: [1, 2]}
      modules_connected:                {register: 45586, type: bits32, access: r, source: 9469300991 Rev A p266, bits: {29: aem_connected, 30: cem_connected}}
      highest_vector_shift:             {register: 45588, type: int32, access: r, scale: 0.01, range: [0, 1000], source: 9469300991 Rev A p266}
      highest_frequency_change_rate:    {register: 45590, type: int32, access: r, scale: 0.01, range: [0, 1000], source: 9469300991 Rev A p266}
      frequency_change_rate:            {register: 45592, type: int32, access: r, scale: 0.01, range: [0, 1000], source: 9469300991 Rev A p266}
      status_metering_2:                {register: 45594, type: bits32, access: r, source: 9469300991 Rev A p266,
        bits: {16: bus_reverse_rotation, 17: bus_forward_rotation, 18: gen_reverse_rotation, 19: gen_forward_rotation,
          20: closed_transition_override, 21: auto_breaker_operation_inhibit, 22: mains_fail_transfer_inhibit,
          23: restart_delay_active, 24: sync_breaker_close_ok, 25: sync_angle_ok, 26: sync_slip_frequency_ok,
          27: sync_voltage_match_ok, 28: synchronizer_active, 29: parallel_to_mains, 30: mains_fail_test,
          31: take_over_load}}
      gen_protect_prealarms:            {register: 45596, type: bits32, access: r, source: 9469300991 Rev A p267, bits: *elements_32}
      gen_protect_alarms:               {register: 45598, type: bits32, access: r, source: 9469300991 Rev A p267, bits: *elements_32}

  Load sharing network:
    source: 9469375991 Rev A p283
    unconfirmed: *sibling
    points:
      network_unit_id_{n}:           {register: 45614, repeat: {from: 4, to: 16}, type: int32, access: r, range: [-1, 255], default: -1}
      network_units:                 {register: 45640, type: int32, access: r, range: [0, 16]}
      load_share_input:              {register: 45642, type: int32, access: r, scale: 0.01, range: [-1000000, 999999]}
      network_units_online:          {register: 45644, type: int32, access: r, range: [0, 16]}
      network_kw_capacity:           {register: 45646, type: int32, access: r, range: [0, 16777216]}
      network_kw:                    {register: 45648, type: int32, access: r, range: [0, 16777216]}
      network_kvar:                  {register: 45650, type: int32, access: r, range: [0, 16777216]}
      load_share_sequencing_mode:    {register: 45652, type: int32, access: r}
      load_share_next_unit_to_start: {register: 45654, type: int32, access: r, range: [-1, 255], default: -1}

  Expansion module settings:
    source: 9469300991 Rev A p293
    unconfirmed: *sibling
    points:
      aem_input_8_under_2_alarm_type:      {register: 46648, type: int32, values: *status_action}
      aem_input_8_out_of_range_alarm_type: {register: 46650, type: int32, values: *status_action}
      aem_output_1_max_voltage:            {register: 46652, type: int32, scale: 0.1, unit: V, range: [0, 10], default: 10}
      aem_output_1_max_current:            {register: 46654, type: int32, scale: 0.1, unit: mA, range: [4, 20], default: 20}
      aem_output_1_min_voltage:            {register: 46656, type: int32, scale: 0.1, unit: V, range: [0, 10]}
      aem_output_1_min_current:            {register: 46658, type: int32, scale: 0.1, unit: mA, range: [4, 20]}
      aem_output_1_parameter_max:          {register: 46660, type: int32, scale: 0.01, range: [-1000000, 999999], default: 100}
      aem_output_1_parameter_min:          {register: 46662, type: int32, scale: 0.01, range: [-1000000, 999999]}

  Bench inputs:
    points:
      mode:              {internal: true, default: auto, values: {0: off, 1: run, 2: auto}, note: the front panel's mode buttons}
      load:              {internal: true, type: float, unit: kW, range: [-20000, 20000], default: 150, note: carried while the generator breaker is closed; below 0 is reverse power}
      load_power_factor: {internal: true, type: int16, scale: 0.01, range: [[-1, -0.1], [0.1, 1]], default: 0.8, note: below 0 is leading}
      mains_failed:      {internal: true, values: *off_on, note: the utility is dead}
      close_when_stable: {internal: true, values: *off_on, note: a held close input; the generator breaker closes once after each start}
      reset_button:      {internal: true, range: [0, 1], command: true, note: clears the breaker and transfer pre-alarms}
      fails_to_start:    {internal: true, values: *off_on, note: the engine cranks but does not fire}
      failed_senders:    {internal: true, type: bits16, bits: {0: coolant_temp, 1: oil_pressure, 2: fuel_level, 3: voltage_sensing}}
      tank_hours:        {internal: true, unit: h, range: [1, 10000], default: 24, values: {0: endless}, note: how long a full tank lasts at rated load}

  Network inputs:
    points:
      network_connected:       {internal: true, values: *off_on, note: "the inputs of this section replace the set's own load, bus and mains"}
      network_paralleled:      {internal: true, values: *off_on, note: another source holds the bus's voltage and frequency}
      network_load:            {internal: true, type: float, unit: kW}
      network_reactive_load:   {internal: true, type: float, unit: kvar, note: below 0 is leading}
      network_volts_ab:        &volts {internal: true, type: float, unit: V, range: [0, 1000000]}
      network_volts_bc:        *volts
      network_volts_ca:        *volts
      network_volts_an:        *volts
      network_volts_bn:        *volts
      network_volts_cn:        *volts
      network_amps_a:          &amps {internal: true, type: float, unit: A, range: [0, 10000000]}
      network_amps_b:          *amps
      network_amps_c:          *amps
      network_bus_volts:       *volts
      network_bus_frequency:   &hertz {internal: true, type: float, unit: Hz, range: [0, 1000]}
      network_mains_volts:     *volts
      network_mains_frequency: *hertz

  Settings whose registers were not seen:
    points:
      rated_frequency:               {internal: true, unit: Hz, default: 60hz, values: {50: 50hz, 60: 60hz, 400: 400hz}}
      ct_secondary:                  {internal: true, unit: A, default: 5a, values: {1: 1a, 5: 5a}}
      battery_overvoltage_threshold: {internal: true, unit: "%", range: [100, 150], default: 125, note: of the battery's rating}
      high_coolant_arming_delay:     {internal: true, unit: s, range: [0, 150], default: 60, source: Rev X p168}
      oc_51_1_reset_type:            &reset_type {internal: true, values: {0: instantaneous, 1: integrating}, source: Rev X p411}
      oc_51_2_reset_type:            *reset_type
      oc_51_constant_a:              {internal: true, type: float, range: [0, 600], default: 0.2663, source: Rev X p412}
      oc_51_constant_b:              {internal: true, type: float, range: [0, 25], default: 0.03393, source: Rev X p412}
      oc_51_constant_c:              {internal: true, type: float, range: [0, 1], default: 1, source: Rev X p412}
      oc_51_constant_n:              {internal: true, type: float, range: [0.5, 2.5], default: 1.2969, source: Rev X p412}
      oc_51_constant_r:              {internal: true, type: float, range: [0, 30], default: 0.5, source: Rev X p412}
      ov_59_1_pickup:                {internal: true, unit: V, range: [70, 1000], default: 530, source: Rev X p33}
      ov_59_1_delay:                 {internal: true, scale: 0.1, unit: s, range: [0, 30], default: 1, source: Rev X p33}
      ov_59_1_alarm_config:          {internal: true, values: *action}
      reverse_power_32_pickup:       {internal: true, scale: 0.1, unit: "%", range: [0, 100], default: 10, note: of the kW rating, unconfirmed: the range is ours}
      reverse_power_32_delay:        {internal: true, scale: 0.1, unit: s, range: [0, 30], default: 1, unconfirmed: the range is ours}
      reverse_power_32_alarm_config: {internal: true, values: *action}
      transfer_type:                 {internal: true, values: {0: open, 1: closed}, source: Rev X p183}
      transfer_delay:                {internal: true, unit: s, range: [0, 300], default: 3, source: 9469370991 Rev A p91, unconfirmed: *sibling}
      return_delay:                  {internal: true, unit: s, range: [0, 1800], default: 10, source: 9469370991 Rev A p91, unconfirmed: *sibling}
      max_transfer_time:             {internal: true, unit: s, range: [10, 3700], default: 30, source: 9469370991 Rev A p91, unconfirmed: *sibling}
      max_return_time:               {internal: true, unit: s, range: [10, 3700], default: 30, unconfirmed: the range is that of max_transfer_time}

  Model state:
    points:
      run_demand:        {internal: true, values: *off_on, note: "the mode, a remote start or a transfer calls for the engine"}
      engine_state:      {internal: true, default: ready, values: {1: ready, 2: cranking, 3: resting, 4: running, 5: alarm, 6: prestart, 7: cooling}}
      battery_rating:    {internal: true, unit: V, default: 12}
      load_demand:       {internal: true, type: float, unit: "%", note: what the load would take at rated voltage}
      regulated_volts:   {internal: true, type: float, unit: V, note: what the set's own regulator holds at this speed}
      gen_average_volts: {internal: true, type: float, unit: V}
      gen_kvar:          {internal: true, type: float, unit: kvar}
      mains_volts:       {internal: true, type: float, unit: V, default: 480, formula: "0 if mains_failed else network_mains_volts if network_connected else rated_volts"}
      mains_frequency:   {internal: true, type: float, unit: Hz, default: 60, formula: "0 if mains_failed else network_mains_frequency if network_connected else rated_frequency"}
      mains_stable:      {internal: true, default: on, values: *off_on}
      transfer_state:    {internal: true, values: {0: disabled, 1: on_mains, 2: transfer_timer, 3: to_generator, 4: on_generator, 5: return_timer, 6: to_mains}}
      return_failed:     {internal: true, values: *off_on, note: a pre-alarm whose bit was not seen}
      overlap_done:      {internal: true, values: *off_on, formula: "on_delay(gen_breaker_status and mains_breaker_status, 0.1)"}
      synchronizing:     {internal: true, type: bits16, bits: {0: gen_breaker, 1: mains_breaker}}
      sync_volts:        {internal: true, type: float, unit: V, default: 480, formula: "bus_volts if not gen_breaker_status or network_paralleled and not synchronizing.mains_breaker else mains_volts"}
      sync_frequency:    {internal: true, type: float, unit: Hz, default: 60, formula: "bus_frequency if not gen_breaker_status or network_paralleled and not synchronizing.mains_breaker else mains_frequency"}
      sync_lead_time:    {internal: true, unit: ms, default: 100, formula: "mains_breaker_close_time if synchronizing.mains_breaker else gen_breaker_close_time"}
      oc_51_1_action:    {internal: true, values: *action, formula: "oc_51_1_1ph_alarm_config if default_generator_connection is 1ph_a_b else oc_51_1_3ph_alarm_config"}
      oc_51_2_action:    {internal: true, values: *action, formula: "oc_51_2_1ph_alarm_config if default_generator_connection is 1ph_a_b else oc_51_2_3ph_alarm_config"}
      sync_angle:        {internal: true, type: float, unit: deg}
      speed_bias:        {internal: true, type: float, unit: "%"}
      voltage_bias:      {internal: true, type: float, unit: "%"}
      remainder_{n}:     {internal: true, repeat: 10, type: double, note: the part of a stored counter that its registers do not show}

behaviours:
  operating_mode:
    mode: mode
    remote: pc_relay_closed_run_in_auto
    auto_start: input_contacts_states.ats or transfer_state is to_generator or transfer_state is on_generator
      or transfer_state is return_timer or transfer_state is to_mains and engine_state is running
    demand: run_demand
    off_command: off_mode_command
    run_command: run_mode_command
    auto_command: auto_mode_command
    start_command: remote_start_command
    stop_command: remote_stop_command
    word: system_config
    reset_command: reset_button
    resets: [prealarm_metering_1.gen_breaker_sync_fail, prealarm_metering_1.gen_breaker_fail_to_close, prealarm_metering_1.gen_breaker_fail_to_open,
      prealarm_metering_1.mains_breaker_sync_fail, prealarm_metering_1.mains_breaker_fail_to_close, prealarm_metering_1.mains_breaker_fail_to_open,
      alarm_metering.transfer_fail, return_failed]

  engine_control:
    state: engine_state
    demand: run_demand
    shutdown: &alarm alarm_codes or gen_protection_alarms_lower or gen_protect_alarms or alarm_metering.unexpected_shutdown
    reset: mode is off
    speed: engine_speed
    rated_speed: rated_engine_rpm
    disconnect_percent: crank_disconnect_limit
    prestart_time: pre_crank_delay
    cycle_when: cranking_style is cycle
    cycles: number_of_crank_cycles
    cycle_time: cycle_crank_time
    rest_time: cycle_rest_time
    continuous_time: continuous_crank_time
    cool_when: mode is not off or off_mode_cool_down_enable
    cool_time: no_load_cool_down_time
    cool_time_left: [remaining_cooldown_time, cool_down_time_remaining_native]
    overcrank: alarm_codes.overcrank
    stalled: alarm_metering.unexpected_shutdown
    starts: cumulative_engine_starts

  engine:
    starter: relay_image.master_start_relay
    fuel_valve: relay_image.fuel_solenoid_relay
    fails_to_start: fails_to_start
    load_percent: engine_load
    demand_percent: load_demand
    speed_bias: speed_bias
    lowest_reading: 90    # 2 % of the 4500 rpm scale, Rev X p33
    rated_speed: rated_engine_rpm
    rated_power: kw_rating_native
    battery_rating: battery_rating
    tank_hours: tank_hours
    speed: engine_speed
    oil_pressure: engine_oil_pressure
    coolant: engine_coolant_temperature
    battery: battery_voltage
    fuel_level: fuel_level
    fuel_rate: ecu_fuel_rate

  generator:
    speed: engine_speed
    rated_speed: rated_engine_rpm
    rated_frequency: rated_frequency
    rated_volts: rated_volts
    rated_power: kw_rating_native
    voltage_bias: voltage_bias
    load: load
    load_power_factor: load_power_factor
    connected: gen_breaker_status or not gen_breaker_configured and engine_state is running
    single_phase: &single_phase default_generator_connection is 1ph_a_b
    network:
      when: network_connected
      kw: network_load
      kvar: network_reactive_load
      line_volts: [network_volts_ab, network_volts_bc, network_volts_ca]
      phase_volts: [network_volts_an, network_volts_bn, network_volts_cn]
      currents: [network_amps_a, network_amps_b, network_amps_c]
    frequency: frequency
    line_volts: &line_volts [phase_ab_voltage, phase_bc_voltage, phase_ca_voltage]
    phase_volts: [phase_an_voltage, phase_bn_voltage, phase_cn_voltage]
    currents: &currents [phase_a_current, phase_b_current, phase_c_current]
    phase_kw: [phase_a_power, phase_b_power, phase_c_power]
    phase_kva: [phase_a_apparent_power, phase_b_apparent_power, phase_c_apparent_power]
    kw: three_phase_power
    kva: three_phase_apparent_power
    power_factor: power_factor
    load_percent: engine_load
    demand_percent: load_demand
    regulated_volts: regulated_volts
    average_volts: gen_average_volts
    exact_frequency: gen_frequency
    signed_phase_kw: [gen_kw_a, gen_kw_b, gen_kw_c]
    signed_kw: gen_kw_total
    signed_power_factor: gen_power_factor
    kvar: gen_kvar

  gen_conditions:
    use: bus_conditions
    volts: *line_volts
    single_phase: *single_phase
    frequency: gen_frequency
    rated_volts: rated_volts
    rated_frequency: rated_frequency
    times: gen_pt_primary_native
    over: gen_pt_secondary_native
    volts_window: [gen_stable_undervoltage_pickup, gen_stable_undervoltage_dropout, gen_stable_overvoltage_dropout, gen_stable_overvoltage_pickup]
    frequency_window: [gen_stable_underfrequency_pickup, gen_stable_underfrequency_dropout, gen_stable_overfrequency_dropout, gen_stable_overfrequency_pickup]
    dead_below: gen_dead_bus_pickup
    dead_delay: gen_dead_bus_time_delay
    stable_delay: gen_stable_time_delay
    failed_delay: gen_fail_time_delay
    expected: status_metering_1.engine_running
    stable: status_metering_1.gen_stable
    dead: status_metering_1.gen_dead
    failed: status_metering_1.gen_failed

  mains_conditions:
    <<: &bus_settings
      use: bus_conditions
      rated_volts: rated_volts
      rated_frequency: rated_frequency
      times: bus_pt_primary_native
      over: bus_pt_secondary_native
      volts_window: [bus_stable_undervoltage_pickup, bus_stable_undervoltage_dropout, bus_stable_overvoltage_dropout, bus_stable_overvoltage_pickup]
      frequency_window: [bus_stable_underfrequency_pickup, bus_stable_underfrequency_dropout, bus_stable_overfrequency_dropout, bus_stable_overfrequency_pickup]
      stable_delay: bus_stable_time_delay
    volts: mains_volts
    frequency: mains_frequency
    stable: mains_stable

  bus_conditions:
    <<: *bus_settings
    volts: bus_volts
    frequency: bus_frequency
    dead_below: bus_dead_bus_pickup
    dead_delay: bus_dead_bus_time_delay
    failed_delay: bus_fail_time_delay
    proven: mains_breaker_status and mains_stable or gen_breaker_status and status_metering_1.gen_stable
    stable: status_metering_1.bus_stable
    dead: status_metering_1.bus_dead
    failed: status_metering_1.bus_failed

  # The closing conditions are those of Rev X p97 and p252.
  gen_breaker:
    use: source_breaker
    closed: gen_breaker_status
    open_command: gen_breaker_open_command
    close_command: gen_breaker_close_command
    close_time: gen_breaker_close_time
    allowed: gen_breaker_configured and engine_state is running
    ready: status_metering_1.gen_stable
    direct: status_metering_1.bus_dead and dead_bus_close_enable and not (mains_breaker_configured and mains_breaker_status)
    synchronize: status_metering_1.bus_stable
    close_when: close_when_stable or transfer_state is to_generator and not mains_breaker_status
    open_when: transfer_state is to_mains and (transfer_type is open or overlap_done)
    sync_request: synchronizing.gen_breaker
    in_sync: status_metering_2.sync_breaker_close_ok
    sync_time: sync_fail_time_delay
    wait_time: breaker_close_wait_time
    sync_failed: prealarm_metering_1.gen_breaker_sync_fail
    failed_to_close: prealarm_metering_1.gen_breaker_fail_to_close
    failed_to_open: prealarm_metering_1.gen_breaker_fail_to_open

  mains_breaker:
    use: source_breaker
    closed: mains_breaker_status
    open_command: mains_breaker_open_command
    close_command: mains_breaker_close_command
    close_time: mains_breaker_close_time
    allowed: mains_breaker_configured
    ready: mains_stable
    direct: not gen_breaker_status
    synchronize: status_metering_1.gen_stable
    close_when: transfer_state is to_mains and (transfer_type is closed or not gen_breaker_status)
    open_when: transfer_state is to_generator and status_metering_1.gen_stable
    sync_request: synchronizing.mains_breaker
    in_sync: status_metering_2.sync_breaker_close_ok
    sync_time: sync_fail_time_delay
    wait_time: breaker_close_wait_time
    sync_failed: prealarm_metering_1.mains_breaker_sync_fail
    failed_to_close: prealarm_metering_1.mains_breaker_fail_to_close
    failed_to_open: prealarm_metering_1.mains_breaker_fail_to_open

  synchronizer:
    active: synchronizing
    parallel: status_metering_2.parallel_to_mains or network_paralleled
    volts: phase_ab_voltage
    frequency: gen_frequency
    bus_volts: sync_volts
    bus_frequency: sync_frequency
    rated_volts: rated_volts
    rated_frequency: rated_frequency
    anticipatory: synchronizer_type is anticipatory
    faster: fgen_above_fbus
    higher: vgen_above_vbus
    slip_limit: slip_frequency_setting
    slip_unit: 0.01
    angle_limit: breaker_closing_angle
    volts_limit: regulation_offset
    hold_time: sync_time_delay
    lead_time: sync_lead_time
    speed_bias: speed_bias
    voltage_bias: voltage_bias
    slip: slip_frequency
    angle: sync_angle
    in_sync: status_metering_2.sync_breaker_close_ok
    slip_ok: status_metering_2.sync_slip_frequency_ok
    angle_ok: status_metering_2.sync_angle_ok
    volts_ok: status_metering_2.sync_voltage_match_ok

  mains_transfer:
    state: transfer_state
    enabled: mains_fail_transfer_enable and gen_breaker_configured and mains_breaker_configured and mode is auto
      and not status_metering_2.mains_fail_transfer_inhibit and not status_metering_2.auto_breaker_operation_inhibit
    shutdown: engine_state is alarm
    mains_stable: mains_stable
    mains_closed: mains_breaker_status
    generator_closed: gen_breaker_status
    transfer_delay: transfer_delay
    return_delay: return_delay
    max_transfer_time: max_transfer_time
    max_return_time: max_return_time
    transfer_failed: alarm_metering.transfer_fail
    return_failed: return_failed

  virtual_input_1: {use: commanded_switch, closed: virtual_input_1_status, open_command: virtual_input_1_open_command, close_command: virtual_input_1_close_command}
  virtual_input_2: {use: commanded_switch, closed: virtual_input_2_status, open_command: virtual_input_2_open_command, close_command: virtual_input_2_close_command}
  virtual_input_3: {use: commanded_switch, closed: virtual_input_3_status, open_command: virtual_input_3_open_command, close_command: virtual_input_3_close_command}
  virtual_input_4: {use: commanded_switch, closed: virtual_input_4_status, open_command: virtual_input_4_open_command, close_command: virtual_input_4_close_command}

  prealarms:
    use: threshold_alarms
    alarms:
      # The first two stay on beside their shutdown, so that a master can see what led to it.
      prealarm_codes_group_2.low_oil_pressure: {enabled: low_oil_pressure_prealarm_enable, input: engine_oil_pressure, below: low_oil_pressure_prealarm_threshold_native,
        when: &running status_metering_1.engine_running, arming: low_oil_pressure_alarm_arming_delay, keep_while: alarm_codes.low_oil_pressure}
      prealarm_codes.high_coolant_temp:        {enabled: high_coolant_temp_prealarm_enable, input: engine_coolant_temperature, above: high_coolant_temp_prealarm_threshold,
        when: *running, arming: high_coolant_arming_delay, keep_while: alarm_codes.high_coolant_temp}
      prealarm_codes.low_coolant_temp:         {enabled: low_coolant_temp_prealarm_enable, input: engine_coolant_temperature, below: low_coolant_temp_prealarm_threshold}
      prealarm_codes.weak_battery:             {enabled: weak_battery_prealarm_enable, input: battery_voltage, below: weak_battery_prealarm_threshold_native, delay: weak_battery_prealarm_delay_native}
      prealarm_codes.low_battery:              {enabled: low_battery_prealarm_enable, input: battery_voltage, below: low_battery_prealarm_threshold_native, delay: low_battery_prealarm_delay,
        when: engine_state is not cranking}
      prealarm_codes.battery_overvoltage:      {enabled: battery_overvoltage_prealarm_enable, input: battery_voltage, above: battery_overvoltage_threshold, times: battery_rating, over: 100, delay: 2}
      prealarm_codes.battery_charger_fail:     {when: input_contacts_states.charger_failed}
      prealarm_codes.maintenance_interval:     {enabled: maintenance_interval_prealarm_enable, when: not time_until_maintenance}
      prealarm_codes.engine_overload:          {enabled: engine_kw_overload_prealarm_enable, input: engine_load, above: engine_kw_overload_prealarm_threshold}
      prealarm_codes_group_2.low_fuel_level:   {enabled: low_fuel_prealarm_enable, input: fuel_level, below: low_fuel_prealarm_threshold}
      prealarm_metering_1.high_fuel_level:     {enabled: high_fuel_prealarm_enable_native, input: fuel_level, above: high_fuel_prealarm_threshold_native, delay: high_fuel_prealarm_delay_native}
      prealarm_metering_1.low_coolant_level:   {enabled: coolant_level_prealarm_enable, input: can_percent_coolant_level, below: coolant_level_prealarm_threshold}

  shutdowns:
    use: threshold_alarms
    alarms:
      alarm_codes.emergency_stop:    {when: emergency_stop or input_contacts_states.e_stop, keep_while: &until_off mode is not off}
      alarm_codes.low_oil_pressure:  {enabled: low_oil_pressure_alarm_enable, input: engine_oil_pressure, below: low_oil_pressure_alarm_threshold,
        when: *running, arming: low_oil_pressure_alarm_arming_delay, lasting: 2, keep_while: *until_off}
      alarm_codes.high_coolant_temp: {enabled: high_coolant_temp_alarm_enable, input: engine_coolant_temperature, above: high_coolant_temp_alarm_threshold,
        when: *running, arming: high_coolant_arming_delay, keep_while: *until_off}
      alarm_codes.overspeed:         {enabled: overspeed_alarm_enable, input: engine_speed, above: overspeed_alarm_threshold, times: rated_engine_rpm, over: 100,
        delay: overspeed_alarm_delay, keep_while: *until_off}
      alarm_codes.low_fuel_level:    {enabled: low_fuel_alarm_enable, input: fuel_level, below: low_fuel_alarm_threshold, keep_while: *until_off}
      alarm_codes.low_coolant_level: {enabled: coolant_level_alarm_enable, input: can_percent_coolant_level, below: coolant_level_alarm_threshold, lasting: 2, keep_while: *until_off}
      alarm_codes.sender_failure:
        keep_while: *until_off
        when: sender_failure_alarm_code.high_coolant_temp and coolant_temp_sender_fail_config is alarm
          or sender_failure_alarm_code.oil_pressure and oil_pressure_sender_fail_config is alarm
          or sender_failure_alarm_code.fuel_level and fuel_level_sender_fail_config is alarm
          or sender_failure_alarm_code.generator_voltage_sensing and voltage_sensing_fail_config is alarm

  sender_failures:
    use: threshold_alarms
    alarms:
      sender_failure_alarm_code.high_coolant_temp:         {enabled: coolant_temp_sender_fail_config, when: failed_senders.coolant_temp, delay: coolant_temp_sender_fail_delay}
      sender_failure_alarm_code.oil_pressure:              {enabled: oil_pressure_sender_fail_config, when: failed_senders.oil_pressure, delay: oil_pressure_sender_fail_delay}
      sender_failure_alarm_code.fuel_level:                {enabled: fuel_level_sender_fail_config, when: failed_senders.fuel_level, delay: fuel_level_sender_fail_delay}
      sender_failure_alarm_code.generator_voltage_sensing: {enabled: voltage_sensing_fail_config, when: failed_senders.voltage_sensing, delay: voltage_sensing_fail_delay}

  generator_protection:
    use: threshold_alarms
    alarms:
      # Pickups are in secondary volts and amps. The arming time lets the engine reach rated speed.
      gen_protection_status_lower.undervoltage:    {input: *line_volts, below: uv_27_1_3ph_pickup, delay: uv_27_1_3ph_delay, when: *running, arming: 5,
        <<: &pt {times: gen_pt_primary_native, over: gen_pt_secondary_native},
        enabled: uv_27_1_3ph_alarm_config and default_generator_connection is not 1ph_a_b and frequency >= uv_27_1_3ph_inhibit_frequency}
      gen_protect_status.undervoltage_27_2:        {input: *line_volts, below: uv_27_2_3ph_pickup, delay: uv_27_2_3ph_delay, when: *running, arming: 5, <<: *pt,
        enabled: uv_27_2_3ph_alarm_config and default_generator_connection is not 1ph_a_b and frequency >= uv_27_2_3ph_inhibit_frequency}
      gen_protection_status_lower.overvoltage:     {input: gen_average_volts, above: ov_59_1_pickup, delay: ov_59_1_delay, when: *running, <<: *pt,
        enabled: ov_59_1_alarm_config}
      gen_protection_status_lower.phase_imbalance: {input: *line_volts, apart: imbalance_47_pickup, delay: imbalance_47_delay, when: *running, arming: 5, <<: *pt,
        enabled: imbalance_47_alarm_config and default_generator_connection is not 1ph_a_b}
      gen_protect_status.reverse_power_32:         {input: gen_kw_total, below: reverse_power_32_pickup, times: kw_rating_native, over: -100, delay: reverse_power_32_delay,
        when: *running, enabled: reverse_power_32_alarm_config}
      gen_protection_status_lower.underfrequency:  {input: frequency, below: underfrequency_81u_pickup, delay: underfrequency_81u_time_delay, when: *running, arming: 5,
        enabled: underfrequency_81u_alarm_config and gen_average_volts * gen_pt_secondary_native >= underfrequency_81u_inhibit_voltage * gen_pt_primary_native}
      gen_protection_status_lower.overfrequency:   {input: frequency, above: of_81o_pickup, delay: overfrequency_81o_time_delay, when: *running,
        enabled: overfrequency_81o_alarm_config}
      gen_protection_alarms_lower.undervoltage:    {when: gen_protection_status_lower.undervoltage and uv_27_1_3ph_alarm_config is alarm, keep_while: *until_off}
      gen_protection_alarms_lower.phase_imbalance: {when: gen_protection_status_lower.phase_imbalance and imbalance_47_alarm_config is alarm, keep_while: *until_off}
      gen_protection_alarms_lower.overcurrent:     {when: gen_protection_status_lower.overcurrent and oc_51_1_action is alarm, keep_while: *until_off}
      gen_protection_alarms_lower.underfrequency:  {when: gen_protection_status_lower.underfrequency and underfrequency_81u_alarm_config is alarm, keep_while: *until_off}
      gen_protection_alarms_lower.overfrequency:   {when: gen_protection_status_lower.overfrequency and overfrequency_81o_alarm_config is alarm, keep_while: *until_off}
      gen_protection_alarms_lower.overvoltage:     {when: gen_protection_status_lower.overvoltage and ov_59_1_alarm_config is alarm, keep_while: *until_off}
      gen_protect_alarms.undervoltage_27_2:        {when: gen_protect_status.undervoltage_27_2 and uv_27_2_3ph_alarm_config is alarm, keep_while: *until_off}
      gen_protect_alarms.overcurrent_51_2:         {when: gen_protect_status.overcurrent_51_2 and oc_51_2_action is alarm, keep_while: *until_off}
      gen_protect_alarms.reverse_power_32:         {when: gen_protect_status.reverse_power_32 and reverse_power_32_alarm_config is alarm, keep_while: *until_off}

  generator_overcurrent:
    currents: *currents
    times: gen_ct_primary_native
    over: ct_secondary
    elements:
      gen_protection_status_lower.overcurrent:
        - {when: oc_51_1_action and status_metering_1.engine_running and default_generator_connection is 1ph_a_b,
          pickup: oc_51_1_1ph_pickup, dial: oc_51_1_1ph_time_dial, curve: oc_51_1_1ph_curve, integrating: oc_51_1_reset_type}
        - {when: oc_51_1_action and status_metering_1.engine_running,
          pickup: oc_51_1_3ph_pickup, dial: oc_51_1_3ph_time_dial, curve: oc_51_1_3ph_curve, integrating: oc_51_1_reset_type}
      gen_protect_status.overcurrent_51_2:
        - {when: oc_51_2_action and status_metering_1.engine_running and default_generator_connection is 1ph_a_b,
          pickup: oc_51_2_1ph_pickup, dial: oc_51_2_1ph_time_dial, curve: oc_51_2_1ph_curve, integrating: oc_51_2_reset_type}
        - {when: oc_51_2_action and status_metering_1.engine_running,
          pickup: oc_51_2_3ph_pickup, dial: oc_51_2_3ph_time_dial, curve: oc_51_2_3ph_curve, integrating: oc_51_2_reset_type}
    curves:   # Rev X p411, p412
      #    A        B        C  N       K      R
      s1: [0.2663,  0.03393, 1, 1.2969, 0.028, 0.5]
      s2: [0.0286,  0.0208,  1, 0.9844, 0.028, 0.094]
      l1: [5.6143,  2.18592, 1, 1,      0.028, 15.75]
      l2: [2.3955,  0,       1, 0.3125, 0.028, 7.8001]
      d:  [0.4797,  0.21359, 1, 1.5625, 0.028, 0.875]
      m:  [0.3022,  0.1284,  1, 0.5,    0.028, 1.75]
      i1: [8.9341,  0.17966, 1, 2.0938, 0.028, 9]
      i2: [0.2747,  0.10426, 1, 0.4375, 0.028, 0.8868]
      v1: [5.4678,  0.10814, 1, 2.0469, 0.028, 5.5]
      v2: [4.4309,  0.0991,  1, 1.9531, 0.028, 5.8231]
      e1: [7.7624,  0.02758, 1, 2.0938, 0.028, 7.75]
      e2: [4.9883,  0.0129,  1, 2.0469, 0.028, 4.7742]
      a:  [0.01414, 0,       1, 0.02,   0.028, 2]
      b:  [1.4636,  0,       1, 1.0469, 0.028, 3.25]
      c:  [8.2506,  0,       1, 2.0469, 0.028, 8]
      g:  [12.1212, 0,       1, 1,      0.028, 29]
      f:  [0,       1,       0, 0,      0,     1]
      programmable: [oc_51_constant_a, oc_51_constant_b, oc_51_constant_c, oc_51_constant_n, 0.028, oc_51_constant_r]

  status_flags:
    show:
      off_mode_status: mode is off
      run_mode_status: mode is run
      auto_mode_status: mode is auto
      global_alarm: *alarm
      global_prealarm: prealarm_codes or prealarm_codes_group_2 or gen_protection_prealarms_lower or gen_protect_prealarms
        or prealarm_metering_1.low_coolant_level or prealarm_metering_1.high_fuel_level or alarm_metering.transfer_fail or return_failed
        or prealarm_metering_1.gen_breaker_sync_fail or prealarm_metering_1.gen_breaker_fail_to_close or prealarm_metering_1.gen_breaker_fail_to_open
        or prealarm_metering_1.mains_breaker_sync_fail or prealarm_metering_1.mains_breaker_fail_to_close or prealarm_metering_1.mains_breaker_fail_to_open
        or sender_failure_alarm_code.high_coolant_temp and coolant_temp_sender_fail_config is prealarm
        or sender_failure_alarm_code.oil_pressure and oil_pressure_sender_fail_config is prealarm
        or sender_failure_alarm_code.generator_voltage_sensing and voltage_sensing_fail_config is prealarm
      alarm_metering.global_alarm: global_alarm
      prealarm_metering_1.global_prealarm: global_prealarm
      prealarm_codes_group_2.fuel_level_sender_fail: sender_failure_alarm_code.fuel_level and fuel_level_sender_fail_config is prealarm
      gen_protection_prealarms_lower.undervoltage: gen_protection_status_lower.undervoltage and uv_27_1_3ph_alarm_config is prealarm
      gen_protection_prealarms_lower.phase_imbalance: gen_protection_status_lower.phase_imbalance and imbalance_47_alarm_config is prealarm
      gen_protection_prealarms_lower.overcurrent: gen_protection_status_lower.overcurrent and oc_51_1_action is prealarm
      gen_protection_prealarms_lower.underfrequency: gen_protection_status_lower.underfrequency and underfrequency_81u_alarm_config is prealarm
      gen_protection_prealarms_lower.overfrequency: gen_protection_status_lower.overfrequency and overfrequency_81o_alarm_config is prealarm
      gen_protection_prealarms_lower.overvoltage: gen_protection_status_lower.overvoltage and ov_59_1_alarm_config is prealarm
      gen_protect_prealarms.undervoltage_27_2: gen_protect_status.undervoltage_27_2 and uv_27_2_3ph_alarm_config is prealarm
      gen_protect_prealarms.overcurrent_51_2: gen_protect_status.overcurrent_51_2 and oc_51_2_action is prealarm
      gen_protect_prealarms.reverse_power_32: gen_protect_status.reverse_power_32 and reverse_power_32_alarm_config is prealarm
      gen_lagging: gen_power_factor >= 0
      status_metering_2.synchronizer_active: synchronizing
      status_metering_2.parallel_to_mains: gen_breaker_status and mains_breaker_status and mains_stable
      status_metering_1.engine_running: engine_state is running or engine_state is cooling
      status_metering_1.cooldown_timer_active: engine_state is cooling
      status_metering_1.off_mode_cooldown: engine_state is cooling and mode is off
      status_metering_1.gen_breaker_closed: gen_breaker_status
      status_metering_1.mains_breaker_closed: mains_breaker_status
      status_metering_1.eps_supplying_load: three_phase_power
      status_metering_1.auto_transfer_switch: input_contacts_states.ats
      status_metering_1.battery_charger_failure: input_contacts_states.charger_failed
      status_metering_1.low_coolant_level: input_contacts_states.coolant_level
      relay_image.master_start_relay: engine_state is cranking
      relay_image.fuel_solenoid_relay: engine_state is cranking or engine_state is running or engine_state is cooling
      relay_image.preheat_prelube_relay: engine_state is prestart or engine_state is cranking or engine_state is resting
        or status_metering_1.engine_running and prestart_contact_config is closed_while_running
      relay_image.alarm_relay: global_alarm
      relay_image.prealarm_relay: global_prealarm
      relay_image.eps_loaded_relay: three_phase_power
      led_status.run: mode is run
      led_status.off: mode is off
      led_status.auto: mode is auto
      led_status.not_in_auto: mode is not auto
      led_status.alarm: global_alarm
      led_status.load: three_phase_power

  run_counters:
    counters:
      run_time:
        when: *running
        show: [accumulated_engine_runtime, {point: cumulative_total_run_hours, per: 60}, {point: cumulative_total_run_minutes, wrap: 60},
          {point: ecu_engine_run_time, per: 60}, total_run_time]
        remainder: remainder_1
      loaded_time:
        when: &loaded status_metering_1.engine_running and three_phase_power
        show: [{point: cumulative_loaded_run_hours, per: 60}, {point: cumulative_loaded_run_minutes, wrap: 60}, loaded_run_time]
        remainder: remainder_2
      unloaded_time:
        when: &unloaded status_metering_1.engine_running and not three_phase_power
        show: [{point: cumulative_unloaded_run_hours, per: 60}, {point: cumulative_unloaded_run_minutes, wrap: 60}, unloaded_run_time]
        remainder: remainder_3
      session_time:     {when: *running, show: [session_run_time, {point: session_total_run_hours, per: 60}, {point: session_total_run_minutes, wrap: 60}], remainder: remainder_4}
      session_loaded:   {when: *loaded, show: [session_loaded_run_time, {point: session_loaded_run_hours, per: 60}, {point: session_loaded_run_minutes, wrap: 60}], remainder: remainder_5}
      session_unloaded: {when: *unloaded, show: [session_unloaded_run_time, {point: session_unloaded_run_hours, per: 60}, {point: session_unloaded_run_minutes, wrap: 60}], remainder: remainder_6}
      kwh:              {rate: three_phase_power, show: [{point: three_phase_total_kwh, per: 60}, {point: cumulative_total_kwh, per: 60}], remainder: remainder_7}
      kw_minutes:       {rate: three_phase_power, show: [present_total_kw_minutes, cumulative_total_kw_minutes], remainder: remainder_8}
      session_kwh:      {rate: three_phase_power, show: [{point: session_kwh, per: 60}], remainder: remainder_9}
      trip_fuel:        {rate: ecu_fuel_rate, show: [{point: ecu_trip_fuel, per: 60}]}
      maintenance:
        when: *running
        down: true
        show: [{point: hours_until_maintenance, per: 60}, {point: time_until_maintenance, per: 60}]
        reset: generator_speed_mode.maintenance_timer_reset
        reset_to: maintenance_interval_prealarm_threshold
        remainder: remainder_10

  calendar_clock: {year: clock_year, month: clock_month, day: clock_day, hours: clock_hours, minutes: clock_minutes, seconds: clock_seconds, base_year: 2000,
    also: {year: clock_year_native, month: clock_month_native, day: clock_day_native, hours: clock_hour_native, minutes: clock_minute_native, seconds: clock_second_native}}

  mirror:
    pairs:
      - [emergency_stop, pc_emergency_stop]
      - [remote_start_stop, pc_relay_closed_run_in_auto]
      - [number_flywheel_teeth, flywheel_teeth_tenths]
      - [system_units, system_units_43668]
      - {points: [generator_speed_mode.rotation_acb, phase_rotation], codes: [[0, 1], [1, 0]]}
      - [overcurrent_51_3ph_pickup, oc_51_1_3ph_pickup]
      - [overcurrent_51_3ph_time_dial, oc_51_1_3ph_time_dial]
      - [overcurrent_51_3ph_curve, oc_51_1_3ph_curve]
      # Alarm and pre-alarm change places between the maps, and only the native one has "status only".
      - {points: [overcurrent_51_3ph_alarm_config, oc_51_1_3ph_alarm_config], codes: &actions [[0, 0], [1, 2], [2, 1], [0, 3]]}
      - [overcurrent_51_1ph_pickup, oc_51_1_1ph_pickup]
      - [overcurrent_51_1ph_time_dial, oc_51_1_1ph_time_dial]
      - [overcurrent_51_1ph_curve, oc_51_1_1ph_curve]
      - {points: [overcurrent_51_1ph_alarm_config, oc_51_1_1ph_alarm_config], codes: *actions}
      - [phase_imbalance_47_pickup, imbalance_47_pickup]
      - [phase_imbalance_47_time_delay, imbalance_47_delay]
      - {points: [phase_imbalance_47_alarm_config, imbalance_47_alarm_config], codes: *actions}
      - [undervoltage_27_3ph_pickup, uv_27_1_3ph_pickup]
      - [undervoltage_27_3ph_time_delay, uv_27_1_3ph_delay]
      - [undervoltage_27_3ph_inhibit_frequency, uv_27_1_3ph_inhibit_frequency]
      - {points: [undervoltage_27_3ph_alarm_config, uv_27_1_3ph_alarm_config], codes: *actions}
      - [overfrequency_81o_pickup, of_81o_pickup]
      - [overfrequency_81o_time_delay, of_81o_delay]
      - [overfrequency_81o_alarm_config, of_81o_alarm_config]
      - [underfrequency_81u_alarm_config, uf_81u_alarm_config]
      - [generator_pt_primary_voltage, gen_pt_primary_native]
      - [generator_pt_secondary_voltage, gen_pt_secondary_native]
      - [generator_ct_primary_current, gen_ct_primary_native]
      - [cranking_style, cranking_style_native]
      - [number_of_crank_cycles, crank_cycles_native]
      - [cycle_crank_time, cycle_crank_time_native]
      - [continuous_crank_time, continuous_crank_time_native]
      - [crank_disconnect_limit, crank_disconnect_limit_native]
      - [pre_crank_delay, pre_crank_delay_native]
      - [genset_kw_rating, kw_rating_native]
      - [rated_engine_rpm, rated_engine_rpm_native]
      - [no_load_cool_down_time, no_load_cool_down_time_native]
      - [flywheel_teeth_tenths, flywheel_teeth_native]
      - [nfpa_level, nfpa_level_native]
      - [high_coolant_temp_alarm_enable, high_coolant_temp_alarm_enable_native]
      - [high_coolant_temp_alarm_arming_delay, high_coolant_arming_delay]
      - [low_fuel_prealarm_enable, low_fuel_prealarm_enable_native]
      - [low_fuel_prealarm_threshold, low_fuel_prealarm_threshold_native]
      - [low_battery_prealarm_enable, low_battery_prealarm_enable_native]
      - [low_battery_prealarm_threshold, low_battery_prealarm_threshold_native]
      - [low_battery_prealarm_delay, low_battery_prealarm_delay_native]
      - [weak_battery_prealarm_enable, weak_battery_prealarm_enable_native]
      - [weak_battery_prealarm_threshold, weak_battery_prealarm_threshold_native]
      - [weak_battery_prealarm_delay, weak_battery_prealarm_delay_native]
      - [battery_overvoltage_prealarm_enable, battery_overvoltage_prealarm_enable_native]
      - [low_oil_pressure_prealarm_enable, low_oil_pressure_prealarm_enable_native]
      - [low_oil_pressure_prealarm_threshold, low_oil_pressure_prealarm_threshold_native]
      - [maintenance_interval_prealarm_enable, maintenance_prealarm_enable_native]
      - [maintenance_interval_prealarm_threshold, maintenance_prealarm_threshold_native]
      - [coolant_level_alarm_enable, ecu_low_coolant_level_alarm_enable_native]
      - [coolant_level_alarm_threshold, ecu_low_coolant_level_alarm_threshold_native]
      - [coolant_level_prealarm_enable, ecu_low_coolant_level_prealarm_enable_native]
      - {points: [low_oil_pressure_prealarm_threshold_native, low_oil_pressure_prealarm_threshold_kpa_native], times: 6.894757}
      - {points: [crank_disconnect_pressure_bar, crank_disconnect_pressure_kpa], times: 100}
      - {points: [crank_disconnect_pressure, crank_disconnect_pressure_kpa], times: 6.894757}
      - {points: [default_generator_connection, generator_connection_native], codes: [[0, 0], [1, 1], [2, 2], [2, 3], [0, 4]]}
      - {points: [rated_frequency, rated_frequency_native], codes: [[50, 0], [60, 1]]}
    copies:
      - {from: battery_volts, to: battery_rating, codes: [[0, 12], [1, 24]]}
      - {from: engine_state, to: system_status}
      - {from: system_status, to: generator_status}
      # Between two bit maps, the bits of the same name are copied; those that differ in name follow.
      - {from: relay_image, to: relay_image_duplicate}
      - {from: input_contacts_states, to: input_contacts_states_duplicate}
      - {from: input_contacts_states, to: contact_status}
      - {from: mdec_alarms, to: mtu_alarm_metering}
      - {from: mdec_alarms.low_aftercooler_level, to: mtu_alarm_metering.low_aftercooler_coolant_level}
      - {from: mdec_prealarms, to: mtu_prealarm_metering}
      - {from: alarm_codes, to: alarm_metering}
      - {from: alarm_codes.emergency_stop, to: alarm_metering.emergency_shutdown}
      - {from: alarm_codes.sender_failure, to: alarm_metering.global_sender_fail}
      - {from: alarm_codes.can_fail, to: alarm_metering.loss_of_ecu_comms}
      - {from: prealarm_codes, to: prealarm_metering_1}
      - {from: prealarm_codes.low_battery, to: prealarm_metering_1.low_battery_voltage}
      - {from: prealarm_codes.battery_charger_fail, to: prealarm_metering_1.battery_charger_failure}
      - {from: prealarm_codes.maintenance_interval, to: prealarm_metering_1.maintenance_due}
      - {from: prealarm_codes.engine_overload, to: prealarm_metering_1.engine_kw_overload}
      - {from: prealarm_codes.dtc, to: prealarm_metering_1.diagnostic_trouble_code}
      - {from: prealarm_codes.can_fail, to: prealarm_metering_1.loss_of_ecu_comms}
      - {from: prealarm_codes_group_2, to: prealarm_metering_1}
      - {from: prealarm_codes_group_2.magnetic_pickup_fail, to: prealarm_metering_1.mpu_fail}
      - {from: sender_failure_alarm_code, to: sender_fail_alarm_metering}
      - {from: sender_failure_alarm_code.high_coolant_temp, to: sender_fail_alarm_metering.coolant_temp}
      - {from: sender_failure_alarm_code.generator_voltage_sensing, to: sender_fail_alarm_metering.generator_voltage}
      - {from: sender_failure_alarm_code.magnetic_pickup, to: sender_fail_alarm_metering.speed}
      - {from: gen_protection_status_lower.overvoltage, to: gen_protect_status.overvoltage_59_1}
      - {from: gen_protection_status_lower.undervoltage, to: gen_protect_status.undervoltage_27_1}
      - {from: gen_protection_status_lower.overfrequency, to: gen_protect_status.overfrequency_81}
      - {from: gen_protection_status_lower.underfrequency, to: gen_protect_status.underfrequency_81}
      - {from: gen_protection_status_lower.overcurrent, to: gen_protect_status.overcurrent_51_1}
      - {from: gen_protection_status_lower.phase_imbalance, to: gen_protect_status.phase_imbalance_47}
      - {from: gen_protection_prealarms_lower.overvoltage, to: gen_protect_prealarms.overvoltage_59_1}
      - {from: gen_protection_prealarms_lower.undervoltage, to: gen_protect_prealarms.undervoltage_27_1}
      - {from: gen_protection_prealarms_lower.overfrequency, to: gen_protect_prealarms.overfrequency_81}
      - {from: gen_protection_prealarms_lower.underfrequency, to: gen_protect_prealarms.underfrequency_81}
      - {from: gen_protection_prealarms_lower.overcurrent, to: gen_protect_prealarms.overcurrent_51_1}
      - {from: gen_protection_prealarms_lower.phase_imbalance, to: gen_protect_prealarms.phase_imbalance_47}
      - {from: gen_protection_alarms_lower.overvoltage, to: gen_protect_alarms.overvoltage_59_1}
      - {from: gen_protection_alarms_lower.undervoltage, to: gen_protect_alarms.undervoltage_27_1}
      - {from: gen_protection_alarms_lower.overfrequency, to: gen_protect_alarms.overfrequency_81}
      - {from: gen_protection_alarms_lower.underfrequency, to: gen_protect_alarms.underfrequency_81}
      - {from: gen_protection_alarms_lower.overcurrent, to: gen_protect_alarms.overcurrent_51_1}
      - {from: gen_protection_alarms_lower.phase_imbalance, to: gen_protect_alarms.phase_imbalance_47}
      - {from: gen_protect_status, to: gen_protect_status_44934}
      - {from: relay_image.master_start_relay, to: local_output_metering.start_output}
      - {from: relay_image.fuel_solenoid_relay, to: local_output_metering.run_output}
      - {from: relay_image.preheat_prelube_relay, to: local_output_metering.prestart_output}
      - {from: phase_ab_voltage, to: gen_volts_ab}
      - {from: phase_bc_voltage, to: gen_volts_bc}
      - {from: phase_ca_voltage, to: gen_volts_ca}
      - {from: phase_an_voltage, to: gen_volts_an}
      - {from: phase_bn_voltage, to: gen_volts_bn}
      - {from: phase_cn_voltage, to: gen_volts_cn}
      - {from: phase_a_current, to: gen_amps_a}
      - {from: phase_b_current, to: gen_amps_b}
      - {from: phase_c_current, to: gen_amps_c}
      - {from: phase_a_apparent_power, to: gen_kva_a}
      - {from: phase_b_apparent_power, to: gen_kva_b}
      - {from: phase_c_apparent_power, to: gen_kva_c}
      - {from: three_phase_apparent_power, to: gen_kva_total}
      - {from: engine_speed, to: engine_speed_native}
      - {from: engine_load, to: engine_load_native}
      - {from: engine_coolant_temperature, to: coolant_temp_native}
      - {from: engine_oil_pressure, to: oil_pressure_native}
      - {from: battery_voltage, to: battery_voltage_native}
      - {from: fuel_level, to: fuel_level_native}
      - {from: can_percent_coolant_level, to: ecu_coolant_level_native}
      - {from: gen_frequency, to: gen_frequency_tenths}
      - {from: bus_frequency, to: bus_frequency_tenths}
      - {from: gen_power_factor, to: gen_power_factor_hundredths}
      - {from: dtc_lamp_status.active_protect_lamp, to: ecu_lamp_status_native.protect}
      - {from: dtc_lamp_status.active_amber_warning_lamp, to: ecu_lamp_status_native.warning}
      - {from: dtc_lamp_status.active_red_stop_lamp, to: ecu_lamp_status_native.stop}
      - {from: dtc_lamp_status.active_malfunction_lamp, to: ecu_lamp_status_native.malfunction}
      - {from: can_bus_results, to: ecu_can_diagnostics}
      - {from: can_bus_results.can_comms_fail, to: ecu_can_diagnostics.ecu_comms_failed}
      - {from: can_bus_results.can_hardware_test_pass, to: ecu_can_diagnostics.can_hardware_pass}
      # The ECU reports the same engine, in metric units.
      - {from: engine_speed, to: j1939_engine_speed}
      - {from: engine_load, to: j1939_percent_load_at_current_speed}
      - {from: engine_load, to: j1939_actual_engine_percent_torque}
      - {from: engine_coolant_temperature, to: j1939_coolant_temperature, times: 0.555556, plus: -17.7778}
      - {from: engine_oil_pressure, to: ecu_oil_pressure, times: 6.894757}
      - {from: can_percent_coolant_level, to: ecu_coolant_level}
      - {from: battery_voltage, to: j1939_electrical_potential_voltage}
      - {from: battery_voltage, to: j1939_battery_potential_voltage_switched}
      - {from: j1939_accelerator_pedal_position, to: ecu_accelerator_pedal_position}
      - {from: j1939_percent_load_at_current_speed, to: ecu_percent_load_at_current_speed}
      - {from: j1939_actual_engine_percent_torque, to: ecu_actual_engine_percent_torque}
      - {from: j1939_engine_speed, to: ecu_engine_speed}
      - {from: j1939_injection_control_pressure, to: ecu_injection_control_pressure}
      - {from: j1939_injector_metering_rail_pressure, to: ecu_injector_metering_rail_pressure}
      - {from: j1939_air_inlet_temperature, to: ecu_air_inlet_temperature}
      - {from: j1939_boost_pressure, to: ecu_boost_pressure}
      - {from: j1939_intake_manifold_temperature, to: ecu_intake_manifold_temperature}
      - {from: j1939_air_filter_diff_pressure, to: ecu_air_filter_diff_pressure}
      - {from: j1939_exhaust_gas_temperature, to: ecu_exhaust_gas_temperature}
      - {from: j1939_electrical_potential_voltage, to: ecu_electrical_potential_voltage}
      - {from: j1939_battery_potential_voltage_switched, to: ecu_battery_potential_voltage_switched}
      - {from: j1939_speed_at_idle_point_1, to: ecu_speed_at_idle_point_1}
      - {from: j1939_torque_at_idle_point_1, to: ecu_torque_at_idle_point_1}
      - {from: j1939_speed_at_idle_point_2, to: ecu_speed_at_idle_point_2}
      - {from: j1939_torque_at_idle_point_2, to: ecu_torque_at_idle_point_2}
      - {from: active_dtc_8_lower, high_word: active_dtc_8_upper, to: active_dtc_8}
      - {from: active_dtc_9_lower, high_word: active_dtc_9_upper, to: active_dtc_9}
      - {from: active_dtc_10_lower, high_word: active_dtc_10_upper, to: active_dtc_10}
      - {from: active_dtc_11_lower, high_word: active_dtc_11_upper, to: active_dtc_11}
      - {from: active_dtc_12_lower, high_word: active_dtc_12_upper, to: active_dtc_12}
      - {from: active_dtc_13_lower, high_word: active_dtc_13_upper, to: active_dtc_13}
      - {from: active_dtc_14_lower, high_word: active_dtc_14_upper, to: active_dtc_14}
      - {from: active_dtc_15_lower, high_word: active_dtc_15_upper, to: active_dtc_15}
      - {from: active_dtc_16_lower, high_word: active_dtc_16_upper, to: active_dtc_16}
      - {from: previous_dtc_12_lower, high_word: previous_dtc_12_upper, to: previously_active_dtc_12}
      - {from: previous_dtc_13_lower, high_word: previous_dtc_13_upper, to: previously_active_dtc_13}
      - {from: previous_dtc_14_lower, high_word: previous_dtc_14_upper, to: previously_active_dtc_14}
      - {from: previous_dtc_15_lower, high_word: previous_dtc_15_upper, to: previously_active_dtc_15}
      - {from: previous_dtc_16_lower, high_word: previous_dtc_16_upper, to: previously_active_dtc_16}

  plant:
    ratings: {volts: rated_volts, frequency: rated_frequency, kw: genset_kw_rating}
    gives: {volts: regulated_volts, frequency: gen_frequency}
    meters:
      connected: network_connected
      paralleled: network_paralleled
      kw: network_load
      kvar: network_reactive_load
      volts_ab: network_volts_ab
      volts_bc: network_volts_bc
      volts_ca: network_volts_ca
      volts_an: network_volts_an
      volts_bn: network_volts_bn
      volts_cn: network_volts_cn
      amps_a: network_amps_a
      amps_b: network_amps_b
      amps_c: network_amps_c
      bus_volts: network_bus_volts
      bus_frequency: network_bus_frequency
      mains_volts: network_mains_volts
      mains_frequency: network_mains_frequency
    breaker: {closed: gen_breaker_status, open: {gen_breaker_open_command: 1}, close: {gen_breaker_close_command: 1}}
    mains_breaker: {closed: mains_breaker_status, open: {mains_breaker_open_command: 1}, close: {mains_breaker_close_command: 1},
      absent: {mains_breaker_configured: not_configured}}
    utility_failed: mains_failed
    trips: {51-1: gen_protect_status.overcurrent_51_1, 51-2: gen_protect_status.overcurrent_51_2, 27-1: gen_protect_status.undervoltage_27_1,
      27-2: gen_protect_status.undervoltage_27_2, 59-1: gen_protect_status.overvoltage_59_1, "47": gen_protect_status.phase_imbalance_47,
      81U: gen_protect_status.underfrequency_81, 81O: gen_protect_status.overfrequency_81, "32": gen_protect_status.reverse_power_32}
    alarms: {alarm_metering: Alarm, gen_protect_alarms: Alarm, prealarm_metering_1: Pre-alarm, gen_protect_prealarms: Pre-alarm,
      return_failed: "Pre-alarm: return failed", alarm_metering.global_alarm: "", prealarm_metering_1.global_prealarm: ""}
    states: {Mode: mode, Engine: engine_state, Transfer: transfer_state}

panel:
  readings:
    - {point: system_status, label: Engine}
    - {point: mode, label: Mode}
    - {point: engine_speed, label: Speed}
    - {point: frequency, label: Frequency}
    - {point: phase_ab_voltage, label: Volts A-B}
    - {point: phase_a_current, label: Current A}
    - {point: three_phase_power, label: Power}
    - {point: gen_power_factor_hundredths, label: Power factor}
    - {point: bus_volts, label: Bus}
    - {point: transfer_state, label: Transfer}
    - {point: cumulative_total_run_hours, label: Run time}
    - {point: engine_oil_pressure, label: Oil}
    - {point: engine_coolant_temperature, label: Coolant}
    - {point: battery_voltage, label: Battery}
    - {point: alarm_codes, label: Alarms}
    - {point: gen_protect_alarms, label: Protection}
  lamps:
    - {point: status_metering_1.engine_running, label: Running}
    - {point: gen_breaker_status, label: Generator breaker, colour: red, alarm: false}
    - {point: mains_breaker_status, label: Mains breaker, colour: red, alarm: false}
    - {point: mains_stable, label: Mains stable}
    - {point: status_metering_1.gen_stable, label: Generator stable}
    - {point: status_metering_2.synchronizer_active, label: Synchronizing, colour: blue}
    - {point: led_status.not_in_auto, label: Not in auto, colour: amber, alarm: false}
    - {point: global_prealarm, label: Pre-alarm, colour: amber}
    - {point: global_alarm, label: Alarm, colour: red}
  inputs:
    - {point: load, label: Load}
    - {point: load_power_factor, label: Power factor}
    - {point: fuel_level, label: Fuel}
    - {point: fails_to_start, label: Fails to start}
    - {point: mains_fail_transfer_enable, label: Mains-fail transfer}
  buttons:
    - {label: Start, set: {remote_start_command: 1}}
    - {label: Stop, set: {remote_stop_command: 1}}
    - {label: Run, set: {run_mode_command: 1}}
    - {label: Off / reset, set: {emergency_stop: off, off_mode_command: 1}}
    - {label: Auto, set: {auto_mode_command: 1}}
    - {label: Close breaker, set: {gen_breaker_close_command: 1}}
    - {label: Open breaker, set: {gen_breaker_open_command: 1}}
    - {label: Close mains breaker, set: {mains_breaker_close_command: 1}}
    - {label: Open mains breaker, set: {mains_breaker_open_command: 1}}
    - {label: Fail mains, set: {mains_failed: on}}
    - {label: Restore mains, set: {mains_failed: off}}
    - {label: Reset pre-alarms, set: {reset_button: 1}}
    - {label: Emergency stop, set: {emergency_stop: stop}}
