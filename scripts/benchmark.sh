#!/usr/bin/env bash
# Times the tools beside their baselines on simulated inputs, and prints the tables of docs/performance.md.
# Usage: benchmark.sh [spectra|store|maldiquant|formats|pixels|slide|segments|large|statistics|classes|matrices|questions|kernels]...
# The default is all. `large` needs 13 GB of disk.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

(($# > 0)) || set -- spectra store maldiquant formats pixels slide segments large statistics classes matrices questions kernels
install_packages time
[[ " $* " != *" maldiquant "* ]] || install_packages r-cran-maldiquantforeign r-bioc-limma
build_release descriptions bare_read write_flex benchmark_kernels
work=$(mktemp -d "$build/benchmark.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work"
export PATH=$build/bin:$build/tests/bin:$PATH HOME=$work

calculate() { awk "BEGIN { printf \"$1\", $2 }"; }
simulate() { MultiPFASimulator "$@" >/dev/null && sync; }
cohort() { simulate -out a.imzML -out_labels labels.tsv "$@"; }
tool=(MultiPFA -threads 2)
to_matrix=(MultiPFAMatrix -threads 2 -in a.imzML -in_labels labels.tsv -out matrix.tsv)
to_list=("${tool[@]}" -in a.imzML -in_labels labels.tsv -out_molecules markers.tsv)

# measure <command>...: sets seconds to the best of $runs runs, and megabytes to the peak memory.
measure() {
  local start
  : >runs
  for _ in $(seq "${runs:-5}"); do
    start=$EPOCHREALTIME
    /usr/bin/time -o memory -f %M "$@" >/dev/null
    echo "$(calculate %.4f "$EPOCHREALTIME - $start") $(<memory)" >>runs
  done
  seconds=$(sort -n runs | awk 'NR == 1 { print $1 }')
  megabytes=$(sort -rnk 2 runs | awk 'NR == 1 { printf "%.0f", $2 * 1024 / 1e6 }')
}

# row <work> [<baseline> <its seconds>]: reports the last measurement.
row() {
  printf '| %s | %.2f s | %s MB |' "$1" "$seconds" "$megabytes"
  if (($# == 1)); then
    echo ' | |'
  else
    printf ' %s: %.2f s | %s |\n' "$2" "$3" "$(calculate %.3g "$seconds / $3")"
  fi
}

size_of() { calculate '%.0f MB' "$(stat -c %s "$1") / 1e6"; }
declare -A range=([peptides]='600 3200' [proteins]='2000 20000' [lipids]='400 1000')

# cohort_of <kind> <option>...
cohort_of() {
  cohort -spectra:kind "$1" -mz:min "${range[$1]% *}" -mz:max "${range[$1]#* }" -spectra:points 27286 "${@:2}"
}

spectra() {
  local baseline kind
  for kind in peptides proteins lipids; do
    cohort_of $kind -cohort:units 50 -cohort:pixels 64 -spectra:jitter 20
    measure cat a.ibd
    baseline=$seconds
    measure "${to_list[@]}" -out_report report.html
    row "$(size_of a.ibd) of $kind to list and report" 'only reading the file' "$baseline"
  done
  cohort_of peptides -cohort:units 50 -cohort:pixels 80
  measure cat a.ibd
  baseline=$seconds
  measure "${to_matrix[@]}"
  row "$(size_of a.ibd) of peptides to a matrix" 'only reading the file' "$baseline"
}

store() {
  local baseline
  cohort_of peptides -cohort:units 50 -cohort:pixels 64 -spectra:jitter 20
  measure "${to_list[@]}" -out_report report.html
  baseline=$seconds
  measure "${to_list[@]}" -out_report report.html -out_pixels a.h5ad
  row "$(size_of a.ibd) of peptides to list, report and a store of $(size_of a.h5ad)" 'without the store' "$baseline"
  baseline=$seconds
  sed 's/\ttumour_[ab]\t/\ttumour\t/' labels.tsv >other.tsv
  measure "${tool[@]}" -in a.h5ad -in_labels other.tsv -out_molecules markers.tsv -out_report report.html
  row 'A new question with its report, from that store' 'the first run' "$baseline"
}

# against_maldiquant <work> <spectra>
against_maldiquant() {
  runs=1 measure Rscript "$root/tests/benchmarks/maldiquant.R" "$2" labels.tsv
  local baseline=$seconds memory=$megabytes
  measure "${to_list[@]/a.imzML/$2}"
  row "$1" "MALDIquant, $memory MB" "$baseline"
}

maldiquant() {
  cohort_of proteins -cohort:units 20 -cohort:pixels 16 -spectra:jitter 200
  against_maldiquant "$(size_of a.ibd) of proteins to the list" a.imzML
  cohort -spectra:kind proteins -mz:min 1500 -mz:max 16500 -spectra:points 27286 -spectra:jitter 200 \
    -cohort:classes a b -cohort:units 250 -cohort:pixels 4
  write_flex a.imzML spots 4
  awk -F '\t' -v OFS='\t' '
    NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; print "file", "class", "unit" }
    NR % 4 == 2 { print "sample" (NR - 2) / 4, $at["class"], $at["unit"] }' labels.tsv >spots.tsv
  mv spots.tsv labels.tsv
  against_maldiquant '2000 Bruker spectra to the list' spots
  rm -r spots
}

statistics() {
  local baseline
  simulate -out_matrix all.tsv -cohort:units 149 -cohort:features 1579 -cohort:effect 0.2
  head -n 446 all.tsv >matrix.tsv
  measure "${tool[@]}" -in_matrix matrix.tsv -out_all all.tsv -stats:method robust
  baseline=$seconds
  measure "${tool[@]}" -in_matrix matrix.tsv -out_all all.tsv
  row '445 x 1579 matrix' robust "$baseline"

  # Only a report or -out_power forecasts, so the difference that -out_power makes to a list is its cost.
  # It does not use the shuffles, whose time varies by more than it takes.
  measure "${tool[@]}" -in_matrix matrix.tsv -out_all all.tsv -stats:shuffles 0 -out_power power.tsv
  local planned=$seconds
  measure "${tool[@]}" -in_matrix matrix.tsv -out_all all.tsv -stats:shuffles 0
  local forecast
  forecast=$(calculate %.4f "$planned - $seconds")
  measure "${tool[@]}" -in_matrix matrix.tsv -out_all all.tsv -out_report report.html
  baseline=$(calculate %.4f "$seconds - $forecast")
  seconds=$forecast
  row 'Its forecast of power' 'a run with a report, without it' "$baseline"
  measure "${tool[@]}" -write_ini start.ini
  row 'Start-up alone'
}

# all_pairs <classes>
all_pairs() {
  # shellcheck disable=SC2046 # One word for each class.
  simulate -out_matrix matrix.tsv -cohort:classes $(seq -f 'c%g' "$1") -cohort:units 3 -cohort:features 200 -cohort:markers 1
  runs=1 measure "${tool[@]}" -in_matrix matrix.tsv -stats:pairs all -out markers.tsv
}

classes() {
  all_pairs 32
  local tenth=$seconds
  all_pairs 100
  row '300 x 200 matrix, 4950 pairs of 100 classes' '496 pairs of 32 classes' "$tenth"
}

slide() {
  local baseline
  simulate -out a.imzML -out_labels labels.tsv -out_map map.tsv -spectra:points 200 -mz:min 800 -mz:max 820 \
    -cohort:markers 1 -cohort:units 40 -cohort:pixels 3300
  runs=2 measure "${to_matrix[@]}"
  baseline=$seconds
  runs=2 measure MultiPFALabels -threads 2 -in a.imzML -in_map map.tsv -out found.tsv -out_report slide.html
  row "Labels and page for $(grep -c '<spectrum ' a.imzML) pixels" MultiPFAMatrix "$baseline"
}

segments() {
  local baseline runs=1 slides=({a,b,c,d}.imzML)
  simulate -out "${slides[@]}" -tissue:types tumour stroma necrosis -array:only_tissue -array:lost 0 -cohort:classes a b \
    -cohort:units 100 -cohort:pixels 5000 -cohort:markers 5 -spectra:kind proteins -spectra:centroid -spectra:points 7800 \
    -mz:min 2000 -mz:max 20000
  measure MultiPFALabels -threads 2 -in "${slides[@]}" -out found.tsv -segment:count 0
  baseline=$seconds
  measure MultiPFALabels -threads 2 -in "${slides[@]}" -out found.tsv
  row "Labels and segments for $(cat "${slides[@]}" | grep -c '<spectrum ') pixels of 212 peaks" 'without segments' "$baseline"
  ((${seconds%.*} < 60 && megabytes < 1000)) || { echo 'That is over the limit of a minute and 1 GB.' >&2 && exit 1; }
  baseline=$seconds
  measure MultiPFALabels -threads 2 -in "${slides[@]}" -out found.tsv -out_report slides.html
  row 'The same with the page, which has 2 to 10 segments' 'without the page' "$baseline"
  rm {b,c,d}.{imzML,ibd}
}

formats() {
  local baseline storage
  for storage in processed 'processed -spectra:zlib' 'processed -spectra:centroid -spectra:jitter 5'; do
    # shellcheck disable=SC2086 # Several options.
    cohort -spectra:points 27286 -cohort:units 50 -cohort:pixels 24 -spectra:storage $storage
    measure bare_read a.imzML
    baseline=$seconds
    measure "${to_matrix[@]}"
    row "$(size_of a.ibd) to a matrix: ${storage// -spectra:/, }" 'bare reading' "$baseline"
  done

  simulate -out a.mzML -out_labels labels.tsv -spectra:points 27286 -cohort:units 50 -cohort:pixels 4
  install_packages topp
  runs=2 measure FileInfo -in a.mzML -threads 2
  baseline=$seconds
  runs=2 measure "${to_matrix[@]/a.imzML/a.mzML}"
  row "$(size_of a.mzML) of mzML to a matrix" FileInfo "$baseline"
}

# tenfold_pixels <points in a spectrum> <pixels of each of 300 units>
tenfold_pixels() {
  local tenth runs=2
  cohort -spectra:points "$1" -cohort:units 100 -cohort:pixels "$2" "${@:3}"
  measure "${to_matrix[@]}" -out_pixels a.h5ad
  tenth=$seconds
  cohort -spectra:points "$1" -cohort:units 100 -cohort:pixels $((10 * $2)) "${@:3}"
  measure "${to_matrix[@]}" -out_pixels a.h5ad
  row "$((3000 * $2)) spectra of $1 points, $(size_of a.ibd), to a matrix and a store" 'a tenth of the spectra' "$tenth"
}

pixels() {
  local baseline runs=2
  tenfold_pixels 200 334 -mz:min 800 -mz:max 820 -cohort:markers 1
  measure bare_read a.imzML --xml
  baseline=$seconds
  measure "${to_matrix[@]}"
  row 'The same to a matrix alone' 'only parsing the XML' "$baseline"
}

large() {
  if (($(df --output=avail -B 1G . | tail -n 1) < 13)); then
    echo '| 10 GB of large spectra | left out: under 13 GB of disk is free | | | |'
    return
  fi
  tenfold_pixels 27286 31
}

# tenfold_matrix <units in each of 2 classes> <features> <ten times either>...
tenfold_matrix() {
  local tenth runs=1
  simulate -out_matrix matrix.tsv -cohort:classes a b -cohort:units "$1" -cohort:features "$2"
  measure "${tool[@]}" -in_matrix matrix.tsv -out_all all.tsv
  tenth=$seconds
  simulate -out_matrix matrix.tsv -cohort:classes a b -cohort:units "$3" -cohort:features "$4"
  measure "${tool[@]}" -in_matrix matrix.tsv -out_all all.tsv
  row "$((2 * $3)) x $4 matrix" "$((2 * $1)) x $2" "$tenth"
}

matrices() {
  tenfold_matrix 50 20000 50 200000
  tenfold_matrix 250 1579 2500 1579
}

# question <name> <class column> <option>...: prints its time, divided by that of the last pair.
question() {
  measure "${tool[@]}" -in_matrix matrix.tsv -in_labels patients.tsv -out_all all.tsv -labels:class_column "$2" -stats:question "$1" "${@:3}"
  if [[ $1 == pairs ]]; then
    pair=$seconds
    printf ' %.2f s |' "$pair"
  else
    calculate ' %.1f |' "$seconds / $pair"
  fi
}

questions() {
  local units pair runs=3
  printf '\n| Units | A pair | any, 4 classes | any, 8 classes | trend | interaction | survival |\n|---|---|---|---|---|---|---|\n'
  for units in 444 32; do
    simulate -out_matrix matrix.tsv -cohort:classes a b -cohort:units $((units / 2)) -cohort:features 1579 -cohort:effect 0.2
    awk -F '\t' -v OFS='\t' '
      NR == 1 { print "unit", "two", "four", "eight", "genotype", "months", "status"; next }
      { print $1, "c" NR % 2, NR % 4, "c" NR % 8, "g" int(NR / 2) % 2, 1 + NR * 37 % 101, NR % 3 ? "dead" : "alive" }
    ' matrix.tsv >patients.tsv
    printf '| %s |' $units
    question pairs two
    question any four
    question any eight
    question trend four
    question interaction two -labels:by genotype
    question survival two -labels:time_column months -labels:event_column status
    echo
  done
}

echo "$(sed -n 's/^model name\s*: //p;T;q' /proc/cpuinfo), $(nproc) cores, $(free -g | awk '/^Mem/ { print $2 }') GB."
printf '\n| Work | Time | Memory | Compared with | Ratio |\n|---|---|---|---|---|\n'
for part in "$@"; do
  case $part in
    spectra | store | maldiquant | formats | pixels | slide | segments | large | statistics | classes | matrices | questions) $part ;;
    kernels) echo && benchmark_kernels ;;
    *) echo "There is no part '$part'." >&2 && exit 2 ;;
  esac
done
