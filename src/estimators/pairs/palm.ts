/**
 * The first two moments of a Matérn II thinning, from the unthinned pattern (Hanisch 1981, section 4). With n(A) points
 * in A and B the ball of the hard core, a point x survives with probability 1 / n(Bx), and two that are farther apart
 * than the hard core both do with probability (1 / n(Bx) + 1 / n(By)) / n(Bx ∪ By).
 */

import { counter, type Estimator, entryTerm, ratio, type Setting, volumeTerm } from "../estimator.ts";
import type { Neighbours } from "./neighbours.ts";
import { type PairTerms, type Pattern, pairTerms, patternOf } from "./pattern.ts";
import type { Shells } from "./shells.ts";

function hardCoreOf({ model }: Setting): number {
  return model?.hardcore?.distance ?? 0;
}

/** n(Bx) for each point x, which counts x itself. */
function crowdsOf(points: Neighbours, core: number): Int32Array {
  const crowds = new Int32Array(points.count).fill(1);
  const search = points.sweep("later", core);
  for (let i = 0; i < points.count; i++) {
    const count = search(i);
    crowds[i] += count;
    for (let k = 0; k < count; k++) crowds[points.found[k]]++;
  }
  return crowds;
}

function expectedSurvivors(owned: Uint8Array, crowds: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < owned.length; i++) sum += owned[i] / crowds[i];
  return sum;
}

export function palmIntensity(setting: Setting): Estimator {
  const core = hardCoreOf(setting);
  const query = { kind: "particles", margin: core, removed: true } as const;
  const survivors = counter("expected survivors", 1, [query], (tally, [particles], tile) => {
    const { points, owned } = patternOf(particles, tile.box, core, setting);
    tally[0] += expectedSurvivors(owned, crowdsOf(points, core));
  });
  return ratio(entryTerm(survivors, 0, 1), volumeTerm(1));
}

/** How many of the first `count` rivals lie within the hard core of a point. */
function sharedRivals({ axes }: Neighbours, rivals: Int32Array, count: number, point: number, core: number): number {
  const [xs, ys, zs] = axes;
  let shared = 0;
  for (let k = 0; k < count; k++) {
    const dx = xs[rivals[k]] - xs[point];
    const dy = ys[rivals[k]] - ys[point];
    const dz = zs[rivals[k]] - zs[point];
    shared += +(dx * dx + dy * dy + dz * dz <= core * core);
  }
  return shared;
}

/** The expected number of surviving ordered pairs, by bin of distance. */
function expectedPairs({ points, owned }: Pattern, crowds: Int32Array, shells: Shells, core: number): Float64Array {
  const bins = new Float64Array(shells.bins);
  const rivals = new Int32Array(points.count);
  const weights = new Float64Array(points.count);
  const search = points.sweep("others", shells.reach);
  const { found, squares } = points;
  for (let i = 0; i < points.count; i++) {
    if (!owned[i]) continue;
    const count = search(i);
    let rivalCount = 0;
    for (let k = 0; k < count; k++) if (squares[k] <= core * core) rivals[rivalCount++] = found[k];
    for (let k = 0; k < count; k++) {
      const j = found[k];
      weights[k] = 0;
      if (squares[k] <= core * core || (owned[j] && j < i)) continue;
      const shared = squares[k] <= 4 * core * core ? sharedRivals(points, rivals, rivalCount, j, core) : 0;
      const both = (1 / crowds[i] + 1 / crowds[j]) / (crowds[i] + crowds[j] - shared);
      weights[k] = (1 + owned[j]) * both;
    }
    shells.deposit(bins, squares, weights, count);
  }
  return bins;
}

export function palmSums(shells: Shells, setting: Setting): PairTerms {
  const core = hardCoreOf(setting);
  const query = { kind: "particles", margin: shells.reach + core, removed: true } as const;
  return pairTerms("palm", shells, query, (tally, particles, tile) => {
    const pattern = patternOf(particles, tile, Math.max(shells.reach, core), setting);
    const crowds = crowdsOf(pattern.points, core);
    tally.totals[0] += expectedSurvivors(pattern.owned, crowds);
    shells.collect(expectedPairs(pattern, crowds, shells, core), tally.pairs);
  });
}
