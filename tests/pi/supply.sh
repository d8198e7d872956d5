# shellcheck shell=bash
# The installed service switches a kernel GPIO line and writes to spidev, in the right order.

QUIET_S=12 # longer than the pause between two repeats of a frame
RED='{"color": "red", "brightness": 255}'

add_a_supply() {
  step "A chain that cannot sleep gets a supply"
  send OFF
  systemctl stop ledchain
  cat >"$CONFIG" <<TEXT
mqtt: {host: 127.0.0.1}
chains:
  - name: LEDs
    chip: sk9822
    count: 8
    device: /dev/spidev0.0
    supply: {gpio: $SUPPLY_LINE, chip: gpiochip0, settle: 0.3, linger: 2}
TEXT
  forget_seen
  systemctl start ledchain
  soon retained chain/leds/state '"powered": ?false'
  soon pi sudo ledchain doctor
  saw '(off)?'
}

a_light_switches_the_line_on() {
  step "On: the line, a black frame, the picture"
  forget_seen
  send "$RED"
  soon saw '(off )?on black red'
  soon retained chain/leds/state '"powered": ?true'
}

darkness_switches_the_line_off() {
  step "Off: a black frame, the line, then silence"
  forget_seen
  send OFF
  soon saw '(red )?black off'
  forget_seen
  sleep $QUIET_S
  saw ''
  soon retained chain/leds/state '"powered": ?false'
  pi sudo ledchain status --timeout 120 | tee /run/said
  grep -q 'supply off' /run/said
}

a_killed_service_comes_back_lit() {
  step "After kill -9 the picture is back, and the line was never switched off"
  forget_seen
  kill -KILL "$(property MainPID)"
  soon service_is NRestarts 1 SubState running
  soon saw '(red )?on (black )?red'
}

a_busy_line_is_waited_for() {
  step "A line that another program holds makes the chain unavailable, until it is free"
  systemctl stop ledchain
  forget_seen
  gpioset --chip gpiochip0 "$SUPPLY_LINE=0" &
  local holder=$!
  soon saw off
  systemctl start ledchain
  soon logged 'in use'
  soon retained chain/leds/state '"available": ?false'
  saw off
  kill $holder
  soon saw 'off on black red'
  soon retained chain/leds/state '"available": ?true'
}

a_duplicate_id_stops_the_service_and_the_supply() {
  step "With another bridge on its id, the service stops for good and leaves the line off"
  systemctl stop ledchain
  soon retained status offline
  echo '{mqtt: {host: 127.0.0.1}, state_dir: /run/twin, chains: [{name: Twin, chip: sk9822, count: 1, device: simulated}]}' \
    >/run/twin.yaml
  ledchain run -c /run/twin.yaml &
  local twin=$!
  soon retained status online
  forget_seen
  systemctl start ledchain
  soon service_is SubState failed ExecMainStatus 3 NRestarts 0
  saw '.* off'
  kill $twin
  wait $twin
}

uninstalling_switches_the_line_off() {
  step "Uninstalling leaves the line off"
  systemctl start ledchain
  shows red
  pi sudo /opt/ledchain/install --uninstall
  saw '.* off'
}

check_the_supply() {
  add_a_supply
  a_light_switches_the_line_on
  darkness_switches_the_line_off
  a_light_switches_the_line_on
  a_killed_service_comes_back_lit
  a_busy_line_is_waited_for
  a_duplicate_id_stops_the_service_and_the_supply
  uninstalling_switches_the_line_off
}
