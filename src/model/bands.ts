/** The bands of r over which smoothed statistics are estimated, and over which their theory is averaged. */

import { distinctLengths } from "../numerics/sorted.ts";
import { minus, norm } from "../numerics/vector.ts";
import { componentsOf, isRandom, verticesOf } from "./clusters.ts";
import { distributionOf } from "./laws.ts";
import type { Measure, Model, SimpleCluster } from "./types.ts";

export type Band = [from: number, to: number];

/** Distances this close, relatively, are the same distance. */
const SAME = 1e-9;
/** Daughters a fixed distance apart are found only nearly so, after rounding. A band keeps this share of it away. */
const ATOM_CLEARANCE = 1e-4;
/** Single precision cannot tell on which side of each other two distances this close lie. */
const TIE = 1e-5;
/** A figure with more distances than this has a contact density whose kinks are too slight to narrow a band for. */
const MOST_KINKS = 32;

function daughterDistances(cluster: SimpleCluster, dim: number): number[] {
  if (isRandom(cluster)) return cluster.shape === "sphere" ? [2 * cluster.radius] : [];
  const vertices = verticesOf(cluster, dim);
  // All vertices of a regular figure or a box see the same distances.
  const origins = cluster.shape === "points" ? vertices : vertices.slice(0, 1);
  return origins.flatMap((a, i) => vertices.slice(i + 1).map((b) => norm(minus(a, b))));
}

function clusterJumps({ cluster, dim }: Model): number[] {
  return cluster
    ? distinctLengths(
        componentsOf(cluster).flatMap((part) => daughterDistances(part.cluster, dim)),
        SAME,
      )
    : [];
}

/** The radii of the grains, if they are balls of a few sizes. */
function ballRadii({ grains }: Model): number[] {
  const atoms = grains?.shape === "ball" ? distributionOf(grains.radius).atoms : [];
  return atoms.length <= MOST_KINKS ? atoms.map(({ value }) => value) : [];
}

function exclusionJumps(model: Model): number[] {
  const radii = model.thinning ? ballRadii(model) : [];
  return [model.hardcore?.distance ?? 0, ...radii.flatMap((a) => radii.map((b) => a + b))];
}

/** The distances between points at which the model has a jump or an atom, in increasing order. */
export function jumpsOf(model: Model): number[] {
  return distinctLengths([...clusterJumps(model), ...exclusionJumps(model)], SAME);
}

/**
 * A distance that daughters share, and at which the hard core or the thinning just begins to remove them. In a
 * simulation, rounding would decide the fate of each such pair.
 */
export function tiedDistance(model: Model): number | undefined {
  const exclusions = exclusionJumps(model).filter((jump) => jump > 0);
  const { cluster, dim } = model;
  if (!cluster || exclusions.length === 0) return undefined;
  // Random daughters share a distance only on the line, where a sphere is two places.
  const figures = componentsOf(cluster).filter((part) => dim === 1 || !isRandom(part.cluster));
  return figures
    .flatMap((part) => daughterDistances(part.cluster, dim))
    .find((atom) => exclusions.some((jump) => Math.abs(jump - atom) <= TIE * atom));
}

/** The dilations of two points, or of two equal balls on them, first meet at half their gap. */
function contactKinks(model: Model): number[] {
  const jumps = jumpsOf(model);
  const halves = (jumps.length > MOST_KINKS ? jumps.slice(0, 1) : jumps).map((jump) => jump / 2);
  return model.grains ? ballRadii(model).flatMap((radius) => halves.map((half) => half - radius)) : halves;
}

function around(values: number[], clearance: number, margin = 0): Band[] {
  return values.filter((x) => x > 0).map((x) => [x * (1 - clearance) - margin, x * (1 + clearance) + margin]);
}

/** The stretches of r that no band may enter. */
function barriersOf(model: Model | undefined, { stat }: Measure, quantum: number): Band[] {
  if (!model) return [];
  if (stat === "contactDensity" || stat === "hazard") return around(contactKinks(model), 0);
  return [...around(clusterJumps(model), ATOM_CLEARANCE, 2 * quantum), ...around(exclusionJumps(model), 0)];
}

/** Symmetric about r, which leaves a bias of second order only. At a barrier it lies above r, as a limit from the right. */
function bandAbout(r: number, halfWidth: number, barriers: Band[]): Band {
  let [floor, ceiling] = [0, Infinity];
  for (const [from, to] of barriers) {
    if (from <= r * (1 + SAME)) floor = Math.max(floor, to);
    else ceiling = Math.min(ceiling, from);
  }
  if (floor >= r * (1 - SAME)) return [floor, Math.max(floor, Math.min(floor + halfWidth, ceiling))];
  const half = Math.min(halfWidth, r - floor, ceiling - r);
  return [Math.max(floor, r - half), Math.min(ceiling, r + half)];
}

function retentionBands(model: Model, r: number[], halfWidth: number): Band[] {
  const { atoms, min, max } = distributionOf(model.grains?.radius ?? 1);
  const isAt = (x: number, value: number): boolean => Math.abs(x - value) <= SAME * x;
  return r.map((x) => {
    if (atoms.length === 0) {
      return isAt(x, max) ? [Math.max(min, max - halfWidth), max] : bandAbout(x, halfWidth, around([min, max], 0));
    }
    const radius = atoms.find(({ value }) => isAt(x, value))?.value ?? x;
    return [radius, radius];
  });
}

/**
 * The band about each r of a smoothed statistic: `bandwidth` to either side, narrowed where it would cross 0 or a jump
 * of the model. Users' data have no model. For the retention of radii that take only a few values, it is r alone.
 * `quantum` is the step to which positions are rounded.
 */
export function bandsOf(model: Model | undefined, measure: Measure, quantum = 0): Band[] {
  const { r = [], bandwidth = 0 } = measure;
  if (model && measure.stat === "retention") return retentionBands(model, r, bandwidth);
  const barriers = barriersOf(model, measure, quantum);
  return r.map((x) => bandAbout(x, bandwidth, barriers));
}
