#!/bin/sh
# Builds the library for WebAssembly with simd128, and runs it under Node.
#
#   sh scripts/test-wasm.sh          the pinned seeds and a safe prime; the plain build is only compiled
#   sh scripts/test-wasm.sh speed    its speed, with simd128 and without
set -eu
cd "$(dirname "$0")/.."
target=wasm32-unknown-unknown
export CARGO_TARGET_DIR="$PWD/target/wasm"

has_target() { [ -d "$(rustc --print sysroot)/lib/rustlib/$target" ]; }
skip() { echo "wasm: SKIPPED, since $1" && exit; }

command -v node >/dev/null || skip "there is no node"
has_target || timeout 60 rustup target add $target 2>/dev/null || true
if ! has_target; then
    toolchain=${WASM_TOOLCHAIN:-$PWD/target/wasm-toolchain}
    [ -x "$toolchain/bin/rustc" ] ||
        micromamba create --yes --quiet --prefix "$toolchain" --channel conda-forge \
            rust=1.96.0 rust-std-$target=1.96.0 >/dev/null ||
        skip "neither rustup nor micromamba could get the target $target"
    export PATH="$toolchain/bin:$PATH"
fi

example="--locked --target $target -p primelab --example wasm"
module=$CARGO_TARGET_DIR/$target/release/examples/wasm.wasm
host=crates/primelab/examples/wasm.mjs
simd='-C target-feature=+simd128'
# shellcheck disable=SC2086
if [ "${1:-}" = speed ]; then
    for flags in '' "$simd"; do
        RUSTFLAGS=$flags cargo build --release $example
        node $host "$module" speed
    done
else
    RUSTFLAGS='-D warnings' cargo check $example
    RUSTFLAGS="$simd -D warnings" cargo build --release $example
    node $host "$module" check simd128 crates/generate/tests/pinned.txt
fi
