#!/usr/bin/env bash

# shellcheck source=tests/workflows/common.sh
source "$(dirname "$0")/common.sh"

simulate_and_run_directly
printf 'spectra: [a.imzML, b.imzML]\nlabels: labels.tsv\n' >cohort.yaml
workflow() { snakemake --snakefile "$WORKFLOWS/snakemake/Snakefile" --configfile cohort.yaml --cores 2 "$@"; }

# One job fails for want of its .ibd, and is then run again alone.
workflow results/windows.tsv
mv b.ibd elsewhere
if workflow --keep-going; then exit 1; fi
grep -q b.ibd results/logs/b.imzML.log
finished=$(stat -c %y results/matrices/a.imzML.tsv)
mv elsewhere b.ibd
workflow
[[ $(stat -c %y results/matrices/a.imzML.tsv) == "$finished" ]]

workflow classifier
MultiPFAClassify -in_model results/model.json -in_windows results/windows.tsv -in b.imzML -out classes.tsv
expect_direct_classes classes.tsv
expect_direct_result results/markers.tsv
