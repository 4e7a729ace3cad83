// Simulated statistics against theory and each other. Each run's check has a false-alarm rate of 1%.

import { expect, test } from "vitest";
import { run } from "../../src/index.ts";

const simulate = async (study) => (await run(study, { backend: "cpu", threads: 1 })).results;
const list = (values) => [values].flat();

const cluster = { shape: "ball", count: "poisson", n: 4, radius: 0.3 };
const triangles = { shape: "triangle", radius: { law: "uniform", min: 0.2, max: 0.6 }, orientation: "fixed" };
const r = [0.13, 0.4, 0.9];

test.each([
  [
    "second order, in space",
    { dim: 3, intensity: 1, cluster },
    [9, 9, 9],
    ["K", "L", "pcf"].map((stat) => ({ stat, r })),
  ],
  [
    "random sets",
    { intensity: 1, grains: triangles },
    [30, 30],
    [
      { stat: "covariance", r, direction: [1, 2] },
      { stat: "variogram", r },
      { stat: "capacity", r, body: { shape: "segment" }, direction: [1, 2] },
      { stat: "capacity", r, body: { shape: "box", edges: [1, 0.5] } },
    ],
  ],
  [
    "thinned radii",
    { intensity: 2, grains: triangles, thinning: { weights: "radius" } },
    [60, 60],
    ["retention", "radiusDistribution"].map((stat) => ({ stat, r: [0.25, 0.4, 0.55] })),
  ],
  ["clusters", { intensity: 1, cluster }, [30, 30], [{ stat: "dilation", r }, "hullVolume"]],
  [
    "large clusters",
    { intensity: 1, cluster: { ...cluster, n: 1000 } },
    [3, 3],
    [{ stat: "dilation", r: [0.005, 0.02, 1] }],
  ],
])("%s agree with theory", async (_, model, window, measure) => {
  for (const { stat, verdict, remark, se, theory } of await simulate({ model, window, replicates: 20, measure })) {
    expect(verdict, `${stat} ${remark}`).toBe("agrees");
    expect(list(se)[0]).toBeLessThan(0.03 * list(theory)[0]);
  }
});

test("the dilation of unturned figures is sampled afresh in each replicate", async () => {
  const figure = { shape: "simplex", n: 3, radius: 0.3, orientation: "fixed" };
  const study = { model: { intensity: 1, cluster: figure }, window: [1, 1], measure: [{ stat: "dilation", r: [0.4] }] };
  const [{ mean, se, theory }] = await simulate({ ...study, replicates: 4000 });
  expect(Math.abs(mean[0] - theory[0])).toBeLessThan(3.3 * se[0]);
});

test("exact K has no ratio bias in windows of two points", async () => {
  const study = { model: { intensity: 2 }, window: [1, 1], replicates: 10_000 };
  const [exact, minus] = await simulate({
    ...study,
    measure: [{ stat: "K", r: [0.3], estimators: ["exact", "minus"] }],
  });
  expect(exact.verdict).toBe("agrees");
  expect(exact.se[0]).toBeLessThan(0.02 * exact.theory[0]);
  expect(minus.biased).toBe(true);
});

// The two are positively correlated, so 4 se of the thinned estimate bound their difference with room to spare.
test.each([
  ["Poisson germs", { intensity: 6 }],
  ["clusters", { intensity: 1.5, cluster: { ...cluster, radius: 0.5 } }],
])("palm agrees with the thinning of %s, and varies less", async (_, germs) => {
  const estimators = ["exact", "palm"];
  const results = await simulate({
    model: { ...germs, hardcore: { type: "matern2", distance: 0.3 } },
    window: [8, 8],
    replicates: 300,
    measure: [
      { stat: "intensity", estimators },
      { stat: "pcf", r: [0.33, 0.45, 0.7], bandwidth: 0.03, estimators },
    ],
  });
  for (const [thinned, palm] of [results.slice(0, 2), results.slice(2)]) {
    expect(palm.verdict).not.toBe("disagrees");
    list(thinned.mean).forEach((mean, i) => {
      expect(Math.abs(list(palm.mean)[i] - mean)).toBeLessThan(4 * list(thinned.se)[i]);
      expect(list(palm.se)[i]).toBeLessThan(list(thinned.se)[i]);
    });
  }
});

const bombing = { intensity: 100, grains: { shape: "ball", radius: 0.05 } };

test("a bias study of the bombing model finds the bias of raw and hanischScaled, and no other", async () => {
  const sizes = { stat: "sizeDistribution", r: [0.02, 0.04] };
  const study = { model: bombing, probeSpacing: 0.02 };
  const [raw, minus, hanisch, scaled, ...closings] = await simulate({
    ...study,
    window: [0.2, 0.2],
    replicates: 8000,
    measure: [
      { stat: "F", r: sizes.r, estimators: ["raw", "minus", "hanisch", "hanischScaled"] },
      { ...sizes, estimators: ["minus", "hanisch", "hanischScaled"] },
    ],
  });
  expect([raw, minus, hanisch, scaled].map(({ biased }) => biased)).toEqual([true, false, false, true]);
  expect([closings[0].biased, closings[2].biased]).toEqual([false, true]);

  // In a large window the weights are near 1, and hanisch counts P(η ≤ r) itself. 3.3 se give 0.2% over two r.
  const [gap] = await simulate({
    ...study,
    window: [10, 10],
    replicates: 20,
    measure: [{ ...sizes, estimators: ["hanisch"] }],
  });
  const seOf = ({ bias, intervals }, i) => (intervals.bias.upper[i] - bias[i]) / 1.96;
  sizes.r.forEach((_, i) => {
    expect(Math.abs(closings[1].bias[i] - gap.bias[i])).toBeLessThan(
      3.3 * Math.hypot(seOf(closings[1], i), seOf(gap, i)),
    );
  });
  expect(gap.intervals.bias.lower[1]).toBeGreaterThan(0);
});

test("the grid's bias in the size distribution falls with the spacing", async () => {
  const results = await simulate({
    model: { dim: 1, intensity: 1, grains: { shape: "ball", radius: 0.25 } },
    window: [20_000],
    replicates: 10,
    measure: [{ stat: "sizeDistribution", r: [0.4] }],
    sweep: { probeSpacing: [0.2, 0.1, 0.025] },
  });
  const [coarse, middle, fine] = results.map(({ mean, theory }) => Math.abs(mean[0] - theory[0]));
  expect(coarse).toBeGreaterThan(10 * results[0].se[0]);
  expect(middle).toBeLessThan(0.7 * coarse);
  expect(fine).toBeLessThan(0.5 * middle);
  expect(results[0].verdict).toBe("not tested");
});
