/** Picks among the particles of a tile. */

import { holds } from "../../model/box.ts";
import { InputError } from "../../model/errors.ts";
import type { Box } from "../../model/types.ts";
import type { Setting } from "../estimator.ts";
import { ROUNDING } from "../grid.ts";
import type { Particles } from "../queries.ts";

/** Whether a particle lies in a tile or in the window. A user's points all do, those on an upper edge too. */
export function liesIn(box: Box, { positions }: Particles, index: number, { model }: Setting): boolean {
  return !model || holds(box, positions, index);
}

/** A length raised by the rounding of a user's coordinates, so that a tie with it counts as within it. */
export function pastTies(length: number, { model, quantum }: Setting): number {
  return length * (1 + ROUNDING) + (model ? 0 : quantum);
}

export function radiiOf({ radii, count }: Particles): Float32Array | Float64Array {
  if (radii || count === 0) return radii ?? new Float64Array(0);
  throw new InputError("this statistic needs a radius for each point, and the data have none. Add a column of radii.");
}
