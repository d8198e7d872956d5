# shellcheck shell=bash
# The Python packages that the guest's pip finds instead of an index.

# requirements SOURCE_TAR: what its pyproject.toml needs to build and to run, one a line.
requirements() {
  tar -xOf "$1" pyproject.toml | python3 -c 'import sys, tomllib
project = tomllib.load(sys.stdin.buffer)
print("setuptools", "wheel", *project["build-system"]["requires"], *project["project"]["dependencies"], sep="\n")'
}

# spidev has no wheel: the guest compiles it, as a Pi does.
download_wheels() {
  local pip=(python3 -m pip download --quiet --disable-pip-version-check -d "$RUN/wheels")
  grep -v '^spidev' "$1" >"$RUN/binaries"
  "${pip[@]}" -r "$RUN/binaries" --only-binary :all: --python-version "$(cat "$IMAGE/python")" \
    --platform manylinux_2_28_aarch64 --platform manylinux2014_aarch64
  "${pip[@]}" --no-deps --no-binary spidev "$(grep '^spidev' "$1")"
}

# Sets $WHEELS, which serves both the release and the checkout.
need_wheels() {
  requirements "$RUN/released.tar" >"$RUN/released.txt"
  requirements "$RUN/checkout.tar" >"$RUN/checkout.txt"
  WHEELS=$CACHE/wheels-$(cat "$IMAGE/python" "$RUN"/{released,checkout}.txt | digest)
  [ ! -d "$WHEELS" ] || return 0
  say "Downloading wheels into $WHEELS"
  download_wheels "$RUN/checkout.txt"
  # The release needs its own only if the checkout has dropped or changed a requirement.
  if grep -qvxFf "$RUN/checkout.txt" "$RUN/released.txt"; then download_wheels "$RUN/released.txt"; fi
  mv -T "$RUN/wheels" "$WHEELS"
}
