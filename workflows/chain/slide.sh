#!/usr/bin/env bash
# Labels a tissue microarray from its map, finds the markers and looks their masses up in HMDB.
# Usage: slide.sh <output folder> <imzML> <map> <clinical table>

set -euo pipefail
(($# == 4)) || { echo "usage: slide.sh <output folder> <imzML> <map> <clinical table>" >&2 && exit 2; }
out=$1
# Stock TOPP tools ask a server for updates unless told not to.
export OPENMS_DISABLE_UPDATE_CHECK=ON

mkdir -p "$out"
MultiPFALabels -in "$2" -in_map "$3" -out "$out/labels.tsv" -out_report "$out/slide.html"
MultiPFA -in "$2" -in_labels "$out/labels.tsv" "$4" \
  -out_molecules "$out/markers.tsv" -out_features "$out/markers.featureXML" -out_report "$out/report.html"
AccurateMassSearch -in "$out/markers.featureXML" -out "$out/hmdb.mzTab"
