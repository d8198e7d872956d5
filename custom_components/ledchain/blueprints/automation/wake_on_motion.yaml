blueprint:
  name: Wake LED chains on motion
  description: >-
    Wakes chains as they were when something moves, and puts them to sleep once it has been still for a while. A chain
    that you turn off by hand stays off, whatever moves, until you turn it on again.
  domain: automation
  input:
    chains:
      name: Chains
      selector:
        target:
          entity:
            integration: ledchain
    motion:
      name: Motion sensor
      selector:
        entity:
          filter:
            domain: binary_sensor
    still_for:
      name: Sleep after
      default: {minutes: 5}
      selector:
        duration:

triggers:
  - {trigger: state, entity_id: !input motion, to: "on", id: wake}
  - {trigger: state, entity_id: !input motion, to: "off", for: !input still_for, id: sleep}
actions:
  - action: "ledchain.{{ trigger.id | default('wake') }}"
    target: !input chains
    data: {transition: 1}
mode: queued
