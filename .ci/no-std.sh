#!/usr/bin/env bash
# Builds each named codec without std, on the oldest Rust: for a kernel, which has no vector registers,
# for a microcontroller, which has 32 bits and no atomic exchange, and for the browser.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=.ci/oldest-rust.sh
source .ci/oldest-rust.sh

targets=(x86_64-unknown-none thumbv6m-none-eabi wasm32-unknown-unknown)
use_oldest_rust "${targets[@]}"
# A build, not a check: code that a target cannot have fails only when it is generated.
cargo build --quiet --locked --release "${targets[@]/#/--target=}" \
  "${@/#/--package=}" --no-default-features --features serde
echo "$# codecs build for ${targets[*]}"
