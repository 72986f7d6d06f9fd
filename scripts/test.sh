#!/usr/bin/env bash
# Installs what is missing, builds everything and runs every test. Arguments go to ctest.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_test_packages
install_build_packages
configure "$build" -DMULTIPFA_WERROR=ON
compile "$build"
ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --no-tests=error "$@"
