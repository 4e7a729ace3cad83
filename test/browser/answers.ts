import { expect } from "vitest";
import { run } from "../../dist/index.js";

export const STUDY = {
  model: { intensity: 1, cluster: { shape: "ball", n: 4, radius: 0.2 } },
  window: [20, 20],
  replicates: 8,
  measure: ["intensity", { stat: "F", r: [0.1, 0.3, 0.6] }, { stat: "G", r: [0.05, 0.1] }],
};

/** Several jobs of F on a fine grid, so that there is a middle of the run. */
export const LONGER = { ...STUDY, probeSpacing: 0.025, replicates: 24, measure: [{ stat: "F", r: [0.05, 0.1] }] };

/**
 * Back ends may differ only on distances within 10⁻⁵ (relative) of a threshold. So a whole result of counts, F and G
 * lies between the CPU's results in Node for every r that much lower, and that much higher.
 */
export async function expectSameAsCpu({ study, results, incomplete }) {
  const [low, high] = await Promise.all(
    [1 - 1e-5, 1 + 1e-5].map((factor) => {
      const measure = study.measure.map((one) => (one.r ? { ...one, r: one.r.map((r) => r * factor) } : one));
      return run({ ...study, measure }, { backend: "cpu", threads: 1 });
    }),
  );
  expect(incomplete).toBeUndefined();
  const [found, least, most] = [results, low.results, high.results].map((entries) =>
    entries.flatMap(({ mean }) => mean),
  );
  expect(found).toHaveLength(least.length);
  found.forEach((value, i) => {
    expect(value).toBeGreaterThanOrEqual(least[i] * (1 - 1e-12));
    expect(value).toBeLessThanOrEqual(most[i] * (1 + 1e-12));
  });
}
