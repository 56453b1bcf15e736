#!/usr/bin/env bash
# Each public header compiles alone, as C and as C++, and no struct ends in padding.
# Usage: headers.sh INCLUDE_FOLDER...
set -euo pipefail

read -ra cc <<<"${CC:-cc}"
read -ra cxx <<<"${CXX:-c++}"
includes=("${@/#/-I}")
flags=("${includes[@]}" -Wall -Wextra -Wpedantic -Werror -fsyntax-only)
cxx_flags=("${flags[@]}" -Wcast-qual -Wconversion -Wextra-semi -Wold-style-cast -Wshadow
    -Wsign-conversion -Wundef -Wzero-as-null-pointer-constant)
headers=()
for folder; do
    headers+=("$folder"/traverse/*.h)
done

for header in "${headers[@]}"; do
    source="#include <traverse/${header##*/}>"
    "${cc[@]}" "${flags[@]}" -std=c11 -Wstrict-prototypes -x c - <<<"$source"
    "${cxx[@]}" "${cxx_flags[@]}" -std=c++11 -x c++ - <<<"$source"
done

# All together, under a standard that has more keywords.
printf '#include <traverse/%s>\n' "${headers[@]##*/}" |
    "${cxx[@]}" "${cxx_flags[@]}" -std=c++20 -x c++ -

# A field that is added later must not land in padding that older programs leave unset. The second
# layout is that of 32-bit ARM.
layouts=("")
[[ $("${cc[@]}" -dumpmachine) != x86_64* ]] || layouts+=("-m32 -malign-double")
for layout in "${layouts[@]}"; do
    read -ra options <<<"$layout"
    warnings=$(cat "${headers[@]}" | LC_ALL=C "${cc[@]}" "${includes[@]}" "${options[@]}" \
        -ffreestanding -Wpadded -fsyntax-only -x c - 2>&1)
    if grep -A1 -E 'padding (struct size|size of)' <<<"$warnings"; then
        exit 1
    fi
done
