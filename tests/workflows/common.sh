# shellcheck shell=bash
# Sourced by each workflow's test, which scripts/test-workflows.sh runs in an empty folder.

set -euo pipefail

# Makes a.imzML, b.imzML and labels.tsv, and direct.tsv from one run on them.
simulate_and_run_directly() {
  MultiPFASimulator -out a.imzML b.imzML -out_labels labels.tsv -cohort:pixels 4
  MultiPFA -in a.imzML b.imzML -in_labels labels.tsv -out direct.tsv
}

# Makes slide.imzML, map.tsv and patients.tsv, and direct.tsv from the two commands on them.
simulate_slide_and_run_directly() {
  MultiPFASimulator -out slide.imzML -out_map map.tsv -out_clinical patients.tsv -cohort:units 8 -cohort:pixels 21 \
    -cohort:markers 4 -mz:min 900 -mz:max 1300 -spectra:points 4000
  MultiPFALabels -in slide.imzML -in_map map.tsv -out cores.tsv
  MultiPFA -in slide.imzML -in_labels cores.tsv patients.tsv -out_molecules direct.tsv
}

discoveries() {
  awk -F '\t' 'NR > 1 { printf "%s %s %s %.6f\n", $1, $4, $5, $6 }' "$1" | sort
}

# expect_direct_result <marker table>
expect_direct_result() {
  local count
  count=$(discoveries direct.tsv | wc -l)
  ((count > 0))
  diff <(discoveries direct.tsv) <(discoveries "$1")
  echo "the same $count discoveries as a direct run"
}

# expect_direct_classes <table>: after simulate_and_run_directly, it has the classes that a model of both files gives b.imzML.
expect_direct_classes() {
  MultiPFAClassify -in a.imzML b.imzML -in_labels labels.tsv -out_model direct.json
  MultiPFAClassify -in_model direct.json -in b.imzML -out direct_classes.tsv
  grep -q classified direct_classes.tsv
  diff <(cut -f 3,4 direct_classes.tsv) <(cut -f 3,4 "$1")
}
