# A utility supply with a standby genset. Try `relaysim set plant utility off`: the genset starts and takes the
# essential loads, and gives them back after `relaysim set plant utility on`. Run it with `--http 8502` for the page.
format: 1
ports:
  - pty: /tmp/relaysim/standby
    devices:
      # Pickups are in secondary amps. The incomer's 51P picks up at 80 A, which is 2300 A at 480 V.
      - name: incomer
        profile: be1-851
        unit: 1
        values: {phase_ct_ratio: 20, neutral_ct_ratio: 20, oc_50tp_pickup: 60, oc_51p_pickup: 4, oc_51p_curve: V2, oc_51p_time_dial: 4}
      - name: workshop
        profile: be1-851
        unit: 2
        values: {phase_ct_ratio: 160, oc_50tp_pickup: 30, oc_51p_pickup: 5, oc_51p_curve: V2, oc_51p_time_dial: 1}
      - name: pumps
        profile: be1-851
        unit: 3
        values: {phase_ct_ratio: 60, oc_50tp_pickup: 25, oc_51p_pickup: 5, oc_51p_curve: V2, oc_51p_time_dial: 1}
      - {name: genset, profile: dgc-2020, unit: 4, values: {mains_fail_transfer_enable: 1}}
      - {name: exciter, profile: decs-250, unit: 5, values: {rated_power: 375}}

plant:
  buses: {grid: 13.8 kV, primary: 13.8 kV, main_bus: 480, workshop_bus: 480, essential_bus: 480, pump_bus: 480}
  utility: {bus: grid, fault_mva: 250}
  generators:
    genset: {bus: essential_bus, kw: 300, controller: genset, exciter: exciter}
  transformers:
    t1: {from: primary, to: main_bus, kva: 1500, impedance_percent: 5.75, connection: Dyn1}
  feeders:
    incomer: {from: grid, to: primary, relay: incomer}
    workshop: {from: main_bus, to: workshop_bus, relay: workshop, r_ohms: 0.006, x_ohms: 0.008}
    mains: {from: main_bus, to: essential_bus, mains_breaker: genset}
    pumps: {from: essential_bus, to: pump_bus, relay: pumps, r_ohms: 0.015, x_ohms: 0.012}
  loads:
    machines: {bus: workshop_bus, kw: 400, power_factor: 0.85}
    lighting: {bus: essential_bus, kw: 50, power_factor: 0.95}
    pump_motors: {bus: pump_bus, kw: 140, power_factor: 0.85}
