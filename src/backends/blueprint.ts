/** A model and a seed as the kernels take them: plain data, in the study's units. See docs/realisations.md. */

import { clusterReach, componentsOf, daughterSpacing, isRandom, verticesOf } from "../model/clusters.ts";
import { InputError } from "../model/errors.ts";
import { distributionOf } from "../model/laws.ts";
import { type Shape, shapeOf } from "../model/shape.ts";
import type { Cluster, Hardcore, Model, SimpleCluster, Thinning } from "../model/types.ts";
import { generatorOf } from "../numerics/seed.ts";
import { type Layer, layersOf } from "./layers.ts";
import { type CountTable, fixedCount, poissonCounts, weightedCounts } from "./tables.ts";

/** `scale` is the radius, or sigma. Each vertex has `dim` coordinates. */
type ClusterComponent = { count: CountTable } & (
  | { kind: "ball" | "sphere" | "gaussian"; scale: number }
  | { kind: "vertices"; vertices: number[][]; turned: boolean }
);

export interface ClusterBlueprint {
  /** Picks the component. */
  choice: CountTable;
  components: ClusterComponent[];
  /** No daughter is farther from its parent along any axis. */
  reach: number;
}

export interface Blueprint {
  dim: number;
  seed: [number, number];
  /** Positions lie on a lattice of 2^bits steps a cell, unless a frame is too wide for that. */
  bits: number;
  /** Independent Poisson processes, one for each size class, smallest grains first. Only one after a cluster or hard core. */
  layers: Layer[];
  cluster?: ClusterBlueprint;
  hardcore?: Hardcore;
  grains?: { shape: Shape; turned: boolean };
  thinning?: Thinning;
  /** The mean intensity of the germs: a hint for search structures. */
  intensity: number;
  /** A typical distance between neighbours before thinning, where points are densest: a hint for search structures. */
  spacing: number;
}

/** The last word of a key or counter: it keeps the uses of the generator apart. */
export const STREAM = { count: 0, germ: 1, intensity: 2, cluster: 3, daughter: 4, marks: 5, turn: 6 } as const;

const FEWEST_BITS = 24;
const MOST_BITS = 27;
/** The lattice is refined until the model's shortest length spans this many steps. */
const STEPS_WANTED = 2 ** 13;
/** A cell is generated whole, so its germs have to be countable. */
const MOST_GERMS_A_CELL = 2 ** 26;

export function blueprintOf(model: Model, seed: number | string): Blueprint {
  const { dim, cluster, hardcore, grains, thinning } = model;
  const intensity = distributionOf(model.intensity).moment(1);
  const shape = grains && shapeOf(grains, dim);
  const layers = layersOf(model, intensity, shape?.circumradius ?? 0);
  const [{ cell, share, bound }] = layers;
  if (intensity * share * cell ** dim > MOST_GERMS_A_CELL) {
    throw new InputError(
      `model has ${(intensity * cell ** dim).toPrecision(2)} germs within the reach of one cluster, hard core or grain; ` +
        `at most ${MOST_GERMS_A_CELL} can be simulated. Lower the intensity or the sizes, ` +
        "or take a law of radii with a lighter tail.",
    );
  }
  const spacing = Math.min(
    intensity ** (-1 / dim),
    ...(cluster ? componentsOf(cluster).map((part) => daughterSpacing(part.cluster, dim)) : []),
  );
  const shortest = Math.min(spacing, hardcore?.distance || Infinity, bound || Infinity);
  const halo = clusterReach(cluster) + (hardcore?.distance ?? 0) + (thinning ? 3 : 1) * bound;
  const random = generatorOf(seed);
  return {
    dim,
    seed: [random.int32() >>> 0, random.int32() >>> 0],
    bits: latticeBits(cell / shortest, halo / cell),
    layers,
    cluster: cluster && clusterBlueprint(cluster, dim),
    hardcore,
    grains: grains && shape && { shape, turned: grains.orientation === "uniform" && shape.kind !== "ball" && dim > 1 },
    thinning,
    intensity,
    spacing,
  };
}

/** As fine as the model needs, so long as a frame of 2³¹ steps still holds the halo and a few cells. */
function latticeBits(fineness: number, haloCells: number): number {
  const wanted = Math.ceil(Math.log2(fineness * STEPS_WANTED));
  const room = 31 - Math.ceil(Math.log2(2 * haloCells + 12));
  return Math.max(FEWEST_BITS, Math.min(wanted, room, MOST_BITS));
}

function clusterBlueprint(cluster: Cluster, dim: number): ClusterBlueprint {
  const parts = componentsOf(cluster);
  return {
    choice: weightedCounts(parts.map(({ weight }) => weight)),
    components: parts.map((part) => componentOf(part.cluster, dim)),
    reach: clusterReach(cluster),
  };
}

function componentOf(cluster: SimpleCluster, dim: number): ClusterComponent {
  if (isRandom(cluster)) {
    return {
      kind: cluster.shape,
      count: cluster.count === "poisson" ? poissonCounts(cluster.n) : fixedCount(cluster.n),
      scale: cluster.shape === "gaussian" ? cluster.sigma : cluster.radius,
    };
  }
  const vertices = verticesOf(cluster, dim);
  const turned = cluster.orientation === "uniform" && dim > 1;
  return { kind: "vertices", count: fixedCount(vertices.length), vertices, turned };
}

/** The step of the finest lattice. */
export function quantumOf({ layers, bits }: Blueprint): number {
  return layers[0].cell / 2 ** bits;
}
