/**
 * The volume of a cluster dilated by r, sampled without bias and for all r at once.
 *
 * The dilation is the disjoint union of each daughter's ball, cut to its Voronoi cell. The cell is convex, so if a ray
 * in a uniform direction leaves it after a length ρ, that piece has the mean volume κ min(ρ, r)^d. Far from a large
 * cluster few rays get through, and probes take over.
 */

import { boundsOf, sidesOf } from "../../model/box.ts";
import { clusterReach, componentsOf, isRandom } from "../../model/clusters.ts";
import type { Box, Model } from "../../model/types.ts";
import { product } from "../../numerics/lists.ts";
import { countBelow } from "../../numerics/sorted.ts";
import { ballVolume } from "../../numerics/special.ts";
import { threefry, type Words } from "../../numerics/threefry.ts";
import { counter, type EstimatorFactory, entryTerm, ratio, term } from "../estimator.ts";
import type { Clusters, Particles, Query } from "../queries.ts";

/** The most daughters that send rays, and the number of probes in each zone about a larger cluster. */
const SAMPLES = 256;
/** Each zone reaches this many times as far from the cluster as the one before. */
const ZONE_GROWTH = 4;
/** Steps of a Kronecker sequence, which spreads any number of probes evenly. */
const STEPS = [1 / SAMPLES, (Math.sqrt(5) - 1) / 2, Math.SQRT2 - 1];

/** By bin of r: the volume that r and all larger ones hold, and the weight of the rays that end there. */
interface Sums {
  r: number[];
  dim: number;
  volumes: Float64Array;
  rays: Float64Array;
}

/** Three coordinates a daughter, whatever the dimension. */
function daughtersOf({ starts, offsets }: Clusters, cluster: number, dim: number, space: Float64Array): Float64Array {
  const count = starts[cluster + 1] - starts[cluster];
  for (let i = 0; i < count; i++) {
    for (let axis = 0; axis < dim; axis++) space[3 * i + axis] = offsets[(starts[cluster] + i) * dim + axis];
  }
  return space.subarray(0, 3 * count);
}

function directionOf(dim: number, [u, v]: number[]): number[] {
  if (dim === 1) return [1, 0, 0];
  const z = dim === 3 ? 2 * v - 1 : 0;
  const across = Math.sqrt(1 - z * z);
  return [across * Math.cos(2 * Math.PI * u), across * Math.sin(2 * Math.PI * u), z];
}

/** Two opposite rays from a daughter, each cut at `reach`. Of coincident daughters, the first has the cell. */
function addRays(sums: Sums, points: Float64Array, from: number, u: number[], weight: number, reach: number): void {
  // The bisector to a daughter at v is met after |v|² / (2 ⟨v, u⟩); these are the extremes of its inverse.
  let forwards = 1 / reach;
  let backwards = -1 / reach;
  for (let j = 0; j < points.length; j += 3) {
    const dx = points[j] - points[from];
    const dy = points[j + 1] - points[from + 1];
    const dz = points[j + 2] - points[from + 2];
    const square = dx * dx + dy * dy + dz * dz;
    if (square === 0 && j < from) return;
    const along = 2 * (dx * u[0] + dy * u[1] + dz * u[2]);
    if (along > forwards * square) forwards = along / square;
    if (along < backwards * square) backwards = along / square;
  }
  for (const length of [1 / forwards, -1 / Math.min(backwards, -0)]) {
    const bin = countBelow(sums.r, length);
    if (bin < sums.r.length) sums.volumes[bin] += weight * length ** sums.dim;
    sums.rays[bin] += weight;
  }
}

/** The distance to the nearest daughter, or 0 if that is at most `least`. */
function distanceBeyond(points: Float64Array, [x, y, z]: number[], least: number): number {
  let nearest = Infinity;
  for (let j = 0; j < points.length; j += 3) {
    const square = (points[j] - x) ** 2 + (points[j + 1] - y) ** 2 + (points[j + 2] - z) ** 2;
    if (square >= nearest) continue;
    if (square <= least * least) return 0;
    nearest = square;
  }
  return Math.sqrt(nearest);
}

/** The volume at distances above `from`, zone by zone, from shifted probes in the box that holds each zone. */
function addProbes(sums: Sums, points: Float64Array, bounds: Box, from: number, shift: number[]): void {
  const largest = sums.r[sums.r.length - 1];
  for (let inner = from; inner < largest; inner *= ZONE_GROWTH) {
    const outer = Math.min(ZONE_GROWTH * inner, largest);
    const sides = bounds.map(([lower, upper]) => upper - lower + 2 * outer);
    const weight = product(sides) / (SAMPLES * ballVolume(sums.dim));
    const probe = [0, 0, 0];
    for (let k = 0; k < SAMPLES; k++) {
      for (let axis = 0; axis < sums.dim; axis++) {
        probe[axis] = bounds[axis][0] - outer + sides[axis] * ((shift[axis] + k * STEPS[axis]) % 1);
      }
      const distance = distanceBeyond(points, probe, inner);
      if (distance > 0 && distance <= outer) sums.volumes[countBelow(sums.r, distance)] += weight;
    }
  }
}

/** `uniforms` are four independent ones. The rays and the probes may share them: their sums are only added. */
function addCluster(sums: Sums, points: Float64Array, uniforms: number[]): void {
  const count = points.length / 3;
  const direction = directionOf(sums.dim, uniforms);
  if (count <= SAMPLES) {
    for (let i = 0; i < count; i++) addRays(sums, points, 3 * i, direction, 0.5, Infinity);
    return;
  }
  const bounds = boundsOf(points, sums.dim, 3);
  const size = Math.max(...sidesOf(bounds));
  const spacing = size / count ** (1 / sums.dim) || Infinity;
  const stride = count / SAMPLES;
  for (let k = 0; k < SAMPLES; k++) {
    addRays(sums, points, 3 * Math.floor((k + uniforms[3]) * stride), direction, stride / 2, spacing);
  }
  addProbes(sums, points, bounds, spacing, uniforms);
}

/** A key that depends on the realisation alone: the leading bits of some coordinates. */
function keyOf({ offsets }: Clusters, particles: Particles | undefined, corner: number): Words {
  const places = particles?.positions.subarray(0, 8).map((x) => x - corner) ?? [];
  const bits = new Uint32Array(Float32Array.of(...places, ...offsets.subarray(0, 8)).buffer);
  return bits.reduce<Words>((key, word) => threefry(key, [word >>> 12, 0, 0, 0]), [offsets.length, 0, 0, 0]);
}

/** Unturned figures look the same in every replicate, so the key has to come from where they lie. */
function queriesFor(model: Model | undefined): Query[] {
  const parts = model?.cluster ? componentsOf(model.cluster) : [];
  const rigid = parts.some(({ cluster }) => !isRandom(cluster) && cluster.orientation === "fixed");
  const places: Query = { kind: "particles", margin: clusterReach(model?.cluster), removed: true };
  return rigid ? [{ kind: "clusters" }, places] : [{ kind: "clusters" }];
}

export const dilation: EstimatorFactory = ({ r = [] }, _name, { grid, model }) => {
  const dim = grid.window.length;
  const row = r.length + 1;
  const samples = counter(`dilation ${r}`, 2 * row + 1, queriesFor(model), (tally, answers, tile) => {
    const [clusters, particles] = answers as [Clusters, Particles?];
    const sums = { r, dim, volumes: tally.subarray(0, row), rays: tally.subarray(row, 2 * row) };
    const key = keyOf(clusters, particles, tile.box[0][0]);
    const space = new Float64Array((3 * clusters.offsets.length) / dim);
    for (let cluster = 0; cluster + 1 < clusters.starts.length; cluster++) {
      const uniforms = threefry(key, [cluster, 0, 0, 1]).map((word) => word / 2 ** 32);
      addCluster(sums, daughtersOf(clusters, cluster, dim, space), uniforms);
      tally[2 * row]++;
    }
  });
  const unitBall = ballVolume(dim);
  const read = (tally: Float64Array, values: Float64Array): void => {
    for (let i = r.length - 1, longer = 0; i >= 0; i--) {
      longer += tally[row + i + 1];
      values[i] = unitBall * longer * r[i] ** dim;
    }
    for (let i = 0, within = 0; i < r.length; i++) {
      within += tally[i];
      values[i] += unitBall * within;
    }
  };
  return ratio(term(samples, r.length, read, 0), entryTerm(samples, 2 * row, r.length));
};
