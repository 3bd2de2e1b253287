#!/usr/bin/env bash
# Packages every published crate, installs `nen` from those packages and from git, and uses each
# installation away from the checkout.
set -euo pipefail
# shellcheck source=.ci/scratch.sh
source "$(dirname "$0")/scratch.sh"

cd "$copy"
rm -rf "$CARGO_TARGET_DIR/package"
# Installing from the packages, below, builds them.
cargo package --quiet --locked --no-verify --workspace --exclude 'xtask*' --exclude nen-benches --exclude nen-jobs --exclude nen-deflate-races --exclude nen-fuzz

# The packages stand in for the registry's copies of themselves.
cd "$scratch"
patches=()
for package in "$CARGO_TARGET_DIR"/package/*.crate; do
  tar -xzmf "$package"
  folder=$scratch/$(basename "$package" .crate)
  name=$(basename "${folder%-*}")
  test -s "$folder/README.md" -a -s "$folder/LICENSE-MIT" -a -s "$folder/LICENSE-APACHE"
  patches+=(--config "patch.crates-io.$name.path='$folder'")
done
cargo install --quiet --debug --root from-packages --path nen-cli-* "${patches[@]}"
cargo install --quiet --debug --root from-git --locked --git "file://$copy" nen-cli

mkdir files
seq 20000 >files/numbers
for nen in "$scratch"/from-{packages,git}/bin/nen; do
  "$nen" compress -f -o numbers.nen files/numbers
  "$nen" decompress -c numbers.nen | cmp - files/numbers
  tar -I "$nen" -cf files.tar.nen files
  "$nen" test files.tar.nen
  tar -I "$nen" -xOf files.tar.nen | cmp - files/numbers
done
