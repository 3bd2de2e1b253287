#!/usr/bin/env bash
# Installs the programs that the checks and the ignored tests call, as root on Debian.
# The oldest Rust is installed by oldest-rust.sh, when a check first asks for it.
set -euo pipefail

packages=(
  # The checks themselves, and the peers.
  chromium g++ git libhtscodecs-dev shellcheck
  # Other programs that read and write our formats.
  imagemagick libjpeg-turbo-progs libtiff-tools ncompress netpbm pigz pngcheck qpdf tabix webp
  # Other processors.
  gcc-{aarch64,i686,s390x}-linux-gnu libc6-dev-{arm64,i386,s390x}-cross qemu-user
)
command -v npm >/dev/null || packages+=(npm)

installed=$(dpkg-query --show --showformat='${db:Status-Status}\n' "${packages[@]}" 2>/dev/null | grep -cx installed || true)
if ((installed != ${#packages[@]})); then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${packages[@]}" >/dev/null
fi
cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
cargo clippy --version >/dev/null 2>&1 || rustup component add clippy
