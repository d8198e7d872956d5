# shellcheck shell=bash
# Sourced by the other scripts: installs what they need, and says so. Python packages stay under .venvs/.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
VENVS=$PWD/.venvs
PATH=$PATH:/usr/sbin:/sbin
mkdir -p "$VENVS"

say() { printf '==> %s\n' "$*" >&2; }
has() { command -v "$1" >/dev/null; }

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# apt_get ARGUMENT...: waits its turn, as scripts run side by side and apt gives up on a lock that is held.
apt_get() { as_root env DEBIAN_FRONTEND=noninteractive flock --close /var/lib/apt apt-get "$@"; }

# apt_install PACKAGE...
apt_install() {
  has apt-get || { say "Please install: $* (Debian's names), then run this again"; exit 1; }
  say "Installing with apt: $*"
  apt_get update -qq >&2
  apt_get install -y -qq --no-install-recommends "$@" >/dev/null
}

# need COMMAND PACKAGE...
need() { has "$1" || apt_install "${@:2}"; }

need_uv() {
  UV=$(command -v uv || echo "$VENVS/uv/bin/uv")
  [ ! -x "$UV" ] || return 0
  need python3 python3
  python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv
  say "Installing uv into .venvs/uv"
  python3 -m venv "$VENVS/uv"
  "$VENVS/uv/bin/pip" install --quiet --disable-pip-version-check uv >&2
}

# spidev has no wheel, so on Linux it is compiled.
need_compiler() {
  [ "$(uname)" = Linux ] || return 0
  { has gcc && [ -e /usr/include/stdio.h ]; } || apt_install gcc libc6-dev
  local headers
  headers=$("$1" -c 'import sysconfig; print(sysconfig.get_path("include"))')
  [ -e "$headers/Python.h" ] || apt_install python3-dev
}

# make_venv NAME PYTHON INSTALL_ARGUMENT...: builds .venvs/NAME unless it is up to date. PYTHON is a
# command that prints the interpreter to use; it runs only when there is something to build.
make_venv() {
  local venv=$VENVS/$1 interpreter=$2 stamp python
  shift 2
  need_uv
  stamp=$({ echo "$PWD" "$@"; [[ $* != *--editable* ]] || cat pyproject.toml; } | cksum)
  if [ "$(cat "$venv/stamp" 2>/dev/null)" = "$stamp" ] && [ -x "$venv/bin/python" ]; then return 0; fi
  python=$($interpreter)
  say "Installing into .venvs/${venv##*/}: $*"
  "$UV" venv --quiet --clear --python "$python" "$venv"
  need_compiler "$venv/bin/python"
  "$UV" pip install --quiet --python "$venv" "$@"
  echo "$stamp" >"$venv/stamp"
}

bridge_python() { echo '>=3.11'; }
bridge_venv() { make_venv bridge bridge_python --editable '.[demo]' --group test --group lint; }
bench_venv() { make_venv bench bridge_python --editable . --group bench; }

# find_python MINOR LEAST_PATCH DEBIAN_SUITE: prints a Python 3.MINOR, fetching one if the machine has none.
find_python() {
  local candidate check="import sys; sys.exit(not (3, $1, $2) <= sys.version_info < (3, $1 + 1))"
  for candidate in "python3.$1" "${PYENV_ROOT:-$HOME/.pyenv}/versions/3.$1".*/bin/python \
    "${XDG_CACHE_HOME:-$HOME/.cache}/ledchain/python3.$1/root/usr/bin/python3.$1"; do
    if "$candidate" -c "$check" 2>/dev/null; then command -v "$candidate"; return; fi
  done
  say "Fetching Python 3.$1"
  if "$UV" python install --quiet --no-bin "3.$1" 2>/dev/null; then
    "$UV" python find --managed-python --system "3.$1"
  else
    say "uv cannot download it; unpacking it from Debian $3"
    apt_install gcc libc6-dev ca-certificates debian-archive-keyring
    scripts/unpack-python "3.$1" "$3"
  fi
}
python313() { find_python 13 0 trixie; }
python314() { find_python 14 2 testing; }

# Home Assistant 2026.10: the newest that the pytest plugin supports.
hass_test_venv() { make_venv hass-test python314 pytest-homeassistant-custom-component==0.13.375 mypy; }
# Home Assistant 2025.4: the oldest that the integration supports.
hass_oldest_venv() { make_venv hass-oldest python313 pytest-homeassistant-custom-component==0.13.236; }

# The newest Home Assistant, to run as a real process.
hass_process_venv() {
  local venv=$VENVS/hass-process
  make_venv hass-process python314 homeassistant==2026.12.2 playwright pytest pytest-asyncio pytest-timeout
  [ ! -e "$venv/requirements.txt" ] || return 0
  say "Installing Home Assistant's frontend and the requirements of its integrations"
  "$venv/bin/python" -m tests.support.hass_requirements >"$venv/pins"
  "$UV" pip install --quiet --python "$venv" -r "$venv/pins"
  mv "$venv/pins" "$venv/requirements.txt"
}

# isolated COMMAND...: runs it with loopback as its only network, as even a bare Home Assistant calls out.
# The route is for Home Assistant's HTTP client, which always opens an mDNS socket.
isolated() {
  local flags=(--net)
  need ip iproute2
  [ "$(id -u)" = 0 ] || flags+=(--user --map-root-user)
  unshare "${flags[@]}" sh -c 'ip link set lo up && ip route add 224.0.0.0/4 dev lo && exec "$@"' - "$@"
}
