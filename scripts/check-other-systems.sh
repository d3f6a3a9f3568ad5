#!/bin/sh
# Compiles every crate and its tests for Windows, for macOS and on the oldest Rust that we support,
# with warnings denied, and checks the workflow. Nothing is run. The tools come from conda-forge.
set -eu
cd "$(dirname "$0")/.."
export RUSTFLAGS='-D warnings'
windows=x86_64-pc-windows-msvc macos=aarch64-apple-darwin
oldest=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)

if ! command -v micromamba >/dev/null; then
    echo "Windows, macOS, Rust $oldest and actionlint: SKIPPED, since there is no micromamba"
    exit
fi

# Puts the packages after $1 on the path, from a folder of that name.
use() {
    folder=$PWD/target/other-systems/$1
    shift
    [ -x "$folder/tools/bin/rustc" ] ||
        micromamba create --yes --quiet --prefix "$folder/tools" --channel conda-forge "$@" >/dev/null ||
        { echo "micromamba could not install $*" && exit 1; }
    export PATH="$folder/tools/bin:$PATH" CARGO_TARGET_DIR="$folder/target"
}

check() {
    check="cargo check --quiet --locked --all-targets --target $1"
    $check --workspace --exclude primelab-benches --features primelab/formats,primelab/secret,primelab/serde
    PYO3_NO_PYTHON=1 PYO3_BUILD_EXTENSION_MODULE=1 $check --manifest-path crates/python/Cargo.toml
    echo "$1: it compiles on $(rustc --version)"
}

use oldest "rust=$oldest" actionlint
actionlint
check "$(rustc --print host-tuple)"

use recent rust=1.96.0 rust-std-$windows=1.96.0 rust-std-$macos=1.96.0
check $windows
check $macos
