#!/usr/bin/env bash
# Installs the workflow engines and runs each workflow on a simulated cohort, from an installed tree.
# Usage: test-workflows.sh [chain|toppas|knime|cwl|snakemake|slurm]... The default is all but slurm, which needs root.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

(($# > 0)) || set -- chain toppas knime cwl snakemake
# cwltool does not start without setuptools, and does not depend on it.
install_packages topp cwltool python3-setuptools snakemake zip unzip libxml2-utils
[[ " $* " != *" slurm "* ]] || install_packages slurmctld slurmd slurm-client munge
build_release descriptions

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cmake --install "$build" --prefix "$work/installed" >/dev/null
export PATH=$work/installed/bin:$PATH WORKFLOWS=$work/installed/share/multipfa/workflows

for engine in "$@"; do
  mkdir "$work/$engine"
  if ! (cd "$work/$engine" && HOME=$PWD "$root/tests/workflows/$engine.sh") >"$work/log" 2>&1; then
    cat "$work/log"
    echo "$engine: FAILED" >&2
    exit 1
  fi
  echo "$engine: $(tail -n 1 "$work/log")"
done
