#!/usr/bin/env bash
# Holds today's crates to the programs that each release published: its `examples` folders, the Rust in its
# doc comments and Markdown pages, and the `nen` lines of its shell examples. All are taken from git.
set -euo pipefail
# shellcheck source=.ci/scratch.sh
source "$(dirname "$0")/scratch.sh"
NEN=${NEN:-$root/target/debug/nen}

# A new release adds its commit here.
releases=(
  2adf153
)

# Each library of the release in $1 as a dependency on today's, with every feature that it had.
dependencies() {
  local folder features
  for folder in "$1"/crates/*; do
    [[ -f $folder/src/lib.rs ]] || continue
    features=$(sed -n '/^\[features\]/,/^\[/s/^\([a-z0-9_-]*\) = .*/"\1",/p' "$folder/Cargo.toml" | tr -d '\n')
    echo "${folder##*/} = { path = \"$copy/crates/${folder##*/}\", features = [$features] }"
  done
}

# A library whose only content is the docs of the release in $1, one module for each file with an example.
# A line of source that is no doc comment becomes an empty one, so a failure has the line's own number.
manual() {
  local file name
  while read -r file; do
    name=$(tr -c '[:alnum:]\n' _ <<<"$file")
    case $file in
      *.rs) sed -E 's|^ *//[/!] ?||; t; s/.*//' "$1/$file" ;;
      *) cat "$1/$file" ;;
    esac >"src/$name.md"
    printf '#[doc = include_str!("%s.md")]\nmod %s {}\n' "$name" "${name,,}"
  done < <(cd "$1" && grep -rlE --include='*.rs' --include='*.md' '```' README.md docs crates | sort)
}

run_doc_examples() {
  manual "$1" >src/lib.rs
  cargo test --quiet --doc | tee doc.log
  grep -q '^test result: ok\. [1-9]' doc.log
}

# An example may read a file that its argument names, or filter a `.Z` stream, so each is given both.
run_examples() {
  local file name
  compress -c <"$1/README.md" >input.Z
  for file in "$1"/crates/*/examples/*.rs; do
    name=$(basename "$file" .rs)
    cp "$file" examples/
    cargo run --quiet --example "$name" -- "$1/README.md" <input.Z >"$name.out"
    test -s "$name.out"
    echo "ran $name"
  done
  cmp uncompress.out "$1/README.md"
}

# The lines run in order, in a folder with the text files that they name. `nen serve` would never return.
run_command_lines() (
  local lines name
  # shellcheck disable=SC2016 # The backquotes are Markdown.
  lines=$(sed -n '/^```sh$/,/^```$/{/^nen serve/d; /^nen /p}' "$1"/README.md "$1"/docs/*.md)
  export HOME=$PWD/home
  mkdir -p "$HOME"/{bin,.local/share/{bash-completion/completions,man/man1}}
  ln -s "$NEN" "$HOME/bin/nen"
  ln -s "$(command -v cat)" "$HOME/bin/less"
  cd "$HOME"
  for name in README.md $(grep -oE '\w+\.txt\b' <<<"$lines"); do cp "$1/README.md" "$name"; done
  while read -r line; do
    PATH=$HOME/bin:$PATH bash -eo pipefail -c "$line" </dev/null >/dev/null
    echo "ran ${line%%  *}"
  done <<<"$lines"
  test -n "$lines"
)

for release in "${releases[@]}"; do
  old=$scratch/$release/tree
  mkdir -p "$scratch/$release"/{tree,user/{src,examples}}
  git -C "$root" archive "$release" | tar -x -C "$old"
  cd "$scratch/$release/user"
  cp "$copy/Cargo.lock" .
  printf '[package]\nname = "user"\nedition = "2024"\n\n[dependencies]\n%s\n' "$(dependencies "$old")" >Cargo.toml

  run_doc_examples "$old"
  run_examples "$old"
  run_command_lines "$old"
  echo "The programs of $release work."
done
