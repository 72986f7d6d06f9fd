#!/usr/bin/env bash

# shellcheck source=tests/workflows/common.sh
source "$(dirname "$0")/common.sh"

MultiPFASimulator -out a.mzML b.mzML -out_labels labels.tsv -cohort:pixels 2
"$WORKFLOWS/chain/run.sh" results labels.tsv a.mzML b.mzML

for file in a.mzML b.mzML; do
  NoiseFilterSGolay -in $file -out smooth.mzML -algorithm:frame_length 5 -algorithm:polynomial_order 2
  BaselineFilter -in smooth.mzML -out $file -struc_elem_length 3
done
MultiPFA -in a.mzML b.mzML -in_labels labels.tsv -out direct.tsv

grep -q '^MTD' results/hmdb.mzTab
(($(grep -c ^FEATURE results/features.tsv) == $(discoveries direct.tsv | wc -l)))
expect_direct_result results/markers.tsv

simulate_slide_and_run_directly
"$WORKFLOWS/chain/slide.sh" of_slide slide.imzML map.tsv patients.tsv
grep -q '^MTD' of_slide/hmdb.mzTab
expect_direct_result of_slide/markers.tsv
