/** Estimators of a distance distribution that the back end's histograms give: exact, raw, minus, and two for probes. */

import { sidesOf, volumeOf } from "../../model/box.ts";
import { clumpIntensity } from "../../model/scales.ts";
import { product } from "../../numerics/lists.ts";
import { countBelow, sortedDistinct } from "../../numerics/sorted.ts";
import { type Counter, counter, type Setting, type Term, term } from "../estimator.ts";
import { type Grid, probeBorder } from "../grid.ts";
import type { DistanceKind, HistogramQuery } from "../queries.ts";

/** P(d ≤ r) is within / (within + beyond). Both are kept, so that either tail keeps its precision. */
export interface Split {
  within: Term;
  beyond: Term;
}

function histogram(of: DistanceKind, view: HistogramQuery["view"], thresholds: number[]): Counter {
  const size = (view === "border" ? 3 : 1) * (thresholds.length + 1);
  return counter("histogram", size, [{ kind: "histogram", of, view, thresholds }], (tally, [counts]) => {
    for (let bin = 0; bin < size; bin++) tally[bin] += counts[bin];
  });
}

/** `sweep` fills both sides at every threshold, and each r takes its own. */
function split(
  source: Counter,
  thresholds: number[],
  r: number[],
  steps: [number, number],
  sweep: (tally: Float64Array, within: Float64Array, beyond: Float64Array) => void,
): Split {
  const places = Int32Array.from(r, (distance) => countBelow(thresholds, distance));
  const [within, beyond] = [new Float64Array(thresholds.length), new Float64Array(thresholds.length)];
  const pick = (from: Float64Array, values: Float64Array): void => {
    for (let i = 0; i < places.length; i++) values[i] = from[places[i]];
  };
  const readWithin = (tally: Float64Array, values: Float64Array): void => {
    sweep(tally, within, beyond);
    pick(within, values);
  };
  // Terms are read in order, so one sweep serves both.
  return {
    within: term(source, r.length, readWithin, steps[0]),
    beyond: term(source, r.length, (_, values) => pick(beyond, values), steps[1]),
  };
}

/** Close points come in pairs; far probes come as the whole void that one missing germ leaves. */
export function stepsOf(of: DistanceKind, { grid, model }: Setting): [number, number] {
  if (of === "neighbour") return [2, 2];
  return [1, Math.max(1, model ? 1 / (clumpIntensity(model) * product(grid.spacing)) : 1)];
}

/** #{d ≤ r} of all observations. */
export function plainSplit(of: DistanceKind, view: "process" | "window", r: number[], setting: Setting): Split {
  const thresholds = sortedDistinct(r);
  return split(histogram(of, view, thresholds), thresholds, r, stepsOf(of, setting), (tally, within, beyond) => {
    const last = thresholds.length;
    for (let j = 0, sum = 0; j < last; j++) {
      sum += tally[j];
      within[j] = sum;
    }
    for (let j = last, sum = 0; j > 0; j--) {
      sum += tally[j];
      beyond[j - 1] = sum;
    }
  });
}

/** The rows of a histogram under the view `border` start at these multiples of its length. */
const [SEEN_BY_BORDER, UNSEEN_BY_BORDER] = [1, 2];

function borderSplit(
  of: DistanceKind,
  thresholds: number[],
  r: number[],
  sweep: (tally: Float64Array, within: Float64Array, beyond: Float64Array, row: number, total: number) => void,
): Split {
  const row = thresholds.length + 1;
  return split(histogram(of, "border", thresholds), thresholds, r, [1, 1], (tally, within, beyond) => {
    let total = 0;
    for (let j = SEEN_BY_BORDER * row; j < tally.length; j++) total += tally[j];
    sweep(tally, within, beyond, row, total);
  });
}

/** #{d ≤ r ≤ b} of #{b ≥ r}. Those with d ≤ r ≤ b are the seen with d ≤ r, less the seen with b < r. */
export function minusSplit(of: DistanceKind, r: number[]): Split {
  return borderSplit(of, sortedDistinct(r), r, (tally, within, beyond, row, total) => {
    for (let j = 0, hits = 0, inside = total; j < row - 1; j++) {
      hits += tally[j] - tally[SEEN_BY_BORDER * row + j];
      inside -= tally[SEEN_BY_BORDER * row + j] + tally[UNSEEN_BY_BORDER * row + j];
      within[j] = hits;
      beyond[j] = inside - hits;
    }
  });
}

/** The r, and every b of a probe up to the largest r. Between two of these, the set of probes with b ≥ d is constant. */
function withProbeBorders(r: number[], grid: Grid): number[] {
  const largest = Math.max(...r);
  const thresholds = new Set(r);
  grid.probes.forEach((count, axis) => {
    const layers = Math.min(count, Math.ceil(largest / grid.spacing[axis]) + 1);
    for (let k = 0; k < layers; k++) {
      for (const b of [probeBorder(grid, axis, k), probeBorder(grid, axis, count - 1 - k)]) {
        if (b < largest) thresholds.add(b);
      }
    }
  });
  return sortedDistinct(thresholds);
}

/** Chiu and Stoyan's estimator of F: Σ 1 / #{probes with b ≥ d}, over {d ≤ b and d ≤ r}. */
export function contactHanischSplit(r: number[], { grid }: Setting): Split {
  return borderSplit("contact", withProbeBorders(r, grid), r, (tally, within, beyond, row, total) => {
    for (let j = 0, sum = 0, inside = total; j < row - 1; j++) {
      inside -= tally[SEEN_BY_BORDER * row + j] + tally[UNSEEN_BY_BORDER * row + j];
      sum += tally[j] / inside;
      within[j] = sum;
      beyond[j] = 1 - sum;
    }
  });
}

/** Kaplan–Meier for F. No probe is censored inside a bin, so the product over its distances telescopes. */
export function contactKaplanMeierSplit(r: number[], { grid }: Setting): Split {
  return borderSplit("contact", withProbeBorders(r, grid), r, (tally, within, beyond, row, total) => {
    for (let j = 0, survival = total > 0 ? 1 : NaN, atRisk = total; j < row - 1; j++) {
      atRisk -= tally[UNSEEN_BY_BORDER * row + j];
      if (tally[j] > 0) survival *= 1 - tally[j] / atRisk;
      atRisk -= tally[j];
      within[j] = 1 - survival;
      beyond[j] = survival;
    }
  });
}

/** The volume of the places at least `distance` from the window's boundary, or 0. */
export function erodedVolume({ window }: Grid, distance: number): number {
  let volume = 1;
  for (const [lower, upper] of window) volume *= Math.max(0, upper - lower - 2 * distance);
  return volume;
}

/** The weight changes by this share across a bin, so its middle is within half of it for every distance there. */
const WEIGHT_STEP = 1e-3;
/** Bins end where the eroded window is this thin a share of the window; the last one reaches the middle. */
const THINNEST = 1e-6;

/** Hanisch's estimator of G, |W| / n × Σ 1 / |W eroded by d| over {d ≤ b and d ≤ r}, with each d at its bin's middle. */
export function binnedHanischSplit(r: number[], { grid }: Setting): Split {
  const sides = sidesOf(grid.window);
  const half = Math.min(...sides) / 2;
  const edges = new Set(r);
  for (let d = 0, end = Math.min(Math.max(...r), half * (1 - THINNEST)); d < end; ) {
    edges.add(d);
    d += WEIGHT_STEP / sides.reduce((slope, side) => slope + 2 / (side - 2 * d), 0);
  }
  const thresholds = sortedDistinct(edges);
  const weights = thresholds.map((upper, j) =>
    upper > half ? NaN : volumeOf(grid.window) / erodedVolume(grid, (upper + (thresholds[j - 1] ?? upper)) / 2),
  );
  return borderSplit("neighbour", thresholds, r, (tally, within, beyond, row, total) => {
    for (let j = 0, sum = 0; j < row - 1; j++) {
      sum += tally[j] * weights[j];
      within[j] = sum;
      beyond[j] = total - sum;
    }
  });
}
