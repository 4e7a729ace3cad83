/** The state of a run as plain data, and the rules for what may continue or join it. */

import { InputError } from "../model/errors.ts";
import type { BackendInfo } from "../model/result.ts";
import type { Shard } from "./jobs.ts";
import type { TrialState } from "./trial.ts";

export interface Snapshot {
  /** As a result records it. */
  study: Record<string, unknown>;
  shard: Shard;
  /** Whether all of the shard's jobs are done. */
  finished: boolean;
  keepsReplicates: boolean;
  backends: BackendInfo[];
  notes: string[];
  seconds: number;
  trials: TrialState[];
}

export const UNSHARDED: Shard = { index: 1, count: 1 };

export const shardName = ({ index, count }: Shard): string => (count === 1 ? "a whole run" : `shard ${index}/${count}`);

/** The first place at which two studies differ, with both values; undefined if there is none. */
export function differenceOf(held: unknown, asked: unknown, path = ""): string | undefined {
  if (held && asked && typeof held === "object" && typeof asked === "object") {
    const [left, right] = [held, asked] as Record<string, unknown>[];
    for (const key of new Set([...Object.keys(left), ...Object.keys(right)])) {
      const found = differenceOf(left[key], right[key], Array.isArray(held) ? `${path}[${key}]` : `${path}.${key}`);
      if (found) return found;
    }
    return undefined;
  }
  const show = (value: unknown): string => JSON.stringify(value)?.slice(0, 60) ?? "absent";
  return held === asked ? undefined : `${path.slice(1)} is ${show(held)}, not ${show(asked)}`;
}

/** Only the number of replicates may change, and not in a shard, whose jobs depend on it. */
export function checkContinues(saved: Snapshot, next: Pick<Snapshot, "study" | "shard" | "keepsReplicates">): void {
  const refuse = (problem: string): never => {
    throw new InputError(`${problem}. It was left as it is: name another folder, or remove this one`);
  };
  const difference = differenceOf({ ...saved.study, replicates: 0 }, { ...next.study, replicates: 0 });
  if (difference) refuse(`the checkpoint is of another study, whose ${difference}`);
  if (differenceOf(saved.shard, next.shard)) {
    refuse(`the checkpoint is of ${shardName(saved.shard)}, not of ${shardName(next.shard)}`);
  }
  if (saved.keepsReplicates !== next.keepsReplicates) {
    refuse(`the checkpoint is of a run ${saved.keepsReplicates ? "with" : "without"} --keep-replicates`);
  }
  if (Number(saved.study.replicates) > Number(next.study.replicates)) {
    refuse(`the checkpoint is of ${saved.study.replicates} replicates, which is more than ${next.study.replicates}`);
  }
  if (next.shard.count > 1 && saved.study.replicates !== next.study.replicates) {
    refuse(`the checkpoint is a shard of ${saved.study.replicates} replicates, and only a merged run can be extended`);
  }
}

/** What gives a trial's sums their meaning, less the last bits, in which the mathematics of two Node versions differs. */
function layoutOf({ measured, plan, theory }: TrialState): unknown {
  return {
    measured,
    tilings: [plan.blocked, plan.plain].map((tiling) => tiling && { ...tiling, load: undefined }),
    theory: theory.map((values) => values?.map((value) => value && Math.fround(value))),
  };
}

/** The shards are given by the names under which to complain of them. All faults are named at once. */
export function checkShards(shards: [name: string, snapshot: Snapshot][]): void {
  // The study that most of them share is the one meant, so that the odd one out gets the blame.
  const kindOf = ({ study, shard, trials }: Snapshot): unknown => ({
    ...study,
    "number of shards": shard.count,
    "version's plan": trials.map(layoutOf),
  });
  const keys = shards.map(([, snapshot]) => JSON.stringify(kindOf(snapshot)));
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  const most = Math.max(...counts.values());
  const [, model] = shards[keys.findIndex((key) => counts.get(key) === most)];

  const faults: string[] = [];
  const holders = new Map<number, string>();
  for (const [name, snapshot] of shards) {
    const { index } = snapshot.shard;
    const difference = differenceOf(kindOf(snapshot), kindOf(model));
    if (difference) faults.push(`${name} is from another study: its ${difference}`);
    else if (holders.has(index))
      faults.push(`${shardName(snapshot.shard)} is doubled: ${holders.get(index)} and ${name}`);
    else if (!snapshot.finished) faults.push(`${shardName(snapshot.shard)} in ${name} is unfinished: run it again`);
    if (!difference) holders.set(index, name);
  }
  const { count } = model.shard;
  const missing = Array.from({ length: count }, (_, i) => i + 1).filter((index) => !holders.has(index));
  if (missing.length > 0) faults.push(`missing: ${missing.map((index) => shardName({ index, count })).join(", ")}`);
  if (faults.length > 0) throw new InputError(`the shards cannot be merged\n  ${faults.join("\n  ")}`);
}
