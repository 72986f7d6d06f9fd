# shellcheck shell=bash
# Sourced by the other scripts: where things are, and how packages get installed.

set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${MULTIPFA_BUILD:-$root/build}
# Stock TOPP tools ask a server for updates unless told not to.
export OPENMS_DISABLE_UPDATE_CHECK=ON

# install_packages <package>...: installs those that are missing, and says which.
install_packages() {
  local package missing=() as_root=()
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not a Debian system. Make sure that it has what these packages hold: $*" >&2
    return
  fi
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

install_build_packages() {
  install_packages g++ cmake ninja-build pkgconf libopenms-dev libxerces-c-dev qtbase5-dev libeigen3-dev \
    libboost-dev libspectra-dev libhwy-dev libexpat1-dev zlib1g-dev libdeflate-dev libzip-dev \
    libhdf5-dev libjpeg-dev libpng-dev libtiff-dev libfast-float-dev nlohmann-json3-dev xsltproc node-d3 libgtest-dev libgmock-dev libbenchmark-dev
}

# configure <folder> [<CMake option>...]. One translation unit for each target makes a first build much quicker.
configure() {
  local folder=$1 first_time=()
  shift
  [[ -f $folder/CMakeCache.txt ]] || first_time=(-G Ninja -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0)
  cmake -S "$root" -B "$folder" --log-level=WARNING "${first_time[@]}" "$@" >&2
}

# compile <folder> [<target>...]
compile() {
  local folder=$1
  shift
  cmake --build "$folder" --parallel "$(nproc)" --target "${@:-all}" >&2
}

# build_release <target>...: installs what is missing, and builds the targets in $build.
build_release() {
  install_build_packages
  # Warnings are errors on the system that we test on, so that test.sh need not compile everything again.
  local strict=OFF
  if grep -qs '^12\.' /etc/debian_version; then strict=ON; fi
  configure "$build" -DMULTIPFA_WERROR=$strict
  compile "$build" "$@"
}

# Prepares $build/sanitize, which the sanitizer tests and the fuzzers share.
configure_sanitized() {
  install_packages clang libclang-rt-dev libomp-dev
  install_build_packages
  configure "$build/sanitize" -DMULTIPFA_SANITIZE=ON -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++
}

# Stock TOPP tools read our outputs, Chromium and Firefox open the report, and R and NumPy are references.
install_test_packages() {
  install_packages topp chromium chromium-sandbox firefox-esr fonts-dejavu-core libxml2-utils python3-numpy python3-scipy \
    python3-anndata r-cran-maldiquantforeign
}
