#!/usr/bin/env bash
# Installs a build, moves the tree, and uses its tools and its libraries. Usage: installation.sh <build folder>

set -euxo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export HOME=$work

cmake --install "$1" --prefix first >/dev/null
mv first moved
data=moved/share/multipfa
for tool in MultiPFA MultiPFAMatrix MultiPFALabels MultiPFASimulator; do
  grep -q "^.TH $tool 1" moved/share/man/man1/$tool.1
  moved/bin/$tool -write_ctd .
  cmp $tool.ctd $data/descriptions/$tool.ctd
done
moved/bin/MultiPFASimulator -out a.imzML -out_labels labels.tsv -cohort:pixels 1
moved/bin/MultiPFA -ini $data/presets/published.ini -in_contaminants $data/contaminants.tsv -in a.imzML \
  -in_labels labels.tsv -stats:shuffles 0 -out_report report.html
grep -qi '<html' report.html

cmake -G Ninja -S $data/examples/stats_only -B example -DCMAKE_PREFIX_PATH="$work/moved"
cmake --build example
(($(example/stats_only | grep -c '^feature [012]:') == 3))
if grep -qi -e openms -e qt5 example/CMakeCache.txt <(ldd example/stats_only); then exit 1; fi

mkdir all
cat >all/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.22)
project(All LANGUAGES CXX)
find_package(MultiPFA REQUIRED)
add_executable(count count.cpp)
target_link_libraries(count PRIVATE MultiPFA::report MultiPFA::simulate)
END
cat >all/count.cpp <<'END'
#include <multipfa/spectra/spectrum_file.h>
int main() {
  multipfa::io::Log log;
  return multipfa::spectra::open_cohort({"a.imzML"}, {}, log)[0]->index().size == 0;
}
END
cmake -G Ninja -S all -B all/build -DCMAKE_PREFIX_PATH="$work/moved"
cmake --build all/build
all/build/count
