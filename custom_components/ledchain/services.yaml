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

wake:
  target: *chains
  fields:
    transition: *transition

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
    brightness: *brightness
    transition: *transition

dim:
  target: *lights
  fields:
    direction:
      required: true
      selector:
        select:
          translation_key: direction
          options: [up, down, auto, stop]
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
    background: *color
    brightness: *brightness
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

save_preset: &preset
  target: *chains
  fields:
    name:
      required: true
      example: Evening
      selector: &text
        text:

delete_preset: *preset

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
    id: &segment_id
      example: monitor
      selector: *text

delete_segment:
  target: *lights
  fields:
    id: *segment_id
