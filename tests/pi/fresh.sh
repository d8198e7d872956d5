# shellcheck shell=bash
# A new user installs the checkout, follows the doctor, uses the service as docs/install.md says,
# changes to set-up from Home Assistant, and removes it.
source tests/pi/helpers.sh

install_and_follow_the_doctor() {
  step "The installer adds the missing gpio group, and the doctor's line turns SPI on"
  groupdel gpio
  install_with_flags . | tee /run/said
  service_is SubState running
  [[ " $(id -Gn ledchain) " = *" gpio "* ]]
  pi bash -c "$(grep 'dtparam=spi=on' /run/said)"
  sleep 900 # until the reboot ends it
  return 1
}

commands_reach_the_kernel() {
  step "Commands reach spidev"
  soon connected
  soon pi sudo ledchain doctor
  pi sudo ledchain set leds --color red --brightness 255 --timeout 120
  shows red
  forget_seen
  pi sudo ledchain sleep --timeout 120
  soon saw '(.* )?asleep'
  pi sudo ledchain wake --timeout 120
  shows red
}

systemd_restarts_it() {
  step "A bridge that dies or hangs is restarted, with its light"
  send '{"color": "blue", "brightness": 255}'
  kill -KILL "$(property MainPID)"
  soon service_is NRestarts 1 SubState running
  kill -STOP "$(property MainPID)"
  soon service_is NRestarts 2 SubState running
  shows blue
}

a_changed_config_is_taken() {
  step "A good config is taken without a restart, and a bad one is refused"
  local pid
  pid=$(property MainPID)
  pi sudo systemctl reload-or-restart ledchain
  soon logged 'Reloaded the config'
  cp "$CONFIG" /run/good.yaml
  echo 'no_such_key: 1' >>"$CONFIG"
  fails pi sudo systemctl reload-or-restart ledchain
  service_is MainPID "$pid" SubState running

  step "The same command starts a service that a bad config has stopped"
  fails systemctl restart ledchain
  soon service_is SubState failed ExecMainStatus 2
  cp /run/good.yaml "$CONFIG"
  pi sudo systemctl reload-or-restart ledchain
  shows red
}

leave_the_chains_to_home_assistant() {
  step "init writes a config with no chain, prepares the boot files for one-wire strips, and reboots"
  pi sudo ledchain init --force --remote-setup --host 127.0.0.1 --spi --reboot
  sleep 900 # until the reboot ends it
  return 1
}

a_message_makes_a_chain() {
  step "A chain that a message makes is lit, and is back after a restart"
  [ "$(cat /sys/module/spidev/parameters/bufsiz)" = 65536 ]
  grep -qx core_freq_fixed=1 /boot/firmware/config.txt
  soon connected
  soon retained info '"chains": ?\[\]'
  soon retained setup '"free_buses": ?\["/dev/spidev0.0"\]'
  mosquitto_pub -q 1 -t "$TOPICS/setup/set" \
    -m '{"chain": {"name": "LEDs", "chip": "ab-pl1515", "count": 8, "device": "/dev/spidev0.0"}}'
  soon retained setup '"id": ?"leds"'
  send '{"color": "blue", "brightness": 255}'
  shows blue
  systemctl stop ledchain
  forget_seen
  systemctl start ledchain
  soon saw '(.* )?blue'
}

purging_works_after_uninstalling() {
  step "Uninstalling keeps the config and the state; purging then leaves nothing"
  pi sudo /opt/ledchain/install --uninstall
  service_is LoadState not-found
  test -s "$CONFIG"
  test -s /var/lib/ledchain/raspberrypi.json
  pi sudo /opt/ledchain/install --purge
  [ -z "$(find /etc /opt /usr/local /var/lib -name '*ledchain*')" ]
  fails getent passwd ledchain
}

case $BOOT in
  1) install_and_follow_the_doctor ;;
  2)
    systemd_restarts_it
    commands_reach_the_kernel
    a_changed_config_is_taken
    leave_the_chains_to_home_assistant
    ;;
  3)
    a_message_makes_a_chain
    purging_works_after_uninstalling
    ;;
  *) false ;;
esac
