# shellcheck shell=bash
# Debian's arm64 packages: downloaded, and unpacked into a file tree, with no arm64 code run on the host.

SUITE=trixie
PACKAGES=(apt mawk systemd systemd-sysv udev dbus kmod procps sudo python3 python3-venv python3-dev gcc libc6-dev
  mosquitto mosquitto-clients gpiod)

# shellcheck disable=SC2016  # $(REPO_URI) is apt's syntax
host_mirror() { apt_get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p; }

# Downloads with the host's apt settings and mirror, but with lists and a package database of its own.
download_packages() {
  local apt=$RUN/apt mirror kernel
  mkdir -p "$apt"/{lists,archives}/partial "$apt/none"
  [ -n "$(host_mirror)" ] || apt_get update -qq # a fresh machine has no lists
  mirror=$(host_mirror)
  [ -n "$mirror" ] || fail "The host's apt sources name no Debian mirror."
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $SUITE main" >"$apt/sources.list"
  : >"$apt/status"
  cat >"$apt/conf" <<TEXT
Dir::State "$apt"; Dir::State::lists "$apt/lists"; Dir::State::status "$apt/status"; Dir::Cache "$apt";
Dir::Etc::sourcelist "$apt/sources.list"; Dir::Etc::sourceparts "$apt/none";
APT::Architecture "arm64"; APT::Install-Recommends "false"; APT::Sandbox::User "root"; Acquire::Retries "5";
#clear APT::Architectures;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
TEXT
  apt-get -c "$apt/conf" -qq update --error-on=any
  apt-get -c "$apt/conf" -qq -y --download-only install '?essential' usr-is-merged "${PACKAGES[@]}" >/dev/null
  kernel=$(apt-cache -c "$apt/conf" depends linux-image-arm64 | awk '/Depends: linux-image/ && !seen++ { print $2 }')
  (cd "$apt" && apt-get -c conf -qq download busybox-static "$kernel")
}

extract() { dpkg-deb --fsys-tarfile "$1" | tar -xv --keep-directory-symlink --quoting-style=literal -C "$2"; }

# unpack_packages ROOT: what `dpkg --unpack` does, less the scripts. The guest's first boot configures the packages.
unpack_packages() {
  local root=$1 db=$1/var/lib/dpkg deb name file
  mkdir -p "$root"/usr/{bin,sbin,lib} "$db"/{info,updates}
  ln -s usr/bin usr/sbin usr/lib "$root"
  echo 1 >"$db/info/format"
  for deb in "$RUN"/apt/archives/*.deb; do
    name=$(dpkg-deb -f "$deb" Package)
    [ "$(dpkg-deb -f "$deb" Multi-Arch)" != same ] || name+=:arm64
    extract "$deb" "$root" | sed 's|^\./$|./.|; s|^\.||; s|/$||' >"$db/info/$name.list"
    rm -rf "$RUN/control"
    dpkg-deb -e "$deb" "$RUN/control"
    { cat "$RUN/control/control"; printf 'Status: install ok unpacked\n\n'; } >>"$db/status"
    rm "$RUN/control/control"
    for file in "$RUN"/control/*; do [ ! -e "$file" ] || mv "$file" "$db/info/$name.${file##*/}"; done
  done
  cp "$root/usr/share/base-passwd/passwd.master" "$root/etc/passwd"
  cp "$root/usr/share/base-passwd/group.master" "$root/etc/group"
  ln -s mawk "$root/usr/bin/awk"
}
