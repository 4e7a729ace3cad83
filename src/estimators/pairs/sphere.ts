/** The share of a sphere that lies in a box, for Ripley's isotropic correction. */

/** Below this, a share is the rounding error of 0. */
const LEAST_SHARE = 1e-12;

const asin = (x: number): number => Math.asin(Math.min(1, x));

/** The area of {x > a, y > b, z > c} on the unit sphere, for a, b, c ≥ 0, by the Gauss–Bonnet theorem. */
function cornerArea(a: number, b: number, c: number): number {
  if (a * a + b * b + c * c >= 1) return 0;
  const p = Math.sqrt(1 - a * a);
  const q = Math.sqrt(1 - b * b);
  const s = Math.sqrt(1 - c * c);
  const excess = Math.PI / 2 - asin((a * b) / (p * q)) - asin((a * c) / (p * s)) - asin((b * c) / (q * s));
  const bending = (height: number, u: number, v: number): number => height * (Math.PI / 2 - asin(u) - asin(v));
  return excess - bending(a, b / p, c / p) - bending(b, a / q, c / q) - bending(c, a / s, b / s);
}

/** The share of the unit sphere beyond one face at distance a < 1. */
function beyondFace(dim: number, a: number): number {
  return dim === 1 ? 0.5 : dim === 2 ? Math.acos(a) / Math.PI : (1 - a) / 2;
}

/** The share beyond both of two faces that meet. */
function beyondEdge(dim: number, a: number, b: number): number {
  if (a * a + b * b >= 1) return 0;
  return (dim === 2 ? Math.acos(a) - Math.asin(b) : cornerArea(a, b, 0)) / (2 * Math.PI);
}

/**
 * `gaps` holds the distances from the centre to the lower and the upper face of each axis in turn. Nothing lies beyond
 * two opposite faces, so inclusion and exclusion run over faces, edges and corners.
 */
export function shareInside(gaps: Float64Array, radius: number): number {
  const dim = gaps.length / 2;
  let share = 1;
  for (let i = 0; i < gaps.length; i++) {
    if (gaps[i] >= radius) continue;
    const a = gaps[i] / radius;
    share -= beyondFace(dim, a);
    for (let j = (i | 1) + 1; j < gaps.length; j++) {
      if (gaps[j] >= radius) continue;
      const b = gaps[j] / radius;
      share += beyondEdge(dim, a, b);
      for (let k = (j | 1) + 1; k < gaps.length; k++) share -= cornerArea(a, b, gaps[k] / radius) / (4 * Math.PI);
    }
  }
  return share < LEAST_SHARE ? 0 : share;
}
