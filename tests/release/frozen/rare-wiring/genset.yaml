extends: ../profiles/dgc-2020.yaml
behaviours:
  engine: {fires_after: 3, running_oil_pressure: 55, coolant_at_rest: 90, coolant_at_no_load: 170, coolant_at_rated_load: 190}
