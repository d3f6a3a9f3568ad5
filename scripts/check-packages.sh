#!/bin/sh
# Every crate that can be published must carry both licences, and build from its own files.
set -eu
cd "$(dirname "$0")/.."
for manifest in crates/*/Cargo.toml; do
    files=$(cargo package --list --allow-dirty --locked --manifest-path "$manifest")
    for licence in LICENSE-APACHE LICENSE-MIT; do
        echo "$files" | grep -qx $licence && cmp -s $licence "${manifest%Cargo.toml}$licence" ||
            { echo "the package of $manifest lacks $licence" && exit 1; }
    done
done
if git grep -nE '(include_(str|bytes)!\(|#\[path = )"\.\./\.\./' crates; then
    echo "that file is outside its package" && exit 1
fi
echo "every package has both licences, and includes no file from outside"
