#!/usr/bin/env bash
# Installs what is missing and builds a release into build/: the three tools, or the targets named.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

(($# > 0)) || set -- MultiPFA MultiPFAMatrix MultiPFASimulator
build_release "$@"
