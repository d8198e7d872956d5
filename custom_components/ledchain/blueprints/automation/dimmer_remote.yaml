blueprint:
  name: Dim LED chains with a remote
  description: >-
    A tap toggles, and holding a button dims until you let go. For each gesture, add the trigger that your remote
    offers. Leave empty those that it lacks.
  domain: automation
  input:
    chains:
      name: Lights
      selector:
        target:
          entity:
            integration: ledchain
            domain: light
    tap:
      name: Tap
      description: Turns the lights on or off.
      default: []
      selector:
        trigger:
    hold:
      name: Hold, on a remote with one button
      description: >-
        Brightens a light that is below half, and dims any other. Hold again within 10 seconds to go the other way.
        Use a trigger that does not repeat.
      default: []
      selector:
        trigger:
    hold_up:
      name: Hold to brighten
      default: []
      selector:
        trigger:
    hold_down:
      name: Hold to dim
      default: []
      selector:
        trigger:
    release:
      name: Let go
      default: []
      selector:
        trigger:
    rate:
      name: Rate
      description: Steps of brightness a second, out of 255.
      default: 60
      selector:
        number: {min: 5, max: 255}

# The integration's own trigger gives an id to those that it holds, which a blueprint cannot do.
triggers:
  - {trigger: ledchain, any_of: !input tap, id: tap}
  - {trigger: ledchain, any_of: !input hold, id: alternate}
  - {trigger: ledchain, any_of: !input hold_up, id: up}
  - {trigger: ledchain, any_of: !input hold_down, id: down}
  - {trigger: ledchain, any_of: !input release, id: stop}
actions:
  - if: "{{ trigger.id | default('tap') == 'tap' }}"
    then:
      - action: light.toggle
        target: !input chains
    else:
      - action: ledchain.dim
        target: !input chains
        data:
          direction: "{{ trigger.id }}"
          rate: !input rate
mode: queued
