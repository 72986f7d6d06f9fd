#!/usr/bin/env bash

# shellcheck source=tests/workflows/common.sh
source "$(dirname "$0")/common.sh"

simulate_and_run_directly
for description in "$WORKFLOWS"/cwl/MultiPFA*.cwl; do
  cwltool --validate "$description"
done
cwltool --no-container --outdir results "$WORKFLOWS/cwl/markers.cwl" \
  --spectra a.imzML --spectra b.imzML --labels labels.tsv
expect_direct_result results/markers.tsv
cwltool --no-container --outdir results "$WORKFLOWS/cwl/classify.cwl" \
  --spectra a.imzML --spectra b.imzML --labels labels.tsv --new_spectra b.imzML
expect_direct_classes results/classes.tsv

# A job that was stored with 1.0.0.
cat >job.yml <<'END'
in: [{class: File, path: a.imzML}, {class: File, path: b.imzML}]
in_labels: [{class: File, path: labels.tsv}]
test_method: robust
test_alpha: 0.05
out: stored.tsv
END
cwltool --no-container --outdir results "$WORKFLOWS/cwl/MultiPFA.cwl" job.yml
MultiPFA -in a.imzML b.imzML -in_labels labels.tsv -stats:method robust -stats:alpha 0.05 -out direct.tsv
expect_direct_result results/stored.tsv

simulate_slide_and_run_directly
cwltool --no-container --outdir of_slide "$WORKFLOWS/cwl/slide.cwl" --slide slide.imzML --map map.tsv --clinical patients.tsv
expect_direct_result of_slide/markers.tsv
