# The manifest of the app for Home Assistant OS, which is built from this folder alone.
name: ledchain
version: "0.3.0"
slug: ledchain
description: Addressable LED chains, on a Raspberry Pi or on WLED boards, as lights
arch: [aarch64, amd64]
# Before Home Assistant itself, so that the LEDs come back early.
startup: services
services: ["mqtt:want"]
# The Supervisor passes over those that the machine lacks.
devices:
  - /dev/spidev0.0
  - /dev/spidev0.1
  - /dev/spidev1.0
  - /dev/spidev1.1
  - /dev/spidev1.2
  - /dev/spidev2.0
  - /dev/spidev2.1
  - /dev/spidev2.2
  - /dev/spidev3.0
  - /dev/spidev3.1
  - /dev/spidev4.0
  - /dev/spidev4.1
  - /dev/spidev5.0
  - /dev/spidev5.1
  - /dev/spidev6.0
  - /dev/spidev6.1
# For supplies. There is no `devicetree`: Docker would refuse to mount it on a PC, which has none.
gpio: true
# Own effects, at /config.
map:
  - type: app_config
    read_only: true
# DDP has no login, so the port is closed until its owner opens it.
ports:
  4048/udp: null
ports_description:
  4048/udp: DDP input, for chains whose DDP host is 0.0.0.0
options: {}
schema:
  id: match(^[a-z0-9_-]{1,100}$)?
  host: str?
  port: port?
  username: str?
  password: password?
