/** Estimators of a distance distribution that need each observation's own d and b, and so run on the host. */

import { sidesOf, volumeOf } from "../../model/box.ts";
import { countAtMost, countBelow, sortedDistinct } from "../../numerics/sorted.ts";
import { type Counter, counter, type Setting, type Term, term } from "../estimator.ts";
import { eachProbe, type Grid, ROUNDING, type Tile } from "../grid.ts";
import { type DistanceKind, type Distances, plainMask } from "../queries.ts";
import { erodedVolume, type Split } from "./histogram.ts";

function eachObservation(answer: Distances, grid: Grid, tile: Tile, visit: (d: number, b: number) => void): void {
  const { distances, borders } = answer;
  if (borders) for (let i = 0; i < distances.length; i++) visit(distances[i], borders[i]);
  else eachProbe(grid, tile, (index, border) => visit(distances[index], border));
}

/** Both sides of a split, from a curve over the thresholds and its total. */
function splitOf(source: Counter, r: number[], curve: (tally: Float64Array) => Curve): Split {
  let total = 0;
  const within = term(source, r.length, (tally, values) => {
    const found = curve(tally);
    total = found.total;
    for (let i = 0; i < r.length; i++) values[i] = found.at(r[i]);
  });
  const beyond = term(source, r.length, (_, values) => {
    for (let i = 0; i < r.length; i++) values[i] = total - within.values[i];
  });
  return { within, beyond };
}

interface Curve {
  at(r: number): number;
  total: number;
}

function cumulative(bins: Float64Array): Float64Array {
  const sums = bins.slice();
  for (let j = 1; j < sums.length; j++) sums[j] += sums[j - 1];
  return sums;
}

/**
 * Σ |W| / |W eroded by d| over {d ≤ b and d ≤ r}. Hanisch's estimator of G divides it by the number of points, and the
 * scaled estimator by the same sum over all of {d ≤ b}.
 */
export function erosionWeightedSplit(of: DistanceKind, r: number[], scaled: boolean, { grid }: Setting): Split {
  const thresholds = sortedDistinct(r);
  const half = Math.min(...sidesOf(grid.window)) / 2;
  const volume = volumeOf(grid.window);
  const count = thresholds.length + 1;
  const weighted = counter(
    `erosion weights ${thresholds}`,
    count + 1,
    [{ kind: "distances", of, view: "window", reach: scaled ? half : Math.min(half, thresholds[count - 2]) }],
    (tally, [answer], tile) => {
      tally[count] += answer.distances.length;
      eachObservation(answer, grid, tile, (d, b) => {
        if (d <= b) tally[countBelow(thresholds, d)] += volume / erodedVolume(grid, d);
      });
    },
  );
  return splitOf(weighted, r, (tally) => {
    const sums = cumulative(tally.subarray(0, count));
    return {
      at: (distance) => (distance > half * (1 + ROUNDING) ? NaN : sums[countBelow(thresholds, distance)]),
      total: scaled ? sums[count - 1] : tally[count],
    };
  });
}

/** A window of several tiles has so many points that this many bins stay far within 10⁻³ of the unbinned product. */
const KAPLAN_MEIER_BINS = 1024;

/** Kaplan–Meier for G. It is exact where one tile holds the window; otherwise the tiles add up deaths and losses in bins. */
export function neighbourKaplanMeierSplit(r: number[], { grid }: Setting): Split {
  const reach = Math.max(...r);
  const fine = Array.from({ length: KAPLAN_MEIER_BINS }, (_, k) => (reach * k) / KAPLAN_MEIER_BINS);
  const [asked, thresholds] = [sortedDistinct(r), sortedDistinct([...r, ...fine])];
  const row = thresholds.length + 1;
  // The rows: deaths by bin, losses by bin, and then the number of points in a lone tile with their exact curve.
  const lone = 2 * row;
  const events = counter(
    `Kaplan–Meier ${asked}`,
    lone + 1 + asked.length,
    [{ kind: "distances", of: "neighbour", view: "window", reach }],
    (tally, [answer], tile) => {
      const [deaths, losses]: number[][] = [[], []];
      eachObservation(answer, grid, tile, (d, b) => (d <= b ? deaths.push(d) : losses.push(b)));
      if (volumeOf(tile.box) === volumeOf(grid.window)) {
        tally[lone] = answer.distances.length;
        tally.set(productLimit(Float64Array.from(deaths).sort(), Float64Array.from(losses).sort(), asked), lone + 1);
        return;
      }
      for (const d of deaths) tally[countBelow(thresholds, d)]++;
      for (const b of losses) tally[row + countAtMost(thresholds, b)]++;
    },
  );
  return splitOf(events, r, (tally) => {
    if (tally[lone] > 0) return { at: (distance) => tally[lone + 1 + countBelow(asked, distance)], total: 1 };
    const curve = lifeTable(tally.subarray(0, row), tally.subarray(row, lone));
    return { at: (distance) => curve[countBelow(thresholds, distance)], total: 1 };
  });
}

/** 1 − ∏ (1 − deaths / at risk) at each r, from sorted times. A loss at t is still at risk at t. */
function productLimit(deaths: Float64Array, losses: Float64Array, r: number[]): number[] {
  let [survival, died, lost] = [1, 0, 0];
  return r.map((distance) => {
    for (; deaths[died] <= distance; died++) {
      while (losses[lost] < deaths[died]) lost++;
      survival *= 1 - 1 / (deaths.length - died + losses.length - lost);
    }
    return 1 - survival;
  });
}

/** The same from bins, where a loss is at risk for half of its bin. */
function lifeTable(deaths: Float64Array, losses: Float64Array): Float64Array {
  let atRisk = deaths.reduce((sum, count, j) => sum + count + losses[j], 0);
  let survival = atRisk > 0 ? 1 : NaN;
  return deaths.map((count, j) => {
    if (count > 0) survival *= 1 - count / (atRisk - losses[j] / 2);
    atRisk -= count + losses[j];
    return 1 - survival;
  });
}

/** #{covered probes with b ≥ r}. */
export function coveredInsideTerm(r: number[], { grid }: Setting): Term {
  const thresholds = sortedDistinct(r);
  const covered = counter(
    `covered inside ${thresholds}`,
    thresholds.length + 1,
    [plainMask(grid.probes.length)],
    (tally, [mask], tile) =>
      eachProbe(grid, tile, (index, border) => {
        if (mask[index]) tally[countAtMost(thresholds, border)]++;
      }),
  );
  return term(covered, r.length, (tally, values) => {
    const sums = cumulative(tally);
    for (let i = 0; i < r.length; i++) values[i] = sums[thresholds.length] - sums[countBelow(thresholds, r[i])];
  });
}
