/** The set on the probe grid, about a tile. */

import { InputError } from "../../model/errors.ts";
import type { Measure } from "../../model/types.ts";
import { product } from "../../numerics/lists.ts";
import type { Setting } from "../estimator.ts";
import type { Tile } from "../grid.ts";
import type { MaskQuery } from "../queries.ts";
import { type Block, blockOf, widened, windowBlock } from "./blocks.ts";
import { Raster } from "./raster.ts";

/** The most probes in the surroundings of one probe. */
const MOST_PROBES = 2 ** 28;

interface RasterView {
  query: MaskQuery;
  /** The tile's probes and their surroundings, or only the room given. */
  raster(mask: Uint8Array, tile: Tile, room?: Block): Raster;
}

/** The set within `pad` probes of a tile. If `clipped`, all beyond the window is background, as it always is for an image. */
export function viewOf(pad: number[], clipped: boolean, { grid, model }: Setting): RasterView {
  if (product(pad.map((count) => 2 * count + 1)) > MOST_PROBES) {
    throw new InputError(
      `at the largest r, each probe depends on those up to ${Math.max(...pad)} spacings away, which are too many to hold. Use a smaller r or a coarser grid.`,
    );
  }
  const none = pad.map(() => 0);
  const asked = model ? pad : none;
  return {
    query: { kind: "mask", offset: none, pad: asked },
    raster(mask, tile, room) {
      const answered = Raster.of(mask, widened(blockOf(tile), asked));
      if (model && !clipped && !room) return answered;
      const block = room ?? widened(blockOf(tile), pad);
      return new Raster(block).include(answered, clipped ? windowBlock(grid) : block);
    },
  };
}

export function checkSolid({ stat }: Measure, { solid }: Setting): void {
  if (!solid) throw new InputError(`${stat} needs a set with an interior, such as an image; these data are points.`);
}
