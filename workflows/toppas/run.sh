#!/usr/bin/env bash
# Runs markers.toppas, or else slide.toppas or classify.toppas, with no window.
# Usage: run.sh [--map <map> | --classify] <output folder> <labels or clinical table> <spectra>...

set -euo pipefail
pipeline=markers
tables=()
if [[ ${1:-} == --map ]] && (($# > 2)); then
  pipeline=slide
  tables=("$2")
  shift 2
elif [[ ${1:-} == --classify ]]; then
  pipeline=classify
  shift
fi
(($# >= 3)) || { echo "usage: run.sh [--map <map> | --classify] <output folder> <labels> <spectra>..." >&2 && exit 2; }
tables+=("$2")
here=$(dirname "$0")
mkdir -p "$1"
out=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# input_node <number> <file>...
input_node() {
  echo "<NODE name=\"$1\"><ITEMLIST name=\"url_list\" type=\"string\">"
  realpath -e "${@:2}" |
    sed 's/%/%25/g; s/#/%23/g; s/?/%3F/g; s/&/\&amp;/g; s/</\&lt;/g; s/"/\&quot;/g; s|.*|<LISTITEM value="file://&"/>|'
  echo '</ITEMLIST></NODE>'
}

{
  echo '<PARAMETERS version="1.7.0">'
  input_node 1 "${@:3}"
  for i in "${!tables[@]}"; do input_node $((i + 2)) "${tables[i]}"; done
  echo '</PARAMETERS>'
} >"$work/inputs.trf"

"$here/register.sh" "$work/tools" >/dev/null
QT_QPA_PLATFORM=offscreen "$work/tools/ExecutePipeline" -in "$here/$pipeline.toppas" \
  -resource_file "$work/inputs.trf" -out_dir "$out"
