import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { readCheckpoint } from "../../src/io/checkpoint.ts";
import { BIN, scratch } from "./germgrain.ts";

const { folder, save, read, germgrain } = scratch();
const model = { intensity: 1, cluster: { shape: "ball", n: 4, radius: 0.2 } };
const measure = ["intensity", "contactMoment", { stat: "G", r: [0.1, 0.3], estimators: ["exact", "hanisch"] }];
const small = save({ model, measure, window: [5, 5], replicates: 300 });
const endless = save({ model, measure, window: [20_000, 20_000], replicates: 1 });

async function resultsOf(...args) {
  const { status, stdout, stderr } = await germgrain(...args, "--json");
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout).results;
}

const contentsOf = (out) => readdirSync(join(folder, out)).map((file) => [file, read(join(out, file))]);

async function jobsIn(out) {
  const done = (await readCheckpoint(join(folder, out)))?.snapshot.trials.flatMap(({ ledger }) => ledger.done) ?? [];
  return done.reduce((sum, [from, to]) => sum + to - from, 0);
}

/** Starts a run, and returns once it has saved more than the folder held, or has ended. */
async function underWay(study, out, ...flags) {
  const before = await jobsIn(out);
  const args = [BIN, "run", study, "--out", out, "--backend", "cpu", "--checkpoint-every", "0.01", "--json", ...flags];
  const child = spawn(process.execPath, args, { cwd: folder });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].on("data", (text) => {
      output[name] += text;
    });
  }
  const ended = once(child, "close").then(([status, signal]) => ({ status: status ?? signal, ...output }));
  while (child.exitCode === null && (await jobsIn(out)) === before) await setTimeout(3);
  return { child, ended };
}

test("a run killed 20 times, inside huge replicates, ends in the straight run's results", async () => {
  const study = save({ model, measure, window: [1000, 1000], probeSpacing: 0.5 });
  let replicates = 1;
  for (let kills = 0; kills < 20; ) {
    const { child, ended } = await underWay(
      study,
      "killed",
      `--threads=${1 + (kills % 2)}`,
      `--replicates=${replicates}`,
    );
    await setTimeout(Math.random() * 20);
    child.kill("SIGKILL");
    expect(["SIGKILL", 0]).toContain((await ended).status);
    // A kill that came too late does not count, and the next gets more work to interrupt.
    if ((await readCheckpoint(join(folder, "killed"))).snapshot.finished) replicates++;
    else kills++;
  }
  const finish = (...flags) => resultsOf("run", study, "--backend=cpu", `--replicates=${replicates}`, ...flags);
  expect(await finish("--out=killed")).toEqual(await finish());
  expect(readdirSync(join(folder, "killed")).filter((file) => /partial|lock/.test(file))).toEqual([]);
});

test("more replicates extend a run to the straight run's results and rows; fewer are refused", async () => {
  const keeping = (out, replicates) =>
    resultsOf("run", small, "--keep-replicates", "--out", out, "--replicates", replicates);
  await keeping("extended", "3");
  await keeping("extended", "500");
  // Rows that a killed run wrote after its last checkpoint.
  writeFileSync(join(folder, "extended/replicates.csv"), "501,1,inte", { flag: "a" });
  expect(await keeping("extended", "1200")).toEqual(await keeping("straight", "1200"));
  expect(read("extended/replicates.csv")).toBe(read("straight/replicates.csv"));
  const fewer = await germgrain("run", small, "--keep-replicates", "--out", "extended");
  expect([fewer.status, fewer.stderr]).toEqual([2, expect.stringContaining("1200 replicates")]);
});

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s saves, and prints what there is; meanwhile the folder is refused to others", async (signal, status) => {
  const study = save({ model, measure, window: [5, 5], replicates: 1e8 });
  const { child, ended } = await underWay(study, signal, "--threads", "1");
  const second = await germgrain("run", study, "--out", signal);
  expect([second.status, second.stderr]).toEqual([2, expect.stringContaining(`in use by process ${child.pid}`)]);
  child.kill(signal);
  const stopped = await ended;
  expect(stopped.status).toBe(status);
  const { incomplete, results } = JSON.parse(stopped.stdout);
  expect(incomplete).toBeGreaterThan(0);
  expect(results[0].mean).toBeCloseTo(4, 0);
  expect(readdirSync(join(folder, signal))).toEqual(["checkpoint.json"]);
});

test.runIf(process.platform === "linux")(
  "the lock of a dead run that nobody has waited for does not hold",
  async () => {
    const parent = spawn("sh", ["-c", "sleep 0.1 & echo $!; exec sleep 100"]);
    onTestFinished(() => parent.kill());
    const pid = Number(String(await once(parent.stdout, "data")));
    await expect.poll(() => readFileSync(`/proc/${pid}/status`, "utf8"), { timeout: 10_000 }).toMatch(/zombie/);
    mkdirSync(join(folder, "zombie"));
    writeFileSync(join(folder, "zombie/run.lock"), `${pid} ${hostname()}\n`);
    expect((await germgrain("run", small, "--out", "zombie")).status).toBe(0);
  },
);

test("a folder with another study, or a damaged checkpoint, is refused and left as it is", async () => {
  await resultsOf("run", small, "--out", "taken");
  const refuses = async (args, message) => {
    const before = contentsOf("taken");
    const { status, stderr } = await germgrain(...args, "--out", "taken");
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(contentsOf("taken")).toEqual(before);
  };
  await refuses(["run", small, "--seed", "2"], /another study, whose seed is 1, not 2/);
  await refuses(["theory", small], /holds a run/);
  writeFileSync(
    join(folder, "taken/checkpoint.json"),
    read("taken/checkpoint.json").replace('"replicates":300', '"replicates":200'),
  );
  await refuses(["run", small], /damaged/);
});

test("a lock from another machine holds until it goes stale", async () => {
  await resultsOf("run", small, "--out", "remote");
  const lock = join(folder, "remote/run.lock");
  writeFileSync(lock, "77 some-other-node\n");
  expect((await germgrain("run", small, "--out", "remote")).stderr).toContain("process 77 on some-other-node");
  utimesSync(lock, new Date(), new Date(Date.now() - 61_000));
  expect((await germgrain("run", small, "--out", "remote")).status).toBe(0);
});

test("a worker that dies ends in a clear error, with the work so far saved", async () => {
  const saboteur = join(folder, "saboteur.cjs");
  const die = `let jobs = 0; const { parentPort } = require("node:worker_threads");
    if (parentPort) { const post = parentPort.postMessage.bind(parentPort);
      parentPort.postMessage = (reply) => (++jobs > 3 ? process.exit(9) : post(reply)); }`;
  writeFileSync(saboteur, die);
  const options = { cwd: folder, env: { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(saboteur)}` } };
  const args = [BIN, "run", endless, "--out", "dead", "--backend", "cpu", "--threads", "2"];
  const { code, stderr } = await new Promise((done) =>
    execFile(process.execPath, args, options, (error, _, stderr) => done({ code: error?.code, stderr })),
  );
  expect([code, stderr]).toEqual([1, expect.stringMatching(/error: A worker thread ended/)]);
  expect(await jobsIn("dead")).toBeGreaterThanOrEqual(3);
});

test.skipIf(process.platform === "win32")(
  "a disk with no room ends in a clear error, and the checkpoint still resumes",
  async () => {
    await resultsOf("run", small, "--out", "full");
    const before = read("full/checkpoint.json");
    const args = [
      "-c",
      'ulimit -f 1; exec "$@"',
      "sh",
      process.execPath,
      BIN,
      "run",
      small,
      "--out",
      "full",
      "--replicates",
      "900",
    ];
    const { code, stderr } = await new Promise((done) =>
      execFile("sh", args, { cwd: folder }, (error, _, stderr) => done({ code: error?.code, stderr })),
    );
    expect([code, stderr]).toEqual([1, expect.stringContaining("cannot write full/checkpoint.json")]);
    expect(read("full/checkpoint.json")).toBe(before);
    expect(await resultsOf("run", small, "--out", "full", "--replicates", "900")).toEqual(
      await resultsOf("run", small, "--replicates", "900"),
    );
  },
);

test("a dry run forecasts the work, and writes nothing", async () => {
  const { stdout } = await germgrain("run", endless, "--dry-run", "--json", "--out", "dry");
  const { points, probes, bytes, seconds } = JSON.parse(stdout).forecast;
  expect(points / 1.6e9).toBeGreaterThan(1);
  expect(points / 1.6e9).toBeLessThan(1.5);
  expect(Math.min(probes, bytes, seconds)).toBeGreaterThan(0);
  expect(existsSync(join(folder, "dry"))).toBe(false);
});

test("merge joins shards in any order, and names those that are missing, doubled or from another study", async () => {
  const study = save({ model, measure, window: [100, 100], replicates: 2 });
  await Promise.all([1, 2, 3].map((i) => resultsOf("run", study, "--shard", `${i}/3`, "--out", `part${i}`)));
  expect(existsSync(join(folder, "part1/result.json"))).toBe(false);
  expect(await resultsOf("merge", "part3", "part1", "part2", "--out", "whole", "--check")).toEqual(
    await resultsOf("run", study),
  );
  expect(await resultsOf("run", study, "--out", "whole", "--replicates", "9")).toEqual(
    await resultsOf("run", study, "--replicates", "9"),
  );

  cpSync(join(folder, "part1"), join(folder, "copy"), { recursive: true });
  await resultsOf("run", study, "--shard", "2/3", "--out", "alien", "--seed", "5");
  const { status, stderr } = await germgrain("merge", "alien", "part1", "copy", "part3");
  expect(status).toBe(2);
  expect(stderr).toContain("alien is from another study: its seed is 5, not 1");
  expect(stderr).toContain("shard 1/3 is doubled: part1 and copy");
  expect(stderr).toContain("missing: shard 2/3");
});

test.skipIf(process.platform === "win32")(
  "submit's script keeps odd paths and names as text, and runs the study",
  async () => {
    // A stand-in for sbatch that runs each job at once; harness/slurm tries the real one.
    const sbatch = `#!/bin/sh
    for word; do printf '%s\\n' "$word" >> "${folder}/words"; case $word in --wrap=*) job=\${word#--wrap=};; --array=*) tasks="1 2";; esac; done
    for task in \${tasks:-0}; do SLURM_ARRAY_TASK_ID=$task sh -c "$job" > /dev/null; done; echo '17;cluster'`;
    writeFileSync(join(folder, "sbatch"), sbatch, { mode: 0o755 });
    const [out, seed] = ["it's a $(touch gotcha) `dir` %a", "\"; touch gotcha; '"];
    const flags = [
      "--out",
      out,
      "--seed",
      seed,
      "--shards",
      "2",
      "--partition",
      "a b",
      "--gpus",
      "1",
      "--sbatch=--mem=1G",
    ];
    const { stdout } = await germgrain("submit", small, ...flags, "--print");
    expect(existsSync(join(folder, out))).toBe(false);
    const env = { ...process.env, PATH: `${folder}:${process.env.PATH}` };
    await new Promise((done, fail) =>
      execFile("sh", ["-c", stdout], { cwd: folder, env }, (error) => (error ? fail(error) : done(0))),
    );
    expect(JSON.parse(read(join(out, "result.json"))).results).toEqual(await resultsOf("run", small, "--seed", seed));
    expect(read("words").split("\n")).toEqual(
      expect.arrayContaining(["--partition=a b", "--gpus=1", "--mem=1G", "--dependency=afterany:17"]),
    );
    expect(readdirSync(folder, { recursive: true }).filter((file) => file.endsWith("gotcha"))).toEqual([]);
    expect((await germgrain("submit", small, ...flags, "--print")).stdout).not.toContain("--array");
  },
);
