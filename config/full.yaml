# Most of the keys, with two chains. docs/configuration.md describes each.
id: study                       # in every topic; default: the host name
name: Study
state_dir: /var/lib/ledchain
remote_setup: false             # true lets Home Assistant add and change chains of its own

mqtt:
  host: homeassistant.local
  port: 1883                    # 8883 with tls
  username: ledchain
  password: change me           # or: password_file: /etc/ledchain/password
  tls: false                    # true, or {ca_file: ..., cert_file: ..., key_file: ...}
  base_topic: ledchain
  discovery: false              # true only if you do not install the ledchain integration

chains:
  # A one-wire chain needs DMA, which on a Pi 0-4 only SPI0 has.
  - name: Shelf
    chip: ilpl-k501
    count: 120
    keep_picture: true          # dimming, off and on leave a picture as it is
    device: /dev/spidev0.0
    power_on: off               # dark after every start; colours are still remembered
    on_exit: off

  # A clocked chain on SPI1 (dtoverlay=spi1-1cs).
  - name: Desk
    id: desk
    chip: ab-pl1515
    count: 60
    keep_picture: true
    device: /dev/spidev1.0
    speed_hz: 4MHz              # lower it if the far end flickers
    color_order: bgr
    dimming: fine               # or steps, pwm
    gamma: 2.2
    calibration: datasheet      # colour temperatures are mixed from the part's own dies
    white_balance: [1, 0.97, 0.95]   # a trim by eye
    volts: 5                    # default: the chip's
    led_lights: "0-9, 20"       # or true, for every LED
    transition: 0s              # such as 500ms, where a command names none
    sweep: 0s                   # such as 2s: on and off run along the chain
    sweep_from: start           # or end, middle, ends
    sweep_steps: segments       # or a number of equal groups
    max_current_ma: 2A          # what the supply can give this chain
    fps: 100
    refresh: 10                 # seconds between repeats of a still frame; 0: never
    ddp: {host: 127.0.0.1, port: 4048}   # live frames; anybody who can reach this port may send them
    segments:
      - {name: Left, leds: 0-29}
      - {name: Corners, id: corners, leds: "59-55, 0-4"}
