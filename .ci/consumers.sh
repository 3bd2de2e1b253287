#!/usr/bin/env bash
# For each named crate: a program outside the workspace depends on it alone, by git URL, runs, and has
# nothing else in its dependency tree. Then the same for `nen` with one codec.
set -euo pipefail
# shellcheck source=.ci/scratch.sh
source "$(dirname "$0")/scratch.sh"

# The names of the packages that this folder's program needs, less itself.
needs() { cargo tree --edges normal,build --prefix none "$@" | tail -n +2 | cut -d' ' -f1 | sort -u; }

offline=${CARGO_NET_OFFLINE:-false}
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
    deflate) libraries=(lz77 static-huffman crc32fast simd-adler32) ;;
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

# With only its feature `lzw`, nen builds no C and no other codec, and names the feature that is missing.
mkdir -p "$scratch/nen-lzw/src"
cd "$scratch/nen-lzw"
cat >Cargo.toml <<TOML
[package]
name = "consumer"
edition = "2024"

[dependencies]
nen = { git = "file://$copy", default-features = false, features = ["lzw"] }
TOML
cat >src/main.rs <<'RUST'
use std::io::{Write, read_to_string};

fn main() {
    let text = "abracadabra! ".repeat(100);
    let mut writer = nen::Writer::new(Vec::new(), &"lzw".parse().unwrap());
    writer.write_all(text.as_bytes()).unwrap();
    let file = writer.finish().unwrap();
    assert_eq!(read_to_string(nen::Reader::new(&file[..])).unwrap(), text);

    let names = |error: nen::Error, feature: &str| {
        assert_eq!(error.kind(), nen::ErrorKind::Unsupported, "{error}");
        assert!(error.to_string().contains(&format!("feature '{feature}'")), "{error}");
    };
    let frozen = |name| std::fs::read(format!("{}/{name}", env!("FROZEN"))).unwrap();
    names(read_to_string(nen::Reader::new(&frozen("fgk.nen")[..])).unwrap_err().into(), "adaptive-huffman");
    names(nen::Model::from_bytes(&frozen("arithmetic.model")).unwrap_err(), "arithmetic");
    names(nen::Model::train("fano", &nen::Frequencies::of_bytes(b"a")).unwrap_err(), "shannon-fano");
    names("lzw+huffman".parse::<nen::Spec>().unwrap_err(), "static-huffman");
    names(nen::Picture::new(1, 1, 1, 8).unwrap_err(), "pixel-coding");
}
RUST
# It needs packages that the codecs do not.
FROZEN=$copy/crates/nen/tests/frozen/files CARGO_NET_OFFLINE=$offline cargo run --quiet
unwanted=$(printf '%s\n' cc "$copy"/crates/* | sed 's|.*/||' | grep -vxE 'nen|lzw|codec-core|entropy-core' | sort)
extra=$(comm -12 <(needs) - <<<"$unwanted")
if [[ -n $extra ]]; then
  echo "nen with only lzw also pulls in: $extra" >&2
  exit 1
fi
echo "nen with only lzw needs: $(needs | xargs)"
