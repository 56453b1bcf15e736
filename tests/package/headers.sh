#!/usr/bin/env bash
# Each public header compiles alone, as C and as C++, and no struct ends in padding.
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

# A field that is added later must not land in padding that older programs leave unset. The second
# layout is that of 32-bit ARM.
layouts=("")
[[ $("${cc[@]}" -dumpmachine) != x86_64* ]] || layouts+=("-m32 -malign-double")
for layout in "${layouts[@]}"; do
    read -ra options <<<"$layout"
    warnings=$(cat "$1"/traverse/*.h | LC_ALL=C "${cc[@]}" -I "$1" "${options[@]}" -ffreestanding \
        -Wpadded -fsyntax-only -x c - 2>&1)
    if grep -A1 -E 'padding (struct size|size of)' <<<"$warnings"; then
        exit 1
    fi
done
