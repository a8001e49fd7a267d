#!/usr/bin/env bash
# Runs the Slurm recipe of spec/artifact.md on a one-node cluster, with trigsat and trigsat-check from the PATH.
# It needs root, and Debian's slurmctld, slurmd, slurm-client, munge and iproute2. The cluster has namespaces of its own,
# so it has no network but loopback, and all its processes end with this script.
set -euo pipefail

if [ "${1:-}" != --inside ]; then
  exec unshare --net --uts --pid --fork --kill-child --mount-proc timeout 300 "$0" --inside
fi
ip link set lo up
# Slurm's lookups ignore IPv4 unless there is an address besides 127.0.0.1.
ip address add 127.0.0.2/8 dev lo
hostname localhost

root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap '[ $? -eq 0 ] || tail -n 20 "$work"/*.log "$work"/slurm-*.out; rm -rf "$work"' EXIT
chmod 755 "$work"
cd "$work"
mkdir state spool
ln -s "$root/spec" spec
cp -R "$root/proofs/paper" benchmarks

# The node claims what the recipe asks for, whatever this machine has.
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<EOF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=32000
PartitionName=all Nodes=localhost Default=YES State=UP
EOF

mungekey --create --keyfile munge.key
munged --key-file "$work/munge.key" --socket "$work/munge.socket" --pid-file "$work/munge.pid" \
  --log-file "$work/munge.log" --seed-file "$work/munge.seed"
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D >slurmd.log 2>&1 &
for _ in $(seq 60); do
  [ "$(sinfo --noheader --format %t 2>/dev/null)" = idle ] && break
  sleep 1
done

eval "$(grep 'sbatch --' spec/artifact.md)"
while [ -n "$(squeue --noheader)" ]; do
  sleep 1
done
scontrol shutdown
wait

trigsat-check --bundle artifact >checked.log
[ "$(find shards -name manifest.ron | wc -l)" -eq 8 ]
[ "$(grep -c '^verified: problems/' checked.log)" -eq "$(find benchmarks -name '*.p' -o -name '*.smt2' | wc -l)" ]
echo "$(sinfo --version): an array of 8 shards was merged, and the bundle is verified."
