/**
 * Numbers the jobs of a plan. Job i is the same whatever the number of replicates, except that a last batch may be short.
 * A job sums in a fixed order and jobs add exactly, so threads, shards and interruptions cannot change a result.
 */

import { type Grid, type Tile, tileOf } from "../estimators/grid.ts";
import { product } from "../numerics/lists.ts";
import type { Load } from "./cost.ts";
import { BLOCKED_REPLICATES, type Plan, type Tiling } from "./plan.ts";
import type { Range } from "./ranges.ts";

/** Part `index` (from 1) of `count`. */
export interface Shard {
  index: number;
  count: number;
}

/** Consecutive tiles of one block, in consecutive replicates. */
export interface Job {
  index: number;
  replicate: number;
  replicates: number;
  block: number;
  tile: number;
  tiles: number;
}

export function tilingAt(plan: Plan, replicate: number): Tiling {
  return plan.blocked && replicate < BLOCKED_REPLICATES ? plan.blocked : plan.plain;
}

const jobsPerBlock = ({ tiles, tilesPerJob }: Tiling): number => Math.ceil(product(tiles) / tilesPerJob);

/** The replicates from `first` up to `end`, which share a tiling. */
interface Stretch {
  tiling: Tiling;
  first: number;
  end: number;
  jobs: number;
}

function stretchOf(tiling: Tiling, first: number, end: number): Stretch {
  const batches = Math.ceil((end - first) / tiling.replicatesPerJob);
  return { tiling, first, end, jobs: batches * product(tiling.blocks) * jobsPerBlock(tiling) };
}

/** The replicates that are cut into blocks, and the rest. Either may be empty. */
function stretchesOf({ blocked, plain }: Plan, replicates: number): [Stretch, Stretch] {
  const border = blocked ? Math.min(replicates, BLOCKED_REPLICATES) : 0;
  return [stretchOf(blocked ?? plain, 0, border), stretchOf(plain, border, replicates)];
}

export function jobCount(plan: Plan, replicates: number): number {
  return stretchesOf(plan, replicates).reduce((sum, { jobs }) => sum + jobs, 0);
}

export function jobAt(plan: Plan, replicates: number, index: number): Job {
  const [early, late] = stretchesOf(plan, replicates);
  const [{ tiling, first, end }, within] = index < early.jobs ? [early, index] : [late, index - early.jobs];
  const [perBlock, blocks] = [jobsPerBlock(tiling), product(tiling.blocks)];
  const replicate = first + Math.floor(within / (perBlock * blocks)) * tiling.replicatesPerJob;
  const tile = (within % perBlock) * tiling.tilesPerJob;
  return {
    index,
    replicate,
    replicates: Math.min(tiling.replicatesPerJob, end - replicate),
    block: Math.floor(within / perBlock) % blocks,
    tile,
    tiles: Math.min(tiling.tilesPerJob, product(tiling.tiles) - tile),
  };
}

/** The least number of replicates, from `replicates` on, that leaves no batch short. */
export function wholeBatches(plan: Plan, replicates: number): number {
  const { tiling, first, end } = stretchesOf(plan, replicates)[1];
  return first + Math.ceil((end - first) / tiling.replicatesPerJob) * tiling.replicatesPerJob;
}

/** The jobs of one shard, out of so many. `turn` moves the remainder on, so that a sweep's points spread evenly too. */
export function jobsOfShard(jobs: number, { index, count }: Shard, turn: number): Range {
  const edge = (shard: number): number => Math.floor((jobs * shard + (turn % count)) / count);
  return [edge(index - 1), edge(index)];
}

export function tilesPerReplicate({ blocks, tiles }: Tiling): number {
  return product(blocks) * product(tiles);
}

/** The sum of the loads of all tiles, but `stored` is that of one. */
export function totalLoad(plan: Plan, replicates: number): Load {
  const total = { generated: 0, stored: 0, probes: 0, seconds: 0 };
  for (const { tiling, first, end } of stretchesOf(plan, replicates)) {
    const tiles = (end - first) * tilesPerReplicate(tiling);
    for (const key of ["generated", "probes", "seconds"] as const) total[key] += tiles * tiling.load[key];
    total.stored = Math.max(total.stored, tiling.load.stored);
  }
  return total;
}

export function tilesOfJob(grid: Grid, { blocks, tiles }: Tiling, job: Job): Tile[] {
  const divisions = blocks.map((count, axis) => count * tiles[axis]);
  return Array.from({ length: job.tiles }, (_, k) => {
    let [block, tile, index, stride] = [job.block, job.tile + k, 0, 1];
    divisions.forEach((count, axis) => {
      index += stride * ((block % blocks[axis]) * tiles[axis] + (tile % tiles[axis]));
      [block, tile, stride] = [Math.floor(block / blocks[axis]), Math.floor(tile / tiles[axis]), stride * count];
    });
    return tileOf(grid, divisions, index);
  });
}
