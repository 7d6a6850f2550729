# How an owner of the full DECS-250 manual completes the shipped profile, without copying it.
#
# EVERYTHING BELOW IS A PLACEHOLDER, NOT A FACT ABOUT THE DEVICE. The registers, ranges and the rule only show
# the form. Copy this file, put in what your manual says, and then:
#
#     relaysim check decs-250-completed.yaml
#     relaysim run --profile decs-250-completed.yaml --unit 1 --pty /tmp/relaysim/decs
format: 1
name: decs-250-completed
title: Basler DECS-250, completed with placeholders
extends: decs-250

# Change a rule. One that is stated here no longer counts as assumed.
rules:
  unassigned_write: refuse

# Remove points, whole sections or behaviours that your unit does not have.
remove: [unused_47511, Output relays]

# Add points.
sections:
  Placeholders:
    source: your manual and page
    unconfirmed: a placeholder, not a DECS-250 register
    points:
      placeholder_delay: {register: 49001, type: float, range: [0, 60], step: 0.1, unit: s, default: 5}
      placeholder_gain_{n}: {register: 49003, type: float, range: [0, 1000], default: 10, repeat: 3}
      # A value of the model that had no register: give it one, and a master can move the machine with it.
      avr_setpoint: {register: 49011}

points:
  # Change a point. Keys that are left out stay as they were.
  fcr_setpoint: {range: [0, 6], unit: A, note: a placeholder range}
  # Confirm a point that came from a sibling model, once you have found it in your manual.
  start_stop_toggle: {unconfirmed: false, source: your manual and page}

# Change a behaviour's wiring, one key at a time.
behaviours:
  text_clock: {date_format: "%d/%m/%Y"}
