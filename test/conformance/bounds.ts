// The least and the greatest value that each distance may have, by brute force.

import { add, boxBody, distance, distanceToAll, grainBody } from "./convex.ts";
import { DOUBT, gapTo, inside, lattice, widen } from "./realisation.ts";

export function probesOf({ window, spacing }, tile, pad = window.map(() => 0)) {
  const count = tile.probes.map((n, axis) => n + 2 * pad[axis]);
  return [...lattice(add(tile.firstProbe, pad, -1), count)].map((index) =>
    index.map((k, axis) => window[axis][0] + (k + 0.5) * spacing[axis]),
  );
}

export const borderOf = (place, window) =>
  Math.min(...place.map((x, axis) => Math.min(x - window[axis][0], window[axis][1] - x)));

/** Each index and value, least first. Only the first few are wanted, so this beats a sort. It uses up the array. */
function* ascending(values) {
  for (let left = values.length; left > 0; left--) {
    let best = 0;
    for (let i = 1; i < values.length; i++) if (values[i] < values[best]) best = i;
    yield [best, values[best]];
    values[best] = Infinity;
  }
}

export function distanceBounds(blueprint, world, window) {
  const { dim, grains, layers } = blueprint;

  function toGrain(place, particle, clipped, swell) {
    const radius = Math.max(particle.radius + swell, 1e-9 * Math.abs(swell));
    const whole = !clipped || inside(particle.position, window);
    if (particle.radius === 0) return whole ? Math.max(0, distance(place, particle.position) - swell) : Infinity;
    if (grains.shape.kind === "ball" && whole) return Math.max(0, distance(place, particle.position) - radius);
    const bodies = [grainBody(grains.shape, add(particle.position, place, -1), radius, particle.rotation)];
    if (clipped) bodies.push(boxBody(window.map((ends, axis) => ends.map((end) => end - place[axis]))));
    return distanceToAll(bodies, dim);
  }

  const pools = new Map();
  function survivorsWithin(width) {
    if (!pools.has(width)) {
      const box = widen(window, width);
      const reaching = [...world.near(box)].filter(({ position, reach }) => gapTo(position, box) <= 1.001 * reach);
      pools.set(width, reaching.filter(world.survives));
    }
    return pools.get(width);
  }

  /** From a probe to the set, or from the particle `self` to the nearest other; beyond `reach` only roughly. */
  return function bounds(place, view, reach, self?) {
    const solid = grains && !self;
    const clipped = view !== "process";
    for (let width = layers[0].cell / 4; ; width *= 2) {
      let [low, high] = [Infinity, Infinity];
      const candidates = survivorsWithin(width);
      const gaps = candidates.map(({ position, reach }) => distance(place, position) - (solid ? 1.001 * reach : 0));
      for (const [index, least] of ascending(gaps)) {
        const particle = candidates[index];
        if (least > high || least > 1.001 * reach + layers[0].cell * 1e-3) break;
        if (particle === self || (clipped && !solid && !inside(particle.position, window))) continue;
        const blur = world.blur(particle.layer);
        const swell = DOUBT * particle.radius + blur;
        const [near, far] = solid
          ? [toGrain(place, particle, clipped, swell), toGrain(place, particle, clipped, -swell)]
          : [least - blur, least + blur];
        low = Math.min(low, near * (1 - DOUBT));
        if (world.survives(particle) === 1) high = Math.min(high, far * (1 + DOUBT));
      }
      const seen = width + borderOf(place, window);
      if (clipped || Math.min(high, reach) < seen) return [low, high];
    }
  };
}
