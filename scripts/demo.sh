#!/usr/bin/env bash
# Installs what is missing, builds, and asks of two simulated tissue microarrays in build/demo:
# what differs between responders and the rest, within the tumour?

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

build_release descriptions
mkdir -p "$build/demo"
cd "$build/demo"

# The responders' cores hold more tumour, so whole cores would differ in every molecule of the tumour.
../bin/MultiPFASimulator -out tma1.imzML tma2.imzML -out_maps tma1_map.xlsx tma2_map.xlsx -out_clinical patients.xlsx \
  -cohort:classes rest responder -cohort:pixels 50 -tissue:types tumour stroma -tissue:shares 0.5 0.75 \
  -mz:min 800 -mz:max 1600 -spectra:points 8000 -out_labels true_tissue.tsv -out_truth truth.tsv -out_fasta proteins.fasta
echo
../bin/MultiPFALabels -threads 0 -in tma1.imzML tma2.imzML -in_map tma1_map.xlsx tma2_map.xlsx \
  -out labels.tsv -out_report slides.html
echo

# A user tells the tumour's segment by the stain. Here the simulation's truth stands in for that.
read -r tumour purity < <(awk -F '\t' '
  FNR == 1 { for (i = 1; i <= NF; i++) column[$i] = i; next }
  NR == FNR { is_tumour[$1, $2, $3] = $column["type"] == "tumour"; next }
  { pixels[$column["segment"]]++; tumour[$column["segment"]] += is_tumour[$1, $2, $3] }
  END { for (segment in pixels) printf "%s %.0f\n", segment, 100 * tumour[segment] / pixels[segment] }
' true_tissue.tsv labels.tsv | sort -k 2,2nr)
echo "Segment $tumour is the tumour: $purity% of its pixels truly are. Within it:"
../bin/MultiPFA -threads 0 -in tma1.imzML tma2.imzML -in_labels labels.tsv patients.xlsx -in_fasta proteins.fasta \
  -labels:where "segment=$tumour" -labels:covariates slide -stats:baseline rest \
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
echo "Open $build/demo/report.html, and slides.html beside it."
