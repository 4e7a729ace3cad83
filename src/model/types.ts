/** A study with every default filled in. `parse.ts` makes one from what the user wrote. */

import type { EstimatorName, StatisticName } from "./statistics.ts";

/** The law of a positive number: a grain's radius, or the intensity of Cox germs. */
export type Law =
  | { law: "exponential"; mean: number }
  | { law: "uniform"; min: number; max: number }
  | { law: "truncatedNormal"; mu: number; sigma: number }
  | { law: "lognormal"; mu: number; sigma: number }
  | { law: "gamma"; shape: number; scale: number }
  | { law: "discrete"; values: number[]; weights: number[] }
  | { law: "table"; r: number[]; density: number[] };

type Orientation = "fixed" | "uniform";

/** Daughters placed independently of each other. */
export type RandomCluster = { count: "poisson" | "fixed"; n: number } & (
  | { shape: "ball" | "sphere"; radius: number }
  | { shape: "gaussian"; sigma: number }
);

/** Daughters at the vertices of one figure. */
export type RegularCluster = { orientation: Orientation } & (
  | { shape: "simplex" | "cube" | "polygon"; n: number; radius: number }
  | { shape: "box"; edges: number[] }
  | { shape: "points"; points: number[][] }
);

export type SimpleCluster = RandomCluster | RegularCluster;

/** The weights of a mixture need not add up to 1. */
export type Cluster = SimpleCluster | { mixture: (SimpleCluster & { weight: number })[] };

export interface Hardcore {
  type: "matern1" | "matern2";
  distance: number;
}

export type GrainShape =
  | { shape: "ball" | "square" | "triangle" | "cube" | "tetrahedron" }
  | { shape: "ellipsoid"; axes: number[] }
  | { shape: "box"; edges: number[] }
  | { shape: "polytope"; vertices: number[][] };

/** A grain's diameter is twice its `radius`, whatever its shape. */
export type Grains = GrainShape & { radius: number | Law; orientation: Orientation };

export interface Thinning {
  weights: "uniform" | "equal" | "radius" | { power: number };
  assignment: "global" | "pairwise";
}

/** Poisson (or Cox) germs, then four optional stages in this order. */
export interface Model {
  dim: number;
  intensity: number | Law;
  cluster?: Cluster;
  hardcore?: Hardcore;
  grains?: Grains;
  thinning?: Thinning;
}

/** A test body, which `r` scales. */
export type Body =
  { shape: "ball" | "segment" } | { shape: "box"; edges: number[] } | { shape: "points"; points: number[][] };

/** One statistic to measure. It has exactly the options that `STATISTICS` lists for it. */
export interface Measure {
  stat: StatisticName;
  estimators: EstimatorName[];
  /** Where a curve is evaluated, in increasing order. Absent for a single number. */
  r?: number[];
  order?: number;
  distances?: "neighbour" | "contact";
  bandwidth?: number;
  direction?: number[];
  body?: Body;
  dimension?: number;
}

/** The lower and upper bound on each axis. */
export type Box = [number, number][];

/** What the formulas need: a study without a window. */
export interface TheoryStudy {
  model: Model;
  measure: Measure[];
}

/** One point of a sweep, or the whole study where there is no sweep. */
export interface Study extends TheoryStudy {
  window: Box;
  probeSpacing: number;
  /** With `precision`, the number to start from. */
  replicates: number;
  precision?: number;
  seed: number | string;
}

export interface Variant<S extends TheoryStudy = Study> {
  /** The swept keys and their values here. Absent without a sweep. */
  at?: Record<string, unknown>;
  study: S;
}

/** A study file, parsed. */
export interface Design<S extends TheoryStudy = Study> {
  /** The study as a result records it: defaults filled in (unless they vary over the sweep), and valid as input. */
  record: Record<string, unknown>;
  variants: Variant<S>[];
}
