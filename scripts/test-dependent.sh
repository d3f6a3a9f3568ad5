#!/bin/sh
# Runs the Rust of the READMEs and the recipes, from a crate outside the workspace.
set -eu
cd "$(dirname "$0")/.."
root=$PWD work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR="$root/target/dependent"
cd "$work"
cargo init --quiet --vcs none --name dependent
cargo add --quiet primelab --path "$root/crates/primelab"
manifest=$(cat Cargo.toml)

# The blocks of language $1 in page $2, or only the one with number $3.
blocks() {
    awk -v fence="\`\`\`$1" -v wanted="${3:-}" '
        /^```/ { inside = $0 == fence; count += inside; next }
        inside && (wanted == "" || count == wanted)' "$root/$2"
}

# A debug build, with $1 at the end of its manifest and $2 as the body of main.
run() {
    printf '%s\n%s\n' "$manifest" "$1" >Cargo.toml
    printf 'fn main() -> Result<(), Box<dyn std::error::Error>> {\n%s\n}\n' "$2" >src/main.rs
    cargo run --quiet
}

readmes="{ $(blocks rust README.md) } $(blocks rust crates/primelab/README.md)"
run '' "assert_eq!(primelab::Backend::auto().name(), \"portable\"); $readmes"

# With the READMEs' profile, the arithmetic must be optimised, and so pick as a release does.
profile=$(blocks toml README.md)
test "$profile" = "$(blocks toml crates/primelab/README.md)"
run "$profile" "
    let (auto, last) = (primelab::Backend::auto(), primelab::Backend::available().last().copied());
    assert!(Some(auto) == last || auto.name() == \"auto\");
    $readmes"

for number in $(seq "$(grep -c '^```rust' "$root/docs/recipes.md")"); do
    dependencies=$(blocks toml docs/recipes.md "$number")
    case $dependencies in
    # GMP's own checks take minutes.
    rug*) dependencies="$dependencies
        gmp-mpfr-sys = { version = \"1\", default-features = false, features = [\"c-no-tests\"] }" ;;
    esac
    run "$dependencies" "$(blocks rust docs/recipes.md "$number") Ok(())"
done
echo "a dependent runs the READMEs and the recipes"
