#!/bin/sh
# Tests on 64-bit ARM under qemu, and on 32-bit x86.
#
# It uses Debian's compiler, which comes with standard libraries for both. `.ci/run` lists the
# packages.
set -eu
cd "$(dirname "$0")/.."

export RUSTC=/usr/bin/rustc RUSTDOC=/usr/bin/rustdoc RUSTFLAGS='-D warnings'
export CARGO_TARGET_DIR=target/other-cpus

export CARGO_BUILD_TARGET=aarch64-unknown-linux-gnu
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64
/usr/bin/cargo-clippy clippy --locked -p primelab-arith --all-targets
cargo test --locked --config scripts/arithmetic-first.toml \
    -p primelab-arith -p primelab-generate --lib --test backends --test pinned
sh scripts/check-secrets.sh arm

export CARGO_BUILD_TARGET=i686-unknown-linux-gnu
export CARGO_TARGET_I686_UNKNOWN_LINUX_GNU_LINKER=i686-linux-gnu-gcc
cargo test --locked --config scripts/arithmetic-first.toml \
    -p primelab -p primelab-arith -p primelab-generate --features primelab/formats \
    --test edges --test conveniences --test backends --test pinned --test words
