"""A made-up configuration of Home Assistant with each kind of Modbus entity."""

CONFIGURATION = """
automation: !include automations.yaml
modbus:
  - name: heat_pump
    type: tcp
    host: !secret pump_host
    port: 502
    sensors:
      - {name: Flow, address: 30775, input_type: input, scale: 0.1, unit_of_measurement: °C}
      - {name: Energy, address: 0x10, data_type: uint32, swap: word}
      - {name: Power, address: 20, data_type: float32, swap: word_byte}
      - {name: Serial, address: 30, data_type: string, count: 2}
      - {name: Phase, address: 40, data_type: uint16, virtual_count: 2}
      - {name: Pair, address: 50, data_type: custom, structure: ">h2xf", count: 4}
      - {name: Boost level, address: 60, data_type: uint16, unit_of_measurement: "%"}
    binary_sensors:
      - {name: Defrost, address: 3, input_type: discrete_input}
      - {name: Pump, address: 4}
    switches:
      - {name: Boost, address: 60, verify: }
      - {name: Heater, address: 5, write_type: coil, verify: {input_type: input, address: 7}}
    climates:
      - {name: Room, address: 70, target_temp_register: 71, scale: 0.5, hvac_mode_register: {address: 72}}
    fans: !include fans.yaml
"""
