blueprint:
  name: Show a sensor as a bar of LEDs
  description: The bar follows the sensor between a minimum and a maximum, and goes while the sensor is unavailable.
  domain: automation
  input:
    light:
      name: Light
      selector:
        entity:
          filter: {integration: ledchain, domain: light}
    sensor:
      name: Sensor
      selector:
        entity:
          filter: {domain: [sensor, number, input_number, counter]}
    minimum:
      name: Empty at
      default: 0
      selector:
        number: {mode: box, step: any}
    maximum:
      name: Full at
      default: 100
      selector:
        number: {mode: box, step: any}
    color:
      name: Color
      default: [0, 120, 255]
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
  - {trigger: state, entity_id: !input sensor}
  # These catch up with a change that came while the automation or the light was away.
  - {trigger: homeassistant, event: start}
  - {trigger: event, event_type: automation_reloaded}
  - {trigger: template, value_template: "{{ has_value(light) }}"}
  # The automation is switched on. One that is just being loaded has no `this`.
  - {trigger: template, value_template: "{{ this is not none and is_state(this.entity_id, 'on') }}"}
conditions: "{{ has_value(light) }}"
variables:
  sensor: !input sensor
  minimum: !input minimum
  maximum: !input maximum
actions:
  - if: "{{ is_number(states(sensor)) and maximum != minimum }}"
    then:
      - action: ledchain.gauge
        target: {entity_id: !input light}
        data:
          id: "{{ this.entity_id[-100:] }}"
          color: !input color
          brightness: !input brightness
          leds: !input leds
          in_sleep: !input in_sleep
          value: "{{ 100 * (states(sensor) | float - minimum) / (maximum - minimum) }}"
          transition: 1
          priority: 30
    else:
      - action: ledchain.dismiss
        target: {entity_id: !input light}
        data: {id: "{{ this.entity_id[-100:] }}"}
mode: restart
