# A small substation on one virtual port. Copy it, and swap devices by editing the list.
format: 1
ports:
  - pty: /tmp/relaysim/bus1
    baud: 9600
    devices:
      - {name: feeder, profile: be1-851, unit: 1}
      - {name: exciter, profile: decs-250, unit: 2}
      - {name: genset, profile: dgc-2020, unit: 3}
      - {name: plc, profile: xbl-c41a, unit: 4, values: {40001: 200}}
