#!/usr/bin/env bash
# Installs what is missing, builds everything and runs the tests. A skipped test is a failure. Arguments go to ctest.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_test_packages
install_build_packages
configure "$build" -DMULTIPFA_WERROR=ON
compile "$build"

left_out=()
[[ -d ${MULTIPFA_SHARED:-$root/../shared}/data ]] || left_out=(--exclude-regex '^SharedData')
ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --no-tests=error "${left_out[@]}" "$@" |
  tee "$build/tests.log"
if grep -q 'The following tests did not run' "$build/tests.log"; then
  echo "Every test must run, but those above were skipped." >&2
  exit 1
fi
if ((${#left_out[@]} > 0)); then
  echo "Left out: these tests read public studies that we may not pass on, from the folder in \$MULTIPFA_SHARED."
  ctest --test-dir "$build" --show-only --tests-regex '^SharedData' | grep 'Test *#'
fi
