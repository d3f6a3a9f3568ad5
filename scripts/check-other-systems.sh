#!/bin/sh
# Compiles every crate and its tests for Windows, for macOS and on the oldest Rust that we support,
# with warnings denied, and checks the workflow. Nothing is run. The tools come from conda-forge.
set -eu
cd "$(dirname "$0")/.."
export CARGO_TARGET_DIR="$PWD/target/other-systems"
targets='x86_64-pc-windows-msvc aarch64-apple-darwin'
oldest=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)

if ! command -v micromamba >/dev/null; then
    echo "Windows, macOS, Rust $oldest and actionlint: SKIPPED, since there is no micromamba"
    exit
fi
toolchain=$PWD/target/oldest-toolchain
if [ ! -x "$toolchain/bin/actionlint" ]; then
    libraries=$(for target in $targets; do echo "rust-std-$target=$oldest"; done)
    # shellcheck disable=SC2086
    micromamba create --yes --quiet --prefix "$toolchain" --channel conda-forge \
        "rust=$oldest" $libraries actionlint >/dev/null
fi
export PATH="$toolchain/bin:$PATH" RUSTFLAGS='-D warnings'

actionlint
for target in $targets "$(rustc --print host-tuple)"; do
    check="cargo check --quiet --locked --all-targets --target $target"
    $check --workspace --exclude primelab-benches --features primelab/formats,primelab/secret,primelab/serde
    PYO3_NO_PYTHON=1 $check --manifest-path crates/python/Cargo.toml
    echo "$target: it compiles on Rust $oldest"
done
