#!/usr/bin/env bash
# Smooths mzML spectra, removes their baseline, finds the markers and looks their masses up in HMDB.
# Usage: run.sh <output folder> <labels> <mzML>...

set -euo pipefail
(($# >= 3)) || { echo "usage: run.sh <output folder> <labels> <mzML>..." >&2 && exit 2; }
out=$1
labels=$2
# Stock TOPP tools ask a server for updates unless told not to.
export OPENMS_DISABLE_UPDATE_CHECK=ON

mkdir -p "$out/cleaned"
cleaned=()
for spectra in "${@:3}"; do
  # The labels find a file by its name, so the cleaned copy keeps it.
  cleaned+=("$out/cleaned/$(basename "$spectra")")
  NoiseFilterSGolay -in "$spectra" -out "$out/smoothed.mzML" -algorithm:frame_length 5 -algorithm:polynomial_order 2
  BaselineFilter -in "$out/smoothed.mzML" -out "${cleaned[-1]}" -struc_elem_length 3
done
rm "$out/smoothed.mzML"

MultiPFA -in "${cleaned[@]}" -in_labels "$labels" \
  -out "$out/markers.tsv" -out_features "$out/markers.featureXML" -out_report "$out/report.html"
TextExporter -in "$out/markers.featureXML" -out "$out/features.tsv"
AccurateMassSearch -in "$out/markers.featureXML" -out "$out/hmdb.mzTab"
