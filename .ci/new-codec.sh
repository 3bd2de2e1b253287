#!/usr/bin/env bash
# Runs `new-codec` in a scratch copy, and holds the result to the checks with no further edit. It
# also holds `new-codec` and the first row of `bench` to their short builds.
set -euo pipefail
# shellcheck source=.ci/scratch.sh
source "$(dirname "$0")/scratch.sh"
cd "$copy"

packages() { cargo tree --edges normal,build --prefix none --no-default-features --package "$1" | cut -d' ' -f1,2 | sort -u; }
front=$(packages xtask)
if (($(wc -l <<<"$front") > 40)); then
  echo "new-codec builds more than 40 packages:" "$front" >&2
  exit 1
fi
if grep -E '^(image|nen-benches|proptest|rustls|zlib-rs) ' <(packages xtask-bench) >&2; then
  echo "The first row of bench would wait for these." >&2
  exit 1
fi

CARGO_MANIFEST_DIR=$copy/xtask "$root/target/debug/xtask" new-codec scratch-codec
cargo fmt --all --check
cargo test --quiet --package scratch-codec
cargo clippy --quiet --package scratch-codec --all-targets -- -D warnings
cargo clippy --quiet --package scratch-codec --no-default-features -- -D warnings
cargo clippy --quiet --package nen --no-default-features --features scratch-codec -- -D warnings
nen() { cargo run --quiet --package nen-cli -- "$@"; }
nen list | grep '^scratch-codec'
nen compare LICENSE-MIT | grep '^scratch-codec'
nen compress -a scratch-codec+huffman -c README.md | nen decompress | cmp - README.md
