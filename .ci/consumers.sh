#!/usr/bin/env bash
# For each named crate: a program outside the workspace depends on it alone, by git URL, runs, and has
# nothing else in its dependency tree.
set -euo pipefail
# shellcheck source=.ci/scratch.sh
source "$(dirname "$0")/scratch.sh"

# The names of the packages that this folder's program needs, less itself.
needs() { cargo tree --edges normal,build --prefix none "$@" | tail -n +2 | cut -d' ' -f1 | sort -u; }

for crate in "$@"; do
  mkdir -p "$scratch/$crate/src"
  cd "$scratch/$crate"
  cat >Cargo.toml <<TOML
[package]
name = "consumer"
edition = "2024"

[dependencies]
$crate = { git = "file://$copy" }
TOML
  cat >src/main.rs <<RUST
fn main() {
    let text = "abracadabra, aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaah! ".repeat(100);
    let packed = ${crate//-/_}::compress(text.as_bytes());
    assert!(packed.len() < text.len());
    assert_eq!(${crate//-/_}::decompress(&packed, text.len()).unwrap(), text.as_bytes());
}
RUST
  cargo run --quiet
  # The first has fetched the repository for all.
  export CARGO_NET_OFFLINE=true

  # A codec needs a core, the codecs that it is built from, and `bwt` its suffix sorter.
  case $crate in
    rle | lz77 | lz78 | lzw) libraries=(codec-core) ;;
    bwt) libraries=(arithmetic libsais) ;;
    pixel-coding) libraries=(arithmetic static-huffman) ;;
    ppm | context-mixing) libraries=(arithmetic) ;;
    jpeg-repack) libraries=(context-mixing ppm) ;;
    *) libraries=(entropy-core) ;;
  esac
  allowed=("$crate" "${libraries[@]}")
  for library in "${libraries[@]}"; do
    mapfile -t -O "${#allowed[@]}" allowed < <(needs --package "$library")
  done
  extra=$(comm -23 <(needs) <(printf '%s\n' "${allowed[@]}" | sort -u))
  if [[ -n $extra ]]; then
    echo "$crate also pulls in: $extra" >&2
    exit 1
  fi
  echo "$crate needs: $(needs | xargs)"
done
