#!/usr/bin/env bash
# Runs the frozen files and the stable bytes on the oldest Rust: with 32 bits, big-endian, and with NEON,
# whose kernels' tests run too. Each target reads this machine's streams, and this machine those of all.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=.ci/oldest-rust.sh
source .ci/oldest-rust.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export NEN_STREAMS=$work/streams
mkdir "$NEN_STREAMS"

on_this_machine() { command cargo test --quiet --locked --workspace --test stability -- --nocapture; }

# Takes the processor's name in Rust and GCC, the program that runs its code, and the packages that have
# kernels for it. Those are tested beside `nen`, always with overflow checks and debug assertions.
run_on() (
  target=$1-unknown-linux-gnu
  linker=$1-linux-gnu-gcc
  runner=$2
  shift 2
  checks=()
  for package in "$@"; do
    checks+=("--config=profile.dev.package.$package."{overflow-checks,debug-assertions}"=true")
  done
  use_oldest_rust "$target"
  cargo test --quiet --locked --target "$target" "${checks[@]}" \
    --config "target.$target.linker='$linker'" --config "target.$target.runner='$runner'" \
    --package nen "${@/#/--package=}" --lib --test stability --test frozen -- --nocapture
)

# With 64 bits, portable code overflows or asserts only where it does on this machine.
unchecked() { CARGO_PROFILE_DEV_OVERFLOW_CHECKS=false CARGO_PROFILE_DEV_DEBUG_ASSERTIONS=false "$@"; }

# Where the kernel runs 32-bit programs itself, that takes a third of qemu's time.
i686_runner="/usr/i686-linux-gnu/lib/ld-linux.so.2 --library-path /usr/i686-linux-gnu/lib"
$i686_runner --version >/dev/null 2>&1 || i686_runner="qemu-i386 -L /usr/i686-linux-gnu"

on_this_machine
run_on i686 "$i686_runner"

# qemu takes minutes on one core, so these two run side by side, each with a copy of the streams.
(use_oldest_rust {s390x,aarch64}-unknown-linux-gnu)
cp -r "$NEN_STREAMS" "$work/s390x"
NEN_STREAMS=$work/s390x unchecked run_on s390x "qemu-s390x -L /usr/s390x-linux-gnu" &
big_endian=$!
unchecked run_on aarch64 "qemu-aarch64 -L /usr/aarch64-linux-gnu" codec-core entropy-core arithmetic rle
wait "$big_endian"
cp "$work"/s390x/* "$NEN_STREAMS"

for writer in x86-portable s390x-portable aarch64-neon; do
  [[ -s $NEN_STREAMS/$writer ]] || { echo "No streams were written by $writer." >&2 && exit 1; }
done
on_this_machine
