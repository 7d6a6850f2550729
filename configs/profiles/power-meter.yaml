# Made by: relaysim import power-meter.csv -o power-meter.yaml --word-order high-first
# `relaysim schema profile` describes every key.
format: 1
name: power-meter

rules:
  word_order: high-first
  unassigned_read: refuse   # or zero or ffff, if the device lets a read span the gaps in its map

sections:
  Measurements:
    points:
      voltage_l1: {register: 30001, type: float, access: r, unit: V, default: 230.1}
      voltage_l2: {register: 30003, type: float, access: r, unit: V, default: 229.8}
      voltage_l3: {register: 30005, type: float, access: r, unit: V, default: 230.4}
      current_l1: {register: 30007, type: uint16, access: r, scale: 0.01, unit: A, default: 12.5}
      current_l2: {register: 30008, type: uint16, access: r, scale: 0.01, unit: A, default: 11.9}
      current_l3: {register: 30009, type: uint16, access: r, scale: 0.01, unit: A, default: 12.2}
      frequency: {register: 30010, type: uint16, access: r, scale: 0.01, unit: Hz, range: [45, 65], default: 50}
      case_temperature: {register: 30011, type: int16, access: r, scale: 0.1, unit: "°C", range: [-40, 125], default: 31.5}
      active_energy: {register: 30012, type: uint32, access: r, unit: kWh, default: 95800}
      status: {register: 30014, type: bits16, access: r, bits: {0: overload, 1: phase loss, 2: wrong rotation}}

  Settings:
    points:
      ct_primary: {register: 40001, type: uint16, access: rw, unit: A, range: [5, 6000], default: 100}
      wiring: {register: 40002, type: uint16, access: rw, values: {0: star, 1: delta, 2: single phase}, default: star}
      overload_pickup: {register: 40003, type: uint16, access: rw, scale: 0.1, unit: A, range: [0.5, 99.9], values: {0: "off"}, default: 80}
      label: {register: 40004, type: string(8), access: rw, default: FEEDER 1}

  Inputs and outputs:
    points:
      relay_output: {register: "00001", access: rw, default: "off"}
      door_contact: {register: 10001, access: r, default: "on"}
