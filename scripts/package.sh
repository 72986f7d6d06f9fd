#!/usr/bin/env bash
# Installs what is missing, builds, and makes build/multipfa_<version>_<architecture>.deb.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages dpkg-dev file
build_release descriptions
cd "$build"
cpack
