# The service's bench. After an edit: sudo systemctl reload relaysim
format: 1
ports:
  # Links go in /run/relaysim, the one place where the service may make them.
  - pty: /run/relaysim/bus1
    baud: 9600
    devices:
      - {name: feeder, profile: be1-851, unit: 1}
      - {name: exciter, profile: decs-250, unit: 2}
      - {name: genset, profile: dgc-2020, unit: 3}
      - {name: plc, profile: xbl-c41a, unit: 4}

  # A real adapter, with the same device on TCP for masters on other PCs:
  # - serial: /dev/serial/by-id/YOUR-ADAPTER
  #   tcp: 0.0.0.0:5020
  #   baud: 9600
  #   devices:
  #     - {name: genset2, profile: dgc-2020, unit: 1}
