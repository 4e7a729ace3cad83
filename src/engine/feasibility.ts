/** Refuses at once the studies that could never finish, or not fit in memory. */

import type { Blueprint } from "../backends/blueprint.ts";
import { MOST_POINTS_IN_REACH } from "../backends/survey.ts";
import { InputError } from "../model/errors.ts";
import type { Box } from "../model/types.ts";
import type { Costs, Load } from "./cost.ts";

/** Points or probes in a whole study. Counts stay exact in f64 up to 9 × 10¹⁵. */
const MOST_WORK = 1e15;
/** Cell coordinates are i32. The rest is room for halos. */
const MOST_CELLS = 2 ** 31 - 2 ** 20;

export function checkTileLoad({ stored }: Load, { storedHalo }: Costs): void {
  if (stored <= MOST_POINTS_IN_REACH) return;
  throw new InputError(
    `One tile has to see ${storedHalo.toPrecision(3)} around it, which holds about ${stored.toPrecision(2)} points; ` +
      `at most ${MOST_POINTS_IN_REACH} fit. Ask for smaller r, lower the intensity or the sizes in the model, ` +
      "or take a law of radii with a lighter tail.",
  );
}

export function checkTotalLoad({ generated, probes }: Load, subject = "The study"): void {
  const [work, what] = generated > probes ? [generated, "points"] : [probes, "probes"];
  if (work <= MOST_WORK) return;
  throw new InputError(
    `${subject} needs about ${work.toPrecision(2)} ${what}; at most ${MOST_WORK.toExponential()} are allowed. ` +
      `Take a smaller window${what === "probes" ? ", a larger probeSpacing" : ""} or fewer replicates.`,
  );
}

export function checkWindow(window: Box, { layers: [{ cell }] }: Blueprint): void {
  const farthest = Math.max(...window.flat().map(Math.abs));
  if (farthest <= MOST_CELLS * cell) return;
  throw new InputError(
    `window reaches ${farthest} from the origin; at this intensity it may reach ${(MOST_CELLS * cell).toPrecision(3)}. ` +
      "The model is stationary, so move the window to the origin, or take a shorter one and more replicates.",
  );
}
