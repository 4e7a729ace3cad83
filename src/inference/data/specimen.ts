/** A pattern or an image in its window. It answers the queries that a back end answers, as one tile, in f64. */

import type { Setting } from "../../estimators/estimator.ts";
import { type Grid, probeBorders, type Tile, tileOf } from "../../estimators/grid.ts";
import type {
  Answer,
  DistanceKind,
  Distances,
  DistancesQuery,
  HistogramQuery,
  MaskQuery,
  Particles,
  Query,
} from "../../estimators/queries.ts";
import { countAtMost, countBelow } from "../../numerics/sorted.ts";

export type SpecimenKind = "points" | "balls" | "image";

export interface Specimen {
  kind: SpecimenKind;
  /** Its window has its corner at the origin, and its `quantum` is the rounding within which two lengths tie. */
  setting: Setting;
  /** An image has none. */
  particles: Particles;
  /** All of them, however far; Infinity where there is nothing to reach. */
  distances(of: DistanceKind): Distances;
  mask(query: MaskQuery): Uint8Array;
}

/** Sums, differences and roots of a few numbers up to this size are good to this much. */
export function roundingAt(magnitude: number): number {
  return 4 * Number.EPSILON * magnitude;
}

export function wholeTile(grid: Grid): Tile {
  return tileOf(
    grid,
    grid.probes.map(() => 1),
    0,
  );
}

/** #{threshold < x}, from a table of guesses that are never too high. A search for each pixel would take longest of all. */
function binning(thresholds: number[], values: number): (x: number) => number {
  const bounds = Float64Array.from([...thresholds, Infinity]);
  const [cells, last] = [Math.min(4096, 1 + (values >> 4)), thresholds[thresholds.length - 1]];
  const scale = last > 0 ? cells / last : 0;
  const guesses = Int32Array.from({ length: cells + 1 }, (_, cell) =>
    countBelow(thresholds, ((cell - 0.01) * last) / cells),
  );
  return (x) => {
    if (x > last) return thresholds.length;
    let bin = x > 0 ? guesses[(x * scale) | 0] : 0;
    while (bounds[bin] < x) bin++;
    return bin;
  };
}

function histogram(specimen: Specimen, { of, view, thresholds }: HistogramQuery): Uint32Array {
  const { grid, quantum } = specimen.setting;
  const { distances, borders } = specimen.distances(of);
  const [binOf, row] = [binning(thresholds, distances.length), thresholds.length + 1];
  const counts = new Uint32Array(view === "border" ? 3 * row : row);
  if (view !== "border") {
    for (let i = 0; i < distances.length; i++) counts[binOf(distances[i] - quantum)]++;
    return counts;
  }
  const [xs, ys = [Infinity], zs = [Infinity]] = borders ? [borders] : probeBorders(grid, wholeTile(grid));
  const bins = new Int32Array(xs.length).map((_, x) => countAtMost(thresholds, xs[x]));
  const addLine = (first: number, across: number): void => {
    const [acrossBin, farthest] = [countAtMost(thresholds, across), Math.min(across, thresholds[row - 2])];
    for (let x = 0; x < xs.length; x++) {
      const d = distances[first + x] - quantum;
      const seen = d <= xs[x] && d <= farthest;
      if (seen) counts[binOf(d)]++;
      counts[(seen ? row : 2 * row) + Math.min(bins[x], acrossBin)]++;
    }
  };
  for (let line = 0; line < ys.length * zs.length; line++)
    addLine(line * xs.length, Math.min(ys[line % ys.length], zs[Math.floor(line / ys.length)]));
  return counts;
}

/** Distances that will be compared with r or b are lowered by the rounding, so that a tie counts as d ≤ r. */
function within(specimen: Specimen, { of, reach }: DistancesQuery): Distances {
  const { quantum } = specimen.setting;
  const all = specimen.distances(of);
  if (reach === Infinity) return all;
  return { ...all, distances: all.distances.map((d) => (d - quantum > reach ? Infinity : Math.max(0, d - quantum))) };
}

export function answerOf(specimen: Specimen, query: Query): Answer {
  switch (query.kind) {
    case "histogram":
      return histogram(specimen, query);
    case "distances":
      return within(specimen, query);
    case "mask":
      return specimen.mask(query);
    case "count":
      return specimen.particles.count;
    default:
      return specimen.particles;
  }
}
