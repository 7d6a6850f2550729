# For plant.yaml, or `relaysim run --plant`. It needs no master.
format: 1
name: The feeder clears a fault, and the main relay backs it up
device: plant
steps:
  - name: the genset is on load
    expect: {point: load_bus_volts, min: 450, within: 30}
  - name: a three-phase fault on the load bus
    set: {point: load_bus_fault, value: abc}
  - expect: {device: feeder, point: breaker_status, value: open, within: 2}
  - expect: {device: main, point: breaker_status, value: closed, for: 2}
  - expect: {point: load_bus_volts, value: 0}
  - set: {point: load_bus_fault, value: none}
  - name: the feeder closes with its elements off
    set: {device: feeder, values: {oc_50tp_pickup: 0, oc_51p_pickup: 0, oc_51n_pickup: 0, operate_breaker_switch_101: close}}
  - name: a fault between phases B and C
    set: {point: load_bus_fault, value: bc}
  - expect: {device: main, point: breaker_status, value: open, within: 20}
  - expect: {device: feeder, point: breaker_status, value: closed}
  - expect: {device: genset, point: three_phase_power, value: 0, within: 2}
cleanup:
  - set: {point: load_bus_fault, value: none}
  - reset: feeder
  - reset: main
