/** Adds up the outcomes of an experiment's jobs, exactly and so in any order. */

import { ExactSums } from "../numerics/exact-sums.ts";
import { product } from "../numerics/lists.ts";
import type { Experiment } from "./experiment.ts";
import { type Job, tilesPerReplicate, tilingAt } from "./jobs.ts";
import { Moments } from "./moments.ts";
import { type Range, union } from "./ranges.ts";
import type { Outcome } from "./runner.ts";

/** Takes each line's values in one replicate (from 0). */
type ReplicateSink = (replicate: number, values: Float64Array[]) => void;

/** A ledger as plain data. Each sum is a list of arrays that add up to it. */
export interface LedgerState {
  done: Range[];
  replicates: Float64Array[];
  blocks: Float64Array[];
  open: { unit: Unit; tiles: number; tally: Float64Array[] }[];
  shortBatch?: ShortBatch;
}

/** A replicate, or one of its blocks. */
interface Unit {
  replicate: number;
  block?: number;
}

/** The last job, where the replicates run out before its batch is full. */
interface ShortBatch {
  index: number;
  moments: Float64Array;
}

export class Ledger {
  readonly experiment: Experiment;
  readonly moments: Moments;
  readonly replicates: ExactSums;
  readonly blocks: ExactSums;
  /** The jobs that it holds. */
  done: Range[] = [];
  /** The units that still lack tiles stay raw tallies. */
  private readonly open = new Map<string, { unit: Unit; tiles: number; tally: ExactSums }>();
  private shortBatch?: ShortBatch;
  private readonly sink?: ReplicateSink;

  constructor(experiment: Experiment, sink?: ReplicateSink) {
    this.experiment = experiment;
    this.moments = new Moments(experiment);
    this.replicates = new ExactSums(this.moments.size);
    this.blocks = new ExactSums(this.moments.size);
    this.sink = sink;
  }

  add(job: Job, outcome: Outcome): void {
    const { index, replicate, block, tiles } = job;
    const { plan } = this.experiment;
    const tiling = tilingAt(plan, replicate);
    this.done = union(this.done, [[index, index + 1]]);
    if ("tally" in outcome) {
      if (tiling === plan.blocked) this.gather({ replicate, block }, tiles, [outcome.tally]);
      this.gather({ replicate }, tiles, [outcome.tally]);
      return;
    }
    this.replicates.add(outcome.moments);
    if (job.replicates < tiling.replicatesPerJob) this.shortBatch = { index, moments: outcome.moments };
    for (const [k, values] of outcome.values.entries()) this.sink?.(replicate + k, values);
  }

  /** Takes a short batch out again, so that a longer run sums that batch just as a straight run would. */
  dropShortBatch(): void {
    if (!this.shortBatch) return;
    const { index, moments } = this.shortBatch;
    this.replicates.add(moments.map((sum) => -sum));
    this.done = this.done.map(([from, to]): Range => [from, Math.min(to, index)]).filter(([from, to]) => from < to);
    this.shortBatch = undefined;
  }

  /** It shares the ledger's arrays, so use it before the next `add`. */
  state(): LedgerState {
    return {
      done: this.done,
      replicates: this.replicates.layers,
      blocks: this.blocks.layers,
      open: [...this.open.values()].map(({ unit, tiles, tally }) => ({ unit, tiles, tally: tally.layers })),
      shortBatch: this.shortBatch,
    };
  }

  /** Adds a ledger of other jobs of the same experiment. */
  merge(state: LedgerState): void {
    this.done = union(this.done, state.done);
    for (const layer of state.replicates) this.replicates.add(layer);
    for (const layer of state.blocks) this.blocks.add(layer);
    for (const { unit, tiles, tally } of state.open) this.gather(unit, tiles, tally);
    this.shortBatch ??= state.shortBatch;
  }

  /** Adds some tiles to a unit, and its moments to the sums once it is whole. */
  private gather(unit: Unit, tiles: number, layers: Float64Array[]): void {
    const { plan, layout } = this.experiment;
    const key = `${unit.replicate} ${unit.block}`;
    const part = this.open.get(key) ?? { unit, tiles: 0, tally: new ExactSums(layout.size) };
    part.tiles += tiles;
    for (const layer of layers) part.tally.add(layer);
    this.open.set(key, part);
    const tiling = tilingAt(plan, unit.replicate);
    if (part.tiles < (unit.block === undefined ? tilesPerReplicate(tiling) : product(tiling.tiles))) return;

    this.open.delete(key);
    const [sums, tally] = [new Float64Array(this.moments.size), layout.tally(part.tally.values())];
    if (unit.block !== undefined) {
      this.moments.addBlock(sums, tally);
      this.blocks.add(sums);
      return;
    }
    const values = this.moments.addReplicate(sums, tally);
    this.replicates.add(sums);
    if (values) this.sink?.(unit.replicate, values);
  }
}
