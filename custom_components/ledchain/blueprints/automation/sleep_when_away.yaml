blueprint:
  name: Sleep LED chains when nobody is home
  description: Puts chains to sleep when the last person leaves, and wakes them as they were when somebody is back.
  domain: automation
  input:
    chains:
      name: Chains
      selector:
        target:
          entity:
            integration: ledchain

triggers:
  - {trigger: numeric_state, entity_id: zone.home, below: 1, id: sleep}
  - {trigger: numeric_state, entity_id: zone.home, above: 0, id: wake}
actions:
  - action: "ledchain.{{ trigger.id | default('sleep') }}"
    target: !input chains
mode: queued
