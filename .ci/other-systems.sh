#!/usr/bin/env bash
# Checks the command for Windows and macOS, on the oldest Rust. Nothing is linked or run.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=.ci/oldest-rust.sh
source .ci/oldest-rust.sh

targets=(x86_64-pc-windows-msvc aarch64-apple-darwin)
use_oldest_rust "${targets[@]}"
check_without_c "${targets[@]/#/--target=}" --package nen-cli
echo "The command checks for ${targets[*]}"
