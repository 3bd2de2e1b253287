# shellcheck shell=bash
# Sourced, in the workspace's root, by the checks that use the oldest Rust that we name. It installs that
# toolchain with every target that they need, and makes `cargo` mean it.

# shellcheck source=.ci/without-c.sh
source .ci/without-c.sh

oldest=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml)
if ! grep -q "Rust $oldest or later" README.md; then
  echo "The README does not name Rust $oldest, the workspace's rust-version." >&2
  exit 1
fi

# conda-forge has the standard library of these targets.
packaged_targets=(aarch64-unknown-linux-gnu wasm32-unknown-unknown x86_64-pc-windows-msvc)
# It lacks these, each here with the crates that make up its library.
declare -A other_targets=(
  [aarch64-apple-darwin]='std,panic_unwind'
  [i686-unknown-linux-gnu]='std,panic_unwind,test'
  [s390x-unknown-linux-gnu]='std,panic_unwind,test'
  [thumbv6m-none-eabi]='core,alloc'
  [x86_64-unknown-none]='core,alloc'
)

# Does what `rustup target add` does, from the library's source. Only this step is unstable Rust.
build_standard_library() {
  local target=$1 work level=0
  # Only a library whose tests run repays optimising.
  if [[ ${other_targets[$target]} == *test* ]]; then level=1; fi
  work=$(mktemp -d)
  printf '[package]\nname = "empty"\nedition = "2024"\n[lib]\npath = "lib.rs"\n' >"$work/Cargo.toml"
  echo '#![no_std]' >"$work/lib.rs"
  RUSTC_BOOTSTRAP=1 RUSTC=$sysroot/bin/rustc CARGO_TARGET_DIR=$work CARGO_PROFILE_RELEASE_OPT_LEVEL=$level \
    "$sysroot/bin/cargo" build --quiet --release --manifest-path "$work/Cargo.toml" \
    --target "$target" -Zbuild-std="${other_targets[$target]}"
  mkdir -p "$work/installed/lib"
  cp "$work/$target"/release/deps/*.rlib "$work/installed/lib"
  mv "$work/installed" "$sysroot/lib/rustlib/$target"
  rm -rf "$work"
}

install_with_micromamba() {
  local target
  sysroot=${XDG_CACHE_HOME:-$HOME/.cache}/nen/rust-$oldest
  if [[ ! -f $sysroot/installed ]]; then
    rm -rf "$sysroot"
    micromamba create --quiet --yes --prefix "$sysroot" --channel conda-forge \
      "rust=$oldest" "rust-src=$oldest" "${packaged_targets[@]/#/rust-std-}"
    touch "$sysroot/installed"
  fi
  for target in "$@"; do
    [[ -d $sysroot/lib/rustlib/$target ]] || build_standard_library "$target"
  done
}

install_with_rustup() {
  rustup toolchain install "$oldest" --no-self-update --profile minimal "${@/#/--target=}"
  sysroot=$(rustup run "$oldest" rustc --print sysroot)
}

# Installs the toolchain with these targets. A machine that has micromamba may not reach rustup's server.
use_oldest_rust() {
  if command -v micromamba >/dev/null; then
    install_with_micromamba "$@"
  else
    install_with_rustup "$@"
  fi
  export RUSTC=$sysroot/bin/rustc RUSTDOC=$sysroot/bin/rustdoc RUSTFLAGS="-D warnings"
  export CARGO_TARGET_DIR=$PWD/target/oldest CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false
  # `--release` is for what is compiled and not run: it has none of the dev profile's optimised packages.
  export CARGO_PROFILE_RELEASE_OPT_LEVEL=0
  # Optimising libsais would take longer than all that it sorts here.
  export CFLAGS=-O0
}

cargo() { "$sysroot/bin/cargo" "$@"; }

check_without_c() { without_c cargo check --quiet --locked --release "$@"; }
