# shellcheck shell=bash
# Sourced by the checks that use the project from outside. It copies the checkout into a repository of
# its own, $copy, in a folder that is removed at the end, $scratch.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
copy=$scratch/nen
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target/checks}
export CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=false

mkdir "$copy"
cp -a "$root"/{.cargo,Cargo.*,LICENSE-*,README.md,benches,crates,docs,fuzz,rustfmt.toml,xtask} "$copy"
# These checks code little data, so no package repays optimising. With one profile they also share their
# dependencies, whether they build inside the workspace or outside it.
sed -i '/^\[profile\.dev\.package\]$/,/^$/d' "$copy/Cargo.toml"
git -C "$copy" init --quiet
git -C "$copy" add .
git -C "$copy" -c user.name=nen -c user.email=nen@localhost commit --quiet --message "A scratch copy"
