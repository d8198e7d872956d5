blueprint:
  name: Count a timer down on LEDs
  description: A bar shrinks while a timer of up to a day runs, and waits while it is paused.
  domain: automation
  input:
    light:
      name: Light
      selector:
        entity:
          filter: {integration: ledchain, domain: light}
    timer:
      name: Timer
      selector:
        entity:
          filter: {domain: timer}
    color:
      name: Color
      default: [0, 255, 60]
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
  - {trigger: state, entity_id: !input timer}
  # These catch up with a change that came while the automation or the light was away.
  - {trigger: homeassistant, event: start}
  - {trigger: event, event_type: automation_reloaded}
  - {trigger: template, value_template: "{{ has_value(light) }}"}
  # The automation is switched on. One that is just being loaded has no `this`.
  - {trigger: template, value_template: "{{ this is not none and is_state(this.entity_id, 'on') }}"}
conditions: "{{ has_value(light) }}"
variables:
  timer: !input timer
  running: "{{ is_state(timer, 'active') }}"
  whole: "{{ as_timedelta(state_attr(timer, 'duration') or '0').total_seconds() }}"
  left: >-
    {{ as_timestamp(state_attr(timer, 'finishes_at')) - as_timestamp(now()) if running
       else as_timedelta(state_attr(timer, 'remaining') or '0').total_seconds() }}
actions:
  - if: "{{ states(timer) in ['active', 'paused'] and whole > 0 and 0.01 < left <= 86400 }}"
    then:
      - action: ledchain.gauge
        target: {entity_id: !input light}
        data:
          id: "{{ this.entity_id[-100:] }}"
          color: !input color
          brightness: !input brightness
          leds: !input leds
          in_sleep: !input in_sleep
          from: "{{ 100 * left / whole }}"
          value: "{{ 0 if running else 100 * left / whole }}"
          transition: "{{ left if running else 0 }}"
          duration: "{{ left if running else 0 }}"
          priority: 45
    else:
      - action: ledchain.dismiss
        target: {entity_id: !input light}
        data: {id: "{{ this.entity_id[-100:] }}"}
mode: restart
