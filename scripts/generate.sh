#!/usr/bin/env bash
# Rewrites the files that are made from the tools' own descriptions. With --check, fails if one is stale.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

build_release descriptions
cd "$root"
fresh=$(mktemp -d)
trap 'rm -rf "$fresh"' EXIT
mkdir -p "$fresh"/{docs,workflows/cwl,workflows/toppas}
describe() {
  xsltproc --nonet --stringparam first "$build/descriptions/MultiPFA.ctd" "cmake/describe/$1.xsl" "$build/descriptions/$2.ctd"
}

cat >"$fresh/docs/options.md" <<'END'
# Options

Generated from the tools by `scripts/generate.sh`. `--help` shows the common options, and `--helphelp` all.
Each tool also takes the options of all TOPP tools: `-ini` and `-write_ini` for parameter files, `-write_ctd`, `-log`,
`-no_progress` and `-threads`. A tool uses one core unless you set `-threads`, and all cores with `-threads 0`.
END
for tool in MultiPFA MultiPFAMatrix MultiPFALabels MultiPFAClassify MultiPFASimulator; do
  describe markdown $tool >>"$fresh/docs/options.md"
  describe cwl $tool >"$fresh/workflows/cwl/$tool.cwl"
done
for pipeline in markers slide; do
  xsltproc --nonet --stringparam descriptions "$build/descriptions" cmake/describe/toppas.xsl \
    cmake/describe/${pipeline}_pipeline.xml >"$fresh/workflows/toppas/$pipeline.toppas"
done
# The classifier's pipeline has the same nodes and edges as that of the markers.
sed 's/"MultiPFA"/"MultiPFAClassify"/; s/"markers"/"classes"/; s/"features"/"model"/; s/"out_features"/"out_model"/' \
  cmake/describe/markers_pipeline.xml |
  xsltproc --nonet --stringparam descriptions "$build/descriptions" cmake/describe/toppas.xsl - \
    >"$fresh/workflows/toppas/classify.toppas"

if [[ ${1:-} != --check ]]; then
  cp -r "$fresh"/* .
  exit
fi
while read -r file; do
  diff -u "$file" "$fresh/$file" || { echo "$file is stale. Run scripts/generate.sh." >&2 && exit 1; }
done < <(find "$fresh" -type f -printf '%P\n')
echo "The generated files are current."
