#!/usr/bin/env bash
# Makes <folder>/TOPPAS and <folder>/ExecutePipeline, which know the MultiPFA tools. Needs no root.
# Usage: register.sh <folder>

set -euo pipefail
folder=$(realpath -m "${1:?usage: register.sh <folder>}")

locate() { realpath "$(command -v "$1")" 2>/dev/null || { echo "$1 is not on the PATH." >&2 && return 1; }; }
pipeline=$(locate ExecutePipeline)
topp=$(dirname "$pipeline")

# TOPPAS runs only the tools that lie beside its own program, so a copy of it gets links to them all.
mkdir -p "$folder/bin" "$folder/descriptions"
find "$topp" -maxdepth 1 -name '[A-Z]*' ! -name TOPPAS ! -name ExecutePipeline -exec ln -sf -t "$folder/bin" {} +
for tool in MultiPFA MultiPFAMatrix MultiPFALabels MultiPFAClassify MultiPFASimulator; do
  program=$(locate $tool)
  ln -sf "$program" "$folder/bin/$tool"
  printf '%s\tMultiPFA\n' $tool
done >"$folder/descriptions/multipfa.tsv"
# OpenMS 3.6 reads that table, and earlier versions this file.
cp "$(dirname "$0")/multipfa.ttd" "$folder/descriptions"

for program in TOPPAS ExecutePipeline; do
  cp "$topp/$program" "$folder/bin"
  cat >"$folder/$program" <<END
#!/usr/bin/env bash
export OPENMS_DISABLE_UPDATE_CHECK=ON OPENMS_TTD_INTERNAL_PATH=${folder@Q}/descriptions
exec ${folder@Q}/bin/$program "\$@"
END
  chmod +x "$folder/$program"
done
echo "Start $folder/TOPPAS or $folder/ExecutePipeline."
