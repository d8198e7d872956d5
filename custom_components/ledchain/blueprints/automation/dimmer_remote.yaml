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
      description: Brightens a light that is below half, and dims any other. Use a trigger that does not repeat.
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

triggers:
  - triggers: !input tap
  - triggers: !input hold
  - triggers: !input hold_up
  - triggers: !input hold_down
  - triggers: !input release
variables:
  tap: !input tap
  hold: !input hold
  hold_up: !input hold_up
  hold_down: !input hold_down
  release: !input release
  # A blueprint cannot give ids to its user's triggers, so they are told apart by their place in the list.
  gesture: >-
    {% set gestures = ['tap'] * tap | count + ['auto'] * hold | count + ['up'] * hold_up | count
                      + ['down'] * hold_down | count + ['stop'] * release | count %}
    {{ gestures[trigger.idx | int] if trigger.idx is defined else 'tap' }}
actions:
  - if: "{{ gesture == 'tap' }}"
    then:
      - action: light.toggle
        target: !input chains
    else:
      - action: ledchain.dim
        target: !input chains
        data:
          direction: "{{ gesture }}"
          rate: !input rate
mode: queued
