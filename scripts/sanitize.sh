#!/usr/bin/env bash
# Runs every test under the address and undefined-behaviour sanitizers. Arguments go to ctest.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_test_packages
configure_sanitized
compile "$build/sanitize"
ctest --test-dir "$build/sanitize" --parallel "$(nproc)" --output-on-failure --no-tests=error "$@"
