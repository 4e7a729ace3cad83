/**
 * The primitives: all that an estimator can ask about a tile. Lengths are in the study's units, and arrays over
 * probes count x fastest. "The points" are the survivors of every stage, or the germs of the surviving grains;
 * "the set" is the union of the grains, or the points where there are none.
 */

/** Contact: from each probe of the tile to the set. Neighbour: from each point in the tile to the nearest other. */
export type DistanceKind = "contact" | "neighbour";

/** The whole process, or only the points, and the parts of grains, that lie in the window. */
type View = "process" | "window";

/** Answered by the number of points in the tile. */
interface CountQuery {
  kind: "count";
}

/**
 * With m increasing thresholds t, bin(d) = #{t < d} and bin(b) = #{t ≤ b}, where b is the distance to the window's
 * boundary. Both run from 0 to m. The answer has m + 1 counts, of bin(d).
 *
 * Under the view `border` an observation is "seen" if d ≤ b and d ≤ the last threshold, which the window alone
 * decides. The answer then has three such rows: bin(d) of the seen, bin(b) of the seen, and bin(b) of the others.
 */
export interface HistogramQuery {
  kind: "histogram";
  of: DistanceKind;
  view: View | "border";
  thresholds: number[];
}

/** Each distance itself, or Infinity if it is above `reach` (which may be Infinity) or nothing is in view. */
export interface DistancesQuery {
  kind: "distances";
  of: DistanceKind;
  view: View;
  reach: number;
}

export interface Distances {
  distances: Float32Array | Float64Array;
  /** Each point's b. Absent for contact distances, which have `probeBorders`. */
  borders?: Float32Array | Float64Array;
}

/** 1 where a grain covers the probe: the tile's probes and `pad[axis]` more on both sides, all moved by `offset`. */
export interface MaskQuery {
  kind: "mask";
  offset: number[];
  pad: number[];
}

/** The mask of the tile's own probes, unmoved. */
export function plainMask(dim: number): MaskQuery {
  const none = Array<number>(dim).fill(0);
  return { kind: "mask", offset: none, pad: none };
}

/** The particles that lie in the tile's box widened by `margin`, or whose circumscribed ball meets it; perhaps more. */
export interface ParticlesQuery {
  kind: "particles";
  margin: number;
  /** Also those that the hard core or the thinning removed, if their germ lies in the widened box. */
  removed: boolean;
}

export const FATE = { survived: 0, hardcore: 1, thinned: 2 } as const;

/** The rotation of particles that have no `rotations`. */
export const UNTURNED = [0, 0, 0, 1];

/** In an order that repeats from run to run. */
export interface Particles {
  count: number;
  /** `dim` coordinates each. They are exact, so `lower ≤ x < upper` tells which tile owns a particle. */
  positions: Float64Array;
  /** Of `FATE`. */
  fates: Uint8Array;
  /** With grains. */
  radii?: Float32Array | Float64Array;
  /** With turned grains: a unit quaternion (x, y, z, w) each. In the plane it turns about z. */
  rotations?: Float32Array;
  /** With clusters: a 53-bit label of the parent, the same in every tile. */
  parents?: Float64Array;
}

/** The whole clusters of the parents in the tile, void ones too, before any later stage. */
interface ClustersQuery {
  kind: "clusters";
}

export interface Clusters {
  /** Cluster i has the daughters from `starts[i]` up to `starts[i + 1]`. */
  starts: Uint32Array;
  /** `dim` coordinates a daughter, relative to its parent and not yet rounded to the lattice. */
  offsets: Float32Array;
}

export type Query = CountQuery | HistogramQuery | DistancesQuery | MaskQuery | ParticlesQuery | ClustersQuery;

interface Answers {
  count: number;
  histogram: Uint32Array;
  distances: Distances;
  mask: Uint8Array;
  particles: Particles;
  clusters: Clusters;
}

export type Answer<Q extends Query = Query> = Answers[Q["kind"]];

/** Whether a query looks at the set from the probes, and not at the points alone. */
export function usesProbes(query: Query): boolean {
  return query.kind === "mask" || ("of" in query && query.of === "contact");
}

/** How far beyond the tile a query may have to look. */
export function reachOf(query: Query, spacing: number[]): number {
  switch (query.kind) {
    case "histogram":
      return query.thresholds[query.thresholds.length - 1];
    case "distances":
      return query.reach;
    case "mask":
      return Math.max(...query.offset.map((offset, axis) => Math.abs(offset) + query.pad[axis] * spacing[axis]));
    case "particles":
      return query.margin;
    default:
      return 0;
  }
}
