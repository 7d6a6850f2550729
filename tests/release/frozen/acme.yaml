points:
  command:  {register: 40001, command: true, values: {0: closed, 1: open}}
  position: {register: 40002, access: r, values: {0: closed, 1: open, 2: moving}}
  status:   {register: 40003, access: r, type: bits16, bits: {0: is_open, 1: locked}}
  strokes:  {register: 40004, access: r, store: true}
  uptime:   {register: 40005, access: r, unit: s}
  limit:    {register: 40006, scale: 0.1, default: 2.5}
  secret:   {register: 40007}
  pressure: {register: 40008, access: r}
  tag:      {register: 40009, type: string(4), default: V1}
behaviours:
  inlet:
    use: acme_valve
    command: command
    limit: limit
    secret: secret
    tag: tag
    locked: status.locked
    position: position
    strokes: strokes
    uptime: uptime
    pressure: pressure
    is_open: status.is_open
    travel_time: 10
    size: 3
    spring: yes
    place: inlet
