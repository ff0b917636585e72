#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# Records a noisy scene through a bad crystal, and finds its cells knowing nothing of them.
set -euo pipefail
scenes=$(dirname "$0")/scenes
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

cellsync generate "$scenes/street.json" --rate 2.4M --center 806M --duration 0.16 \
    --format cu8 -o "$work/street"
cellsync search "$work/street"

echo
cellsync scan --device driver=cellsync_sim --band lte:20
