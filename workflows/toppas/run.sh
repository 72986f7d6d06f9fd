#!/usr/bin/env bash
# Runs markers.toppas with no window. Usage: run.sh <output folder> <labels> <spectra>...

set -euo pipefail
(($# >= 3)) || { echo "usage: run.sh <output folder> <labels> <spectra>..." >&2 && exit 2; }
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
  input_node 2 "$2"
  echo '</PARAMETERS>'
} >"$work/inputs.trf"

"$here/register.sh" "$work/tools" >/dev/null
QT_QPA_PLATFORM=offscreen "$work/tools/ExecutePipeline" -in "$here/markers.toppas" \
  -resource_file "$work/inputs.trf" -out_dir "$out"
