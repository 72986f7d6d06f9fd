#!/usr/bin/env bash
# Makes the tables of docs/validation.md: the paper's simulations, and planted effects in each matrix named.
# --help lists the parts and options.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

build_release validate
exec "$build/tests/bin/validate" "$@"
