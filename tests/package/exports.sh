#!/usr/bin/env bash
# The libraries export the functions that the headers declare: each once, and nothing else.
# Usage: exports.sh INCLUDE_FOLDER LIBRARY...
set -euo pipefail

declared=$(cat "$1"/traverse/*.h | grep -v '^#' | tr '\n' ' ' |
    grep -o 'TRV_API [^(;]*(' | grep -o 'trv_[a-z0-9_]*($' | tr -d '(' | sort)
exported=$(nm --dynamic --defined-only "${@:2}" |
    awk 'NF == 3 && $2 != "A" { sub(/@.*/, "", $3); print $3 }' | sort)

diff --unified=0 --label declared --label exported <(echo "$declared") <(echo "$exported")
