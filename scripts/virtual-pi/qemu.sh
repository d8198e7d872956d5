# shellcheck shell=bash
# The emulated board, and what a Pi's firmware and power supply would do around it.

MACHINE=(qemu-system-aarch64 -M virt -cpu cortex-a72 -smp 1 -m 1024 -nodefaults -nic none -display none -no-reboot)
# On a busy host, systemd's own 90 s can run out.
PATIENCE='systemd.default_timeout_start_sec=900 systemd.default_device_timeout_sec=900'

# start_guest IMAGE FOLDER DTB KERNEL_ARGUMENTS [QEMU_ARGUMENT...]: boots FOLDER/disk, and sets $qemu.
start_guest() {
  "${MACHINE[@]}" -kernel "$1/kernel" -initrd "$1/initrd" -dtb "$1/$3" -append "console=ttyAMA0 panic=-1 $PATIENCE $4" \
    -chardev "file,id=log,path=$2/console.log,append=on" -serial chardev:log \
    -drive "if=none,id=disk,format=raw,file=$2/disk" -device virtio-blk-device,drive=disk -device virtio-rng-device \
    "${@:5}" </dev/null &
  qemu=$!
}

# What the guest has not yet handed to its disk is lost.
cut_power() {
  [ -z "${qemu:-}" ] || { kill -KILL "$qemu"; wait "$qemu"; } 2>/dev/null || true
  qemu=''
}

# fill_share SCENARIO FOLDER: the guest sees the folder as /vpi.
fill_share() {
  mkdir -p "$2/firmware"
  cp -r "$WHEELS" "$2/wheels"
  cp "$RUN"/{checkout,released}.tar "$2"
  cp "$1" "$2/script"
  sed -n 's/^# config\.txt: //p' "$1" >"$2/firmware/config.txt"
  echo quiet >"$2/firmware/cmdline.txt"
  : >"$2/output"
}

# boot_once FOLDER DEADLINE: prints the scenario's output until it ends, reboots or asks for a power cut.
boot_once() {
  local share=$1/share spi printed printer
  rm -f "$share/cut" "$share/up"
  spi=$(sed -n 's/^dtparam=spi=\(on\|off\)$/\1/p' "$share/firmware/config.txt" | tail -n 1)
  printed=$(stat -c %s "$share/output")
  start_guest "$IMAGE" "$1" "spi-${spi:-off}.dtb" "$(head -n 1 "$share/firmware/cmdline.txt")" \
    -fsdev "local,id=share,path=$share,security_model=none" -device virtio-9p-device,fsdev=share,mount_tag=vpi
  tail -c "+$((printed + 1))" -s 0.2 --pid "$qemu" -f "$share/output" &
  printer=$!
  while kill -0 "$qemu" 2>/dev/null && [ ! -e "$share/status" ] && [ ! -e "$share/cut" ] && ((SECONDS < $2)); do
    sleep 0.2
  done
  cut_power
  wait "$printer"
}

# run_scenario SCENARIO FOLDER
run_scenario() {
  local share=$2/share boot=0 deadline=$((SECONDS + ${VPI_TIMEOUT:-3000})) status
  trap cut_power EXIT
  trap 'exit 130' INT TERM
  fill_share "$1" "$share"
  cp --sparse=always "$IMAGE/disk" "$2/disk"
  until [ -e "$share/status" ]; do
    ((SECONDS < deadline)) || fail "Timed out"
    echo $((++boot)) >"$share/boot"
    say "Boot $boot, after $SECONDS s"
    boot_once "$2" "$deadline"
    [ -e "$share/up" ] || { tail -n 40 "$2/console.log"; fail "The guest did not come up."; }
  done
  status=$(cat "$share/status")
  say "Ended with status $status, after $SECONDS s"
  exit "$status"
}
