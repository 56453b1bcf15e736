#!/usr/bin/env bash
# The program for the real robot, in a dry run against the doubles.
# Usage: dry_run.sh PROGRAM ROVER_DOUBLE KINOVA_DOUBLE
set -euxo pipefail

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
touch "$folder/can"
program=("$1" --rover-library "$(realpath "$2")" --kinova-library "$(realpath "$3")")

awk 'BEGIN {
    print "FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nWIDTH 3200\nHEIGHT 1\nPOINTS 3200\nDATA ascii"
    for (i = 0; i < 80; i++) for (j = 0; j < 40; j++) print 0.05 * i - 0.975, 0.05 * j - 0.975, -1
}' >"$folder/floor.pcd"
step='step 0.3 0 0 0 0.0705 0 0 0'
printf '%s\n' "$step" "scan 0 0 1 0 0 0 $folder/floor.pcd" "$step" >"$folder/in"
"${program[@]}" --device "$folder/can" --no-arm <"$folder/in" >"$folder/out"
grep '^stop stale 0.00' "$folder/out"
grep '^go clear' "$folder/out"

# The arm starts in Kinova's home pose, and a dry run must not stow it.
"${program[@]}" --device "$folder/can" <"$folder/in" | tail -1 | grep -E '^(explore|stop) .* 0.00 0.00$'

# A signal must lead to closing, though no more input comes.
mkfifo "$folder/pipe"
"${program[@]}" --device "$folder/can" <"$folder/pipe" >"$folder/health" 2>"$folder/error" &
exec 3>"$folder/pipe"
echo health >&3
until grep '^arm: tip' "$folder/health"; do
    kill -0 $!
    sleep 0.2
done
kill -TERM $!
wait $!
grep interrupted "$folder/error"

if "${program[@]}" --device "$folder/absent" </dev/null 2>"$folder/error"; then
    exit 1
fi
grep absent "$folder/error"
