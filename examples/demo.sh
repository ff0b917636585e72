#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# Finds the cells of a noisy recording and of a simulated radio, knowing nothing of them.
set -euo pipefail
scenes=$(dirname "$0")/scenes
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

echo "A recording of six standards, made through a crystal that is 47 ppm off:"
cellsync generate "$scenes/city.json" --rate 23.04M --center 1875M --duration 0.2 \
    --format ci8 -o "$work/city"
cellsync search "$work/city"

echo
echo "A scan of LTE band 20 with the simulated radio, which is 83 ppm off:"
cellsync scan --device driver=cellsync_sim --band lte:20
