blueprint:
  name: Show a state on LEDs
  description: Some LEDs show a color while an entity is in a state, such as a window that is open.
  domain: automation
  input:
    light:
      name: Light
      selector:
        entity:
          filter: {integration: ledchain, domain: light}
    watched:
      name: Entity
      selector:
        entity:
    wanted:
      name: State
      description: As Developer tools shows it. An open window is "on".
      default: "on"
      selector:
        text:
    color:
      name: Color
      default: [255, 120, 0]
      selector:
        color_rgb:
    brightness:
      name: Brightness
      default: 128
      selector:
        number: {min: 1, max: 255}
    leds:
      name: LEDs
      description: Such as 0-9, 20, counted from 0 within the light. Empty is all of them.
      default: ""
      selector:
        text:
    in_sleep:
      name: Show on a sleeping chain too
      default: false
      selector:
        boolean:

trigger_variables:
  light: !input light
triggers:
  - {trigger: state, entity_id: !input watched}
  # These catch up with a change that came while the automation or the light was away.
  - {trigger: homeassistant, event: start}
  - {trigger: event, event_type: automation_reloaded}
  - {trigger: template, value_template: "{{ has_value(light) }}"}
  # The automation is switched on. One that is just being loaded has no `this`.
  - {trigger: template, value_template: "{{ this is not none and is_state(this.entity_id, 'on') }}"}
conditions: "{{ has_value(light) }}"
actions:
  - if: [{condition: state, entity_id: !input watched, state: !input wanted}]
    then:
      - action: ledchain.notify
        target: {entity_id: !input light}
        data:
          id: "{{ this.entity_id[-100:] }}"
          color: !input color
          brightness: !input brightness
          leds: !input leds
          in_sleep: !input in_sleep
          effect: "off"
          duration: 0
          priority: 40
    else:
      - action: ledchain.dismiss
        target: {entity_id: !input light}
        data: {id: "{{ this.entity_id[-100:] }}"}
mode: restart
