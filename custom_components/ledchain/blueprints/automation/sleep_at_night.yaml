blueprint:
  name: Sleep LED chains at night
  description: Puts chains to sleep in the evening, and wakes them as they were in the morning.
  domain: automation
  input:
    chains:
      name: Chains
      selector:
        target:
          entity:
            integration: ledchain
    bedtime:
      name: Sleep at
      default: "23:00:00"
      selector:
        time:
    morning:
      name: Wake at
      default: "07:00:00"
      selector:
        time:

triggers:
  - {trigger: time, at: !input bedtime, id: sleep}
  - {trigger: time, at: !input morning, id: wake}
actions:
  - action: "ledchain.{{ trigger.id | default('sleep') }}"
    target: !input chains
    data: {transition: 5}
