#!/bin/sh
# Puts a run on record, so that every paper shows it beside the reader's own.
#
#   sh scripts/keep-run.sh NAME FOLDER    keeps FOLDER/data as data/machines/NAME.tar.xz
#   sh scripts/keep-run.sh                only works out the kept runs' results again
#
# The paper lists runs by name. Name the repeats of a run so that they come right after it.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

if [ $# -gt 0 ]; then
    from=${2:?name the folder that holds the data/ of the run}/data
    mkdir -p "$work/data" "$root/data/machines"
    cp "$from/manifest.json" "$work/data"
    # Keeps a table's header, and the rows that match.
    keep() {
        [ ! -f "$from/$1.csv" ] || grep -E "^method,|$2" "$from/$1.csv" >"$work/data/$1.csv"
    }
    for table in cutoff head-to-head java fig1 fig2; do
        keep $table .
    done
    keep provable '^(uniform|incremental|proven),'
    # Format 2 has its prices only in the cost model's table.
    grep -q '^price,' "$from/head-to-head.csv" || keep cost-model '^price,'
    tar --owner=0 --group=0 --numeric-owner -C "$work" -cJf "$root/data/machines/$1.tar.xz" data
fi

mkdir "$work/runs"
for archive in "$root"/data/machines/*.tar.xz; do
    folder="$work/runs/$(basename "$archive" .tar.xz)"
    mkdir "$folder"
    tar -xJf "$archive" -C "$folder"
done
cd "$work/runs"
# shellcheck disable=SC2046
cargo run --release --locked --manifest-path "$root/Cargo.toml" -p primelab-cli ${FEATURES:-} -- \
    study compare $(LC_ALL=C ls) --json --out "$work/page" >"$work/recorded.jsonl"
mv "$work/recorded.jsonl" "$root/crates/study/src/machines/recorded.jsonl"
