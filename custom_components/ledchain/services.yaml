sleep:
  target: &chains
    entity:
      integration: ledchain
  fields:
    transition: &transition
      example: 2
      selector:
        number:
          min: 0
          max: 86400
          step: 0.1
          unit_of_measurement: s
          mode: box
    advanced_fields: &sweep_section
      collapsed: true
      fields:
        sweep: &sweep
          example: 2
          selector:
            number:
              min: 0
              max: 3600
              step: 0.1
              unit_of_measurement: s
              mode: box
        sweep_from: &sweep_from
          selector:
            select:
              translation_key: sweep_from
              mode: dropdown
              options: [start, end, middle, ends]
        sweep_steps: &sweep_steps
          example: 13
          selector:
            select:
              translation_key: sweep_steps
              custom_value: true
              mode: dropdown
              options: [segments]

wake:
  target: *chains
  fields:
    transition: *transition
    advanced_fields: *sweep_section

start_effect:
  target: &lights
    entity:
      integration: ledchain
      domain: light
  fields:
    effect:
      required: true
      example: rainbow
      selector:
        select: &effects
          translation_key: effect
          custom_value: true
          mode: dropdown
          options: ["off"]  # actions/forms.py adds the bridges' effects
    speed: &speed
      example: 0.5
      selector:
        number:
          min: 0.1
          max: 10
          step: 0.1
    palette: &palette
      example: ember
      selector:
        select:
          translation_key: palette
          custom_value: true
          mode: dropdown
          options: [default]  # actions/forms.py adds the bridges' palettes
    color: &color
      selector:
        color_rgb:
    brightness: &brightness
      example: 128
      selector:
        number:
          min: 0
          max: 255
    transition: *transition
    advanced_fields: *sweep_section

paint:
  target: *lights
  fields:
    color: *color
    middle_color: *color
    end_color: *color
    leds: &leds
      example: 0-9, 20
      selector:
        text:
    brightness: *brightness
    transition: *transition
    advanced_fields:
      collapsed: true
      fields:
        colors:
          example: '["red", "#ff8000", [0, 255, 0], "off"]'
          selector:
            object:
        gradient:
          example: '["red", "blue"]'
          selector:
            object:
        start:
          selector:
            number:
              min: 0
              max: 9999
              mode: box
        sweep: *sweep
        sweep_from: *sweep_from
        sweep_steps: *sweep_steps

sweep:
  target: *lights
  fields:
    state:
      default: "on"
      selector:
        select:
          translation_key: state
          options: ["on", "off"]
    sweep: *sweep
    sweep_from: *sweep_from
    sweep_steps: *sweep_steps
    transition: *transition
    brightness: *brightness
    advanced_fields:
      collapsed: true
      fields:
        color: *color
        color_temp_kelvin:
          example: 2700
          selector:
            color_temp:
              unit: kelvin
              min: 2000
              max: 6500
        preset:
          example: Evening
          selector:
            text:
        borrow:
          selector:
            boolean:

dim:
  target: *lights
  fields:
    direction:
      required: true
      selector:
        select:
          translation_key: direction
          options: [up, down, alternate, auto, stop]
    advanced_fields:
      collapsed: true
      fields:
        rate:
          default: 60
          selector:
            number:
              min: 1
              max: 1000
              mode: box
        turn_on:
          default: true
          selector:
            boolean:
        turn_off:
          default: false
          selector:
            boolean:

notify:
  target: *lights
  fields:
    color: *color
    brightness: *brightness
    effect: &effect
      example: blink
      selector:
        select: *effects
    duration: &duration
      example: 10
      selector:
        number:
          min: 0
          max: 86400
          unit_of_measurement: s
          mode: box
    advanced_fields:
      collapsed: true
      fields:
        leds: *leds
        id: &id
          example: door
          selector:
            text:
        priority: &priority
          example: 80
          selector:
            number:
              min: 0
              max: 100
        in_sleep: &switch
          selector:
            boolean:
        speed: *speed
        palette: *palette
        transition: *transition

gauge:
  target: *lights
  fields:
    value:
      required: true
      example: 42.5
      selector: &percent
        number:
          min: 0
          max: 100
          step: 0.1
          unit_of_measurement: "%"
    color: *color
    palette: *palette
    brightness: *brightness
    advanced_fields:
      collapsed: true
      fields:
        background: *color
        leds: *leds
        reverse: *switch
        from:
          selector: *percent
        transition: *transition
        duration: *duration
        id: *id
        priority: *priority
        in_sleep: *switch
        effect: *effect
        speed: *speed

dismiss:
  target: *lights
  fields:
    id: *id
    transition: *transition

save_preset:
  target: *chains
  fields:
    name: &preset
      required: true
      example: Evening
      selector: &text
        text:
    only_target: *switch

recall_preset:
  target: *lights
  fields:
    name:
      example: Evening
      selector: *text
    step:
      example: 1
      selector:
        number:
          min: -1000
          max: 1000
          mode: box
    transition: *transition
    advanced_fields:
      collapsed: true
      fields:
        brightness: *brightness
        turn_on:
          default: true
          selector:
            boolean:
        sweep: *sweep
        sweep_from: *sweep_from
        sweep_steps: *sweep_steps

rename_preset:
  target: *chains
  fields:
    name: *preset
    new_name:
      required: true
      example: Dusk
      selector: *text

move_preset:
  target: *chains
  fields:
    name: *preset
    position:
      required: true
      example: 0
      selector:
        number:
          min: 0
          max: 249
          mode: box

delete_preset:
  target: *chains
  fields:
    name: *preset

set_segment:
  target: *lights
  fields:
    name:
      required: true
      example: Monitor
      selector: *text
    leds:
      required: true
      example: 20-39
      selector: *text
    advanced_fields:
      collapsed: true
      fields:
        id: &segment_id
          example: monitor
          selector: *text

delete_segment:
  target: *lights
  fields:
    id: *segment_id
