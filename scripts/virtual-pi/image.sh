# shellcheck shell=bash
# The guest's kernel, initrd, device trees and disk.

# make_initrd ROOT KERNEL_VERSION OUT: only the modules that mount the disk.
make_initrd() {
  local initrd=$RUN/initrd module name
  mkdir -p "$initrd"/{dev,root} "$RUN/busybox"
  extract "$RUN"/apt/busybox-static_*.deb "$RUN/busybox" >/dev/null
  cp "$(find "$RUN/busybox" -type f -path '*bin/busybox')" "$initrd"
  {
    echo '#!/busybox sh'
    for module in $(modprobe -C /dev/null -d "$1" -S "$2" -a --show-depends virtio_mmio virtio_blk \
      virtio_rng crc32c_generic ext4 | awk '$1 == "insmod" && !seen[$2]++ { print $2 }'); do
      name=$(basename "$module" .xz)
      xz -dcf "$module" >"$initrd/$name"
      echo "/busybox insmod /$name"
    done
    echo '/busybox mount -t devtmpfs dev /dev; /busybox mount -t ext4 /dev/vda /root'
    # shellcheck disable=SC2016  # from the kernel's command line
    echo '/busybox mount --move /dev /root/dev; exec /busybox switch_root /root ${vpi_init:-/sbin/init}'
  } >"$initrd/init"
  chmod +x "$initrd/init"
  (cd "$initrd" && find . | cpio --quiet -o -H newc) >"$3/initrd"
}

# make_kernel ROOT OUT
make_kernel() {
  local version
  extract "$RUN"/apt/linux-image-*.deb "$1" >/dev/null
  version=$(ls "$1/usr/lib/modules")
  cp -L "$1/boot/vmlinuz-$version" "$2/kernel"
  depmod -b "$1" "$version"
  make_initrd "$1" "$version" "$2"
}

# make_device_trees OUT: QEMU's own tree with a Pi's name, without and with SPI.
make_device_trees() {
  "${MACHINE[@]}" -M "dumpdtb=$RUN/virt.dtb" 2>/dev/null
  dtc -q -I dtb "$RUN/virt.dtb" | grep -v -- '-seed =' >"$RUN/pi.dts"
  echo '/ { model = "Raspberry Pi 4 Model B Rev 1.4"; };' >>"$RUN/pi.dts"
  dtc -q -o "$1/spi-off.dtb" "$RUN/pi.dts"
  cat "$HERE/guest/spi.dts" >>"$RUN/pi.dts"
  dtc -q -o "$1/spi-on.dtb" "$RUN/pi.dts"
}

# write_guest_files ROOT
write_guest_files() {
  local etc=$1/etc
  mkdir -p "$1"/{vpi,boot/firmware} "$etc/udev/rules.d"
  echo raspberrypi >"$etc/hostname"
  printf '127.0.0.1 localhost raspberrypi\n::1 localhost\n' >"$etc/hosts"
  printf '%s\n' 'vpi /vpi 9p trans=virtio,msize=512000 0 0' '/vpi/firmware /boot/firmware none bind 0 0' >"$etc/fstab"
  printf '[global]\nno-index = true\nfind-links = /vpi/wheels\n' >"$etc/pip.conf"
  printf 'SUBSYSTEM=="%s", GROUP="%s", MODE="0660"\n' spidev spi gpio gpio >"$etc/udev/rules.d/99-com.rules"
  install -D -m 644 -t "$etc/systemd/system" "$HERE/guest/vpi.service"
  install -D -t "$1/usr/local/bin" "$HERE"/guest/{vpi-job,power-cut}
  install "$HERE/guest/first-boot" "$1"
}

# configure_packages OUT
configure_packages() {
  start_guest "$1" "$1" spi-off.dtb 'quiet vpi_init=/first-boot'
  # shellcheck disable=SC2154  # start_guest sets it
  timeout --foreground 1800 tail --pid "$qemu" -f /dev/null || true
  cut_power
  grep -q 'FIRST BOOT DONE' "$1/console.log" || { tail -n 60 "$1/console.log" >&2; fail "The first boot failed."; }
}

# Sets $IMAGE, which is named after all that goes into it.
need_image() {
  local out=$RUN/image root=$RUN/root
  IMAGE=$CACHE/image-$({ "${MACHINE[0]}" --version; echo "${MACHINE[@]}"; cat "$HERE"/{debian.sh,image.sh,guest/*}; } | digest)
  [ ! -d "$IMAGE" ] || return 0
  say "Building the virtual Pi into $IMAGE; this takes about 5 minutes"
  mkdir "$out" "$root"
  download_packages
  unpack_packages "$root"
  make_kernel "$root" "$out"
  make_device_trees "$out"
  write_guest_files "$root"
  basename "$(readlink "$root/usr/bin/python3")" | sed 's/python//' >"$out/python"
  mke2fs -q -t ext4 -E lazy_itable_init=0 -d "$root" "$out/disk" 4G >/dev/null
  rm -rf "$root" "$RUN/apt"
  configure_packages "$out"
  mv -T "$out" "$IMAGE"
}
