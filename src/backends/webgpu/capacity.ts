/** How many germs and points a batch makes room for. The kernels report how many there were, so nothing is clipped. */

import { BROOD_RUN } from "./constants.ts";
import type { Load } from "./regions.ts";
import type { Strategy } from "./strategy.ts";

export interface Capacity {
  /** Children that are made, kept or not. */
  germsDrawn: number;
  daughtersDrawn: number;
  /** Those that are kept. */
  germs: number;
  daughters: number;
  /** The daughters of the germs that the tiles own. */
  offsets: number;
}

/** The most that fit into buffers of this many words. */
export function mostCapacity(words: number): Capacity {
  const drawn = Math.min((words - 1) * BROOD_RUN, 2 ** 30);
  const kept = Math.floor(words / 4);
  return { germsDrawn: drawn, daughtersDrawn: drawn, germs: kept, daughters: kept, offsets: kept };
}

/** Four standard deviations above the mean of a sum of clumps, whose variance is the mean times the typical clump. */
function likelyMost(mean: number, clump = 1): number {
  return Math.ceil(mean + 4 * Math.sqrt(mean * clump)) + 16;
}

export function likelyCapacity({ germsDrawn, germsKept, points }: Load, { daughters }: Strategy): Capacity {
  const daughtersDrawn = likelyMost(germsKept * daughters.mean, daughters.typical);
  const kept = likelyMost(points, daughters.typical);
  return {
    germsDrawn: likelyMost(germsDrawn),
    germs: likelyMost(germsKept),
    daughtersDrawn,
    daughters: kept,
    offsets: kept,
  };
}

export function combine(a: Capacity, b: Partial<Capacity>, choose: (a: number, b: number) => number): Capacity {
  const combined = { ...a };
  for (const [name, count] of Object.entries(b) as [keyof Capacity, number][]) combined[name] = choose(a[name], count);
  return combined;
}

export function exceeds(counts: Partial<Capacity>, capacity: Capacity): boolean {
  return (Object.entries(counts) as [keyof Capacity, number][]).some(([name, count]) => count > capacity[name]);
}
