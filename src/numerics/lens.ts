/** The caps of a ball, and the lens that two balls share, in any dimension. */

import { ballVolume, betaBelow } from "./special.ts";

/** The share of the unit ball in a cap of the given height, from 0 to 2. */
export function capShare(dim: number, height: number): number {
  if (height <= 0) return 0;
  if (height >= 2) return 1;
  if (dim === 1) return height / 2;
  if (dim === 3) return (height * height * (3 - height)) / 4;
  // In the plane the closed form cancels for a thin cap.
  if (dim === 2 && height > 0.01) {
    return (Math.acos(1 - height) - (1 - height) * Math.sqrt(height * (2 - height))) / Math.PI;
  }
  return betaBelow((dim + 1) / 2, (dim + 1) / 2, height / 2);
}

/**
 * Where two spheres cross: the height, over its radius, of the cap of the first that lies inside the second.
 * It is at most 0 if none of it does, and at least 2 if all of it does.
 */
function capHeight(radius: number, other: number, distance: number): number {
  const [small, large] = radius < distance ? [radius, distance] : [distance, radius];
  // other² − (large − small)², in an order that keeps the digits of a small length beside two large ones.
  const near = large > 2 * small ? other - large + small : other - (large - small);
  const far = large > 2 * small ? other + large - small : other + (large - small);
  return (near * far) / (2 * radius * distance);
}

/** The volume of the intersection of two balls whose centres are `distance` apart. */
export function lensVolume(dim: number, radius: number, other: number, distance: number): number {
  if (distance >= radius + other) return 0;
  const smaller = Math.min(radius, other);
  if (smaller === 0 || distance <= Math.abs(radius - other)) return ballVolume(dim) * smaller ** dim;
  const cap = (a: number, b: number): number => a ** dim * capShare(dim, capHeight(a, b, distance));
  return ballVolume(dim) * (cap(radius, other) + cap(other, radius));
}
