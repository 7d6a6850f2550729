# Needs a master that polls the feeder. It passes if the polling goes on through each kind of trouble.
format: 1
name: A flaky line
device: feeder
steps:
  - wait: {for: read, timeout: 60}
  - fault: {kind: bad-crc, count: 2}
  - wait: {for: read, count: 4, timeout: 60}
  - fault: {kind: silence, count: 2}
  - wait: {for: read, count: 2, timeout: 60}
  - fault: {kind: exception, code: 6, count: 2}
  - wait: {for: read, count: 2, timeout: 60}
  - fault: {kind: noise, probability: 0.3, seed: 1, count: 2}
  - fault: {kind: truncate, probability: 0.3, seed: 2, count: 2}
  - wait: {for: read, count: 10, timeout: 120}
  - clear_faults: feeder
  - name: the master is still polling
    wait: {for: read, count: 3, timeout: 60}
cleanup:
  - clear_faults: feeder
