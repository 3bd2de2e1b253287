# shellcheck shell=bash
# Sourced, in the workspace's root, by the checks that link nothing.

# Runs a cargo command that has no use for the C that build scripts compile: an empty archive stands in.
# That saves minutes, most of them OpenZL's, and Debian has no headers for Windows or macOS.
without_c() {
  CC=true CXX=true AR=$PWD/.ci/empty-archive.sh CRATE_CC_NO_DEFAULTS=1 "$@"
}
