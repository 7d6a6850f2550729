# A small substation on one virtual port. Copy it, and swap devices by editing the list.
# The scenarios in scenarios/ are written for it.
format: 1
ports:
  - pty: /tmp/relaysim/bus1   # under the systemd service: /run/relaysim/bus1
    baud: 9600
    devices:
      - name: feeder
        profile: be1-851
        unit: 1
        values: {oc_50tp_pickup: 25, oc_51p_pickup: 5, oc_51p_time_dial: 1}   # secondary amps
      - {name: exciter, profile: decs-250, unit: 2}
      - {name: genset, profile: dgc-2020, unit: 3}
      - {name: plc, profile: xbl-c41a, unit: 4, values: {40001: 200}}
