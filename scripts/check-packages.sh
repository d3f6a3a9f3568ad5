#!/bin/sh
# Every crate that can be published must carry both licences.
set -eu
cd "$(dirname "$0")/.."
for manifest in crates/*/Cargo.toml; do
    files=$(cargo package --list --allow-dirty --locked --manifest-path "$manifest")
    for licence in LICENSE-APACHE LICENSE-MIT; do
        echo "$files" | grep -qx $licence && cmp -s $licence "${manifest%Cargo.toml}$licence" ||
            { echo "the package of $manifest lacks $licence" && exit 1; }
    done
done
echo "every package has both licences"
