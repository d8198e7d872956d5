# shellcheck shell=bash
# The last release is installed, upgraded through three power cuts, and then given a supply relay.
# config.txt: dtparam=spi=on
source tests/pi/helpers.sh
source tests/pi/supply.sh

current_venv() { readlink /opt/ledchain/current; }
remember_the_version() { current_venv >/root/before; sync; }

# The worst moment for a cut: the journal has every new name, and unsynced files have no contents yet.
worst_power_cut() {
  touch /root/journal
  sync /root/journal
  power-cut
}

the_same_light_is_back() {
  soon service_is SubState running NRestarts 0
  shows blue
  soon retained light/leds/state '"state": ?"ON"'
  /opt/ledchain/install --help | grep -c -- --purge >/dev/null
}

install_the_release() {
  step "The release is installed, and a light is set"
  mkdir /home/pi/released
  tar -xf /vpi/released.tar -C /home/pi/released
  install_with_flags /home/pi/released
  send '{"color": "blue", "brightness": 255}'
  shows blue
}

cut_during_the_build() {
  step "The power is cut while the new version is built"
  remember_the_version
  pi sudo scripts/install &
  building() { [ "$(find /opt/ledchain/venv-*/pyvenv.cfg | wc -l)" = 2 ]; }
  soon building
  worst_power_cut
}

cut_at_the_switch() {
  step "The power is cut as the new version takes over"
  remember_the_version
  # The installer finds this `mv` first, so the cut follows the rename at once.
  mkdir -p /root/cut
  cat >/root/cut/mv <<TEXT
#!/bin/bash
$(declare -f worst_power_cut)
/usr/bin/mv "\$@" || exit
[ "\${*: -1}" != /opt/ledchain/current ] || worst_power_cut
TEXT
  chmod +x /root/cut/mv
  PATH=/root/cut:$PATH scripts/install
  echo 'The cut never came'
  return 1
}

cut_after_the_upgrade() {
  step "The power is cut a second after an upgrade"
  remember_the_version
  pi sudo scripts/install
  sleep 1
  worst_power_cut
}

case $BOOT in
  1)
    install_the_release
    cut_during_the_build
    ;;
  2)
    [ "$(current_venv)" = "$(cat /root/before)" ]
    the_same_light_is_back
    cut_at_the_switch
    ;;
  3)
    [ "$(current_venv)" != "$(cat /root/before)" ]
    the_same_light_is_back
    cut_after_the_upgrade
    ;;
  4)
    [ "$(current_venv)" != "$(cat /root/before)" ]
    [ "$(ls /opt/ledchain)" = "$(printf '%s\n' current install "$(current_venv)")" ]
    cmp config/ledchain.service /etc/systemd/system/ledchain.service
    the_same_light_is_back
    check_the_supply
    ;;
  *) false ;;
esac
