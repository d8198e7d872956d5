# For the chain of config/simulated.yaml. Paste it into a dashboard's raw configuration editor.
views:
  - title: LEDs
    path: leds
    cards:
      - type: custom:ledchain-card
        entity: light.desk
      - type: tile
        entity: light.desk
        features:
          - type: light-brightness
          - type: light-color-temp
      - type: entities
        entities:
          - light.desk_left
          - light.desk_right
          - switch.desk_sleep
          - sensor.desk_leds_asleep
          - sensor.desk_estimated_power
