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
        text:
    speed:
      example: 0.5
      selector:
        number:
          min: 0.1
          max: 10
          step: 0.1
    color:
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
    leds:
      example: "[0, 5, 9]"
      selector:
        object:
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
