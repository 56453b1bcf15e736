#!/usr/bin/env bash
# Cross-compiles for aarch64, runs the core's tests under qemu, and compares the model's decisions
# with this machine's. Debian's arm64 libraries are unpacked into WORK_FOLDER, not installed.
# Usage: run.sh NATIVE_BUILD WORK_FOLDER PACKAGE...; takes the libraries among the packages.
set -euo pipefail

native=$1
work=$2
mapfile -t packages < <(printf '%s\n' "${@:3}" | grep -e '-dev$' -e '^check$')
source=$(readlink -f "$(dirname "$0")/../..")
sysroot=$work/sysroot
libraries=$sysroot/usr/lib/aarch64-linux-gnu
qemu=(qemu-aarch64 -L "$sysroot" -E "LD_LIBRARY_PATH=$libraries/blas:$libraries/lapack")

unpack_packages() {
    local stamp=$sysroot/packages state=$work/apt archive link
    [[ ! -f $stamp || $(<"$stamp") != "${packages[*]}" ]] || return 0
    rm -rf "$work"
    mkdir -p "$sysroot" "$state"/{lists,archives}/partial
    touch "$state/status"
    local apt=(apt-get -qq --no-install-recommends -o APT::Architecture=arm64
        -o APT::Architectures=arm64 -o Dir::State="$state" -o Dir::State::status="$state/status"
        -o Dir::Cache="$state" -o APT::Sandbox::User="$(id -un)")
    "${apt[@]}" update
    "${apt[@]}" install --download-only "${packages[@]}"
    for archive in "$state"/archives/*.deb; do
        dpkg-deb --extract "$archive" "$sysroot"
    done
    find "$sysroot" -lname '/*' | while read -r link; do
        ln -sfn "$sysroot$(readlink "$link")" "$link"
    done
    rm -rf "$state"
    echo "${packages[*]}" >"$stamp"
}

# Usage: meson_list WORD...
meson_list() {
    echo "[$(printf "'%s', " "$@" | sed 's/, $//')]"
}

configure() {
    [[ ! -f $work/build/build.ninja ]] || return 0
    cat >"$work/cross.ini" <<END
[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'

[binaries]
c = ['aarch64-linux-gnu-gcc', '--sysroot=$sysroot']
ar = 'aarch64-linux-gnu-ar'
strip = 'aarch64-linux-gnu-strip'
pkgconfig = 'pkgconf'
exe_wrapper = $(meson_list "${qemu[@]}")

[built-in options]
c_link_args = ['-Wl,-rpath-link=$libraries/blas:$libraries/lapack']

[properties]
sys_root = '$sysroot'
pkg_config_libdir = ['$libraries/pkgconfig', '$sysroot/usr/share/pkgconfig']
END
    meson setup "$work/build" "$source" --cross-file "$work/cross.ini" -Dtests=enabled \
        -Dadapters=disabled -Ddefault_library=shared -Dwerror=true
}

compare_decisions() {
    ninja -C "$native" tests/arm/decisions >&2
    ninja -C "$work/build" tests/arm/decisions >&2
    CK_VERBOSITY=silent "$native/tests/arm/decisions" >"$work/native.txt"
    CK_VERBOSITY=silent "${qemu[@]}" "$work/build/tests/arm/decisions" >"$work/arm.txt"
    cmp "$work/native.txt" "$work/arm.txt"
    echo "$(wc -l <"$work/arm.txt") decisions and commands are the same to the last bit"
}

unpack_packages
configure >&2
compare_decisions
meson test -C "$work/build" --print-errorlogs --suite={core,map,learn,control,nav}
