#!/usr/bin/env bash
# Checks the whole workspace, with its tests, examples and benchmarks, on the oldest Rust that we name.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=.ci/oldest-rust.sh
source .ci/oldest-rust.sh

# Naming the target lets this share its build scripts and macros with the other checks.
host=$(rustc --print host-tuple)
use_oldest_rust "$host"
check_without_c --target "$host" --workspace --all-targets --all-features
echo "The workspace checks on $("$RUSTC" --version)"
