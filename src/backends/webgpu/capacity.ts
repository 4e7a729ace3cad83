/** How many germs and points a batch makes room for. The kernels report how many there were, so nothing is clipped. */

import type { Load } from "./regions.ts";
import type { Strategy } from "./strategy.ts";

export interface Capacity {
  germs: number;
  daughters: number;
  /** The daughters of the germs that the tiles own. */
  offsets: number;
}

/** Four standard deviations above the mean of a sum of clumps, whose variance is the mean times the typical clump. */
function likelyMost(mean: number, clump = 1): number {
  return Math.ceil(mean + 4 * Math.sqrt(mean * clump)) + 16;
}

/** Room for what is likely and for what an earlier try has `counted`, but for no more than `most`. */
export function capacityFor(load: Load, { daughters }: Strategy, counted: Partial<Capacity>, most: number): Capacity {
  const room = (likely: number, found = 0): number => Math.min(Math.max(likely, found), most);
  const points = likelyMost(load.points, daughters.typical);
  return {
    germs: room(likelyMost(load.germs), counted.germs),
    daughters: room(points, counted.daughters),
    offsets: room(points, counted.offsets),
  };
}

export function exceeds(counts: Partial<Capacity>, capacity: Capacity): boolean {
  return (Object.entries(counts) as [keyof Capacity, number][]).some(([name, count]) => count > capacity[name]);
}
