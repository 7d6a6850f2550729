extends: meter.yaml
remove: [go, reserved]
rules: {max_read: 10}
points:
  limit: {range: [1, 100], default: 50}
  trim: {register: 40020, type: int32}
  extra_{n}: {table: input, address: 5, repeat: 2}
behaviours:
  copy: {use: mirror, copies: [{from: volts, to: total, times: 10}], pairs: [[trim, limit]]}
