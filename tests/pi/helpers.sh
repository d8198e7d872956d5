# shellcheck shell=bash
# Sourced by each scenario, in the guest. The installed chain is `leds`: 8 clocked LEDs on /dev/spidev0.0.
set -Eeuo pipefail
# shellcheck disable=SC2034  # for the scenarios
CONFIG=/etc/ledchain/ledchain.yaml
TOPICS=ledchain/raspberrypi
TRACING=/sys/kernel/tracing
SUPPLY_LINE=5

report_failure() {
  echo "FAILED: $BASH_COMMAND"
  local depth=0
  while caller $depth; do depth=$((depth + 1)); done
  echo "The kernel saw: $(seen)"
  journalctl -u ledchain -n 40 --no-pager
}
trap report_failure ERR

step() { echo "[$SECONDS s] $*"; }
pi() { echo "\$ $*"; runuser -u pi -- "$@"; }
install_with_flags() { pi sudo "$1/scripts/install" -- --chip ab-pl1515 --count 8 --host 127.0.0.1; }

# soon COMMAND...: waits until it succeeds. The limit only ends a run that has failed.
soon() {
  local deadline=$((SECONDS + 300))
  until "$@"; do
    ((SECONDS < deadline)) || { echo "Gave up on: $*"; return 1; }
    sleep 1
  done
}
fails() { ! "$@"; }

property() { systemctl show ledchain -p "$1" --value; }
# service_is PROPERTY VALUE...
service_is() {
  while [ $# -gt 0 ]; do
    [ "$(property "$1")" = "$2" ] || return 1
    shift 2
  done
}
logged() { grep -q "$1" <<<"$(journalctl "_SYSTEMD_INVOCATION_ID=$(property InvocationID)" -o cat)"; }

# Mosquitto's clients start far sooner here than `ledchain set` does.
retained() { grep -qE "$2" <<<"$(mosquitto_sub -t "$TOPICS/$1" -C 1 -W 5 2>/dev/null)"; }
connected() { logged 'Connected to' && retained status online; }
# send COMMAND: returns once the state file has it, so it must change something.
send() {
  soon connected
  touch /run/sent
  mosquitto_pub -q 1 -t "$TOPICS/light/leds/set" -m "$1"
  soon test /var/lib/ledchain/raspberrypi.json -nt /run/sent
}

# One trace has the SPI transfers and the supply line's levels, in their order.
start_tracing() {
  local first
  first=$(sed -n 's/^gpiochip0: GPIOs \([0-9]*\)-.*/\1/p' /sys/kernel/debug/gpio)
  echo "gpio == $((first + SUPPLY_LINE)) && get == 0" >$TRACING/events/gpio/gpio_value/filter
  echo 1 >$TRACING/events/gpio/gpio_value/enable
  echo 1 >$TRACING/events/spi/spi_transfer_start/enable
}
forget_seen() { : >$TRACING/trace; }

# Prints the trace as words without repeats, such as `on black red`. A colour is a whole frame of 8 such LEDs.
seen() {
  local frame='s/.*len=41 tx=\[(00-){4}(%s-){8}(00-){4}00\].*/%s/p;t;' rules
  # shellcheck disable=SC2059  # the format serves each pair in turn
  rules=$(printf "$frame" ff-00-00-ff red ff-ff-00-00 blue e0-00-00-00 black a0-00-00-00 asleep)
  sed -nE "$rules"'s/.*gpio_value.* 1$/on/p;t;s/.*gpio_value.* 0$/off/p;t;s/.*spi_transfer_start.*/other/p' \
    $TRACING/trace | uniq | paste -sd ' '
}
# saw PATTERN: all that was seen since `forget_seen` matches this regular expression.
saw() { [[ $(seen) =~ ^$1$ ]]; }
shows() { forget_seen; soon saw "(.* )?$1"; }

# Compiling every module of every package takes minutes here. Python compiles those that are used.
grep -q '^compile' /etc/pip.conf || { echo 'compile = false' >>/etc/pip.conf; sync; }
start_tracing
