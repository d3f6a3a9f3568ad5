#!/bin/sh
# Prints cargo's flag for the GMP backend if GMP can be built here. Otherwise it says why not, in
# one line on standard error, and prints nothing.
#
# Any arguments are a cargo command that builds what the caller is about to run. It is tried with
# GMP, which catches the causes that are not foreseen below. GMP=yes always prints the flag, so that
# a failure to build is an error. GMP=no leaves GMP out, and GMP=quick also says so.
# With DRY_RUN set, nothing is installed or built, and both are taken to succeed.

has() { command -v "$1" >/dev/null 2>&1; }
without() {
    if [ "${GMP:-}" = yes ]; then
        echo "GMP may not build: $1." >&2
        echo "--features gmp"
        exit 0
    fi
    echo "Going on without GMP: $1." >&2
    exit 0
}

case ${GMP:-} in
no) exit 0 ;;
quick) without "a quick run saves the minute that its build takes; GMP=yes brings it back" ;;
esac

case "$PWD${CARGO_TARGET_DIR:-}${CARGO_HOME:-$HOME}" in
*[[:space:]]*) without "its build cannot handle a space in the path of this folder or of cargo's" ;;
esac
case $("${RUSTC:-rustc}" -vV 2>/dev/null) in
*-msvc*) without "it cannot be built with Microsoft's compiler" ;;
esac
has "${CC:-cc}" || without "install a C compiler and m4 to include it"
has cmp && has diff || without "install diffutils to include it"
if ! has m4 && [ "$(id -u)" = 0 ] && has apt-get; then
    [ -z "${DRY_RUN:-}" ] || { echo "--features gmp" && exit; }
    echo "Installing m4 with apt-get, which GMP needs for its build." >&2
    install_m4() { DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends m4; }
    { install_m4 || { apt-get update -qq && install_m4; }; } >/dev/null 2>&1
fi
has m4 || without "install m4 to include it (Debian: sudo apt-get install m4)"

if [ $# -gt 0 ] && [ "${GMP:-}" != yes ] && [ -z "${DRY_RUN:-}" ]; then
    if ! ls "${CARGO_TARGET_DIR:-target}"/*/deps/librug-*.rlib >/dev/null 2>&1; then
        echo "Building with GMP. This first time takes about three minutes on two cores, and cargo" >&2
        echo "is silent while it compiles GMP (gmp-mpfr-sys). make GMP=no leaves it out." >&2
    fi
    "${CARGO:-cargo}" "$@" --features gmp >&2 || without "the build with it failed, as shown above"
fi
echo "--features gmp"
