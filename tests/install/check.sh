#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# Installs a package with apt, and then a clone of the checkout with CMake. Each is tried away
# from the checkout, and removed again.
set -euo pipefail
package=$(realpath "$1")
checkout=$(realpath "$(dirname "$0")/../..")
folder=$(mktemp -d)
as_root=()
((EUID == 0)) || as_root=(sudo)
apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -y -qq --no-install-recommends)

fail() {
    echo "install-check: $1" >&2
    exit 1
}

try() { # PREFIX [VARIABLE=VALUE...]
    local clean=(env -i "HOME=$folder" "PATH=$1/bin:/usr/bin:/bin" "${@:2}")
    local examples=$1/share/gr-cellsync/examples
    cd "$(mktemp -d -p "$folder")"
    "${clean[@]}" cellsync generate "$examples/scenes/street.json" --rate 2.4M --center 806M \
        --duration 0.1 -o street
    [[ $("${clean[@]}" cellsync search street) == *decoded* ]] || fail "the search found no cell"
    "${clean[@]}" grcc -o . "$examples/lte_search.grc" >/dev/null
    [[ $("${clean[@]}" /usr/bin/python3 lte_search.py) == *decoded* ]] ||
        fail "the flowgraph found no cell"
}

if dpkg-query -W -f '${db:Status-Status}' gr-cellsync 2>/dev/null | grep -qx installed; then
    fail "gr-cellsync is installed already, and this would remove it"
fi
trap '"${apt[@]}" purge gr-cellsync >/dev/null 2>&1 || true; rm -rf "$folder"' EXIT

"${apt[@]}" install "$package" >/dev/null
try /usr
"${apt[@]}" purge gr-cellsync >/dev/null
left=$(find /usr/bin /usr/include /usr/lib /usr/share -name '*cellsync*')
[[ -z $left ]] || fail "the package left $left"

git clone -q "$checkout" "$folder/clone"
cd "$folder/clone"
export CCACHE_BASEDIR=$PWD
cmake -S . -B build -G Ninja --log-level=WARNING -DCMAKE_CXX_COMPILER_LAUNCHER=ccache \
    "-DCMAKE_INSTALL_PREFIX=$folder/prefix" >/dev/null
cmake --build build --parallel "$(nproc)" >/dev/null
cmake --install build >/dev/null
mv build/install_manifest.txt "$folder"
cd "$folder"
rm -rf clone
try "$folder/prefix" "PYTHONPATH=$(echo "$folder"/prefix/lib/python3*/*-packages)" \
    "GRC_BLOCKS_PATH=$folder/prefix/share/gnuradio/grc/blocks"
xargs -d '\n' rm <"$folder/install_manifest.txt"
left=$(find "$folder/prefix" ! -type d ! -name '*.pyc')
[[ -z $left ]] || fail "the manifest left $left"
echo "install-check: both work, and leave nothing"
