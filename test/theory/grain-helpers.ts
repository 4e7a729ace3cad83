import { expect } from "vitest";
import { exactValues } from "../../src/theory/index.ts";

export const curve = (model, stat, r, options = {}) => exactValues(model, { stat, r, ...options }).values;
export const value = (model, stat) => exactValues(model, { stat }).values[0];

/** `grains` are balls unless they say otherwise. */
export const boolean = (dim, intensity, grains) => ({
  dim,
  intensity,
  grains: { shape: "ball", orientation: "fixed", ...grains },
});

export const thinned = (dim, intensity, grains, weights = "uniform", assignment = "global") => ({
  ...boolean(dim, intensity, grains),
  thinning: { weights, assignment },
});

/** To a relative tolerance, entry by entry. */
export function expectNear(actual, expected, tolerance = 1e-9) {
  const [found, wanted] = [[actual].flat(), [expected].flat()];
  expect(found).toHaveLength(wanted.length);
  for (const [i, target] of wanted.entries()) {
    expect(found[i]).toBeTypeOf("number");
    expect(Math.abs(found[i] - target), `${found[i]} against ${target}`).toBeLessThanOrEqual(
      tolerance * Math.abs(target),
    );
  }
}
