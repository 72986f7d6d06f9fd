#!/usr/bin/env bash
# Makes the input folder of the GenericKnimeNodes generator from the MultiPFA tools on the PATH.
# Usage: make-plugin-input.sh <new folder>

set -euo pipefail
here=$(dirname "$0")
folder=${1:?usage: make-plugin-input.sh <new folder>}
[[ ! -e $folder ]] || { echo "$folder exists already. Name a new folder." >&2 && exit 1; }
for program in MultiPFA zip; do
  command -v $program >/dev/null || { echo "$program is not on the PATH." >&2 && exit 1; }
done
payload=$(mktemp -d)
trap 'rm -rf "$payload"' EXIT
mkdir -p "$folder"/{descriptors,payload,contributing-plugins} "$payload"/{bin,lib,share}

for tool in MultiPFA MultiPFAMatrix MultiPFALabels MultiPFAClassify MultiPFASimulator; do
  $tool -write_ctd "$folder/descriptors"
  cp "$(command -v $tool)" "$payload/bin"
done
grep -oh 'supported_formats="[^"]*"' "$folder"/descriptors/*.ctd | grep -o '\*\.[A-Za-z]*' | sort -u |
  sed 's|^\*\.\(.*\)|application/x-\1 \1|' >"$folder/descriptors/mime.types"

# The C library belongs to the system that KNIME runs on; everything else goes along.
ldd "$payload"/bin/* | awk '$2 == "=>" { print $3 }' | sort -u |
  grep -Ev '/lib(c|m|dl|rt|pthread|resolv)\.so' | xargs cp -L -t "$payload/lib"
cp -rL "${OPENMS_DATA_PATH:-/usr/share/openms}" "$payload/share/OpenMS"
cat >"$payload/binaries.ini" <<'END'
LD_LIBRARY_PATH=$ROOT/lib/
OPENMS_DATA_PATH=$ROOT/share/OpenMS
END
(cd "$payload" && zip -qr - .) >"$folder/payload/binaries_lnx_64.zip"

version=$(sed -n 's/^<tool .* version="\([^"]*\)".*/\1/p' "$folder/descriptors/MultiPFA.ctd")
cat >"$folder/plugin.properties" <<END
pluginPackage=multipfa.nodes
pluginName=MultiPFA
pluginVersion=$version
nodeRepositoryRoot=community
executor=com.genericworkflownodes.knime.execution.impl.LocalToolExecutor
commandGenerator=com.genericworkflownodes.knime.execution.impl.OpenMSCommandGenerator
END
cp -r "$here/icons" "$folder"
cp "$here/../../LICENSE" "$folder"
grep -m 1 Copyright "$folder/LICENSE" >"$folder/COPYRIGHT"
echo "Finds the m/z features that differ between classes of MALDI spectra." >"$folder/DESCRIPTION"
echo "Give $folder to the generator."
