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

# apt_install PACKAGE...
apt_install() {
  has apt-get || { say "Please install: $* (Debian's names), then run this again"; exit 1; }
  say "Installing with apt: $*"
  as_root apt-get update -qq >&2
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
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
  local venv=$VENVS/$1 find_python=$2 stamp python
  shift 2
  need_uv
  stamp=$({ cat pyproject.toml; echo "$PWD" "$@"; } | cksum)
  if [ "$(cat "$venv/stamp" 2>/dev/null)" = "$stamp" ] && [ -x "$venv/bin/python" ]; then return 0; fi
  python=$($find_python)
  say "Installing into .venvs/${venv##*/}: $*"
  "$UV" venv --quiet --clear --python "$python" "$venv"
  need_compiler "$venv/bin/python"
  "$UV" pip install --quiet --python "$venv" "$@"
  echo "$stamp" >"$venv/stamp"
}

bridge_python() { echo '>=3.11'; }
bridge_venv() { make_venv bridge bridge_python --editable '.[demo]' --group test --group lint; }
