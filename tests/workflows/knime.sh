#!/usr/bin/env bash
# Does what KNIME would: unpacks the payload, renames the inputs into folders of their own, and passes only an INI.

# shellcheck source=tests/workflows/common.sh
source "$(dirname "$0")/common.sh"

simulate_and_run_directly
"$WORKFLOWS/knime/make-plugin-input.sh" plugin
for file in plugin.properties LICENSE COPYRIGHT DESCRIPTION icons/{category,splash}.png descriptors/mime.types; do
  [[ -s plugin/$file ]]
done
grep -q '^pluginVersion=[0-9]' plugin/plugin.properties
grep -q '^application/x-imzML imzML$' plugin/descriptors/mime.types
unzip -q plugin/payload/binaries_lnx_64.zip -d payload
mapfile -t environment < <(sed "s|\$ROOT|$PWD/payload|" payload/binaries.ini)

# node <tool> [<parameter>=<value>[,<value>]]...
node() {
  local tool=$1 setting name values edits=()
  for setting in "${@:2}"; do
    name=${setting%%=*} values=${setting#*=}
    edits+=(-e "s|<ITEM name=\"$name\" value=\"\"|<ITEM name=\"$name\" value=\"$values\"|"
      -e "/<ITEMLIST name=\"$name\" /a <LISTITEM value=\"${values//,/\"/><LISTITEM value=\"}\"/>")
  done
  sed -n '/<PARAMETERS/,/<\/PARAMETERS>/p' "plugin/descriptors/$tool.ctd" | sed "${edits[@]}" >params.ini
  env -i HOME="$HOME" "${environment[@]}" "payload/bin/$tool" -ini params.ini
}

mkdir port{1..9}
node MultiPFASimulator out=port7/out_0.imzML out_ibd=port8/out_ibd_0.ibd out_labels=port9/out_labels.tsv
node MultiPFAMatrix in=port7/out_0.imzML in_ibd=port8/out_ibd_0.ibd in_labels=port9/out_labels.tsv out=port9/out.tsv
node MultiPFAClassify in=a.imzML,b.imzML in_labels=labels.tsv out_model=port9/out_model.json
node MultiPFAClassify in=b.imzML in_model=port9/out_model.json out=port9/classes.tsv
expect_direct_classes port9/classes.tsv

mv a.imzML port1/file_0.imzML
mv b.imzML port2/file_1.imzML
mv a.ibd port3/data_1.ibd
mv b.ibd port4/data_0.ibd
mv labels.tsv port5/table.csv
inputs=("in=port1/file_0.imzML,port2/file_1.imzML" "in_ibd=port4/data_0.ibd,port3/data_1.ibd" in_labels=port5/table.csv)
node MultiPFAMatrix "${inputs[@]}" out=port6/matrix.tsv
node MultiPFA in_matrix=port6/matrix.tsv out=port6/from_matrix.tsv
expect_direct_result port6/from_matrix.tsv
node MultiPFA "${inputs[@]}" out=port6/out.tsv out_report=port6/out_report.html
expect_direct_result port6/out.tsv

simulate_slide_and_run_directly
mv slide.imzML port1/file_2.imzML
mv slide.ibd port3/data_2.ibd
inputs=(in=port1/file_2.imzML in_ibd=port3/data_2.ibd)
node MultiPFALabels "${inputs[@]}" in_map=map.tsv out=port5/out.tsv
node MultiPFA "${inputs[@]}" in_labels=port5/out.tsv,patients.tsv out_molecules=port6/out_molecules.tsv
expect_direct_result port6/out_molecules.tsv
