#!/usr/bin/env bash
# Installs a build, moves the tree, and builds and runs the programs of released/ against it.
# Usage: build_released.sh <build folder>

set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cmake --install "$1" --prefix "$work/first" >"$work/install.log"
mv "$work/first" "$work/installed"
cmake -G Ninja -S "$(dirname "$0")/released" -B "$work/build" -DCMAKE_PREFIX_PATH="$work/installed"
cmake --build "$work/build" --parallel "$(nproc)"
ctest --test-dir "$work/build" --output-on-failure --no-tests=error
