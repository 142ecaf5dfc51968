// Runs the manual's job arrays on a real Slurm of one node, which listens on the loopback interface alone.
// It starts daemons as root, so it runs only with MESHPACK_SLURM=1.

import { hostname } from "node:os";
import { assert } from "../assert.ts";
import { inShell } from "../cli/shell.ts";
import { root } from "../outside.ts";

function freePort() {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  listener.close();
  return listener.addr.port;
}

const configuration = (folder, host) => `
ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${freePort()}
SlurmdPort=${freePort()}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
ProctrackType=proctrack/pgid
MailProg=/bin/true
SelectType=select/cons_tres
SlurmdParameters=config_overrides
NodeName=${host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=ALL Default=YES State=UP
`;

const CLUSTER = `
set -e
# The daemons listen on the address of the machine's name.
getent ahostsv4 "$(hostname)" | awk '$1 !~ /^127\\./ { exit 1 }' || { echo "the host name is not loopback"; exit 1; }
export SLURM_CONF=$PWD/slurm.conf
trap 'kill $(jobs -p); wait' EXIT
mungekey --create --keyfile=munge.key
munged --foreground --force --key-file=munge.key --socket=$PWD/munge.socket --pid-file=munge.pid \\
  --seed-file=munge.seed >munged.log 2>&1 &
timeout 20 sh -c 'until [ -S munge.socket ]; do sleep 0.1; done'
mkdir state spool
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D >slurmd.log 2>&1 &
timeout 60 sh -c 'until sinfo -h | grep -q idle; do sleep 0.5; done' || { cat *.log; exit 1; }`;

const JOBS = `
for run in a 'b c' d; do
  mkdir -p "runs/$run" archive; cp $ELBOW "runs/$run/0.vtk"; echo "$run" >"runs/$run/log"; cp $ELBOW "archive/$run.vtk"
done
timeout 300 sbatch --wait --array=0-2 archives.sbatch || { cat *.log; exit 1; }
for archive in packed/*.mpk; do meshpack unpack "$archive" -C restored; done
diff -r runs restored/runs
timeout 300 sbatch --wait --array=1-3 cli.sbatch
for run in a 'b c' d; do meshpack verify "packed/archive/$run.mpk" $ELBOW; done
cat pack-*.log`;

Deno.test(
  "the manual's job arrays run under Slurm",
  { ignore: !Deno.env.get("MESHPACK_SLURM") },
  () =>
    inShell((sh, { folder }) => {
      Deno.writeTextFileSync(`${folder}/slurm.conf`, configuration(folder, hostname().split(".")[0]));
      for (const page of ["archives", "cli"]) {
        const [script] = /^#!\/bin\/bash\n#SBATCH[^`]*/m.exec(Deno.readTextFileSync(`${root}docs/${page}.md`));
        Deno.writeTextFileSync(`${folder}/${page}.sbatch`, script);
      }
      const { code, stdout, stderr } = sh(CLUSTER + JOBS);
      assert.equal(code, 0, stdout + stderr);
      assert.equal(stdout.match(/holds all of runs\/.* unchanged: 2 files/g).length, 3);
    }),
);
