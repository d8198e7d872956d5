blueprint:
  name: Light the stairs
  description: >-
    The light sweeps on from the end where somebody steps, with its own picture, and goes off behind the last person.
    A light that you switch on or change by hand stays on.
  domain: automation
  input:
    light:
      name: Light
      selector:
        entity:
          filter: {integration: ledchain, domain: light}
    start_sensor:
      name: Sensor at the light's first LED
      selector: &sensor
        entity:
          filter: {domain: binary_sensor}
    end_sensor:
      name: Sensor at its last LED
      selector: *sensor
    off_after:
      name: Off after
      description: Counted from when both sensors are clear.
      default: 30
      selector:
        number: {min: 1, max: 3600, unit_of_measurement: s, mode: box}
    motion:
      name: The sweep
      collapsed: true
      input:
        sweep:
          name: From end to end
          default: 2
          selector:
            number: {min: 0, max: 30, step: 0.1, unit_of_measurement: s}
        transition:
          name: Each step's fade
          default: 0.3
          selector:
            number: {min: 0, max: 5, step: 0.1, unit_of_measurement: s}
        steps:
          name: Steps
          description: Their number, or "segments" if each is a segment. Empty leaves it to the chain's config.
          default: ""
          selector:
            text:
        stuck_after:
          name: Ignore a sensor that stays on for
          default: 10
          selector:
            number: {min: 1, max: 240, unit_of_measurement: min, mode: box}
    night:
      name: At night
      collapsed: true
      input:
        night_brightness:
          name: Night brightness
          description: 0 is as by day. Choose that if Adaptive Lighting manages the light.
          default: 40
          selector:
            number: {min: 0, max: 255}
        night_from:
          name: From
          default: "22:00:00"
          selector:
            time:
        night_until:
          name: Until
          default: "06:00:00"
          selector:
            time:
    darkness:
      name: Only when dark
      collapsed: true
      input:
        only_when_dark:
          name: Only when dark
          description: This holds for the idle steps too.
          default: false
          selector:
            boolean:
        lux_sensor:
          name: Light sensor
          description: One that the stairs do not shine on. Without one, it is dark from sunset to sunrise.
          default: ""
          selector:
            entity:
              filter: {domain: sensor, device_class: illuminance}
        dark_below:
          name: Dark below
          default: 20
          selector:
            number: {min: 1, max: 10000, unit_of_measurement: lx, mode: box}
    idle:
      name: Idle steps
      collapsed: true
      input:
        idle_leds:
          name: LEDs of the first and last steps
          description: Such as 0-9, 120-129, counted from 0 within the light. They glow while it is off. Empty is none.
          default: ""
          selector:
            text:
        idle_color:
          name: Color
          default: [255, 176, 96]
          selector:
            color_rgb:
        idle_brightness:
          name: Brightness
          default: 20
          selector:
            number: {min: 1, max: 255}

trigger_variables:
  light: !input light
  only_when_dark: !input only_when_dark
  lux_sensor: !input lux_sensor
  dark_below: !input dark_below
triggers:
  - {trigger: state, entity_id: !input start_sensor, to: "on", id: start}
  - {trigger: state, entity_id: !input end_sensor, to: "on", id: end}
  # The rest light nothing. They start the delay for stairs that are lit, and keep the idle steps right.
  - {trigger: state, entity_id: !input light, to: ["on", "off"]}
  - trigger: template
    value_template: &is_dark >-
      {{ not only_when_dark or
         (states(lux_sensor) | float(0) < dark_below if lux_sensor else not is_state('sun.sun', 'above_horizon')) }}
  - trigger: template
    value_template: >-
      {{ only_when_dark and
         (states(lux_sensor) | float(0) >= dark_below if lux_sensor else is_state('sun.sun', 'above_horizon')) }}
  - {trigger: homeassistant, event: start}
  - {trigger: event, event_type: automation_reloaded}
  # The automation is switched on. One that is just being loaded has no `this`.
  - {trigger: template, value_template: "{{ this is not none and is_state(this.entity_id, 'on') }}"}
conditions: "{{ has_value(light) }}"
variables:
  start_sensor: !input start_sensor
  end_sensor: !input end_sensor
  sweep: !input sweep
  transition: !input transition
  steps: !input steps
  stuck_after: !input stuck_after
  night_brightness: !input night_brightness
  night_from: !input night_from
  night_until: !input night_until
  idle_leds: !input idle_leds
  is_dark: *is_dark
  is_night: >-
    {% set from, until = today_at(night_from), today_at(night_until) %}
    {{ from <= now() < until if from < until else not until <= now() < from }}
  fade: >-
    {{ dict({'sweep_steps': steps} if steps else {}, sweep=sweep, transition=transition, borrow=true) }}
  # The sensors that see somebody, the latest last.
  busy: >-
    {{ expand(start_sensor, end_sensor) | selectattr('state', 'eq', 'on')
       | selectattr('last_changed', 'gt', now() - timedelta(minutes=stuck_after))
       | sort(attribute='last_changed') | map(attribute='entity_id') | list }}
  # People trip a sensor as they leave, so the dark runs toward the one that was tripped last. But if the other has
  # been out of order since before the stairs were lit, that trip was somebody's coming.
  off_from: >-
    {% set clear = expand(start_sensor, end_sensor) | selectattr('state', 'eq', 'off')
       | sort(attribute='last_changed') | map(attribute='entity_id') | list %}
    {% set last = (clear + busy) | last | default(end_sensor) %}
    {% set other = start_sensor if last == end_sensor else end_sensor %}
    {% set is_blind = other not in clear + busy
       and (states[other] is none or states[other].last_changed < states[light].last_changed) %}
    {{ 'start' if (last if is_blind else other) == start_sensor else 'end' }}
actions:
  - if: "{{ trigger.id | default('start') in ['start', 'end'] and (is_dark or is_state(light, 'on')) }}"
    then:
      - action: ledchain.sweep
        target: {entity_id: !input light}
        data: >-
          {{ dict(fade, sweep_from=trigger.id | default('start'),
                  **({'brightness': night_brightness} if is_night and night_brightness else {})) }}
        continue_on_error: true
  - if: "{{ is_state(light, 'off') and is_dark and idle_leds != '' }}"
    then:
      - delay: "{{ sweep + transition }}"  # until the stairs have gone dark
      - action: ledchain.notify
        target: {entity_id: !input light}
        data:
          id: "{{ this.entity_id[-100:] }}"
          leds: !input idle_leds
          color: !input idle_color
          brightness: !input idle_brightness
          effect: "off"
          duration: 0
          priority: 10
          transition: !input transition
    else:
      - action: ledchain.dismiss
        target: {entity_id: !input light}
        data: {id: "{{ this.entity_id[-100:] }}", transition: !input sweep}
        continue_on_error: true
  - condition: "{{ is_state(light, 'on') }}"
  - wait_template: "{{ busy | select('is_state', 'on') | list == [] }}"
    timeout: {minutes: !input stuck_after}
  - delay: {seconds: !input off_after}
  # This leaves alone a light that was switched on by hand.
  - action: ledchain.sweep
    target: {entity_id: !input light}
    data: "{{ dict(fade, state='off', sweep_from=off_from) }}"
mode: restart
