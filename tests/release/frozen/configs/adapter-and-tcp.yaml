# A real RS-485 adapter, with the exciter also on Modbus TCP, and settings that outlive a restart.
format: 1
state_dir: ~/.local/state/relaysim
http: 8502
ports:
  - serial: /dev/serial/by-id/usb-YOUR-ADAPTER-if00-port0   # waited for while it is absent
    baud: 19200
    parity: even
    echo: false   # true for a two-wire adapter that hears itself
    devices:
      - {name: feeder, profile: be1-851, unit: 1}
      - {name: exciter, profile: decs-250, unit: 2}
  - tcp: 5020     # 0.0.0.0:5020 lets other PCs in
    devices:
      - {name: exciter, unit: 2}   # the same name is the same device
