/** Cuts a window into blocks and tiles. The plan depends on the study alone, never on threads or back ends. */

import { quantumOf } from "../backends/blueprint.ts";
import type { Request } from "../backends/contract.ts";
import { sidesOf, volumeOf } from "../model/box.ts";
import { distributionOf } from "../model/laws.ts";
import { clumpIntensity, clusterSizes } from "../model/scales.ts";
import type { Model } from "../model/types.ts";
import { product } from "../numerics/lists.ts";
import { type Costs, costsOf, type Load } from "./cost.ts";
import { checkTileLoad } from "./feasibility.ts";

/** How a window is divided: into blocks on each axis, and each block into tiles. */
export interface Tiling {
  blocks: number[];
  tiles: number[];
  tilesPerJob: number;
  /** Above 1 only where a job takes whole replicates. */
  replicatesPerJob: number;
  /** Of one tile. */
  load: Load;
}

export interface Plan {
  /** For the first replicates, where the window is wide enough to give a standard error from blocks. */
  blocked?: Tiling;
  plain: Tiling;
}

/** With this many replicates or fewer, their spread says too little, and standard errors come from blocks. */
export const BLOCKED_REPLICATES = 7;
export const FEWEST_BLOCKS = 16;

/** A tile of this size stays in a core's cache. */
const CACHED = { points: 2 ** 16, probes: 2 ** 18 };
/** A tile grows up to this size to spread the cost of a wide halo. */
const ROOMY = { points: 2 ** 21, probes: 2 ** 22 };
const JOB_SECONDS = 0.02;

/** Block sides, in ranges of dependence. The covariance across their edges is a few per cent of the variance at most. */
const BLOCK_WIDTH = { wanted: 12, least: 5 };
const FEWEST_CLUMPS_A_BLOCK = 20;
const MOST_BLOCKS = { cheap: 64, costly: 1024 };

export function planOf(model: Model, request: Request, pooled: boolean): Plan {
  const costs = costsOf(model, request);
  const sides = sidesOf(request.grid.window);
  const side = tileSide(request, costs, sides);
  const whole = sides.map(() => 1);
  const plain = tilingOf(whole, sides, side, costs);
  checkTileLoad(plain.load, costs);
  // Cox germs share one intensity all over a window, so its blocks are not independent.
  const blocks = pooled && typeof model.intensity === "number" && blocksOf(model, request, costs, plain);
  return blocks ? { plain, blocked: tilingOf(blocks, sides, side, costs) } : { plain };
}

/** The largest x up to `most` that passes a test which is true for small x; nearly 0 if none does. */
function largest(most: number, test: (x: number) => boolean): number {
  if (test(most)) return most;
  let [low, high] = [most * 2 ** -60, most];
  for (let step = 0; step < 30; step++) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    if (test(middle)) low = middle;
    else high = middle;
  }
  return low;
}

function tileSide({ blueprint }: Request, { halo, load }: Costs, sides: number[]): number {
  const longest = Math.max(...sides);
  const fitting = (budget: typeof CACHED): number =>
    largest(longest, (side) => {
      const { stored, probes } = load(sides.map((whole) => Math.min(whole, side)));
      return stored <= budget.points && probes <= budget.probes;
    });
  const { cell } = blueprint.layers[0];
  const cachedFirst = Math.max(fitting(CACHED), Math.min(4 * halo + 2 * cell, fitting(ROOMY)));
  // Where even the halo alone is over the budget, a tile as wide as the halo adds little to it.
  const roomiest = { points: Math.max(ROOMY.points, 2 * load(sides.map(() => 0)).stored), probes: ROOMY.probes };
  const side = Math.max(cachedFirst, Math.min(halo, fitting(roomiest)));
  // A frame has 2³¹ lattice steps. Half is left for the halo, and for its widening.
  const frame = 2 ** 31 * quantumOf(blueprint);
  return Math.min(side, Math.max(frame / 2 - 2 * halo, frame - 4 * halo - 8 * cell, 2 * halo, cell));
}

function tilingOf(blocks: number[], sides: number[], side: number, costs: Costs): Tiling {
  const tiles = sides.map((whole, axis) => Math.max(1, Math.ceil(whole / blocks[axis] / side - 1e-3)));
  const load = costs.load(sides.map((whole, axis) => whole / blocks[axis] / tiles[axis]));
  const fit = Math.max(1, Math.round(JOB_SECONDS / load.seconds));
  const count = product(tiles);
  return {
    blocks,
    tiles,
    tilesPerJob: Math.ceil(count / Math.ceil(count / fit)),
    replicatesPerJob: product(blocks) === 1 ? Math.max(1, Math.floor(fit / count)) : 1,
    load,
  };
}

/** Beyond this distance, what happens at two places is as good as independent. */
function dependenceRange(model: Model, { blueprint }: Request, { margin }: Costs): number {
  const { dim, grains, hardcore, thinning } = model;
  let grain = 0;
  if (grains) {
    // Large grains weigh in the variance of a volume with their volume squared.
    const law = distributionOf(grains.radius);
    const weighty = Math.min(law.max, (1.5 * law.moment(2 * dim + 1)) / law.moment(2 * dim)) || 0;
    grain = weighty * (blueprint.grains?.shape.circumradius ?? 1) * (thinning ? 2 : 1);
  }
  // Statistics reach `margin`, but little of their variance comes from that far.
  return 2 * (Math.max(0, ...clusterSizes(model)) + (hardcore?.distance ?? 0) + grain) + margin;
}

function blocksOf(model: Model, request: Request, costs: Costs, plain: Tiling): number[] | undefined {
  const { window } = request.grid;
  const sides = sidesOf(window);
  const range = dependenceRange(model, request, costs);
  const narrowest = plain.load.probes > 0 ? Math.max(...request.grid.spacing) : 0;
  const divide = (width: number): number[] => sides.map((side) => Math.max(1, Math.floor(side / width)));
  const widthFor = (count: number): number => largest(Math.max(...sides), (width) => product(divide(width)) >= count);

  const jobs = (product(plain.tiles) * plain.load.seconds) / JOB_SECONDS;
  const most = Math.min(
    Math.max(MOST_BLOCKS.cheap, Math.min(jobs, MOST_BLOCKS.costly)),
    (clumpIntensity(model) * volumeOf(window)) / FEWEST_CLUMPS_A_BLOCK,
  );
  const width = Math.min(widthFor(FEWEST_BLOCKS), Math.max(widthFor(most), BLOCK_WIDTH.wanted * range, narrowest));
  return most >= FEWEST_BLOCKS && width >= Math.max(BLOCK_WIDTH.least * range, narrowest) ? divide(width) : undefined;
}
