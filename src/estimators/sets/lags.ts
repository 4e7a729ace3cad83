/** The set as the probes see it when all of them are moved by one vector, for many vectors. */

import { InputError } from "../../model/errors.ts";
import { inThree } from "../../numerics/vector.ts";
import type { Setting } from "../estimator.ts";
import { ROUNDING, type Tile } from "../grid.ts";
import type { MaskQuery } from "../queries.ts";
import { type Block, blockOf, innerBlock, widened } from "./blocks.ts";
import { Raster } from "./raster.ts";

/** By dimension: up to this many probes away, one padded mask is cheaper than a mask for each lag. */
const MOST_PAD = [4096, 64, 8];
/** Each mask takes a byte for every probe of a tile. */
const MOST_MASKS = 2048;

interface Lag {
  /** Which of the queries. */
  mask: number;
  shift: number[];
  /** The probes that are still in the window once moved. */
  inside: Block;
}

interface Lags {
  queries: MaskQuery[];
  lags: Lag[];
  /** For one tile, a function that adds to a raster each probe of `within` that is covered once moved by the lag. */
  reader(masks: Uint8Array[], tile: Tile): (lag: Lag, within: Block, into: Raster) => Raster;
}

/** Half-way cases go away from 0, so that a lag and its opposite agree. */
function nearestWhole(x: number): number {
  return Math.sign(x) * Math.round(Math.abs(x) * (1 + ROUNDING));
}

/** Grains are probed at each vector itself. On an image, each goes to the nearest whole number of pixels. */
export function lagsOf(vectors: number[][], { grid, image }: Setting): Lags {
  const { spacing } = grid;
  const none = spacing.map(() => 0);
  const queries: MaskQuery[] = [{ kind: "mask", offset: none, pad: none }];
  const isNear = (k: number, x: number): boolean =>
    Math.abs(k) <= MOST_PAD[spacing.length - 1] && Math.abs(x - k) <= ROUNDING * Math.abs(k);
  const lags = vectors.map((vector): Lag => {
    const shift = vector.map((x, axis) => nearestWhole(x / spacing[axis]));
    const moved = image ? shift.map((k, axis) => k * spacing[axis]) : vector;
    const backwards = moved.map((x) => -x);
    const inside = innerBlock(grid, backwards, moved);
    if (!image && !shift.every((k, axis) => isNear(k, vector[axis] / spacing[axis]))) {
      return { mask: queries.push({ kind: "mask", offset: vector, pad: none }) - 1, shift: [0, 0, 0], inside };
    }
    if (!image) queries[0].pad = queries[0].pad.map((count, axis) => Math.max(count, Math.abs(shift[axis])));
    return { mask: 0, shift: inThree(shift), inside };
  });
  if (queries.length > MOST_MASKS) {
    throw new InputError(
      `a statistic has to probe the set at ${queries.length} offsets, and the limit is ${MOST_MASKS}. Use fewer values of r, or fewer points in its body.`,
    );
  }
  return {
    queries,
    lags,
    reader(masks, tile) {
      const block = blockOf(tile);
      const unmoved = Raster.of(masks[0], widened(block, queries[0].pad));
      return ({ mask, shift }, within, into) =>
        into.include(mask === 0 ? unmoved : Raster.of(masks[mask], block), within, shift);
    },
  };
}
