blueprint:
  name: Wake up to a sunrise
  description: The light rises from deep red through amber to white. Turning it off ends the sunrise.
  domain: automation
  input:
    light:
      name: Light
      selector:
        entity:
          filter: {integration: ledchain, domain: light}
    start:
      name: Start at
      default: "06:30:00"
      selector:
        time:
    minutes:
      name: Length
      default: 30
      selector:
        number: {min: 1, max: 100, unit_of_measurement: min}
    days:
      name: Days
      default: [mon, tue, wed, thu, fri, sat, sun]
      selector:
        select: {multiple: true, options: [mon, tue, wed, thu, fri, sat, sun]}

triggers:
  - {trigger: time, at: !input start}
conditions:
  - {condition: time, weekday: !input days}
variables:
  light: !input light
  minutes: !input minutes
actions:
  # A color alone would only recolor last night's effect.
  - action: light.turn_on
    target: {entity_id: !input light}
    data: {rgb_color: [255, 20, 0], brightness: 1, effect: "off", transition: 0}
  # Brightness and color fade separately, so this one rises on beneath both colors.
  - action: light.turn_on
    target: {entity_id: !input light}
    data: {brightness: 255, transition: "{{ minutes * 60 }}"}
  - action: light.turn_on
    target: {entity_id: !input light}
    data: {rgb_color: [255, 150, 20], transition: "{{ minutes * 30 }}"}
  - wait_template: "{{ is_state(light, 'off') }}"
    timeout: "{{ minutes * 30 }}"
  - condition: "{{ not wait.completed }}"
  - action: light.turn_on
    target: {entity_id: !input light}
    data: {color_temp_kelvin: 4000, transition: "{{ minutes * 30 }}"}
