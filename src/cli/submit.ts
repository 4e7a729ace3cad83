import { spawnSync } from "node:child_process";
import { readFile, realpath } from "node:fs/promises";
import { join, resolve } from "node:path";
import { Campaign } from "../engine/campaign.ts";
import { checkContinues, differenceOf, type Snapshot, UNSHARDED } from "../engine/snapshot.ts";
import { readCheckpoint } from "../io/checkpoint.ts";
import { holderOf } from "../io/lock.ts";
import { checkOverwriting } from "../io/overwriting.ts";
import { STUDY_FILE, shardFolder, submissionScript } from "../io/slurm.ts";
import { InputError, RunError } from "../model/errors.ts";
import { requireTestable } from "./check.ts";
import type { EngineFlags } from "./flags.ts";
import { deliverRun } from "./run-output.ts";
import { withStudy } from "./study.ts";
import { print, say } from "./terminal.ts";

interface SubmitFlags extends EngineFlags {
  out: string;
  shards: number;
  replicates?: number;
  checkpointEvery: number;
  partition?: string;
  account?: string;
  time?: string;
  gpus?: string;
  sbatch?: string[];
  print?: boolean;
  wait?: boolean;
  check?: boolean;
  json?: boolean;
}

/** `--name=value` for each value that is given. */
const asFlags = (values: Record<string, string | number | boolean | undefined>): string[] =>
  Object.entries(values).flatMap(([name, value]) =>
    value ? [value === true ? `--${name}` : `--${name}=${value}`] : [],
  );

/** The shards that are not yet finished. It refuses a folder that holds other work, or live tasks. */
async function missingShards({ out, shards }: SubmitFlags, study: Snapshot["study"]): Promise<number[]> {
  const stored = await readFile(join(out, STUDY_FILE), "utf8").catch(() => undefined);
  if (stored !== undefined) {
    const held = await withStudy(join(out, STUDY_FILE), (input) => input);
    const difference = differenceOf(held, study);
    if (difference) throw new InputError(`${out} holds another study, whose ${difference}. Name another folder`);
  }
  const merged = await readCheckpoint(out);
  if (merged) checkContinues(merged.snapshot, { study, shard: UNSHARDED, keepsReplicates: false });
  else await checkOverwriting(out, "run");

  const missing: number[] = [];
  for (let index = 1; index <= shards; index++) {
    const folder = join(out, shardFolder(index));
    const holder = await holderOf(folder);
    if (holder) throw new InputError(`${folder} is in use by ${holder}. Wait for that job, or cancel it`);
    const saved = (await readCheckpoint(folder))?.snapshot;
    if (saved) checkContinues(saved, { study, shard: { index, count: shards }, keepsReplicates: false });
    if (!saved?.finished) missing.push(index);
  }
  return missing;
}

export async function submitCommand(file: string, flags: SubmitFlags): Promise<void> {
  const {
    out,
    shards,
    seed,
    replicates,
    backend,
    threads,
    partition,
    account,
    time,
    gpus,
    check,
    wait = false,
  } = flags;
  if (flags.json && !wait) throw new InputError("--json needs --wait, since there is no result before the jobs end");
  // Planning it here finds a bad study before it waits in the queue.
  const { study } = await withStudy(file, (input) => {
    const campaign = new Campaign(input, { seed, replicates, shard: { index: 1, count: shards } });
    if (check) requireTestable(campaign.trials.map(({ variant }) => variant));
    return campaign.snapshot();
  });
  const script = submissionScript({
    folder: resolve(out),
    study: JSON.stringify(study),
    shards,
    missing: await missingShards(flags, study),
    command: [process.execPath, await realpath(process.argv[1])],
    runFlags: asFlags({
      backend,
      threads,
      "allow-software": flags.allowSoftware,
      "browser-path": flags.browserPath && resolve(flags.browserPath),
      "checkpoint-every": flags.checkpointEvery,
    }),
    mergeFlags: asFlags({ check: check && !wait }),
    options: [...asFlags({ partition, account, time }), ...(flags.sbatch ?? [])],
    arrayOptions: asFlags({ gpus, "cpus-per-task": threads }),
    wait,
  });
  if (flags.print) return print(script);

  if (spawnSync("sbatch", ["--version"]).error) {
    throw new RunError("sbatch was not found. Submit from a machine with Slurm, or write the script out with --print");
  }
  const log = join(out, "logs", "merge.log");
  const { status } = spawnSync("sh", ["-s"], { input: script, stdio: ["pipe", process.stderr, process.stderr] });
  if (status !== 0) {
    const said = wait ? await readFile(log, "utf8").catch(() => "") : "";
    throw new RunError(
      `the jobs were refused, or failed. The same command runs only what is missing\n${said}`.trimEnd(),
    );
  }
  if (!wait) return say(`The results will be in ${out}, and the logs in ${join(out, "logs")}.`);
  await deliverRun(JSON.parse(await readFile(join(out, "result.json"), "utf8")), { json: flags.json, check });
}
