#!/usr/bin/env bash
# Stands in for `ar` and for Microsoft's `lib` in `without_c`: it creates the archive, empty.
for argument in "$@"; do
  if [[ $argument == *.a ]]; then : >"${argument#-out:}"; fi
done
