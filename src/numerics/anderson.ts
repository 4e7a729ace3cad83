/** Anderson's acceleration of a fixed-point iteration (Anderson 1965). */

import { dot, minus, norm, scaled } from "./vector.ts";

/**
 * Weights that add up to 1 and make the shortest combination of the residuals, which come newest first.
 * Mixing the iteration's outputs by them gives its next input. Residuals that add nothing new get weight 0.
 */
export function mixingWeights(residuals: number[][]): number[] {
  const only = (i: number): number[] => residuals.map((_, k) => (k === i ? 1 : 0));
  // Gram–Schmidt on the differences from the newest. Each vector carries the weights that make it.
  type Combination = { vector: number[]; weights: number[] };
  const basis: Combination[] = [];
  const reduced = (start: Combination): Combination =>
    basis.reduce(({ vector, weights }, other) => {
      const share = dot(vector, other.vector) / dot(other.vector, other.vector);
      return {
        vector: minus(vector, scaled(other.vector, share)),
        weights: minus(weights, scaled(other.weights, share)),
      };
    }, start);
  for (let i = 1; i < residuals.length; i++) {
    const vector = minus(residuals[i], residuals[0]);
    const rest = reduced({ vector, weights: minus(only(i), only(0)) });
    if (norm(rest.vector) > 1e-4 * norm(vector)) basis.push(rest);
  }
  return reduced({ vector: residuals[0], weights: only(0) }).weights;
}
