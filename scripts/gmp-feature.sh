#!/bin/sh
# Prints cargo's flag for the GMP backend if GMP can be built here. Otherwise it says why not, in
# one line on standard error, and prints nothing.

has() { command -v "$1" >/dev/null 2>&1; }

[ "${GMP:-}" = no ] && exit 0

if ! has "${CC:-cc}"; then
    echo "Going on without GMP: install a C compiler and m4 to include it." >&2
    exit 0
fi
if ! has m4 && [ "$(id -u)" = 0 ] && has apt-get; then
    echo "Installing m4 with apt-get, which GMP needs for its build." >&2
    install_m4() { DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends m4; }
    { install_m4 || { apt-get update -qq && install_m4; }; } >/dev/null 2>&1
fi
if has m4; then
    echo "--features gmp"
else
    echo "Going on without GMP: install m4 to include it (Debian: sudo apt-get install m4)." >&2
fi
