import { expect, test } from "vitest";
import manifest from "../../package.json";
import { run, sample } from "../../src/index.ts";

const model = {
  dim: 2,
  intensity: 1,
  cluster: { shape: "ball", n: 4, radius: 0.3 },
  hardcore: { type: "matern2", distance: 0.1 },
  grains: { shape: "ball", radius: 0.05 },
};
const measure = [
  "intensity",
  "contactMoment",
  { stat: "F", estimators: ["exact", "hanisch"] },
  { stat: "G", estimators: ["raw", "km"] },
];

test.each([
  ["large windows", { window: [300, 200], replicates: 3 }],
  ["many small windows", { window: [4, 4], replicates: 5000 }],
])("%s give identical results on 1 and 2 threads", async (_, size) => {
  const [one, two] = await Promise.all(
    [1, 2].map((threads) => run({ model, measure, ...size }, { backend: "cpu", threads })),
  );
  expect([one.backend.threads, two.backend.threads]).toEqual([1, 2]);
  expect(two.results).toEqual(one.results);
});

test("the recorded study repeats the result, and another seed does not", async () => {
  const first = await run({ model, measure, window: [10, 10] });
  expect(first.version).toBe(manifest.version);
  expect((await run(JSON.parse(JSON.stringify(first.study)))).results).toEqual(first.results);
  expect((await run(first.study, { seed: "other" })).results[0].mean).not.toBe(first.results[0].mean);
});

const linesOf = ({ particles: { count, positions, radii, parents } }, dim) =>
  Array.from({ length: count }, (_, i) => [...positions.subarray(dim * i, dim * i + dim), radii[i], parents?.[i]]);

const thinned = {
  intensity: 2,
  grains: { shape: "ball", radius: { law: "lognormal", mu: -2, sigma: 0.8 } },
  thinning: { weights: "uniform" },
};

test.each([
  [1, model, 5000],
  [2, model, 150],
  [3, model, 28],
  [2, thinned, 250],
])("the sample of a window is exactly its part of a larger one's (%#)", async (dim, stages, side) => {
  const [large, small] = [
    [-side / 3, side],
    [0.123, side / 2.7],
  ].map((ends) => Array(dim).fill(ends));
  const [whole, part] = await Promise.all(
    [large, small].map((window) => sample({ model: { ...stages, dim }, window }, { replicate: 3 })),
  );
  const within = linesOf(whole, dim).filter((line) =>
    small.every(([lower, upper], axis) => line[axis] >= lower && line[axis] < upper),
  );
  expect(within.length).toBeGreaterThan(1000);
  expect(linesOf(part, dim).map(String).sort()).toEqual(within.map(String).sort());
});

test("replicate i of a run is sample i, and replicates come in order", async () => {
  const study = { model, window: [20, 20], replicates: 9, measure: ["intensity"] };
  const replicates = [];
  await run(study, { onReplicate: (replicate) => replicates.push(replicate) });
  expect(replicates.map(({ replicate }) => replicate)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
  for (const { replicate, results } of replicates) {
    expect(results[0].value * 400).toBeCloseTo((await sample(study, { replicate })).particles.count, 9);
  }
});
