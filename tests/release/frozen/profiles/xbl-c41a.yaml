# LSIS XBL-C41A, the RS-422/485 module of XGB PLCs, as a Modbus RTU or ASCII server.
# It has no register map: its four tables are windows onto PLC memory.
# Pages are those of the XGB Cnet I/F User's Manual. Nothing was checked against hardware.
format: 1
name: xbl-c41a
title: LSIS XBL-C41A PLC communication module

rules:
  functions: [1, 2, 3, 4, 5, 6, 15, 16]   # 6-3, 9-4
  max_read: 125                           # 6-3, 9-4
  max_write: 120                          # 6-3, 9-4
  over_limit: 3
  zero_quantity: 3
  unassigned_read: refuse                 # 9-2
  unassigned_write: refuse                # 9-2
  failed_write: all-or-nothing
  broadcast: [5, 6, 15, 16]
  response_delay: 0
  baud: 9600
  units: [1, 31]                          # 9-3

assumed:
  over_limit: A quantity over the limit gets 03, as in the standard.
  zero_quantity: A quantity of 0 gets 03, as in the standard.
  failed_write: A refused write changes nothing.
  broadcast: Every write function is carried out as a broadcast; no page seen mentions broadcast.
  response_delay: The reply follows the frame's silence at once.
  baud: The default rate is 9600.
  tables: The four areas are separate and start at 0, with 10240 words or 16384 bits each.

tables:
  coils:    {memory: true, size: 16384}   # the manual's "bit write area"
  discrete: {memory: true, size: 16384}   # "bit read area"
  input:    {memory: true, size: 10240}   # "word read area"
  holding:  {memory: true, size: 10240}   # "word write area"
