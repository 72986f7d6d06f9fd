#!/usr/bin/env bash
# Installs a build, moves the tree, and uses its tools and its libraries. Usage: installation.sh <build folder>

set -euxo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export HOME=$work

cmake --install "$1" --prefix first >/dev/null
mv first moved
data=moved/share/multipfa
for tool in MultiPFA MultiPFAMatrix MultiPFALabels MultiPFAClassify MultiPFASimulator; do
  grep -q "^.TH $tool 1" moved/share/man/man1/$tool.1
  moved/bin/$tool -write_ctd .
  cmp $tool.ctd $data/descriptions/$tool.ctd
done
# Every link of the manual leads to an installed file.
grep -rHo --include='*.md' '\]([^):#]\+[)#]' moved/share | sed 's|[^/]*:\](\(.*\).$|\1|' | xargs ls -d >links.txt
test -s links.txt
moved/bin/MultiPFASimulator -out a.imzML -out_labels labels.tsv -cohort:pixels 1
moved/bin/MultiPFA -ini $data/presets/published.ini -in_contaminants $data/contaminants.tsv -in a.imzML \
  -in_labels labels.tsv -stats:shuffles 0 -out_report report.html
grep -qi '<html' report.html

# The three ways in: a slide, a folder of spots and a matrix.
cohort=(-cohort:classes control case -cohort:units 8 -cohort:markers 4 -spectra:kind proteins -mz:min 1500 -mz:max 16500)
moved/bin/MultiPFASimulator -out slide.imzML -out_map map.xlsx -out_clinical patients.xlsx "${cohort[@]}"
moved/bin/MultiPFALabels -in slide.imzML -in_map map.xlsx -out cores.tsv
moved/bin/MultiPFA -in slide.imzML -in_labels cores.tsv patients.xlsx -out_molecules slide.tsv -out_matrix matrix.tsv
moved/bin/MultiPFA -in_matrix matrix.tsv -out_molecules again.tsv
moved/bin/MultiPFASimulator -out b.imzML -out_labels b.tsv -cohort:pixels 1 "${cohort[@]}"
"$1/tests/bin/write_flex" b.imzML spots 1
awk -v OFS='\t' 'NR == 1 { print "file", "class" } NR > 1 { print "sample" NR - 2, $4 }' b.tsv >spots.tsv
moved/bin/MultiPFA -in spots -in_labels spots.tsv -out_molecules folder.tsv
for list in slide again folder; do (($(wc -l <$list.tsv) > 3)); done
moved/bin/MultiPFAClassify -in slide.imzML -in_labels cores.tsv patients.xlsx -out_model model.json
moved/bin/MultiPFAClassify -in_model model.json -in spots -out classes.tsv
grep -q classified classes.tsv

# From two slides through their segments to a list, a report and a classifier, all by way of one pixel store.
slides=(-in tma1.imzML tma2.imzML)
within_tumour=(-in study.h5ad -in_labels segments.tsv study.xlsx -labels:where segment=1)
moved/bin/MultiPFASimulator -out tma{1,2}.imzML -out_maps tma{1,2}_map.xlsx -out_clinical study.xlsx -out_truth truth.tsv \
  -cohort:classes control case -cohort:units 12 -cohort:pixels 30 -cohort:markers 4 -tissue:types tumour stroma \
  -tissue:shares 0.7 -mz:min 1000 -mz:max 1300 -spectra:points 3000
moved/bin/MultiPFALabels "${slides[@]}" -in_map tma{1,2}_map.xlsx -out segments.tsv -out_report slides.html
moved/bin/MultiPFAMatrix "${slides[@]}" -in_labels segments.tsv study.xlsx -out_pixels study.h5ad
moved/bin/MultiPFA "${within_tumour[@]}" -labels:covariates slide -out_molecules markers.tsv -out_report markers.html
moved/bin/MultiPFAClassify "${within_tumour[@]}" -out_summary accuracy.json -out_report accuracy.html
python3 - <<'END'
import csv, json
listed, planted = ([float(row["mz"]) for row in csv.DictReader(open(name), delimiter="\t")]
                   for name in ("markers.tsv", "truth.tsv"))
assert sum(any(abs(mz - true) < 0.3 for true in planted) for mz in listed) >= 3
assert json.load(open("accuracy.json"))["balanced_accuracy_low"] > 0.5
END
for page in slides markers accuracy; do grep -q '</html>' $page.html; done

cmake -G Ninja -S $data/examples/stats_only -B example -DCMAKE_PREFIX_PATH="$work/moved"
cmake --build example
(($(example/stats_only | grep -c '^feature [012]:') == 3))
if grep -qi -e openms -e qt5 example/CMakeCache.txt <(ldd example/stats_only); then exit 1; fi
