// Submits one large window, kills a task on the way, submits again, and holds the result against a straight run's.
// Run it as: harness/slurm/cluster.sh node harness/slurm/trial.js
import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const bin = fileURLToPath(new URL("../../bin/germgrain.js", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "germgrain-slurm-"));
const [study, out] = [join(scratch, "study.json"), join(scratch, "it's a $folder")];

const germgrain = (...args) =>
  new Promise((done) => {
    execFile(process.execPath, [bin, ...args], { timeout: 600_000 }, (error, stdout, stderr) =>
      done({ failed: error !== null, stdout, stderr }),
    );
  });
const submit = () =>
  germgrain(
    "submit",
    study,
    "--out",
    out,
    "--shards=3",
    "--partition=trial",
    "--time=10",
    "--backend=cpu",
    "--threads=1",
    "--checkpoint-every=0.1",
    "--wait",
    "--json",
  );

function hasSavedWork(shard) {
  try {
    const { state } = JSON.parse(readFileSync(join(out, "shards", shard, "checkpoint.json"), "utf8"));
    return state.snapshot.trials[0].ledger.done.length > 0;
  } catch {
    return false;
  }
}

try {
  const model = { intensity: 1, cluster: { shape: "ball", n: 4, radius: 0.2 } };
  const measure = ["intensity", "contactMoment", { stat: "G", estimators: ["exact", "minus"] }];
  writeFileSync(study, JSON.stringify({ model, measure, window: [4000, 4000], probeSpacing: 0.5, replicates: 1 }));

  let ended = false;
  const first = submit().finally(() => {
    ended = true;
  });
  while (!ended && !hasSavedWork("2")) await setTimeout(50);
  if (ended) assert.fail((await first).stderr);
  const array = execFileSync("squeue", ["--noheader", "--name=germgrain", "--format=%F"], { encoding: "utf8" });
  execFileSync("scancel", ["--full", "--signal=KILL", `${array.split("\n")[0]}_2`]);
  const interrupted = await first;
  assert.ok(interrupted.failed, "the task ended before it was killed");
  assert.match(interrupted.stderr, /shard 2\/3 in shards\/2 is unfinished/);

  const second = await submit();
  assert.match(second.stderr, /Sent 1 of 3 shards/);
  assert.match(readFileSync(join(out, "logs", "shard-2.log"), "utf8"), /Resuming from the checkpoint/);
  const straight = await germgrain("run", study, "--backend=cpu", "--json");
  assert.deepEqual(JSON.parse(second.stdout).results, JSON.parse(straight.stdout).results);
  console.log("Slurm: a killed task resumed, and the merged results equal a straight run's.");
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
