#!/usr/bin/env bash
# Installs what is missing and builds a release into build/: the tools with their descriptions, or the targets named.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

build_release "${@:-descriptions}"
