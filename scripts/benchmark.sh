#!/usr/bin/env bash
# Times the tools beside their baselines on simulated inputs, and prints the tables of docs/performance.md.
# Usage: benchmark.sh [statistics|reading|pixels|large|matrices|kernels]... The default is all.
# `large` needs 13 GB of disk. The NumPy baseline is reference/reference.py in $MULTIPFA_SHARED, if that is at hand.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

(($# > 0)) || set -- statistics reading pixels large matrices kernels
install_packages time
build_release descriptions bare_read benchmark_kernels
reference=$(realpath -m "${MULTIPFA_SHARED:-$root/../shared}/reference/reference.py")
work=$(mktemp -d "$build/benchmark.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work"
export PATH=$build/bin:$build/tests/bin:$PATH HOME=$work
# A forced kernel would slow NumPy down and flatter us.
unset OPENBLAS_CORETYPE

calculate() { awk "BEGIN { printf \"$1\", $2 }"; }
simulate() { MultiPFASimulator "$@" >/dev/null && sync; }
cohort() { simulate -out a.imzML -out_labels labels.tsv "$@"; }
tool=(MultiPFA -threads 2)
to_matrix=(MultiPFAMatrix -threads 2 -in a.imzML -in_labels labels.tsv -resample:mode peptide -out matrix.tsv)

# measure <command>...: sets seconds to the best of three runs, and megabytes to the peak memory.
measure() {
  local start
  : >runs
  for _ in 1 2 3; do
    start=$EPOCHREALTIME
    /usr/bin/time -o memory -f %M "$@" >/dev/null
    echo "$(calculate %.4f "$EPOCHREALTIME - $start") $(<memory)" >>runs
  done
  seconds=$(sort -n runs | awk 'NR == 1 { print $1 }')
  megabytes=$(sort -rnk 2 runs | awk 'NR == 1 { printf "%.0f", $2 * 1024 / 1e6 }')
}

# row <work> <baseline> <its seconds> <highest ratio> [<most megabytes>]: reports the last measurement.
row() {
  local verdict
  verdict=$(calculate %s "($seconds <= $4 * $3 && $megabytes <= ${5:-1e9}) ? \"met\" : \"missed\"")
  printf '| %s | %.2f s | %s MB | %s: %.2f s | %s | at most %s%s | %s |\n' "$1" "$seconds" "$megabytes" "$2" "$3" \
    "$(calculate %.2f "$seconds / $3")" "$4" "${5:+, and $5 MB}" "$verdict"
}

alone() { printf '| %s | %.2f s | %s MB | %s | | | |\n' "$1" "$seconds" "$megabytes" "${2:-}"; }
size_of() { calculate '%.0f MB' "$(stat -c %s "$1") / 1e6"; }

statistics() {
  local numpy='' robust
  simulate -out_matrix all.tsv -cohort:units 149 -cohort:features 1579 -cohort:effect 0.2
  head -n 446 all.tsv >matrix.tsv
  if [[ -f $reference ]] && /usr/bin/python3 -c 'import scipy' 2>/dev/null; then
    measure /usr/bin/python3 "$reference" matrix.tsv control published 3 L1
    numpy=$seconds
  fi
  against_numpy() { if [[ $numpy ]]; then row "$1" NumPy "$numpy" "$2"; else alone "$1" "NumPy reference not at hand"; fi; }
  measure "${tool[@]}" -in_matrix matrix.tsv -out_all all.tsv -stats:method published -stats:factors 3 -stats:shuffles 0
  against_numpy '445 x 1579 matrix, published' 0.125
  measure "${tool[@]}" -in_matrix matrix.tsv -out_all all.tsv -stats:method robust
  against_numpy '445 x 1579 matrix, robust, 100 shuffles' 1
  robust=$seconds
  measure "${tool[@]}" -in_matrix matrix.tsv -out_all all.tsv
  row '445 x 1579 matrix, moderated, 100 shuffles' robust "$robust" 2
  measure "${tool[@]}" -write_ini start.ini
  alone 'Start-up alone'
}

reading() {
  local baseline storage
  cohort -spectra:points 27286 -cohort:units 50 -cohort:pixels 64
  measure cat a.ibd
  baseline=$seconds
  measure "${to_matrix[@]}"
  row "Continuous imzML of $(size_of a.ibd) to a matrix" cat "$baseline" 4
  measure "${tool[@]}" -in a.imzML -in_labels labels.tsv -out markers.tsv -out_report report.html
  row 'The same to results and report' cat "$baseline" 10

  for storage in processed 'processed -spectra:zlib' 'processed -spectra:centroid -spectra:jitter 5'; do
    # shellcheck disable=SC2086 # Several options.
    cohort -spectra:points 27286 -cohort:units 50 -cohort:pixels 24 -spectra:storage $storage
    measure bare_read a.imzML
    baseline=$seconds
    measure "${to_matrix[@]}"
    row "imzML of $(size_of a.ibd), ${storage// -spectra:/, }" 'bare reading' "$baseline" 2
  done

  simulate -out a.mzML -out_labels labels.tsv -spectra:points 27286 -cohort:units 50 -cohort:pixels 4
  baseline=''
  if command -v FileInfo >/dev/null; then
    measure FileInfo -in a.mzML -threads 2
    baseline=$seconds
  fi
  measure "${to_matrix[@]/a.imzML/a.mzML}"
  if [[ $baseline ]]; then row "mzML of $(size_of a.mzML)" FileInfo "$baseline" 1; else alone mzML 'FileInfo not at hand'; fi
}

# tenfold_pixels <points in a spectrum> <pixels of each of 300 units>
tenfold_pixels() {
  local tenth
  cohort -spectra:points "$1" -cohort:units 100 -cohort:pixels "$2" "${@:3}"
  measure "${to_matrix[@]}"
  tenth=$seconds
  cohort -spectra:points "$1" -cohort:units 100 -cohort:pixels $((10 * $2)) "${@:3}"
  measure "${to_matrix[@]}"
  row "$((3000 * $2)) spectra of $1 points, $(size_of a.ibd)" 'a tenth' "$tenth" 11 300
}

pixels() { tenfold_pixels 200 334 -mz:min 800 -mz:max 820 -cohort:markers 1; }

large() {
  if (($(df --output=avail -B 1G . | tail -n 1) < 13)); then
    echo '| 10 GB of large spectra | left out: under 13 GB of disk is free | | | | | |'
    return
  fi
  tenfold_pixels 27286 31
}

# tenfold_matrix <units in each of 2 classes> <features> <ten times either>...
tenfold_matrix() {
  local tenth
  simulate -out_matrix matrix.tsv -cohort:classes a b -cohort:units "$1" -cohort:features "$2"
  measure "${tool[@]}" -in_matrix matrix.tsv -out_all all.tsv
  tenth=$seconds
  simulate -out_matrix matrix.tsv -cohort:classes a b -cohort:units "$3" -cohort:features "$4"
  measure "${tool[@]}" -in_matrix matrix.tsv -out_all all.tsv
  row "$((2 * $3)) x $4 matrix, default options" "$((2 * $1)) x $2" "$tenth" 15 $((4 * 8 * 2 * $3 * $4 / 1000000 + 200))
}

matrices() {
  tenfold_matrix 50 20000 50 200000
  tenfold_matrix 250 1579 2500 1579
}

echo "$(sed -n 's/^model name\s*: //p;T;q' /proc/cpuinfo), $(nproc) cores, $(free -g | awk '/^Mem/ { print $2 }') GB."
printf '\n| Work | Time | Memory | Baseline | Ratio | Target | |\n|---|---|---|---|---|---|---|\n'
for part in "$@"; do
  case $part in
    statistics) statistics ;;
    reading) reading ;;
    pixels) pixels ;;
    large) large ;;
    matrices) matrices ;;
    kernels) echo && benchmark_kernels ;;
    *) echo "There is no part '$part'." >&2 && exit 2 ;;
  esac
done
