#!/usr/bin/env bash
# Runs the manual's commands that CI has no time for. It needs root, and about half an hour.
# Usage: before_release.sh FOLDER, which keeps a minimal Debian for next time.
set -euxo pipefail

folder=$(realpath -m "${1:?Usage: before_release.sh FOLDER}")
cd "$(dirname "$0")/.."

./run build
./run coverage
./run test --arm
./run bench
./run bench ros_lidar
tests/package/clean_debian.sh "$folder"
