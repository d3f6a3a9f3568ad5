#!/bin/sh
# Checks the release build against the promise of docs/secrets.md. It needs valgrind, objdump and
# Python, on x86-64 Linux.
#
#   sh scripts/check-secrets.sh            memcheck, what is left behind, and the checks of ifma
#   sh scripts/check-secrets.sh ifma       only the last of those, at every size: 20 minutes
#   sh scripts/check-secrets.sh arm        the traces of portable and neon, under qemu
set -eu
cd "$(dirname "$0")/.."
target=${CARGO_TARGET_DIR:-target/secrets}
export CARGO_TARGET_DIR="$target"
built=$target/${CARGO_BUILD_TARGET:-}/release/examples
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A backend, a size, and the command that traces. Three primes must give one trace, and under the
# ordinary test they must not.
compare() {
    for seed in 1 2 3; do
        qemu-aarch64 "$built/trace" make "$2" $seed >"$work/$seed"
    done
    for mode in secret ordinary; do
        for seed in 1 2 3; do
            $3 $mode "$1" <"$work/$seed"
        done >"$work/$mode"
    done
    [ "$(wc -l <"$work/secret")" = 3 ] && [ "$(sort -u "$work/secret" | wc -l)" = 1 ] &&
        [ "$(sort -u "$work/ordinary" | wc -l)" -gt 1 ] || {
        echo "traces: $1 at $2 bits FAILED" && cat "$work/secret" "$work/ordinary" && exit 1
    }
    echo "traces: $1 at $2 bits are the same: $(head -n 1 "$work/secret")"
}

# qemu logs the address of each block of instructions that it runs.
emulated() {
    qemu-aarch64 -seed 1 -d exec,nochain -D "$work/log" "$built/trace" "$@"
    echo "$(wc -l <"$work/log") $(cut -d/ -f2 "$work/log" | sha256sum)"
}

build_trace() {
    cargo build --release --locked --config scripts/arithmetic-first.toml \
        -p primelab-secret --example trace "$@"
}

if [ "${1:-}" = arm ]; then
    build_trace
    for backend in portable neon; do
        compare $backend 256 emulated
        compare $backend 384 emulated
    done
    exit
fi

# These symbols name the closure that each kernel was compiled for. They change no instruction.
export RUSTFLAGS="${RUSTFLAGS:-} -C symbol-mangling-version=v0"
packages='-p primelab-cli -p primelab-secret'
# shellcheck disable=SC2086
cargo build --release --locked $packages --bin primelab --example memcheck --example trace
export PRIMELAB="$(cd "$target/release" && pwd)/primelab"

fail() { echo "$1 FAILED" && exit 1; }

# A case, a backend, and the exit status that is due: 9 for a report.
memcheck() {
    status=0
    valgrind -q --error-exitcode=9 "$built/memcheck" "$1" "$2" 2>"$work/reports" || status=$?
    [ $status = "$3" ] || { cat "$work/reports" && fail "memcheck: $1 on $2"; }
    echo "memcheck: $1 on $2 has $(grep -c 'uninitialised' "$work/reports") reports"
}

if [ "${1:-}" != ifma ]; then
    # shellcheck disable=SC2086
    cargo test --release --locked $packages --test freed_memory --test leftovers -- --include-ignored
    # adx is portable with the kernel that most x86-64 CPUs get.
    for backend in portable adx $(grep -qw avx2 /proc/cpuinfo && echo avx2); do
        for case in uniform safe proven proven-safe key proven-key medium large-kernels; do
            memcheck $case "$backend" 0
        done
    done
    for control in ordinary planted planted-in-key; do
        memcheck $control "$backend" 9
    done
    # Valgrind runs vectors slowly. Around the kernels, every backend takes the same path.
    memcheck large adx 0
fi

# The control of both checks of ifma is a build with a branch planted in its vector code.
(export RUSTFLAGS="$RUSTFLAGS --cfg primelab_planted_leak" && build_trace --target-dir "$target/planted")
planted=$target/planted/release/examples/trace

python3 crates/secret/checks/disassembly.py "$PRIMELAB" || fail disassembly
status=0
python3 crates/secret/checks/disassembly.py "$planted" 2>/dev/null || status=$?
[ $status = 9 ] || fail "disassembly: the control"

# A program, a backend and sizes. It prints how many of the sizes have more than one trace.
differing() {
    program=$1 backend=$2
    shift 2
    for seed in 0 1 2; do
        setarch -R "$program" kernel "$backend" $seed "$@" >"$work/$seed"
        [ "$(wc -l <"$work/$seed")" = $# ] || fail "traces: $program"
    done
    sort -u "$work/0" "$work/1" "$work/2" | cut -d: -f1 | uniq -d | wc -l
}

# A step takes over ten microseconds in a virtual machine, so a usual run has few sizes.
sizes='256 1024 1536'
if [ "${1:-}" = ifma ]; then
    # The largest size of each length up to 30 limbs of 52 bits, which has every length with code of
    # its own and every remainder of the strips. Then the primes of keys, and the largest size.
    sizes="$(seq 48 52 1556) 1024 1536 2048 3072 4096 8192"
fi

# The method is tried on every machine, so that it is known to work where it is needed.
[ "$(differing "$built/trace" portable 256)" = 0 ] || fail "traces: portable"
if grep -qw avx512ifma /proc/cpuinfo; then
    # shellcheck disable=SC2086
    [ "$(differing "$built/trace" ifma $sizes)" = 0 ] || fail "traces: ifma"
    echo "traces: ifma has one trace at each of $(wc -l <"$work/2") sizes"
    [ "$(differing "$planted" ifma 256)" = 1 ] || fail "traces: the control"
    echo "traces: the planted branch shows"
else
    echo "traces: this CPU has no ifma, so that was NOT traced"
fi
