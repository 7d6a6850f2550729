# A genset that feeds its loads through two relays in series. `relaysim run --plant` serves a built-in copy of this file.
# Try `relaysim set plant load_bus_fault abc`: the feeder trips, and the main relay backs it up.
format: 1
ports:
  - pty: /tmp/relaysim/plant
    devices:
      - name: main
        profile: be1-851
        unit: 1
        # Pickups are in secondary amps: 51P picks up at 960 A, and 51N at 320 A.
        values: {phase_ct_ratio: 160, neutral_ct_ratio: 160,
          oc_51p_pickup: 6, oc_51p_curve: V2, oc_51p_time_dial: 3, oc_51n_pickup: 2, oc_51n_curve: V2, oc_51n_time_dial: 6}
      - name: feeder
        profile: be1-851
        unit: 2
        # 51P picks up at 600 A, 51N at 120 A, and 50TP at 2400 A.
        values: {phase_ct_ratio: 120, neutral_ct_ratio: 120, oc_50tp_pickup: 20, oc_50tp_time_delay: 50,
          oc_51p_pickup: 5, oc_51p_curve: V2, oc_51p_time_dial: 1, oc_51n_pickup: 1, oc_51n_curve: V2, oc_51n_time_dial: 2}
      - name: genset
        profile: dgc-2020
        unit: 3
        values: {genset_kw_rating: 500, generator_ct_primary_current: 800, mode: run, close_when_stable: on, tank_hours: endless}
      - {name: exciter, profile: decs-250, unit: 4}

plant:
  buses: {gen_bus: 480, main_bus: 480, load_bus: 480}
  generators:
    genset: {bus: gen_bus, kw: 500, controller: genset, exciter: exciter}
  feeders:
    main: {from: gen_bus, to: main_bus, relay: main, r_ohms: 0.001, x_ohms: 0.001}
    feeder: {from: main_bus, to: load_bus, relay: feeder, r_ohms: 0.008, x_ohms: 0.008}
  loads:
    lighting: {bus: main_bus, kw: 60, power_factor: 0.95}
    pumps: {bus: load_bus, kw: 200, power_factor: 0.85}
