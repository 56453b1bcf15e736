#!/usr/bin/env bash
# Each public header compiles alone, as C and as C++.
# Usage: headers.sh INCLUDE_FOLDER
set -euo pipefail

read -ra cc <<<"${CC:-cc}"
read -ra cxx <<<"${CXX:-c++}"
flags=(-I "$1" -Wall -Wextra -Wpedantic -Werror -fsyntax-only)

for header in "$1"/traverse/*.h; do
    source="#include <traverse/${header##*/}>"
    "${cc[@]}" "${flags[@]}" -std=c11 -Wstrict-prototypes -x c - <<<"$source"
    "${cxx[@]}" "${flags[@]}" -std=c++11 -x c++ - <<<"$source"
done
