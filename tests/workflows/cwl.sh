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
