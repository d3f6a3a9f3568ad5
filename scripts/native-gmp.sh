#!/bin/sh
# Builds GMP for this CPU, from the source in gmp-mpfr-sys, and prints the folder that holds it.
#
# The usual build picks its code at run time from a list of CPU models. On AMD's Zen its Montgomery
# reduction stays generic, and on a model that is not in the list, such as any recent Intel one,
# everything does. That would be no fair peer.
set -eu

has() { grep -qw "$1" /proc/cpuinfo 2>/dev/null; }
if has adx && has bmi2 && has GenuineIntel; then
    cpu=skylake
elif has adx && has bmi2 && has AuthenticAMD; then
    cpu=zen3
else
    cpu=native
fi

folder=$PWD/target/gmp/$cpu
if [ ! -f "$folder/lib/libgmp.a" ]; then
    echo "Building GMP for this CPU ($cpu), once." >&2
    manifest=$("${CARGO:-cargo}" metadata --quiet --locked --format-version 1 --features primelab-benches/gmp |
        grep -o '"manifest_path":"[^"]*gmp-mpfr-sys[^"]*"' | cut -d '"' -f 4)
    build=$([ $cpu = native ] || echo "--build=$cpu-pc-linux-gnu")
    rm -rf "$folder" && mkdir -p "$folder"
    cp -R "$(dirname "$manifest")"/gmp-*-c "$folder/source"
    (
        cd "$folder/source"
        sh configure $build --with-pic --prefix="$folder" --libdir="$folder/lib" &&
            make -j"$(getconf _NPROCESSORS_ONLN)" && make install
    ) >"$folder/log" 2>&1 || { echo "GMP did not build: see $folder/log." >&2; exit 1; }
fi
echo "$folder"
