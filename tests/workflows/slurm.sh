#!/usr/bin/env bash
# Starts a one-node Slurm on loopback, and runs the Snakemake workflow on it.

# shellcheck source=tests/workflows/common.sh
source "$(dirname "$0")/common.sh"

((EUID == 0)) || { echo "The Slurm daemons need root." && exit 1; }
simulate_and_run_directly

# munge demands that anyone can reach its socket.
state=$(mktemp -d)
chmod 755 "$state"
daemons=()
trap 'kill "${daemons[@]}"; wait; rm -rf "$state"' EXIT
mkdir "$state"/{controller,node}
host=$(hostname -s)
export SLURM_CONF=$state/slurm.conf
echo CgroupPlugin=cgroup/v1 >"$state/cgroup.conf"
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$state/munge.socket
SlurmUser=root
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/controller.pid
SlurmdPidFile=$state/node.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=4 RealMemory=8000
PartitionName=main Nodes=ALL Default=YES
END

mungekey --create --keyfile "$state/munge.key"
munged --foreground --key-file "$state/munge.key" --socket "$state/munge.socket" --pid-file "$state/munge.pid" \
  --seed-file "$state/munge.seed" &>munge.log &
daemons+=($!)
wait_for() { timeout 60 bash -c "until $1; do sleep 0.5; done" || { tail ./*.log && return 1; }; }
wait_for "[[ -S $state/munge.socket ]]"
slurmctld -D &>controller.log &
daemons+=($!)
slurmd -D &>node.log &
daemons+=($!)
wait_for "sinfo -h -o %t | grep -qx idle"

printf 'spectra: [a.imzML, b.imzML]\nlabels: labels.tsv\n' >cohort.yaml
timeout 600 snakemake --snakefile "$WORKFLOWS/snakemake/Snakefile" --configfile cohort.yaml \
  --profile "$WORKFLOWS/snakemake/slurm"
(($(squeue -h -t all | wc -l) == 4))
expect_direct_result results/markers.tsv
