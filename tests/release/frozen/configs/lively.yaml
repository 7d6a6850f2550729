# Values that move and a line that sometimes fails, at the speed of a real 9600 baud wire.
format: 1
ports:
  - pty: /tmp/relaysim/lively
    wire_speed: true
    devices:
      - name: feeder
        profile: be1-851
        unit: 1
        values:
          phase_a_current: {signal: csv, file: recordings/feeder-load.csv, column: amps, repeat: true}
          phase_b_current: {signal: sine, mean: 180, amplitude: 25, period: 60}
          phase_c_current: {signal: noise, mean: 175, amplitude: 4, seed: 1}
        faults:
          - {kind: bad-crc, probability: 0.02, seed: 1}
          - {kind: silence, probability: 0.01, seed: 2}
