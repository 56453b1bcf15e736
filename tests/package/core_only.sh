#!/usr/bin/env bash
# Where no package can be found, the core builds as a subproject and needs only libc and LAPACK.
# Usage: core_only.sh SOURCE_FOLDER
set -euxo pipefail

parent=$(mktemp -d)
trap 'rm -rf "$parent"' EXIT
mkdir "$parent/subprojects"
ln -s "$1" "$parent/subprojects/libtraverse"
cp "$(dirname "$0")/client.c" "$parent"
cat >"$parent/meson.build" <<'END'
project('parent', 'c', default_options: 'default_library=shared')
executable('client', 'client.c', dependencies: dependency('traverse', fallback: 'libtraverse'))
END

PKG_CONFIG_LIBDIR=$parent PKG_CONFIG_PATH='' CMAKE=false meson setup "$parent/build" "$parent"
ninja -C "$parent/build"
"$parent/build/client"

libraries=("$parent"/build/subprojects/libtraverse/src/*.so)
[[ ${#libraries[@]} == 1 ]]
readelf --dynamic "${libraries[0]}" |
    awk '/NEEDED/ && !/\[(libc|libm|libpthread|liblapacke|ld-linux[^.]*)\.so/ { print; exit 1 }'
