#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# A simulated drive past three cells: writes drive.jsonl and its picture, drive.png.
set -euo pipefail
here=$(dirname "$0")
PATH=$PATH:$here/../../build/bin
radio=(--rate 1.92M --center 806M --format ci16)

cellsync generate "$here/scene.json" "${radio[@]}" --duration 10 -o - |
    cellsync search - "${radio[@]}" --standard lte --max-offset 50k --revisit 0 \
        --series 0.25 --utc 2024-05-01T12:00:00Z --gps "$here/track.gpx" --json >drive.jsonl
cellsync-plot drive.jsonl --force
