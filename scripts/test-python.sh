#!/bin/sh
# Installs the Python package in each way that a user would, in a new environment, and tests it.
# Any arguments are a command to run as well, with PRIMELAB_PYTHON naming that environment's Python.
set -eu
cd "$(dirname "$0")/.."
root=$PWD work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR="$root/target/wheel" PATH="$work/env/bin:$PATH"
export PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONDONTWRITEBYTECODE=1

python3 -m venv "$work/env"
pip install --quiet maturin pytest ruff mypy gmpy2 numpy sympy pycryptodome paramiko rsa cryptography
ruff check --no-cache .
ruff format --no-cache --check .
cargo fmt --manifest-path crates/python/Cargo.toml --check
cargo clippy --manifest-path crates/python/Cargo.toml --locked -- -D warnings
maturin sdist --manifest-path crates/python/Cargo.toml --out "$work"

cd "$work"
# Full optimisation would take minutes more, and change no answer.
CARGO_PROFILE_RELEASE_OPT_LEVEL=1 pip wheel --quiet --no-cache-dir --no-deps primelab-*.tar.gz
pip install --quiet primelab-*-abi3-*.whl
pytest -q -p no:cacheprovider "$root/crates/python/tests"
mypy --strict -p primelab
mypy --strict --ignore-missing-imports "$root/benches/python_contenders.py" "$root/crates/secret/checks/disassembly.py"
python -m mypy.stubtest primelab
[ $# = 0 ] || (cd "$root" && unset CARGO_TARGET_DIR && PRIMELAB_PYTHON=$work/env/bin/python "$@")

# This builds what is committed. Only the install is in question here, so it is not optimised.
pip uninstall --quiet --yes primelab
MATURIN_PEP517_ARGS='--profile dev' pip install --quiet "git+file://$root#subdirectory=crates/python"
awk '/^```/ { inside = $0 == "```python"; next } inside' "$root/README.md" | python
echo "python: it installs from the sdist, the wheel and a git URL"
