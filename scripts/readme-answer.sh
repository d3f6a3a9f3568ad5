#!/bin/sh
# Prints the README with the answer of the recorded run, reports/answer.txt, between its two marks.
set -eu
cd "$(dirname "$0")/.."
sed '/^<!-- answer -->$/q' README.md
fold -s -w 98 reports/answer.txt | sed 's/^/> /; s/ $//'
sed -n '/^<!-- end of answer -->$/,$p' README.md
