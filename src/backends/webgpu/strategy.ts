/** How a model is searched. It follows from the study alone, so no answer depends on how passes fall into batches. */

import type { Blueprint, ClusterBlueprint } from "../blueprint.ts";
import type { CountTable } from "../tables.ts";
import { shapeKindOf } from "./tables.ts";

export interface Strategy {
  /** The mean number of points of a germ, the mean in the cluster of a typical point, and the most. */
  daughters: { mean: number; typical: number; most: number };
  /** Bins are made for this many points a germ. */
  binnedDaughters: number;
  /** Within a bin, points are sorted along Morton's curve down to this many halvings. */
  halvings: number;
  /** Whether a stretch of bins can hold so many points that a search needs the tree. */
  crowded: boolean;
  /** Whether blocks of probes share a search. */
  blocks: boolean;
}

/** With more points than this in one place, the tree costs less than to meet them all. */
const CROWD = 32;

export function strategyOf(blueprint: Blueprint, probeSpacing: number[]): Strategy {
  const { dim, intensity, spacing, cluster, hardcore, layers } = blueprint;
  const daughters = cluster ? daughtersOf(cluster) : { mean: 1, typical: 1, most: 1 };
  const density = intensity * daughters.mean;
  // Bins fine enough for dense clusters would make the voids between them costly, so the tree takes over in the bin.
  const clumped = daughters.typical > CROWD && spacing ** -dim > 4 * density;
  const [{ cell, bound, radii }] = layers;
  const unequal = Boolean(cluster || hardcore) && Boolean(radii?.thresholds.length);
  const reach = Math.max(hardcore?.distance ?? 0, unequal ? bound : 0);
  const crowded = clumped || density * reach ** dim > CROWD;
  const closeProbes = Math.max(...probeSpacing) <= 1.5 * density ** (-1 / dim);
  return {
    daughters,
    binnedDaughters: clumped ? Math.min(daughters.mean, 4) : daughters.mean,
    halvings: clumped ? Math.max(1, Math.min(Math.ceil(Math.log2(cell / spacing)) - 1, blueprint.bits)) : 0,
    crowded,
    blocks: dim > 1 && shapeKindOf(blueprint) === "ball" && !crowded && closeProbes,
  };
}

/** E f(count) */
export function expectation(
  { first, thresholds }: CountTable,
  f: (count: number) => number = (count) => count,
): number {
  let [sum, below] = [0, 0];
  for (let k = 0; k <= thresholds.length; k++) {
    const upTo = k < thresholds.length ? thresholds[k] / 2 ** 32 : 1;
    sum += (upTo - below) * f(first + k);
    below = upTo;
  }
  return sum;
}

export function mostOf({ first, thresholds }: CountTable): number {
  return first + thresholds.length;
}

/** The runs that each parent's children are cut into: short on average, and never long enough to hold up the rest. */
export function runsOfParent({ mean, most }: { mean: number; most: number }): number {
  return Math.max(1, Math.ceil(mean / 24), Math.ceil(most / 2048));
}

function daughtersOf({ choice, components }: ClusterBlueprint): Strategy["daughters"] {
  const moment = (order: number): number =>
    expectation(choice, (k) => expectation(components[k].count, (n) => n ** order));
  const mean = moment(1);
  return {
    mean,
    typical: mean > 0 ? moment(2) / mean : 1,
    most: Math.max(...components.map(({ count }) => mostOf(count))),
  };
}
