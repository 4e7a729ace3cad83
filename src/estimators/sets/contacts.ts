/** For each probe, the first r at which a segment or a box about it meets a particle. */

import { shapeOf } from "../../model/shape.ts";
import type { Box } from "../../model/types.ts";
import { countBelow } from "../../numerics/sorted.ts";
import { inThree, scaled } from "../../numerics/vector.ts";
import type { Setting } from "../estimator.ts";
import { ROUNDING, type Tile } from "../grid.ts";
import type { Particles } from "../queries.ts";
import { blockOf, sizeOf } from "./blocks.ts";
import { type Convex, clipLinear, mouldOf, turnOf } from "./convex.ts";

/** A convex body that is centred on the probe, and grows with r. */
interface Prober {
  /** How far it reaches along each axis at r = 1. */
  halfWidths: number[];
  /** The index of the first r at which it meets a grain, or their number. `place` is `probe` as seen from the germ. */
  firstHit(grain: Convex, place: number[], probe: number[]): number;
}

/** With a `view`, only the parts of grains within it count. */
export function segmentProber(direction: number[], r: number[], view?: Box): Prober {
  const along = inThree(direction);
  const chord = [0, 0];
  return {
    halfWidths: direction.map((x) => Math.abs(x) / 2),
    firstHit(grain, place, probe) {
      chord[0] = -Infinity;
      chord[1] = Infinity;
      grain.clip(place, along, chord);
      view?.forEach(([lower, upper], axis) => {
        clipLinear(along[axis], upper - probe[axis], chord);
        clipLinear(-along[axis], probe[axis] - lower, chord);
      });
      return chord[0] > chord[1] ? r.length : countBelow(r, (2 * Math.max(0, chord[0], -chord[1])) / (1 + ROUNDING));
    },
  };
}

export function boxProber(edges: number[], r: number[], view?: Box): Prober {
  const halfWidths = scaled(edges, 0.5);
  const half = inThree(halfWidths);
  const [centre, cut] = [inThree([0]), inThree([0])];
  /** Whether the part of the box within the view, which is again a box, meets the grain. */
  const hitsWithin = (window: Box, size: number, grain: Convex, place: number[], probe: number[]): boolean => {
    window.forEach(([lower, upper], axis) => {
      const below = Math.min(size * half[axis], probe[axis] - lower);
      const above = Math.min(size * half[axis], upper - probe[axis]);
      centre[axis] = place[axis] + (above - below) / 2;
      cut[axis] = (above + below) / 2;
    });
    return grain.boxScale(centre, cut) <= 1 + ROUNDING;
  };
  return {
    halfWidths,
    firstHit(grain, place, probe) {
      const scale = grain.boxScale(place, half);
      let first = countBelow(r, scale / (1 + ROUNDING));
      const fits = ([lower, upper]: number[], axis: number): boolean =>
        scale * half[axis] <= Math.min(probe[axis] - lower, upper - probe[axis]);
      if (!view || view.every(fits)) return first;
      for (let last = r.length; first < last; ) {
        const middle = (first + last) >> 1;
        if (hitsWithin(view, r[middle], grain, place, probe)) last = middle;
        else first = middle + 1;
      }
      return first;
    },
  };
}

/** Returns a function that gives `firstHit` over all particles, for each of a tile's probes. */
export function contactsOf(
  prober: Prober,
  r: number[],
  setting: Setting,
): (particles: Particles, tile: Tile) => Int32Array {
  const { grid, model } = setting;
  const dim = grid.window.length;
  const shape = shapeOf(model?.grains ?? { shape: "ball" }, dim);
  const mould = mouldOf(shape, dim);
  const half = inThree(prober.halfWidths);
  const [lower, spacing] = [inThree(grid.window.map((bounds) => bounds[0])), inThree(grid.spacing)];
  const largest = r[r.length - 1] * (1 + 2 * ROUNDING);
  const [germ, probe, place, from, to] = Array.from({ length: 5 }, () => [0, 0, 0]);
  const moveTo = (axis: number, k: number): void => {
    probe[axis] = lower[axis] + (k + 0.5) * spacing[axis];
    place[axis] = probe[axis] - germ[axis];
  };
  return (particles, tile) => {
    const block = blockOf(tile);
    const [width, height] = inThree(tile.probes, 1);
    const firsts = new Int32Array(sizeOf(block)).fill(r.length);
    for (let i = 0; i < particles.count; i++) {
      const radius = setting.solid ? (particles.radii?.[i] ?? 0) : 0;
      const bound = radius * shape.circumradius;
      for (let axis = 0; axis < dim; axis++) {
        germ[axis] = particles.positions[i * dim + axis];
        const middle = (germ[axis] - lower[axis]) / spacing[axis] - 0.5;
        const reach = (bound + largest * half[axis]) / spacing[axis];
        from[axis] = Math.max(block.from[axis], Math.ceil(middle - reach));
        to[axis] = Math.min(block.to[axis] - 1, Math.floor(middle + reach));
      }
      let grain: Convex | undefined;
      for (let z = from[2]; z <= to[2]; z++) {
        moveTo(2, z);
        for (let y = from[1]; y <= to[1]; y++) {
          moveTo(1, y);
          const row = ((z - block.from[2]) * height + y - block.from[1]) * width - block.from[0];
          for (let x = from[0]; x <= to[0]; x++) {
            moveTo(0, x);
            const first = firsts[row + x];
            if (first === 0 || isOutOfReach(place, half, r[first - 1] * (1 + 2 * ROUNDING), bound)) continue;
            grain ??= mould(radius, turnOf(particles.rotations, i));
            firsts[row + x] = Math.min(first, prober.firstHit(grain, place, probe));
          }
        }
      }
    }
    return firsts;
  };
}

/** Whether the box that holds the body at this size misses the ball that holds the grain. */
function isOutOfReach(place: number[], half: number[], size: number, bound: number): boolean {
  const x = Math.max(0, Math.abs(place[0]) - size * half[0]);
  const y = Math.max(0, Math.abs(place[1]) - size * half[1]);
  const z = Math.max(0, Math.abs(place[2]) - size * half[2]);
  return x * x + y * y + z * z > bound * bound;
}
