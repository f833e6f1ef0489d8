#!/bin/sh
# station.sh BUS RACK-NUMBER: takes one rack from the box to a recorded verdict.
# Scan its labels when asked. To rehearse: station.sh sim:rehearsal.bench R1 < labels.txt
set -eu
bus=$1 number=$2 rack=$(dirname "$0")/rack.toml
step() { canvolt "$@" --record shift.jsonl --tag rack="$number" --tag station="$(uname -n)"; }

step apply "$bus" "$rack" --serials -
echo "Charge rack $number to 100 V a module."
step wait "$bus" maxwell --count 4 --min voltage_V=100 \
    --ignore-alarm low_voltage --ignore-alarm half_low_voltage --for 10min
step check "$bus" --rack "$rack" --min voltage_V=100 --for 1min --fail-fast --report "$number.html"
echo "Rack $number has passed. It is charged: discharge it before you touch it."
