# Basler BE1-851 overcurrent relay on its RS-485 port (COM2), with 5 A current inputs.
# Sources: 9289900992F, the Modbus manual, and 9289900990R, the instruction manual; pages count from the cover.
# The map is partial, and nothing was checked against hardware.
format: 1
name: be1-851
title: Basler BE1-851 overcurrent relay

rules:
  functions: [3, 6, 8, 16]          # p11-14
  diagnostics: [0, 1, 4]            # p12
  diagnostic_data: any              # p12
  max_read: 125                     # p11
  max_write: 100                    # p13
  over_limit: 1                     # p11, p13
  zero_quantity: 3
  unassigned_read: zero             # p11, p21
  unassigned_write: ignore          # p21, p39
  write_only_read: refuse           # p11
  partial_read: allow
  write_whole: [numbers]            # p11, p13
  enforce_steps: false
  failed_write: keep-earlier
  broadcast: [16]                   # p13
  word_order: low-first             # p14, p15
  bitmap_word_order: high-first     # p16
  response_delay: 10                # 9289900990R p250
  baud: 9600                        # 9289900990R p250
  units: [1, 247]

tables:
  holding: {size: 9999}             # 40001-49999, p11

assumed:
  diagnostics: Listen-only is sub-function 4, as in the standard.
  zero_quantity: A quantity of 0 gets 03.
  partial_read: Part of a value may be read.
  enforce_steps: A value between two steps is kept as written.
  failed_write: The values before a refused one stay written.
  units: The unit id is 1 to 247. Any other address in 40981 is kept, but the relay goes on answering to its last usable one.
  tables: A range that passes 49999 gets 02.
  order_of_checks: Unit, function, quantity, byte count, then each value in address order (access, whole value, range).
  float_limits: A limit is compared as a 32-bit float. NaN or infinity in a float with a range gets 03.
  dependent_ranges: A breaker alarm limit is judged by its mode before the query. A limit that does not fit the mode becomes 0.
  starting_values: Where the manuals give no default, the starting value is ours. So are the version, serial and style texts.
  select_before_operate: An operate without a matching select gets 01. A refused operate leaves the select standing.
  password_security: It starts off, with no passwords. A write without the access for it gets 01.
  access_areas: Passwords are global; select and operate are control; clock and resets are report; the rest is setting.
  access_time_out: Access ends 5 minutes after its holder's last write. Until then the holder reads back its unsaved changes.
  masked_passwords: Writing eight asterisks to a stored password leaves it as it is.
  error_details: The texts are those of the relay's ASCII interface where known, and otherwise ours.
  setting_groups: Logic control means group 0. A blocked group command gets 01.
  virtual_switches: A pulse inverts a switch for 200 ms. The operate register reads the latched state.
  outputs: Enable and disable act on all outputs. A pulse or latch while override is disabled gets 01.
  metering: Currents are primary amps (secondary x CT ratio). The phases start 120 degrees apart.
  breaker: It starts closed and follows switch 101 at once. It opens 50 ms after VO1 and closes on VO2.
  logic: The starting equations are ours, after the feeder schemes. So are timer modes 2 to 5, and the variables 52A, OUTA and OUT1 to OUT5.
  recloser: Delays are in ms, and the sequence is the BE1-951's. It starts in reset if the breaker is closed. Bits 0 to 4 of 40420 are steps 1 to 5.
  breaker_failure: Any phase current counts as flowing.
  demand: It starts at 0 and is thermal, whatever 41278-41280 hold.
  alarms: The recloser, breaker and demand alarms clear by themselves. The breaker failure alarm latches.
  targets: All targets start enabled.
  fault_selection: Selection 0 shows the latest fault.
  reports: The wording of the reports is ours. A read with a focus on no stored fault gets 03.
  clock: It starts at the host's local time.

sections:
  Access:
    source: 9289900992F p42
    points:
      exit:            {register: 40001, type: char, command: true, values: {Y: save, N: discard}, states: {0: idle}, default: idle}
      access_password: {register: 40002, type: string(8), secret: true, command: true, default: "********"}
      access_request:  {register: 40006, type: bits16, command: true, bits: {0: report, 1: control, 2: setting, 3: global}, note: Any write asks for access.}

  Template selection:
    source: 9289900992F p43
    points:
      settings_group_selection: {register: 40036, type: uint8, store: false, values: {0: group_0, 1: group_1, 2: group_2, 3: group_3}, source: 9289900992F p42, unconfirmed: group 3 is inferred}
      fault_selection:          {register: 40038, type: uint8, store: false, range: [1, 255], values: {0: latest}, source: 9376700991D p75, unconfirmed: from the BE1-700}
      report_selection:         {register: 40039, type: uint8, store: false, default: rf, unconfirmed: the type is the BE1-700's,
                                 values: {1: ra_lgc, 2: ra_maj, 3: ra_min, 4: ra_rel, 7: rf, 8: rf_number, 9: rf_new, 10: rs, 11: rs_number, 12: rs_new, 13: rs_fault_number}}
      report_focus:             {register: 40040, type: uint16, store: false, range: [1, 255], unconfirmed: the type is the BE1-700's}

  Passwords:
    source: 9289900992F p43
    points:
      global_password:  {register: 40080, type: string(8), secret: true}
      global_path:      {register: 40084, <<: &path {type: bits8, bits: {0: com0_front_panel, 1: com1, 2: com2}, default: 7}}
      setting_password: {register: 40085, type: string(8), secret: true}
      setting_path:     {register: 40089, <<: *path}
      control_password: {register: 40090, type: string(8), secret: true}
      control_path:     {register: 40094, <<: *path}
      report_password:  {register: 40095, type: string(8), secret: true}
      report_path:      {register: 40099, <<: *path}

  Control:
    source: 9289900992F p44
    points:
      select_group:       {register: 40117, <<: &select {type: char, command: true, states: {X: not_selected}, default: X},
                           values: &groups {0: group_0, 1: group_1, 2: group_2, 3: group_3, L: logic}}
      operate_group:      {register: 40118, <<: &operate {type: char, command: true}, values: *groups, default: logic}
      select_switch_43:   {register: 40119, <<: *select, values: &switch {P: pulse, 0: latch_0, 1: latch_1}}
      operate_switch_43:  {register: 40120, <<: *operate, values: *switch, default: latch_0}
      select_switch_143:  {register: 40121, <<: *select, values: *switch}
      operate_switch_143: {register: 40122, <<: *operate, values: *switch, default: latch_0}
      select_switch_243:  {register: 40123, <<: *select, values: *switch, note: &not_v_w Absent with style option 1 = V or W.}
      operate_switch_243: {register: 40124, <<: *operate, values: *switch, default: latch_0, note: *not_v_w}
      select_switch_343:  {register: 40125, <<: *select, values: *switch, note: *not_v_w}
      operate_switch_343: {register: 40126, <<: *operate, values: *switch, default: latch_0, note: *not_v_w}
      select_breaker_switch_101:  {register: 40135, <<: *select, values: {C: close, T: trip}, source: 9289900992F p45}
      operate_breaker_switch_101: {register: 40136, <<: *operate, values: {C: close, T: trip}, default: close, source: 9289900992F p45}

  Output control:
    source: 9289900992F p46
    points:
      select_all_outputs:  {register: 40137, <<: *select, source: 9289900992F p45,
                            values: &output {P: pulse, 0: latch_0, 1: latch_1, L: logic, E: enable_override, D: disable_override}}
      operate_all_outputs: {register: 40138, <<: *operate, values: *output, default: D, source: 9289900992F p45}
      select_output_a:     {register: 40139, <<: *select, values: *output, unconfirmed: &by_4_and_5 inferred from outputs 4 and 5}
      operate_output_a:    {register: 40140, <<: *operate, values: *output, default: D}
      select_output_{n}:   {register: 40141, <<: *select, values: *output, repeat: {to: 3, stride: 2}, unconfirmed: *by_4_and_5}
      operate_output_{n}:  {register: 40142, <<: *operate, values: *output, default: D, repeat: {to: 5, stride: 2}}
      select_output_4:     {register: 40147, <<: *select, values: *output, source: 9289900992F p23 p46}
      select_output_5:     {register: 40149, <<: *select, values: *output, source: 9289900992F p23 p46}

  # The next three sections are the GRP window: it shows the group chosen in 40036. NAME@2 is group 2's own copy.
  Instantaneous overcurrent:
    source: 9289900992F p23; 9289900990R p68
    unconfirmed: the range is the BE1-700's
    points:
      oc_50tp_pickup:      {register: 40269, <<: &pickup_50 {type: float, banks: 4, unit: A, range: [0.5, 150], step: 0.01, values: {0: disabled}, note: &secondary Secondary amps.}}
      oc_50tp_time_delay:  {register: 40271, <<: &delay_50 {type: uint32, banks: 4, unit: ms, range: [0, 60000]}}
      oc_50tn_pickup:      {register: 40273, <<: *pickup_50}
      oc_50tn_time_delay:  {register: 40275, <<: *delay_50}
      oc_50tq_pickup:      {register: 40277, <<: *pickup_50, note: Secondary amps. 250TN with sensing input G.}
      oc_50tq_time_delay:  {register: 40279, <<: *delay_50}
      oc_150tp_pickup:     {register: 40281, <<: *pickup_50}
      oc_150tp_time_delay: {register: 40283, <<: *delay_50}
      oc_150tn_pickup:     {register: 40285, <<: *pickup_50}
      oc_150tn_time_delay: {register: 40287, <<: *delay_50}
      oc_150tq_pickup:     {register: 40289, <<: *pickup_50, note: Secondary amps. 350TN with sensing input G.}
      oc_150tq_time_delay: {register: 40291, <<: *delay_50}

  Time overcurrent:
    source: 9289900992F p23; 9289900990R p72 p332
    points:
      oc_51p_pickup:    {register: 40305, <<: &pickup_51 {type: float, banks: 4, unit: A, range: [0.5, 16], step: 0.01, values: {0: disabled}, note: *secondary}}
      oc_51p_time_dial: {register: 40307, <<: &dial {type: float, banks: 4, range: [0, 9.9], step: 0.1}}
      oc_51p_curve:
        register: 40309
        <<: &curve
          type: string(3)
          banks: 4
          default: V2
          values: {S1: s1, S2: s2, L1: l1, L2: l2, D: d, M: m, I1: i1, I2: i2, V1: v1, V2: v2, E1: e1, E2: e2, A: a, B: b, C: c, G: g, F: f, P: p,
                   S1R: s1_integrating_reset, S2R: s2_integrating_reset, L1R: l1_integrating_reset, L2R: l2_integrating_reset,
                   DR: d_integrating_reset, MR: m_integrating_reset, I1R: i1_integrating_reset, I2R: i2_integrating_reset,
                   V1R: v1_integrating_reset, V2R: v2_integrating_reset, E1R: e1_integrating_reset, E2R: e2_integrating_reset,
                   AR: a_integrating_reset, BR: b_integrating_reset, CR: c_integrating_reset, GR: g_integrating_reset,
                   FR: f_integrating_reset, PR: p_integrating_reset}
      oc_51n_pickup:    {register: 40311, <<: *pickup_51}
      oc_51n_time_dial: {register: 40313, <<: *dial}
      oc_51n_curve:     {register: 40315, <<: *curve}
      oc_51q_pickup:    {register: 40317, <<: *pickup_51, note: Secondary amps. 151N with sensing input G.}
      oc_51q_time_dial: {register: 40319, <<: *dial}
      oc_51q_curve:     {register: 40321, <<: *curve}

  Timers and recloser:
    source: 9289900992F p23
    unconfirmed: the range and the unit are not known; any value is taken
    points:
      timer_62_delay_{n}:          {register: 40359, type: uint32, banks: 4, unit: ms, repeat: 2}
      timer_162_delay_{n}:         {register: 40363, type: uint32, banks: 4, unit: ms, repeat: 2}
      timer_262_delay_{n}:         {register: 40367, type: uint32, banks: 4, unit: ms, repeat: 2, note: &v_w Only with style option 1 = V or W.}
      timer_362_delay_{n}:         {register: 40371, type: uint32, banks: 4, unit: ms, repeat: 2, note: *v_w}
      reclose_79_first_delay:      {register: 40406, type: uint32, banks: 4, unit: ms}
      reclose_79_second_delay:     {register: 40408, type: uint32, banks: 4, unit: ms}
      reclose_79_third_delay:      {register: 40410, type: uint32, banks: 4, unit: ms}
      reclose_79_fourth_delay:     {register: 40412, type: uint32, banks: 4, unit: ms}
      reclose_79_reset_delay:      {register: 40414, type: uint32, banks: 4, unit: ms, default: 10000}
      reclose_79_fail_delay:       {register: 40416, type: uint32, banks: 4, unit: ms, default: 1000}
      reclose_79_maximum_time:     {register: 40418, type: uint32, banks: 4, unit: ms, default: 60000}
      reclose_79_sequence_control: {register: 40420, type: bits16, banks: 4, unconfirmed: the bits are not known; any value is taken, note: Bits 0-4 count as steps 1-5.}

  Programmable curve:
    source: 9289900992F p48; 9289900990R p73
    points:
      curve_constant_a: {register: 40608, type: float, range: [0, 600], step: 0.0001, default: 0.2663}
      curve_constant_b: {register: 40610, type: float, range: [0, 25], step: 0.0001, default: 0.0339}
      curve_constant_c: {register: 40612, type: float, range: [0, 1], step: 0.0001, default: 1}
      curve_constant_n: {register: 40614, type: float, range: [0.5, 2.5], step: 0.0001, default: 1.2969}
      curve_constant_r: {register: 40616, type: float, range: [0, 30], step: 0.0001, default: 0.5}

  Contact inputs:
    source: 9289900992F p48; 9289900990R p47
    points:
      input_{n}_recognition_time: {register: 40618, type: uint8, unit: ms, range: [4, 255], step: 1, default: 4, repeat: {to: 4, stride: 2}}
      input_{n}_debounce_time:    {register: 40619, type: uint8, unit: ms, range: [4, 255], step: 1, default: 16, repeat: {to: 4, stride: 2}}

  Poll block:
    source: 9289900992F p48 p61
    points:
      poll_block_assignment_{n}: {register: 40746, range: [1, 9874], values: {0: unassigned}, repeat: 125, note: A register's number less 40000., source: 9289900992F p48}
      contiguous_poll_block:     {register: 49875, type: block(125), access: r}

  Setting group control:
    source: 9289900992F p48
    points:
      group_control_on_time:       {register: 40871, unit: s, range: [0, 10]}
      group_{n}_auto_switch_time:  {register: 40872, type: uint8, unit: min, range: [0, 60], repeat: {to: 3, stride: 5}}
      group_{n}_auto_switch_level: {register: 40873, type: uint8, unit: "%", range: [0, 150], repeat: {to: 3, stride: 5}}
      group_{n}_auto_return_time:  {register: 40874, type: uint8, unit: min, range: [0, 60], repeat: {to: 3, stride: 5}}
      group_{n}_auto_return_level: {register: 40875, type: uint8, unit: "%", range: [0, 150], repeat: {to: 3, stride: 5}}

  Serial ports:
    source: 9289900992F p49; 9289900990R p250
    points:
      com0_baud_rate:         {register: 40962, access: r, values: {0: 300, 1: 600, 2: 1200, 3: 2400, 4: 4800, 5: 9600, 6: 19200}, default: 9600}
      com0_flow_control:      {register: 40964, type: uint8, access: r, values: &enabled {0: disabled, 1: enabled}, default: enabled}
      com0_page_length:       {register: 40965, type: uint8, access: r, unit: lines, range: [1, 40], values: {0: disabled}}
      com0_acknowledgement:   {register: 40966, type: uint8, range: [0, 255], values: {0: off, 1: on}, default: on}
      com1_address:           {register: 40972, range: [0, 65534]}
      com1_flow_control:      {register: 40973, type: uint8, access: r, values: *enabled, default: enabled}
      com1_page_length:       {register: 40974, type: uint8, access: r, unit: lines, range: [1, 40], values: {0: disabled}}
      com1_acknowledgement:   {register: 40975, type: uint8, range: [0, 255], values: {0: off, 1: on}, default: on}
      com2_address:           {register: 40981, range: [0, 65534], note: The Modbus unit id; it starts as the bench gives it.}
      com2_parity:            {register: 40986, type: uint8, values: {0: none, 1: even, 2: odd}}
      com2_remote_delay:      {register: 40987, type: uint8, scale: 10, unit: ms, range: [10, 200], default: 10}
      com2_stop_bits:         {register: 40988, type: uint8, values: {1: one, 2: two}}
      com2_password_security: {register: 40989, type: uint8, values: *enabled}

  Power system:
    source: 9289900992F p25 p50
    points:
      system_frequency: {register: 41019, type: uint8, unit: Hz, values: {50: 50_hz, 60: 60_hz}, default: 60}
      phase_rotation:   {register: 41020, type: uint8, values: {1: abc, 2: acb}}
      phase_ct_ratio:   {register: 41021, range: [1, 50000], default: 120}
      neutral_ct_ratio: {register: 41022, range: [1, 50000], default: 120}

  Breaker monitoring:
    source: 9289900992F p25 p50
    points:
      breaker_duty_type:        {register: 41092, type: uint8, values: {0: off, 1: sum_i, 2: sum_i_squared}, note: "p50 prints FP, which would overlap 41093."}
      maximum_breaker_duty:     {register: 41093, type: float, unit: A, range: [0, 4290000000], note: &primary Primary amps.}
      breaker_alarm_{n}_mode:   {register: 41096, values: {0: disabled, 1: percent_duty, 2: operations, 3: clearing_time}, repeat: {to: 3, stride: 3}}
      breaker_alarm_1_limit:    {register: 41097, range_by: breaker_alarm_1_mode,
                                 <<: &limit {type: float, range: [0, 99999], ranges: {percent_duty: [0, 100], clearing_time: [0, [20, 1000]]}}}
      breaker_alarm_2_limit:    {register: 41100, range_by: breaker_alarm_2_mode, <<: *limit}
      breaker_alarm_3_limit:    {register: 41103, range_by: breaker_alarm_3_mode, <<: *limit}
      breaker_block_logic_mask: {register: 41110, <<: &logic {type: bits64, note: The four words match 47367-47370., source: 9289900992F p25 p40 p41}}
      breaker_block_logic_term: {register: 41118, <<: *logic}
      breaker_close_logic_mask: {register: 41126, <<: *logic}
      breaker_close_logic_term: {register: 41134, <<: *logic}

  Alarm settings:
    source: 9289900992F p25 p50 p51
    points:
      phase_demand_alarm_level:   {register: 41259, type: float, unit: A, range: [0, 16], note: *secondary}
      neutral_demand_alarm_level: {register: 41261, type: float, unit: A, range: [0, 16], note: *secondary}
      neg_seq_demand_alarm_level: {register: 41263, type: float, unit: A, range: [0, 16], note: *secondary}
      major_alarm_mask:
        register: 41265
        type: bits32
        default: 0x0000000F
        bits: &alarms {0: trip_circuit_monitor, 1: breaker_fail, 2: recloser_fail, 3: recloser_lockout, 4: breaker_alarm_1,
                       5: breaker_alarm_2, 6: breaker_alarm_3, 7: phase_demand, 8: neutral_demand, 9: neg_seq_demand,
                       10: group_override, 11: system_overload, 12: comm_error, 13: clock_not_set, 14: power_reset,
                       15: settings_changed, 16: eeprom_non_fatal, 17: output_override, 18: irig_sync_lost,
                       19: group_change_active, 20: vo13, 21: vo14, 22: vo15, 23: fault_record_timeout, 24: logic_none, 25: changes_lost}
      minor_alarm_mask:           {register: 41267, type: bits32, bits: *alarms, default: 0x03FFFFF0}
      logic_alarm_mask:           {register: 41269, type: bits32, bits: *alarms}

  General settings:
    source: 9289900992F p25 p51 p52
    points:
      clock_date_format:       {register: 41272, type: char, values: {M: mm_dd_yy, D: dd_mm_yy}}
      clock_time_format:       {register: 41273, type: uint8, values: {12: 12_hour, 24: 24_hour}, default: 24}
      clock_daylight_saving:   {register: 41274, type: uint8, values: *enabled}
      phase_demand_interval:   {register: 41275, <<: &interval {type: uint8, unit: min, range: [1, 60], values: {0: disabled}, default: 15}}
      neutral_demand_interval: {register: 41276, <<: *interval}
      neg_seq_demand_interval: {register: 41277, <<: *interval}
      phase_demand_method:     {register: 41278, <<: &method {type: char, default: T, unconfirmed: the allowed characters are not known; any value is taken}}
      neutral_demand_method:   {register: 41279, <<: *method}
      neg_seq_demand_method:   {register: 41280, <<: *method}
      output_hold_mask:        {register: 41284, type: bits8, bits: &outputs {0: out_a, 1: out_1, 2: out_2, 3: out_3, 4: out_4, 5: out_5}}
      target_mask:
        register: 41287
        type: bits32
        default: 0xFF1F7F00
        bits: &targets {8: t_51a, 9: t_51b, 10: t_51c, 11: t_51n, 12: t_51q, 13: t_262, 14: t_362,
                        16: t_150ta, 17: t_150tb, 18: t_150tc, 19: t_150tn, 20: t_150tq,
                        24: t_50ta, 25: t_50tb, 26: t_50tc, 27: t_50tn, 28: t_50tq, 29: t_62, 30: t_162, 31: t_bf}
      programmable_screen_{n}: {register: 41291, type: string(7), repeat: 16, source: 9289900992F p52}

  Logic modes:
    source: 9289900992F p40
    points:
      logic_mode_50tp:          {register: 41505, <<: &mode_50 {default: 1, source: 9289900992F p39, unconfirmed: access and values are not known}}
      logic_mode_50tn:          {register: 41522, <<: *mode_50}
      logic_mode_50tq:          {register: 41539, <<: *mode_50}
      logic_mode_150tp:         {register: 41556, <<: *mode_50}
      logic_mode_setting_group: {register: 42010, values: {0: group_0_only, 1: pulsed_inputs, 2: sustained_inputs}, default: pulsed_inputs}
      logic_mode_79:            {register: 43173, values: {0: disabled, 1: standard_power_up, 2: power_up_to_close}}
      logic_mode_262:           {register: 43234, note: *v_w, values: &timer_modes {0: disabled, 1: pickup_dropout, 2: one_shot_non_retriggerable,
                                 3: one_shot_retriggerable, 4: oscillator, 5: integrating, 6: latch}}
      logic_mode_362:           {register: 43267, note: *v_w, values: *timer_modes}

  Identity:
    source: 9289900992F p54
    points:
      boot_version_date: {register: 47296, type: string(14), access: r, default: 2.04 01/15/08}
      serial_number:     {register: 47310, type: string(13), access: r, default: H00851001}
      style_number:      {register: 47324, type: string(21), access: r, default: H5N2H1N}
      part_number:       {register: 49720, access: r, range: [0, 999], default: 100, source: 9289900992F p61}

  Clock:
    source: 9289900992F p54
    points:
      clock_day:          {register: 47364, store: false, unit: d, range: [0, 65535], note: Days since 1984-01-01.}
      clock_milliseconds: {register: 47365, type: uint32, store: false, unit: ms, range: [0, 86399999]}

  Status:
    source: 9289900992F p54 p55 p56
    points:
      system_status_0_15:    {register: 47367, <<: &flags {type: bits16, access: r},
                              bits: {0: trip_50tp, 1: trip_150tp, 2: trip_50tn, 3: trip_150tn, 4: trip_50tq, 5: trip_150tq, 6: trip_bf,
                                     7: trip_51p, 8: trip_51n, 9: trip_51q, 10: pickup_50tp, 11: pickup_150tp, 12: pickup_50tn,
                                     13: pickup_150tn, 14: pickup_50tq, 15: pickup_150tq}}
      system_status_16_31:   {register: 47368, <<: *flags, note: Bits 6-9 differ with style option 1 = V or W.,
                              bits: {0: pickup_bf, 1: pickup_51p, 2: pickup_51n, 3: pickup_51q, 4: trip_62, 5: trip_162, 6: switch_43,
                                     7: switch_143, 8: switch_243, 9: switch_343, 10: reclose_close, 11: reclose_running,
                                     12: reclose_lockout, 13: reclose_fail, 14: reclose_block_output, 15: always_false}}
      system_status_32_47:   {register: 47369, <<: *flags,
                              bits: {0: voa, 1: vo1, 2: vo2, 3: vo3, 4: vo4, 5: vo5, 6: vo6, 7: vo7, 8: vo8, 9: vo9, 10: vo10,
                                     11: vo11, 12: vo12, 13: vo13, 14: vo14, 15: vo15}}
      system_status_48_63:   {register: 47370, <<: *flags, default: switch_101_slip+group_0_active,
                              bits: {0: in_1, 1: in_2, 2: in_3, 3: in_4, 4: switch_101_trip, 5: switch_101_close, 6: switch_101_slip,
                                     7: hmi_reset_key, 8: alarm_logic, 9: alarm_major, 10: alarm_minor, 11: out_1_trip_coil_monitor,
                                     12: group_0_active, 13: group_1_active, 14: group_2_active, 15: group_3_active}}
      active_group:          {register: 47373, type: uint8, access: r, range: [0, 3]}
      group_control_setting: {register: 47374, type: char, access: r, store: true, values: *groups, default: logic}
      output_pulse_low:      {register: 47375, <<: *flags, bits: *outputs}
      output_pulse_high:     {register: 47376, <<: *flags, bits: *outputs}
      output_latch_low:      {register: 47377, <<: *flags, bits: *outputs, store: true}
      output_latch_high:     {register: 47378, <<: *flags, bits: *outputs, store: true}
      output_contact_status: {register: 47379, <<: *flags, bits: *outputs}
      breaker_status:        {register: 47388, type: char, access: r, values: {O: open, C: closed, D: disabled}, default: closed, source: 9289900992F p57}
      error_details:         {register: 49835, type: string(40), access: r, source: 9289900992F p61}

  Alarms:
    source: 9289900992F p56 p57
    points:
      relay_alarm_flags_msb:        {register: 47380, <<: *flags, note: All bits are spare.}
      relay_alarm_flags_lsb:        {register: 47381, <<: *flags,
                                     bits: {0: ram_failure, 1: rom_failure, 2: mpu_self_test, 3: eeprom_fatal, 4: analog_failure, 5: calibration_error,
                                            6: power_supply_error, 7: watchdog_failure, 8: setting_defaults_loaded, 9: calibration_defaults_loaded}}
      programmable_alarm_flags_msb: {register: 47382, <<: *flags,
                                     bits: {0: eeprom_non_fatal, 1: output_override, 2: irig_sync_lost, 3: group_change_active, 4: vo13,
                                            5: vo14, 6: vo15, 7: fault_record_timeout, 8: logic_none, 9: changes_lost}}
      programmable_alarm_flags_lsb: {register: 47383, <<: *flags,
                                     bits: {0: trip_circuit_monitor, 1: breaker_fail, 2: recloser_fail, 3: recloser_lockout, 4: breaker_alarm_1,
                                            5: breaker_alarm_2, 6: breaker_alarm_3, 7: phase_demand, 8: neutral_demand, 9: neg_seq_demand,
                                            10: group_override, 11: system_overload, 12: comm_error, 13: clock_not_set, 14: power_reset,
                                            15: settings_changed}}

  Targets and resets:   # Any write acts.
    source: 9289900992F p57
    points:
      target_status_msb:    {register: 47384, type: bits16, command: true,
                             bits: &targets_msb {0: t_150ta, 1: t_150tb, 2: t_150tc, 3: t_150tn, 4: t_150tq, 8: t_50ta, 9: t_50tb,
                                                 10: t_50tc, 11: t_50tn, 12: t_50tq, 13: t_62, 14: t_162, 15: t_bf}}
      target_status_lsb:    {register: 47385, type: bits16, command: true,
                             bits: &targets_lsb {8: t_51a, 9: t_51b, 10: t_51c, 11: t_51n, 12: t_51q, 13: t_262, 14: t_362}}
      reset_logic_alarms:   {register: 47486, <<: &reset {type: uint8, command: true, source: 9376700991D p75, unconfirmed: from the BE1-700}}
      reset_major_alarms:   {register: 47487, <<: *reset}
      reset_minor_alarms:   {register: 47488, <<: *reset}
      reset_relay_alarms:   {register: 47489, <<: *reset}
      fault_record_trigger: {register: 47492, type: uint8, command: true, source: 9289900992F p60, unconfirmed: type and access are the BE1-700's}

  Fault record:   # The FLT window: it shows the fault chosen in 40038.
    source: 9289900992F p60 p61
    points:
      latest_fault_number:               {register: 47512, type: uint8, access: r, source: 9376700991D p75, unconfirmed: from the BE1-700}
      fault_template_status:             {register: 47513, type: uint8, access: r, source: 9376700991D p75, unconfirmed: from the BE1-700, note: The number of the fault shown; 0 for none.}
      fault_day:                         {register: 47514, access: r, unit: d, range: [0, 65535], note: Days since 1984-01-01.}
      fault_milliseconds:                {register: 47515, type: uint32, access: r, unit: ms, range: [0, 86399999]}
      fault_event_type:                  {register: 47517, <<: *flags, bits: {0: breaker_fail, 1: trip, 2: logic, 3: pickup, 4: record_trigger}}
      fault_active_group:                {register: 47518, type: uint8, access: r, range: [0, 3]}
      fault_targets_msb:                 {register: 47519, <<: *flags, bits: *targets_msb}
      fault_targets_lsb:                 {register: 47520, <<: *flags, bits: *targets_lsb}
      fault_clearing_time_status:        {register: 47524, type: uint8, access: r, values: {0: valid, 1: no_pickup, 2: out_of_range}}
      fault_clearing_time:               {register: 47525, type: float, access: r, unit: s}
      fault_breaker_operate_time_status: {register: 47527, type: uint8, access: r, values: {0: valid, 1: unknown, 2: out_of_range, 3: no_operation}}
      fault_breaker_operate_time:        {register: 47528, type: float, access: r, unit: s}
      fault_phase_a_current:             {register: 47530, <<: &amps {type: float, access: r, unit: A, note: *primary}}
      fault_phase_b_current:             {register: 47533, <<: *amps}
      fault_phase_c_current:             {register: 47536, <<: *amps}
      fault_residual_current:            {register: 47539, <<: *amps}
      fault_neg_seq_current:             {register: 47542, <<: *amps}

  Report:   # The RPT window: each read gives the next part of the report chosen in 40039.
    source: 9289900992F p43 p61
    points:
      report_text: {register: 47595, type: string(250), access: r, changed_by_read: true}

  Metering:   # The load is below the lowest pickup (0.5 A x 120), so no setting trips on it.
    source: 9289900992F p61
    points:
      phase_a_current:  {register: 49726, <<: *amps, default: 52}
      phase_b_current:  {register: 49729, <<: *amps, default: 50}
      phase_c_current:  {register: 49732, <<: *amps, default: 51}
      residual_current: {register: 49735, <<: *amps, default: 1.732}
      neg_seq_current:  {register: 49738, <<: *amps, default: 0.577}

  # The sections from here on have no registers. The relay has the values of the first four, but their registers are not known.
  Logic:
    source: 9289900990R p147 p186 p194
    unconfirmed: the starting value is ours
    points:
      logic_voa:    {<<: &equation {internal: true, type: string(100), store: true, default: "0"}, default: ALMMAJ}
      logic_vo{n}:  {<<: *equation, repeat: 15}
      logic_vo1:    {default: VO11+BFPU+101T}
      logic_vo2:    {default: 79C+101C}
      logic_vo5:    {default: BFT}
      logic_vo11:   {default: 50TPT+50TNT+50TQT+150TPT+150TNT+150TQT+51PT+51NT+51QT}
      logic_vo12:   {default: 50TPPU+50TNPU+50TQPU+150TPPU+150TNPU+150TQPU+51PPU+51NPU+51QPU}
      logic_50tp_block:   *equation
      logic_50tn_block:   *equation
      logic_50tq_block:   *equation
      logic_150tp_block:  *equation
      logic_150tn_block:  *equation
      logic_150tq_block:  *equation
      logic_51p_block:    *equation
      logic_51n_block:    *equation
      logic_51q_block:    *equation
      logic_mode_62:      &timer_mode {internal: true, store: true, values: *timer_modes}
      logic_62_initiate:  *equation
      logic_62_block:     *equation
      logic_mode_162:     *timer_mode
      logic_162_initiate: *equation
      logic_162_block:    *equation
      logic_79_initiate:  {<<: *equation, default: VO11}
      logic_79_status:    {<<: *equation, default: 52A}
      logic_79_wait:      {<<: *equation, default: VO12}
      logic_79_lockout:   {<<: *equation, default: BFT+101T*79RNG}

  Breaker failure:
    source: 9289900990R p78 p258
    unconfirmed: the starting value is ours
    points:
      logic_mode_bf:         {internal: true, store: true, values: *enabled}
      logic_bf_initiate:     {<<: *equation, default: VO11}
      logic_bf_block:        *equation
      breaker_failure_delay: {internal: true, store: true, unit: ms, range: [0, [50, 999]], default: 200, note: 0 is instantaneous.,
                              unconfirmed: the range is the BE1-951's and the starting value is ours}

  Demand:
    source: 9289900990R p109 p112
    unconfirmed: primary amps as on the BE1-951
    points:
      phase_a_demand:      &demand {internal: true, type: float, unit: A, note: *primary}
      phase_b_demand:      *demand
      phase_c_demand:      *demand
      neutral_demand:      *demand
      neg_seq_demand:      *demand
      phase_a_peak_demand: *demand
      phase_b_peak_demand: *demand
      phase_c_peak_demand: *demand
      neutral_peak_demand: *demand
      neg_seq_peak_demand: *demand

  Breaker wear:
    source: 9289900990R p112 p113 p116
    points:
      breaker_operations:      {internal: true, type: uint32, store: true, range: [0, 99999], unconfirmed: the range is that of its alarm limit}
      breaker_clearing_time:   {internal: true, type: uint32, unit: ms, note: From the latest trip to the open breaker.}
      breaker_duty_a:          &duty {internal: true, type: float, unit: "%"}
      breaker_duty_b:          *duty
      breaker_duty_c:          *duty
      breaker_sum_i_a:         &total {internal: true, type: double, store: true, range: [0, 1e30], note: Of the primary amps interrupted.}
      breaker_sum_i_b:         *total
      breaker_sum_i_c:         *total
      breaker_sum_i_squared_a: *total
      breaker_sum_i_squared_b: *total
      breaker_sum_i_squared_c: *total

  Active group:   # For the front panel: each stands for the active group's copy of a setting.
    points:
      active_50tp_pickup:   {<<: &active {internal: true, type: float, command: true}, unit: A, range: [0.5, 150], values: {0: disabled}, note: *secondary}
      active_50tn_pickup:   {<<: *active, unit: A, range: [0.5, 150], values: {0: disabled}, note: *secondary}
      active_51p_pickup:    {<<: *active, unit: A, range: [0.5, 16], values: {0: disabled}, note: *secondary}
      active_51p_time_dial: {<<: *active, range: [0, 9.9]}
      active_79_first_delay: {<<: *active, type: uint32, unit: ms}

  Simulation:   # Inputs for the bench, and the state of the model.
    points:
      short_circuit:        {internal: true, values: {0: none, 1: ag, 2: bg, 3: cg, 4: ab, 5: bc, 6: ca, 7: abg, 8: bcg, 9: cag, 10: abc},
                             note: It replaces the load while short_circuit_current is above 0.}
      short_circuit_current: {internal: true, type: float, unit: A, range: [0, 1000000], note: Primary amps in each faulted phase.}
      phase_a_angle:        &angle {internal: true, type: double, unit: deg, range: [-360, 360]}
      phase_b_angle:        {<<: *angle, default: -120}
      phase_c_angle:        {<<: *angle, default: 120}
      external_currents:    {internal: true, type: bit, note: "Something else works out the currents and angles, so a trip leaves them as they are."}
      injected_currents:    {internal: true, type: string(64), note: "Three times AMPS@DEGREES in primary amps. While it is not empty, it overrides the other currents."}
      input_{n}:            {internal: true, type: bit, repeat: 4, note: The contact input is energised.}
      breaker_stuck:        {internal: true, type: bit, note: The breaker neither opens nor closes.}
      breaker_trip_coil:    {<<: *equation, store: false, default: VO1*/101T, note: What opens the breaker. Switch 101 acts directly.}
      breaker_close_coil:   {<<: *equation, store: false, default: VO2*/101C, note: What closes the breaker. Switch 101 acts directly.}
      breaker_close_time:   {internal: true, type: float, unit: s, range: [0, 60]}
      breaker_closed:       {internal: true, type: bit, default: 1, note: The auxiliary contact 52A.}
      breaker_coils:        {internal: true, type: bits8, bits: {0: trip, 1: close}}
      recloser_state:       {internal: true, values: {0: off, 1: reset, 2: timing, 3: closing, 4: resetting, 5: lockout}}
      recloser_shot:        {internal: true, note: The latest shot since the recloser was in reset.}
      blocked:              {internal: true, type: bits16, note: The elements that the logic blocks.,
                             bits: {0: oc_50tp, 1: oc_50tn, 2: oc_50tq, 3: oc_150tp, 4: oc_150tn, 5: oc_150tq, 6: oc_51p, 7: oc_51n, 8: oc_51q}}
      logic_results:        {internal: true, type: bits16, note: What the logic gives the other functions.,
                             bits: {0: initiate_62, 1: block_62, 2: initiate_162, 3: block_162, 4: initiate_79, 5: status_79, 6: wait_79,
                                    7: lockout_79, 8: initiate_bf, 9: block_bf}}
      permanent_fault:      {internal: true, type: bit, note: A trip does not clear the fault; it is there again on reclose.}
      breaker_operate_time: {internal: true, type: float, unit: s, range: [0, 60], default: 0.05}
      picked_up:            {internal: true, type: bit, note: An overcurrent element is picked up.}
      tripping:             {internal: true, type: bits32, bits: *targets, note: The elements that have timed out.}
      slip_contact:         {internal: true, type: bit, store: true, default: 1}
      latched_switches:     {internal: true, type: bits8, store: true, bits: {0: switch_43, 1: switch_143, 2: switch_243, 3: switch_343}}
      override_enabled:     {internal: true, type: bit, store: true}
      fault_log:            {internal: true, type: block(21), banks: 16, store: true, note: Packed fault records; @0 is the latest.}

behaviours:
  port_settings: {unit: com2_address, parity: com2_parity, stop_bits: com2_stop_bits, response_delay_ms: com2_remote_delay}
  day_clock: {day: clock_day, milliseconds: clock_milliseconds, epoch: &epoch 1984-01-01}
  bank_window: {selector: settings_group_selection, first: oc_50tp_pickup, last: reclose_79_sequence_control}
  poll_block: {first_assignment: poll_block_assignment_1, block: contiguous_poll_block}
  coerced_writes:
    flags: [com0_acknowledgement, com1_acknowledgement]
    limits: [breaker_alarm_1_limit, breaker_alarm_2_limit, breaker_alarm_3_limit]
  error_detail:
    text: error_details
    causes: {no-select: "ERROR:NO SELECT", picked-up: PU CONDITON}   # spelt so in 9289900990R p72

  password_areas:
    enabled: com2_password_security
    entry: access_password
    request: access_request
    exit: exit
    areas:
      global:  {password: global_password, path: global_path.com2, sections: [Passwords], master: true}
      setting: {password: setting_password, path: setting_path.com2}
      control: {password: control_password, path: control_path.com2, sections: [Control, Output control]}
      report:  {password: report_password, path: report_path.com2, sections: [Clock, Targets and resets]}
    other_points: setting
    open_sections: [Template selection]
    held_commands: [operate_all_outputs, operate_output_a, operate_output_1, operate_output_2, operate_output_3, operate_output_4, operate_output_5]
    held_values: [enable_override, disable_override]
    time_out: 300
    message: error_details
    saved_alarm: programmable_alarm_flags_lsb.settings_changed
    lost_alarm: programmable_alarm_flags_msb.changes_lost

  select_before_operate:
    window: 30
    pairs:
      - [select_group, operate_group]
      - [select_switch_43, operate_switch_43]
      - [select_switch_143, operate_switch_143]
      - [select_switch_243, operate_switch_243]
      - [select_switch_343, operate_switch_343]
      - [select_breaker_switch_101, operate_breaker_switch_101]
      - [select_all_outputs, operate_all_outputs]
      - [select_output_a, operate_output_a]
      - [select_output_1, operate_output_1]
      - [select_output_2, operate_output_2]
      - [select_output_3, operate_output_3]
      - [select_output_4, operate_output_4]
      - [select_output_5, operate_output_5]

  setting_groups:
    command: operate_group
    control: group_control_setting
    active: active_group
    active_flags: [system_status_48_63.group_0_active, system_status_48_63.group_1_active,
                   system_status_48_63.group_2_active, system_status_48_63.group_3_active]
    override_alarm: programmable_alarm_flags_lsb.group_override
    changing_alarm: programmable_alarm_flags_msb.group_change_active
    changing_time: group_control_on_time
    blocked_by: picked_up
    active_settings: {active_50tp_pickup: oc_50tp_pickup, active_50tn_pickup: oc_50tn_pickup, active_51p_pickup: oc_51p_pickup,
                      active_51p_time_dial: oc_51p_time_dial, active_79_first_delay: reclose_79_first_delay}

  switch_43:  {use: virtual_switch, command: operate_switch_43, latch: latched_switches.switch_43, status: system_status_16_31.switch_43}
  switch_143: {use: virtual_switch, command: operate_switch_143, latch: latched_switches.switch_143, status: system_status_16_31.switch_143}
  switch_243: {use: virtual_switch, command: operate_switch_243, latch: latched_switches.switch_243, status: system_status_16_31.switch_243}
  switch_343: {use: virtual_switch, command: operate_switch_343, latch: latched_switches.switch_343, status: system_status_16_31.switch_343}

  output_override:
    commands: [operate_output_a, operate_output_1, operate_output_2, operate_output_3, operate_output_4, operate_output_5]
    command_all: operate_all_outputs
    enabled: override_enabled
    logic: system_status_32_47
    latched_low: output_latch_low
    latched_high: output_latch_high
    pulsed_low: output_pulse_low
    pulsed_high: output_pulse_high
    contacts: output_contact_status
    alarm: programmable_alarm_flags_msb.output_override

  breaker:
    status: breaker_status
    command: operate_breaker_switch_101
    slip: slip_contact
    trip: breaker_coils.trip
    operate_time: breaker_operate_time
    close: breaker_coils.close
    close_time: breaker_close_time
    stuck: breaker_stuck
    closed_flag: breaker_closed
    trip_pulse: system_status_48_63.switch_101_trip
    close_pulse: system_status_48_63.switch_101_close
    slip_flag: system_status_48_63.switch_101_slip

  feeder_currents:
    phases: &phases [phase_a_current, phase_b_current, phase_c_current]
    residual: residual_current
    negative_sequence: neg_seq_current
    breaker: breaker_status
    picked_up: picked_up
    trip: tripping
    permanent_fault: permanent_fault
    angles: [phase_a_angle, phase_b_angle, phase_c_angle]
    short_circuit: short_circuit
    short_circuit_current: short_circuit_current
    external: external_currents
    injected: injected_currents
    rotation: phase_rotation

  overcurrent:
    group: active_group
    picked_up: picked_up
    elements:   # Dropout: 9289900990R p70, p293
      50TP:  {<<: &phase {currents: *phases, ratio: phase_ct_ratio}, pickup: oc_50tp_pickup, delay_ms: oc_50tp_time_delay, dropout: 0.9, block: blocked.oc_50tp,
              picked_up: system_status_0_15.pickup_50tp, tripped: system_status_0_15.trip_50tp, targets: [tripping.t_50ta, tripping.t_50tb, tripping.t_50tc]}
      50TN:  {<<: &neutral {currents: [residual_current], ratio: neutral_ct_ratio}, pickup: oc_50tn_pickup, delay_ms: oc_50tn_time_delay, dropout: 0.9, block: blocked.oc_50tn,
              picked_up: system_status_0_15.pickup_50tn, tripped: system_status_0_15.trip_50tn, targets: [tripping.t_50tn]}
      50TQ:  {<<: &neg_seq {currents: [neg_seq_current], ratio: phase_ct_ratio}, pickup: oc_50tq_pickup, delay_ms: oc_50tq_time_delay, dropout: 0.9, block: blocked.oc_50tq,
              picked_up: system_status_0_15.pickup_50tq, tripped: system_status_0_15.trip_50tq, targets: [tripping.t_50tq]}
      150TP: {<<: *phase, pickup: oc_150tp_pickup, delay_ms: oc_150tp_time_delay, dropout: 0.9, block: blocked.oc_150tp,
              picked_up: system_status_0_15.pickup_150tp, tripped: system_status_0_15.trip_150tp, targets: [tripping.t_150ta, tripping.t_150tb, tripping.t_150tc]}
      150TN: {<<: *neutral, pickup: oc_150tn_pickup, delay_ms: oc_150tn_time_delay, dropout: 0.9, block: blocked.oc_150tn,
              picked_up: system_status_0_15.pickup_150tn, tripped: system_status_0_15.trip_150tn, targets: [tripping.t_150tn]}
      150TQ: {<<: *neg_seq, pickup: oc_150tq_pickup, delay_ms: oc_150tq_time_delay, dropout: 0.9, block: blocked.oc_150tq,
              picked_up: system_status_0_15.pickup_150tq, tripped: system_status_0_15.trip_150tq, targets: [tripping.t_150tq]}
      51P:   {<<: *phase, pickup: oc_51p_pickup, dial: oc_51p_time_dial, curve: oc_51p_curve, dropout: 0.95, block: blocked.oc_51p,
              picked_up: system_status_16_31.pickup_51p, tripped: system_status_0_15.trip_51p, targets: [tripping.t_51a, tripping.t_51b, tripping.t_51c]}
      51N:   {<<: *neutral, pickup: oc_51n_pickup, dial: oc_51n_time_dial, curve: oc_51n_curve, dropout: 0.95, block: blocked.oc_51n,
              picked_up: system_status_16_31.pickup_51n, tripped: system_status_0_15.trip_51n, targets: [tripping.t_51n]}
      51Q:   {<<: *neg_seq, pickup: oc_51q_pickup, dial: oc_51q_time_dial, curve: oc_51q_curve, dropout: 0.95, block: blocked.oc_51q,
              picked_up: system_status_16_31.pickup_51q, tripped: system_status_0_15.trip_51q, targets: [tripping.t_51q]}
    curves:   # 9289900990R p331, p332
      #    A        B        C  N       K      R
      S1: [0.2663,  0.03393, 1, 1.2969, 0.028, 0.5]
      S2: [0.0286,  0.0208,  1, 0.9844, 0.028, 0.094]
      L1: [5.6143,  2.18592, 1, 1,      0.028, 15.75]
      L2: [2.3955,  0,       1, 0.3125, 0.028, 7.8001]
      D:  [0.4797,  0.21359, 1, 1.5625, 0.028, 0.875]
      M:  [0.3022,  0.1284,  1, 0.5,    0.028, 1.75]
      I1: [8.9341,  0.17966, 1, 2.0938, 0.028, 9]
      I2: [0.2747,  0.10426, 1, 0.4375, 0.028, 0.8868]
      V1: [5.4678,  0.10814, 1, 2.0469, 0.028, 5.5]
      V2: [4.4309,  0.0991,  1, 1.9531, 0.028, 5.8231]
      E1: [7.7624,  0.02758, 1, 2.0938, 0.028, 7.75]
      E2: [4.9883,  0.0129,  1, 2.0469, 0.028, 4.7742]
      A:  [0.01414, 0,       1, 0.02,   0.028, 2]
      B:  [1.4636,  0,       1, 1.0469, 0.028, 3.25]
      C:  [8.2506,  0,       1, 2.0469, 0.028, 8]
      G:  [12.1212, 0,       1, 1,      0.028, 29]
      F:  [0,       1,       0, 0,      0.028, 1]
      P:  [curve_constant_a, curve_constant_b, curve_constant_c, curve_constant_n, 0.028, curve_constant_r]

  logic_equations:
    variables:
      50TPT:  [tripping.t_50ta, tripping.t_50tb, tripping.t_50tc]
      150TPT: [tripping.t_150ta, tripping.t_150tb, tripping.t_150tc]
      51PT:   [tripping.t_51a, tripping.t_51b, tripping.t_51c]
      50TNT:   tripping.t_50tn
      50TQT:   tripping.t_50tq
      150TNT:  tripping.t_150tn
      150TQT:  tripping.t_150tq
      51NT:    tripping.t_51n
      51QT:    tripping.t_51q
      BFT:     tripping.t_bf
      50TPPU:  system_status_0_15.pickup_50tp
      50TNPU:  system_status_0_15.pickup_50tn
      50TQPU:  system_status_0_15.pickup_50tq
      150TPPU: system_status_0_15.pickup_150tp
      150TNPU: system_status_0_15.pickup_150tn
      150TQPU: system_status_0_15.pickup_150tq
      51PPU:   system_status_16_31.pickup_51p
      51NPU:   system_status_16_31.pickup_51n
      51QPU:   system_status_16_31.pickup_51q
      BFPU:    system_status_16_31.pickup_bf
      62:      system_status_16_31.trip_62
      162:     system_status_16_31.trip_162
      43:      system_status_16_31.switch_43
      143:     system_status_16_31.switch_143
      243:     system_status_16_31.switch_243
      343:     system_status_16_31.switch_343
      79C:     system_status_16_31.reclose_close
      79RNG:   system_status_16_31.reclose_running
      79LO:    system_status_16_31.reclose_lockout
      79F:     system_status_16_31.reclose_fail
      79SCB:   system_status_16_31.reclose_block_output
      VOA:     system_status_32_47.voa
      VO1:     system_status_32_47.vo1
      VO2:     system_status_32_47.vo2
      VO3:     system_status_32_47.vo3
      VO4:     system_status_32_47.vo4
      VO5:     system_status_32_47.vo5
      VO6:     system_status_32_47.vo6
      VO7:     system_status_32_47.vo7
      VO8:     system_status_32_47.vo8
      VO9:     system_status_32_47.vo9
      VO10:    system_status_32_47.vo10
      VO11:    system_status_32_47.vo11
      VO12:    system_status_32_47.vo12
      VO13:    system_status_32_47.vo13
      VO14:    system_status_32_47.vo14
      VO15:    system_status_32_47.vo15
      IN1:     system_status_48_63.in_1
      IN2:     system_status_48_63.in_2
      IN3:     system_status_48_63.in_3
      IN4:     system_status_48_63.in_4
      101T:    system_status_48_63.switch_101_trip
      101C:    system_status_48_63.switch_101_close
      101SC:   system_status_48_63.switch_101_slip
      ALMLGC:  system_status_48_63.alarm_logic
      ALMMAJ:  system_status_48_63.alarm_major
      ALMMIN:  system_status_48_63.alarm_minor
      SG0:     system_status_48_63.group_0_active
      SG1:     system_status_48_63.group_1_active
      SG2:     system_status_48_63.group_2_active
      SG3:     system_status_48_63.group_3_active
      OUTA:    output_contact_status.out_a
      OUT1:    output_contact_status.out_1
      OUT2:    output_contact_status.out_2
      OUT3:    output_contact_status.out_3
      OUT4:    output_contact_status.out_4
      OUT5:    output_contact_status.out_5
      52A:     breaker_closed
    equations:   # In the order of 9289900990R p151
      logic_vo15:         system_status_32_47.vo15
      logic_vo14:         system_status_32_47.vo14
      logic_vo13:         system_status_32_47.vo13
      logic_vo12:         system_status_32_47.vo12
      logic_vo11:         system_status_32_47.vo11
      logic_vo10:         system_status_32_47.vo10
      logic_vo9:          system_status_32_47.vo9
      logic_vo8:          system_status_32_47.vo8
      logic_vo7:          system_status_32_47.vo7
      logic_vo6:          system_status_32_47.vo6
      logic_vo5:          system_status_32_47.vo5
      logic_vo4:          system_status_32_47.vo4
      logic_vo3:          system_status_32_47.vo3
      logic_vo2:          system_status_32_47.vo2
      logic_vo1:          system_status_32_47.vo1
      logic_voa:          system_status_32_47.voa
      logic_50tp_block:   blocked.oc_50tp
      logic_50tn_block:   blocked.oc_50tn
      logic_50tq_block:   blocked.oc_50tq
      logic_150tp_block:  blocked.oc_150tp
      logic_150tn_block:  blocked.oc_150tn
      logic_150tq_block:  blocked.oc_150tq
      logic_51p_block:    blocked.oc_51p
      logic_51n_block:    blocked.oc_51n
      logic_51q_block:    blocked.oc_51q
      logic_62_initiate:  logic_results.initiate_62
      logic_62_block:     logic_results.block_62
      logic_162_initiate: logic_results.initiate_162
      logic_162_block:    logic_results.block_162
      logic_79_initiate:  logic_results.initiate_79
      logic_79_status:    logic_results.status_79
      logic_79_wait:      logic_results.wait_79
      logic_79_lockout:   logic_results.lockout_79
      logic_bf_initiate:  logic_results.initiate_bf
      logic_bf_block:     logic_results.block_bf
      breaker_trip_coil:  breaker_coils.trip
      breaker_close_coil: breaker_coils.close

  input_1: {use: logic_timer, initiate: input_1, output: system_status_48_63.in_1, delays: [input_1_recognition_time, input_1_debounce_time]}
  input_2: {use: logic_timer, initiate: input_2, output: system_status_48_63.in_2, delays: [input_2_recognition_time, input_2_debounce_time]}
  input_3: {use: logic_timer, initiate: input_3, output: system_status_48_63.in_3, delays: [input_3_recognition_time, input_3_debounce_time]}
  input_4: {use: logic_timer, initiate: input_4, output: system_status_48_63.in_4, delays: [input_4_recognition_time, input_4_debounce_time]}
  timer_62: {use: logic_timer, mode: logic_mode_62, initiate: logic_results.initiate_62, block: logic_results.block_62,
             output: system_status_16_31.trip_62, delays: [timer_62_delay_1, timer_62_delay_2], group: active_group}
  timer_162: {use: logic_timer, mode: logic_mode_162, initiate: logic_results.initiate_162, block: logic_results.block_162,
              output: system_status_16_31.trip_162, delays: [timer_162_delay_1, timer_162_delay_2], group: active_group}

  recloser:
    enabled: logic_mode_79
    initiate: logic_results.initiate_79
    closed: logic_results.status_79
    wait: logic_results.wait_79
    drive_to_lockout: logic_results.lockout_79
    group: active_group
    shots: [reclose_79_first_delay, reclose_79_second_delay, reclose_79_third_delay, reclose_79_fourth_delay]
    reset_time: reclose_79_reset_delay
    fail_time: reclose_79_fail_delay
    maximum_time: reclose_79_maximum_time
    block_steps: reclose_79_sequence_control
    state: recloser_state
    shot: recloser_shot
    close: system_status_16_31.reclose_close
    running: system_status_16_31.reclose_running
    lockout: system_status_16_31.reclose_lockout
    failed: system_status_16_31.reclose_fail
    block_output: system_status_16_31.reclose_block_output

  breaker_failure:
    enabled: logic_mode_bf
    initiate: logic_results.initiate_bf
    block: logic_results.block_bf
    currents: *phases
    delay: breaker_failure_delay
    picked_up: system_status_16_31.pickup_bf
    tripped: [system_status_0_15.trip_bf, tripping.t_bf]
    alarm: programmable_alarm_flags_lsb.breaker_fail

  breaker_monitor:
    breaker: breaker_status
    trip: breaker_coils.trip
    operations: breaker_operations
    clearing_ms: breaker_clearing_time
    duty_type: breaker_duty_type
    maximum_duty: maximum_breaker_duty
    poles:
      - {current: phase_a_current, sum_i: breaker_sum_i_a, sum_i_squared: breaker_sum_i_squared_a, duty: breaker_duty_a}
      - {current: phase_b_current, sum_i: breaker_sum_i_b, sum_i_squared: breaker_sum_i_squared_b, duty: breaker_duty_b}
      - {current: phase_c_current, sum_i: breaker_sum_i_c, sum_i_squared: breaker_sum_i_squared_c, duty: breaker_duty_c}
    alarms:
      - {mode: breaker_alarm_1_mode, limit: breaker_alarm_1_limit, alarm: programmable_alarm_flags_lsb.breaker_alarm_1}
      - {mode: breaker_alarm_2_mode, limit: breaker_alarm_2_limit, alarm: programmable_alarm_flags_lsb.breaker_alarm_2}
      - {mode: breaker_alarm_3_mode, limit: breaker_alarm_3_limit, alarm: programmable_alarm_flags_lsb.breaker_alarm_3}

  thermal_demand:
    kinds:
      - {currents: *phases, demands: [phase_a_demand, phase_b_demand, phase_c_demand], peaks: [phase_a_peak_demand, phase_b_peak_demand, phase_c_peak_demand],
         interval: phase_demand_interval, alarm_level: phase_demand_alarm_level, ratio: phase_ct_ratio, alarm: programmable_alarm_flags_lsb.phase_demand}
      - {currents: [residual_current], demands: [neutral_demand], peaks: [neutral_peak_demand],
         interval: neutral_demand_interval, alarm_level: neutral_demand_alarm_level, ratio: neutral_ct_ratio, alarm: programmable_alarm_flags_lsb.neutral_demand}
      - {currents: [neg_seq_current], demands: [neg_seq_demand], peaks: [neg_seq_peak_demand],
         interval: neg_seq_demand_interval, alarm_level: neg_seq_demand_alarm_level, ratio: phase_ct_ratio, alarm: programmable_alarm_flags_lsb.neg_seq_demand}

  alarm_conditions:
    use: status_flags
    show:
      programmable_alarm_flags_lsb.recloser_fail: system_status_16_31.reclose_fail
      programmable_alarm_flags_lsb.recloser_lockout: system_status_16_31.reclose_lockout
      programmable_alarm_flags_msb.vo13: system_status_32_47.vo13
      programmable_alarm_flags_msb.vo14: system_status_32_47.vo14
      programmable_alarm_flags_msb.vo15: system_status_32_47.vo15

  targets: {tripping: tripping, mask: target_mask, status: [target_status_msb, target_status_lsb]}

  major_alarms:
    <<: &programmable
      use: alarm_class
      flags: &alarm_flags [programmable_alarm_flags_msb, programmable_alarm_flags_lsb]
      latching: 0x0385D803   # The others clear by themselves: 9289900990R p133 for bits 9-25
    mask: major_alarm_mask
    summary: system_status_48_63.alarm_major
    reset: reset_major_alarms
  minor_alarms: {<<: *programmable, mask: minor_alarm_mask, summary: system_status_48_63.alarm_minor, reset: reset_minor_alarms}
  logic_alarms: {<<: *programmable, mask: logic_alarm_mask, summary: system_status_48_63.alarm_logic, reset: reset_logic_alarms}
  relay_alarms: {use: alarm_class, flags: [relay_alarm_flags_lsb], reset: reset_relay_alarms}

  fault_recorder:
    log: fault_log
    stored: 2   # 9289900990R p124
    tripping: tripping
    target_mask: target_mask
    picked_up: picked_up
    breaker: breaker_status
    trigger: fault_record_trigger
    breaker_failure: tripping.t_bf
    day: clock_day
    milliseconds: clock_milliseconds
    group: active_group
    currents: [phase_a_current, phase_b_current, phase_c_current, residual_current, neg_seq_current]

  fault_window:
    log: fault_log
    selector: fault_selection
    latest: latest_fault_number
    number: fault_template_status
    day: fault_day
    milliseconds: fault_milliseconds
    group: fault_active_group
    by_trip: fault_event_type.trip
    by_trigger: fault_event_type.record_trigger
    by_breaker_failure: fault_event_type.breaker_fail
    targets: [fault_targets_msb, fault_targets_lsb]
    clearing_time: fault_clearing_time
    clearing_status: fault_clearing_time_status
    operate_time: fault_breaker_operate_time
    operate_status: fault_breaker_operate_time_status
    currents: [fault_phase_a_current, fault_phase_b_current, fault_phase_c_current, fault_residual_current, fault_neg_seq_current]

  report_window:
    text: report_text
    selector: report_selection
    focus: report_focus
    log: fault_log
    epoch: *epoch
    target_names: target_mask
    target_prefix: t_
    reports:
      ra_lgc:          {title: LOGIC ALARMS, shows: alarms, flags: *alarm_flags, mask: logic_alarm_mask}
      ra_maj:          {title: MAJOR ALARMS, shows: alarms, flags: *alarm_flags, mask: major_alarm_mask}
      ra_min:          {title: MINOR ALARMS, shows: alarms, flags: *alarm_flags, mask: minor_alarm_mask}
      ra_rel:          {title: RELAY ALARMS, shows: alarms, flags: [relay_alarm_flags_lsb]}
      rf:              {title: FAULT DIRECTORY, shows: faults}
      rf_number:       {title: FAULT SUMMARY, shows: fault}
      rf_new:          {title: FAULT DIRECTORY, shows: faults}
      rs:              {title: SEQUENCE OF EVENTS, shows: events}
      rs_number:       {title: SEQUENCE OF EVENTS, shows: latest_events}
      rs_new:          {title: SEQUENCE OF EVENTS, shows: events}
      rs_fault_number: {title: SEQUENCE OF EVENTS, shows: fault_events}

  plant:
    starts_with: {external_currents: 1, phase_a_current: 0, phase_b_current: 0, phase_c_current: 0}
    ratings: {frequency: system_frequency}
    meters: {connected: external_currents, amps_a: phase_a_current, amps_b: phase_b_current, amps_c: phase_c_current,
             angle_a: phase_a_angle, angle_b: phase_b_angle, angle_c: phase_c_angle}
    breaker: {closed: breaker_status is not open, open: {operate_breaker_switch_101: trip}, close: {operate_breaker_switch_101: close}}
    pickups: {50TP: system_status_0_15.pickup_50tp, 50TN: system_status_0_15.pickup_50tn, 50TQ: system_status_0_15.pickup_50tq,
              150TP: system_status_0_15.pickup_150tp, 150TN: system_status_0_15.pickup_150tn, 150TQ: system_status_0_15.pickup_150tq,
              51P: system_status_16_31.pickup_51p, 51N: system_status_16_31.pickup_51n, 51Q: system_status_16_31.pickup_51q}
    trips: {50TP: system_status_0_15.trip_50tp, 50TN: system_status_0_15.trip_50tn, 50TQ: system_status_0_15.trip_50tq,
            150TP: system_status_0_15.trip_150tp, 150TN: system_status_0_15.trip_150tn, 150TQ: system_status_0_15.trip_150tq,
            51P: system_status_0_15.trip_51p, 51N: system_status_0_15.trip_51n, 51Q: system_status_0_15.trip_51q, BF: tripping.t_bf}
    alarms: {programmable_alarm_flags_lsb: Alarm, programmable_alarm_flags_msb: Alarm}
    states: {Recloser: recloser_state}

panel:
  readings:
    - {point: phase_a_current, label: IA primary}
    - {point: phase_b_current, label: IB primary}
    - {point: phase_c_current, label: IC primary}
    - {point: residual_current, label: IN primary}
    - {point: neg_seq_current, label: IQ primary}
    - {point: active_group, label: Setting group}
    - {point: target_status_msb, label: 50T targets}
    - {point: target_status_lsb, label: 51 targets}
    - {point: latest_fault_number, label: Latest fault}
    - {point: recloser_state, label: Recloser}
    - {point: breaker_operations, label: Operations}
    - {point: output_contact_status, label: Outputs}
  lamps:
    - {point: breaker_status, when: closed, label: Closed, colour: red}
    - {point: breaker_status, when: open, label: Open, colour: green}
    - {point: picked_up, label: Pickup, colour: amber}
    - {point: target_status_msb, label: 50T trip, colour: red}
    - {point: target_status_lsb, label: 51 trip, colour: red}
    - {point: system_status_16_31.reclose_running, label: Reclosing, colour: amber}
    - {point: system_status_16_31.reclose_lockout, label: Lockout, colour: red}
    - {point: programmable_alarm_flags_lsb.breaker_fail, label: Breaker failure, colour: red}
    - {point: system_status_48_63.alarm_major, label: Major alarm, colour: red}
    - {point: system_status_48_63.alarm_minor, label: Minor alarm, colour: amber}
  inputs:
    - {point: phase_a_current, label: IA primary}
    - {point: phase_b_current, label: IB primary}
    - {point: phase_c_current, label: IC primary}
    - {point: short_circuit_current, label: Fault current primary}
    - {point: short_circuit, label: Short circuit}
    - {point: permanent_fault, label: Permanent fault}
    - {point: active_50tp_pickup, label: 50TP pickup secondary}
    - {point: active_50tn_pickup, label: 50TN pickup secondary}
    - {point: active_51p_pickup, label: 51P pickup secondary}
    - {point: active_51p_time_dial, label: 51P time dial}
    - {point: logic_mode_79, label: Recloser mode}
    - {point: active_79_first_delay, label: First reclose delay}
    - {point: logic_mode_bf, label: Breaker failure mode}
    - {point: breaker_stuck, label: Breaker stuck}
    - {point: input_1, label: Input 1}
  buttons:
    - {label: Trip, set: {operate_breaker_switch_101: trip}}
    - {label: Close, set: {operate_breaker_switch_101: close}}
    - {label: Reset, set: {target_status_msb: 0, target_status_lsb: 0, reset_major_alarms: 1, reset_minor_alarms: 1}}
