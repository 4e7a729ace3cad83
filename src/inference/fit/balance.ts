/**
 * The germs' intensities at which a model has the data's density. Where points remove each other the density may level
 * off, or rise and fall. A branch is a range of intensities over which it only rises or only falls; they count from 0.
 * Throughout, x is the logarithm of the germs' intensity.
 */

import { meanDaughters } from "../../model/clusters.ts";
import { distributionOf } from "../../model/laws.ts";
import type { Model } from "../../model/types.ts";
import { findRoot, maximise } from "../../numerics/roots.ts";
import { ballVolume } from "../../numerics/special.ts";
import { type Density, excessCurve, leastIntensity } from "./density.ts";

type Excess = (x: number) => number;

/** At a peak or trough, where the density has levelled off, or where the scan stops. */
type End = "turn" | "plateau" | "edge";

/** A part of a branch that holds a root; or, with an `end`, the part that leads to the closest miss, at `to`. */
interface Stretch {
  from: number;
  to: number;
  end?: End;
}

export interface Balance {
  intensity: number;
  /** If the branch misses the density: the end at which it comes closest. */
  end?: End;
}

const TOLERANCE = 1e-11;
const LONGEST_STEP = 7;
/** The scan goes in doublings, up to this mean number of germs within reach of a point. */
const MOST_RIVALS = 2 ** 20;
/** A doubling that changes the log density by less leaves it level. */
const LEVEL = 1e-7;
/** A log density this far below that at the start of the scan has died out. */
const EXTINCT = 20;
/** No intensity attains a plateau, so the one is taken that comes within this share of it. */
const NEARLY = 1e-3;

function removes({ hardcore, thinning }: Model): boolean {
  return hardcore !== undefined || thinning !== undefined;
}

/** The secant method, for a rising curve. It has `converged` unless the curve levels off or falls on the way. */
function secant(excess: Excess, start: number): { x: number; converged: boolean } {
  let [x, slope] = [start, 1];
  for (let round = 0; round < 50 && Math.abs(excess(x)) > TOLERANCE && slope > 1e-4; round++) {
    // A volume fraction that rounds to 0 or 1 still tells which way to go.
    const step = Number.isFinite(excess(x))
      ? Math.max(-LONGEST_STEP, Math.min(slope < 0.5 ? 1 : LONGEST_STEP, -excess(x) / slope))
      : -Math.sign(excess(x));
    const rise = excess(x + step) - excess(x);
    [x, slope] = [x + step, Number.isFinite(rise) ? rise / step : 1];
  }
  return { x, converged: Math.abs(excess(x)) <= TOLERANCE && slope > 0 };
}

/** From below the first root and the first peak. The model's own intensity plays no part. */
function scanRange(model: Model, density: Density): [number, number] {
  const { dim, cluster, hardcore, grains, thinning } = model;
  const byGrains = thinning && grains ? 2 ** dim * distributionOf(grains.radius).moment(dim) : 0;
  const reach = ballVolume(dim) * Math.max((hardcore?.distance ?? 0) ** dim, byGrains);
  const sparse = 1 / (8 * reach * meanDaughters(cluster));
  return [Math.log(Math.min(leastIntensity(model, density) / 1.5, sparse)), Math.log(MOST_RIVALS / reach)];
}

/** The root of the slope takes about half the evaluations that golden sections do. */
function summit(f: Excess, from: number, to: number): number {
  const slope = (t: number): number => f(from + t + 1e-4) - f(from + t - 1e-4);
  if (slope(0) > 0 && slope(to - from) < 0) return from + findRoot(slope, 0, to - from, 1e-6);
  return maximise(f, from, to, 1e-6).at;
}

/** One stretch for each branch, in order. */
function* stretches(excess: Excess, [first, last]: [number, number]): Generator<Stretch> {
  const crosses = (from: number, to: number): boolean => excess(from) < 0 !== excess(to) < 0;
  let [from, before, here] = [first, first, first];
  let [direction, found, levels] = [1, false, 0];
  while (here < last && levels < 2 && excess(here) > excess(first) - EXTINCT) {
    const next = here + Math.LN2;
    const rise = direction * (excess(next) - excess(here));
    if (Number.isNaN(rise)) break;
    levels = Math.abs(rise) < LEVEL ? levels + 1 : 0;
    if (rise <= -LEVEL) {
      // Two roots may hide between the steps, unless the turn is already seen to lie beyond the density.
      if (direction * excess(here) <= 0) here = summit((x) => direction * excess(x), before, next);
      if (!found) yield crosses(from, here) ? { from, to: here } : { from, to: here, end: "turn" };
      // A branch that leads away from the density is closest where it starts.
      [from, found, direction] = [here, direction * excess(here) < 0, -direction];
      if (found) yield { from, to: from, end: "turn" };
    }
    if (!found && crosses(here, next)) {
      found = true;
      yield { from: here, to: next };
    }
    [before, here] = [here, next];
  }
  if (!found) yield { from, to: here, end: levels > 0 ? "plateau" : "edge" };
}

function settle(excess: Excess, { from, to, end }: Stretch): Balance {
  const tolerance = TOLERANCE / Math.max(1, Math.abs(from), Math.abs(to));
  const where = (level: number): number => Math.exp(findRoot((x) => excess(x) - level, from, to, tolerance));
  if (!end) return { intensity: where(0) };
  if (end === "turn") return { intensity: Math.exp(to), end };
  const [atFrom, atTo] = [Math.abs(excess(from)), Math.abs(excess(to))];
  return { intensity: atFrom > atTo + NEARLY ? where(Math.sign(excess(to)) * (atTo + NEARLY)) : Math.exp(from), end };
}

export function countBranches(model: Model, density: Density): number {
  return removes(model) ? [...stretches(excessCurve(model, density), scanRange(model, density))].length : 1;
}

/** On the given branch, or on the last if there are fewer. Without `branch`, the density is taken to have just one. */
export function balance(model: Model, density: Density, branch?: number): Balance {
  const excess = excessCurve(model, density);
  if (branch === undefined) {
    const { x, converged } = secant(excess, Math.log(model.intensity as number));
    if (converged || !removes(model)) return { intensity: Math.exp(x) };
  }
  const seen: Stretch[] = [];
  for (const stretch of stretches(excess, scanRange(model, density))) if (seen.push(stretch) > (branch ?? 0)) break;
  return settle(excess, seen[seen.length - 1]);
}

/** Where the model is densest, if no intensity of the germs makes it as dense as the data. */
export function densestShortOf(model: Model, density: Density): Balance | undefined {
  if (!removes(model)) return undefined;
  const excess = excessCurve(model, density);
  const all = [...stretches(excess, scanRange(model, density))];
  if (all.some(({ end }) => !end)) return undefined;
  const { to, end } = all.reduce((best, one) => (excess(one.to) > excess(best.to) ? one : best));
  return { intensity: Math.exp(to), end };
}
