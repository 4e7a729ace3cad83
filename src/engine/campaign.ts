/** A study under way. It can be run, stopped, saved, resumed and merged, and gives a result at any moment. */

import { InputError } from "../model/errors.ts";
import { type Overrides, parseStudy } from "../model/parse.ts";
import { type BackendInfo, type Result, stampOf } from "../model/result.ts";
import type { BackendChain } from "./backend.ts";
import { Dispatcher } from "./dispatcher.ts";
import { conclude } from "./entries.ts";
import { type Shard, tilingAt } from "./jobs.ts";
import { type Controls, ProgressMeter } from "./progress.ts";
import type { Replicate } from "./replicates.ts";
import { checkContinues, checkShards, type Snapshot, UNSHARDED } from "./snapshot.ts";
import { Trial } from "./trial.ts";

export interface CampaignOptions extends Overrides {
  /** Takes each of the result's notes as it arises. */
  onNote?(text: string): void;
  /** Takes every replicate, in order. */
  onReplicate?(replicate: Replicate): void;
}

/** The work that `precision` will need is not known at the start; this much gets it every core of a workstation. */
const OPEN_ENDED_SECONDS = 5;

const NO_BACKEND: BackendInfo = { name: "none", device: "", threads: 0 };

export class Campaign {
  readonly trials: Trial[];
  private readonly identity: Pick<Snapshot, "study" | "shard" | "keepsReplicates">;
  private readonly notes: Set<string>;
  private readonly backends: BackendInfo[];
  private readonly onNote?: (text: string) => void;
  private readonly started = performance.now();
  private earlierSeconds: number;

  constructor(input: unknown, options: CampaignOptions & { shard?: Shard }, saved?: Snapshot) {
    const { shard = UNSHARDED, onNote, onReplicate } = options;
    const { record, variants } = parseStudy(input, options);
    if (shard.count > 1 && variants.some(({ study }) => study.precision)) {
      throw new InputError(
        "precision decides the replicates as it goes, so it cannot be sharded. Give replicates instead",
      );
    }
    this.identity = { study: record, shard, keepsReplicates: onReplicate !== undefined };
    if (saved) checkContinues(saved, this.identity);
    this.notes = new Set(saved?.notes);
    this.backends = [...(saved?.backends ?? [])];
    this.earlierSeconds = saved?.seconds ?? 0;
    this.onNote = onNote;
    this.trials = variants.map(
      (variant, position) =>
        new Trial(variant, { position, shard, notes: this.notes, onReplicate, saved: saved?.trials[position] }),
    );
    for (const text of this.notes) onNote?.(text);
  }

  /** The whole run that these shards make up. Each comes with the name under which to complain of it. */
  static merge(shards: [name: string, snapshot: Snapshot][]): Campaign {
    checkShards(shards);
    const [first, ...others] = shards.map(([, snapshot]) => snapshot).sort((a, b) => a.shard.index - b.shard.index);
    const merged = new Campaign(first.study, {}, { ...first, shard: UNSHARDED, keepsReplicates: false });
    for (const { trials, backends, notes, seconds } of others) {
      for (const [position, trial] of merged.trials.entries()) trial.ledger.merge(trials[position].ledger);
      for (const backend of backends) merged.used(backend);
      for (const text of notes) merged.notes.add(text);
      merged.earlierSeconds += seconds;
    }
    return merged;
  }

  /** Does the jobs that are missing. Whatever ends it, all that was finished stays in the campaign. */
  async run(chain: BackendChain, { signal, onProgress }: Controls = {}): Promise<void> {
    signal?.throwIfAborted();
    const { own, done } = this.work();
    const meter = new ProgressMeter(onProgress);
    meter.expect(own, done);
    const open = (info: BackendInfo, why?: string): void => {
      this.used(info);
      if (why) this.note(why);
    };
    const precise = this.trials.some(({ variant }) => variant.study.precision);
    const dispatcher = new Dispatcher(chain(precise ? Math.max(own, OPEN_ENDED_SECONDS) : own - done), open, signal);
    try {
      for (const trial of this.trials) await this.finish(trial, dispatcher, meter);
    } finally {
      await dispatcher.close();
    }
    meter.finish();
  }

  private async finish(trial: Trial, dispatcher: Dispatcher, meter: ProgressMeter): Promise<void> {
    for (;;) {
      if (trial.missing().length > 0) {
        await dispatcher.run(trial.task, trial.missingJobs(), (job, outcome) => {
          trial.ledger.add(job, outcome);
          meter.advance(job.replicates * job.tiles * tilingAt(trial.plan, job.replicate).load.seconds);
        });
      }
      const before = trial.work().own;
      if (!trial.extend()) break;
      meter.expect(trial.work().own - before);
    }
    if (trial.variant.study.precision) this.note(trial.precisionNote());
  }

  /** In forecast seconds of one thread: the whole study, this shard's part of it, and what is done. */
  work(): ReturnType<Trial["work"]> {
    const parts = this.trials.map((trial) => trial.work());
    const sum = (key: "whole" | "own" | "done"): number => parts.reduce((total, part) => total + part[key], 0);
    return { whole: sum("whole"), own: sum("own"), done: sum("done") };
  }

  /** It shares the campaign's arrays, so use it before any further job ends. */
  snapshot(): Snapshot {
    return {
      ...this.identity,
      finished: this.finished(),
      backends: this.backends,
      notes: [...this.notes],
      seconds: this.seconds(),
      trials: this.trials.map((trial) => trial.state()),
    };
  }

  result(): Result {
    const { whole, done } = this.work();
    const devices = this.backends.map(({ name, device }) => `${name} (${device})`);
    const mixture = `Parts ran on ${devices.join(" and ")}. All simulate the same points, but may round differently.`;
    return {
      ...stampOf("run"),
      study: this.identity.study,
      backend: this.backends.at(-1) ?? NO_BACKEND,
      ...conclude(this.trials.flatMap((trial) => trial.drafts())),
      notes: [...this.notes, ...(devices.length > 1 ? [mixture] : [])],
      ...(!(this.finished() && this.identity.shard.count === 1) && { incomplete: done / whole }),
      timing: { seconds: this.seconds() },
    };
  }

  private finished(): boolean {
    return this.trials.every((trial) => trial.missing().length === 0);
  }

  private seconds(): number {
    return this.earlierSeconds + (performance.now() - this.started) / 1000;
  }

  /** Keeps each device once, the latest last. */
  private used(info: BackendInfo): void {
    const known = this.backends.findIndex(({ name, device }) => name === info.name && device === info.device);
    if (known >= 0) this.backends.splice(known, 1);
    this.backends.push(info);
  }

  private note(text: string): void {
    if (!this.notes.has(text)) this.onNote?.(text);
    this.notes.add(text);
  }
}
