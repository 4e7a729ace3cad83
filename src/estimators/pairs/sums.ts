/** Sums over the close pairs of the final points, under each edge correction. */

import { sidesOf } from "../../model/box.ts";
import type { EstimatorName } from "../../model/statistics.ts";
import type { Setting } from "../estimator.ts";
import { pastTies, radiiOf } from "../particles/select.ts";
import type { Neighbours } from "./neighbours.ts";
import { type PairTally, type PairTerms, pairTerms, patternOf } from "./pattern.ts";
import type { Shells } from "./shells.ts";
import { shareInside } from "./sphere.ts";

/** Weights, and weights times the product of the marks, by bin of distance. */
class Histogram {
  private readonly shells: Shells;
  private readonly points: Neighbours;
  private readonly marks?: Float64Array;
  private readonly pairs: Float64Array;
  private readonly products: Float64Array;
  /** The caller sets the weight of each neighbour found. */
  readonly weights: Float64Array;

  constructor(shells: Shells, points: Neighbours, marks?: Float64Array) {
    this.shells = shells;
    this.points = points;
    this.marks = marks;
    this.pairs = new Float64Array(shells.bins);
    this.products = new Float64Array(shells.bins);
    this.weights = new Float64Array(points.count);
  }

  add(point: number, count: number): void {
    const { shells, marks, pairs, products, weights } = this;
    const { found, squares } = this.points;
    shells.deposit(pairs, squares, weights, count);
    if (!marks) return;
    for (let k = 0; k < count; k++) weights[k] *= marks[point] * marks[found[k]];
    shells.deposit(products, squares, weights, count);
  }

  /** Moves its sums into the shells that end within `limit`. */
  flush(tally: PairTally, limit?: number): void {
    this.shells.collect(this.pairs, tally.pairs, limit);
    this.pairs.fill(0);
    if (!this.marks) return;
    this.shells.collect(this.products, tally.products, limit);
    this.products.fill(0);
  }
}

interface Job {
  name: EstimatorName;
  shells: Shells;
  setting: Setting;
  points: Neighbours;
  histogram: Histogram;
  tally: PairTally;
}

/**
 * The pairs that begin at the `plain` points. Their weight is the same from either end, so each is visited once,
 * unless the halo holds most of the points: then only the plain ones search, which skips the pairs within the halo.
 */
function addSymmetric({ name, shells, setting, points, histogram, tally }: Job, plain: Uint8Array): void {
  let centres = 0;
  for (let i = 0; i < points.count; i++) centres += plain[i];
  const once = 2 * centres >= points.count;
  const search = points.sweep(once ? "later" : "others", shells.reach);
  const { found, axes } = points;
  const { weights } = histogram;
  const sides = name === "translation" ? sidesOf(setting.grid.window) : [];
  for (let i = 0; i < points.count; i++) {
    if (!once && !plain[i]) continue;
    const count = search(i);
    if (!once) weights.fill(1, 0, count);
    else if (centres === points.count) weights.fill(2, 0, count);
    else for (let k = 0; k < count; k++) weights[k] = plain[i] + plain[found[k]];
    for (let axis = 0; axis < sides.length; axis++) {
      const side = sides[axis];
      const xs = axes[axis];
      for (let k = 0; k < count; k++) weights[k] *= side / Math.max(0, side - Math.abs(xs[found[k]] - xs[i]));
    }
    histogram.add(i, count);
  }
  histogram.flush(tally);
}

/** Fills the distances from a point to the window's faces, and returns the least, raised so that ties count as inside. */
function measureGaps({ points, setting }: Job, point: number, gaps: Float64Array): number {
  const { window } = setting.grid;
  let least = Infinity;
  for (let axis = 0; axis < window.length; axis++) {
    gaps[2 * axis] = points.axes[axis][point] - window[axis][0];
    gaps[2 * axis + 1] = window[axis][1] - points.axes[axis][point];
    least = Math.min(least, gaps[2 * axis], gaps[2 * axis + 1]);
  }
  // Twice, because the shells' ends are raised as well.
  return pastTies(pastTies(least, setting), setting);
}

/** The pairs that begin within reach of the boundary. It clears those points in `plain`. */
function addRim(job: Job, plain: Uint8Array): void {
  const { name, shells, setting, points, histogram, tally } = job;
  const search = points.sweep("others", shells.reach);
  const gaps = new Float64Array(2 * setting.grid.window.length);
  const { weights } = histogram;
  let inner = 0;
  for (let i = 0; i < points.count; i++) {
    if (!plain[i]) continue;
    const border = measureGaps(job, i, gaps);
    if (border >= shells.reach) {
      inner++;
      continue;
    }
    plain[i] = 0;
    const count = search(i);
    if (name === "minus") {
      weights.fill(1, 0, count);
      histogram.add(i, count);
      histogram.flush(tally, border);
      for (let shell = 0; shell < shells.outer.length; shell++)
        tally.centres[shell] += +(shells.outer[shell] <= border);
    } else {
      // On the line the share jumps where the mirror image of the neighbour leaves the window, which is closed.
      if (gaps.length === 2) gaps.set(gaps.map((gap) => pastTies(gap, setting)));
      for (let k = 0; k < count; k++) weights[k] = 1 / shareInside(gaps, Math.sqrt(points.squares[k]));
      histogram.add(i, count);
    }
  }
  histogram.flush(tally);
  for (let shell = 0; shell < shells.outer.length; shell++) tally.centres[shell] += inner;
}

export function pairSums(name: EstimatorName, shells: Shells, marked: boolean, setting: Setting): PairTerms {
  const view = name === "exact" ? undefined : setting.grid.window;
  const margin = view ? Math.min(shells.reach, pastTies(Math.max(...sidesOf(view)), setting)) : shells.reach;
  const query = { kind: "particles", margin, removed: false } as const;
  return pairTerms(marked ? `marked ${name}` : name, shells, query, (tally, particles, tile) => {
    const { points, owned } = patternOf(particles, tile, shells.reach, setting, view);
    const marks = marked ? points.sorted(radiiOf(particles)) : undefined;
    for (let i = 0; i < points.count; i++) {
      tally.totals[0] += owned[i];
      if (marks) tally.totals[1] += owned[i] * marks[i];
    }
    const job = { name, shells, setting, points, histogram: new Histogram(shells, points, marks), tally };
    if (name === "minus" || name === "isotropic") addRim(job, owned);
    if (owned.includes(1)) addSymmetric(job, owned);
  });
}
