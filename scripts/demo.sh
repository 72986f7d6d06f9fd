#!/usr/bin/env bash
# Installs what is missing, builds, and analyses a simulated tissue microarray of three classes in build/demo.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

build_release descriptions
mkdir -p "$build/demo"
cd "$build/demo"

../bin/MultiPFASimulator -out slide.imzML -out_map map.xlsx -out_clinical patients.xlsx -out_truth truth.tsv \
  -out_fasta proteins.fasta
echo
../bin/MultiPFALabels -threads 0 -in slide.imzML -in_map map.xlsx -out labels.tsv -out_report slide.html
echo
../bin/MultiPFA -threads 0 -in slide.imzML -in_labels labels.tsv patients.xlsx -in_fasta proteins.fasta \
  -out_molecules molecules.tsv -out_report report.html -out_summary summary.json
echo

awk -F '\t' '
  FNR == 1 { for (i = 1; i <= NF; i++) column[$i] = i; next }
  NR == FNR {
    if ($column["isotope"] == 0) {
      mz[++planted] = $column["mz"]; class[planted] = $column["class"]; change[planted] = $column["log2_fold_change"]
    }
    next
  }
  FNR == 2 { printf "%-10s %-10s %7s %12s   %s\n", "m/z", "class", "z", "log2 change", "true marker (log2 change)" }
  {
    truth = "none: a false discovery"
    for (i = 1; i <= planted; i++) {
      if (class[i] == $column["class"] && (mz[i] - $column["mz"])^2 < 0.04) {
        truth = sprintf("%.2f (%+.2f)", mz[i], change[i])
        found++
      }
    }
    printf "%-10.2f %-10s %7.2f %+12.2f   %s\n", $column["mz"], $column["class"], $column["z"], $column["adjusted_log2_fold_change"], truth
    listed++
  }
  END { printf "\nOf %d listed molecules, %d are true and %d false. %d markers were planted.\n", listed, found, listed - found, planted }
' truth.tsv molecules.tsv
echo "Open $build/demo/report.html, and slide.html beside it."
