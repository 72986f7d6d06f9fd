#!/usr/bin/env bash
# Measures what docs/validation.md reports, and prints the full tables. --help lists the parts and options.
# With no matrix named, it takes the public studies in $MULTIPFA_SHARED/data, if they are at hand.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

build_release validate descriptions
studies=${MULTIPFA_SHARED:-$root/../shared}/data/studies
matrices=()
if [[ " $* " != *".tsv "* && " $* " != *".mzML "* && " $* " != *" --help "* && -d $studies ]]; then
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  # peaks_of <study> <option>...
  peaks_of() {
    mkdir "$work/$1"
    HOME=$work "$build/bin/MultiPFAMatrix" -in "$studies/$1/$1.mzML" -in_labels "$studies/$1/labels.tsv" \
      -out "$work/$1/peaks.tsv" "${@:2}" >/dev/null
  }
  peaks_of breast -labels:exclude QC_one_donor
  peaks_of species
  mkdir "$work/glycans"
  HOME=$work "$build/bin/MultiPFAMatrix" -in "$studies"/glycans/plate*.xlsx -in_labels "$studies/glycans/labels.tsv" \
    -labels:exclude QC -out "$work/glycans/peaks.tsv" >/dev/null
  matrices=("$studies/breast/binned.tsv" "$work/breast/peaks.tsv" "$studies"/prostate/{binned,peaks}.tsv
    --labels-only "$work/species/peaks.tsv" --labels-only "$work/glycans/peaks.tsv"
    "$studies"/{breast/breast,species/species}.mzML --data "$studies/..")
fi
if [[ " $* " == *"power "* || (" $* " != *" --part "* && "$* ${matrices[*]}" == *.tsv*) ]]; then
  install_packages r-bioc-limma r-cran-survival
fi
if [[ " $* " == *" glmnet "* || (" $* " != *" --part "* && "$* ${matrices[*]}" == *.tsv*) ]]; then
  install_packages r-cran-glmnet
fi
"$build/tests/bin/validate" "$@" "${matrices[@]}"
