# No hardware: the bridge sends its bytes to a chain in memory. It still needs a broker on this machine.
id: trial
name: Trial
chains:
  - name: Desk
    chip: ab-pl1515
    count: 24
    device: simulated
    keep_picture: true
    led_lights: 0-3   # the first four LEDs are also lights of their own
    segments:
      - {name: Left, leds: 0-11}
      - {name: Right, leds: 12-23}
