/** Adds up the outcomes of an experiment's jobs, exactly and so in any order. */

import { product } from "../estimators/grid.ts";
import { ExactSums } from "../numerics/exact-sums.ts";
import type { Experiment } from "./experiment.ts";
import { type Job, tilesPerReplicate, tilingAt } from "./jobs.ts";
import { Moments } from "./moments.ts";
import type { Outcome } from "./runner.ts";

/** Takes each line's values in one replicate (from 0). */
export type ReplicateSink = (replicate: number, values: Float64Array[]) => void;

export class Ledger {
  readonly experiment: Experiment;
  readonly moments: Moments;
  readonly replicates: ExactSums;
  readonly blocks: ExactSums;
  /** The replicates and blocks that still lack tiles stay raw tallies. */
  private readonly open = new Map<string, { tiles: number; tally: ExactSums }>();
  private readonly sink?: ReplicateSink;

  constructor(experiment: Experiment, sink?: ReplicateSink) {
    this.experiment = experiment;
    this.moments = new Moments(experiment);
    this.replicates = new ExactSums(this.moments.size);
    this.blocks = new ExactSums(this.moments.size);
    this.sink = sink;
  }

  add(job: Job, outcome: Outcome): void {
    if ("moments" in outcome) {
      this.replicates.add(outcome.moments);
      for (const [k, values] of outcome.values.entries()) this.sink?.(job.replicate + k, values);
      return;
    }
    const { plan, layout } = this.experiment;
    const tiling = tilingAt(plan, job.replicate);
    const block =
      tiling === plan.blocked &&
      this.gather(`${job.replicate}/${job.block}`, product(tiling.tiles), job, outcome.tally);
    if (block) {
      const sums = new Float64Array(this.moments.size);
      this.moments.addBlock(sums, layout.tally(block));
      this.blocks.add(sums);
    }
    const replicate = this.gather(`${job.replicate}`, tilesPerReplicate(tiling), job, outcome.tally);
    if (replicate) {
      const sums = new Float64Array(this.moments.size);
      const values = this.moments.addReplicate(sums, layout.tally(replicate));
      this.replicates.add(sums);
      if (values) this.sink?.(job.replicate, values);
    }
  }

  /** Adds a job's tally to a unit of so many tiles, and returns the unit's tally once that is whole. */
  private gather(key: string, tiles: number, job: Job, tally: Float64Array): Float64Array | undefined {
    if (job.tiles === tiles) return tally;
    const unit = this.open.get(key) ?? { tiles: 0, tally: new ExactSums(tally.length) };
    unit.tiles += job.tiles;
    unit.tally.add(tally);
    this.open.set(key, unit);
    if (unit.tiles < tiles) return undefined;
    this.open.delete(key);
    return unit.tally.values();
  }
}
