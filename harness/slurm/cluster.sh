#!/usr/bin/env bash
# Runs a command against a real one-node Slurm that listens on loopback only, and takes that down again.
# Needs Debian's slurmctld, slurmd, slurm-client and munge.   Usage: cluster.sh COMMAND [ARGUMENT…]
set -euo pipefail
PATH=$PATH:/usr/sbin

scratch=$(mktemp -d)
chmod 755 "$scratch"
daemons=()
finish() {
  status=$?
  if [ "$status" -ne 0 ]; then tail -n 20 "$scratch"/*.log >&2 || true; fi
  timeout 10 scancel --me 2> /dev/null || true
  kill "${daemons[@]}" 2> /dev/null || true
  wait
  rm -rf "$scratch"
  exit "$status"
}
trap finish EXIT

read -r controller_port node_port < <(node -e '
  const servers = [0, 1].map(() => require("node:net").createServer().listen(0, "127.0.0.1"));
  Promise.all(servers.map((server) => require("node:events").once(server, "listening"))).then(() => {
    console.log(servers.map((server) => server.address().port).join(" "));
    for (const server of servers) server.close();
  });')

mkdir "$scratch/state" "$scratch/spool"
export SLURM_CONF=$scratch/slurm.conf
cat > "$SLURM_CONF" << CONF
ClusterName=germgrain
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
MailProg=/bin/true
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=trial Nodes=node State=UP
CONF

start() {
  "$@" > "$scratch/$1.log" 2>&1 &
  daemons+=($!)
}
await() {
  for _ in $(seq 150); do
    if eval "$1"; then return; fi
    sleep 0.2
  done
  echo "Slurm did not come up: $1" >&2
  return 1
}

(umask 077 && head -c 128 /dev/urandom > "$scratch/munge.key")
start munged --foreground --force --key-file="$scratch/munge.key" --socket="$scratch/munge.socket" \
  --pid-file="$scratch/munged.pid" --seed-file="$scratch/munged.seed"
await '[ -S "$scratch/munge.socket" ]'
start slurmctld -D -c
start slurmd -D -N node
await '[ "$(sinfo --noheader --format=%t 2> /dev/null)" = idle ]'

"$@"
