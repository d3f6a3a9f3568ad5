#!/bin/sh
# Names the lines of Rust that are wider than 100 characters. rustfmt leaves those in comments,
# strings and macros as they are.
cd "$(dirname "$0")/.."
! LC_ALL=C.UTF-8 grep -rnE --include='*.rs' --exclude-dir=target '^.{101}' crates benches .fuzz
