// What the library's calls refuse, so that no slip changes an answer in silence.

import { expect, test } from "vitest";
import { estimate, fit, InputError, run, sample, test as testData, theory } from "../src/index.ts";

const points = [
  [1, 2],
  [4, 7],
  [8, 3],
  [6, 6],
];
const study = { model: { intensity: 1 }, window: [10, 10], replicates: 8, measure: ["intensity"] };
const window = study.window;

test.each([
  [() => estimate(points, { estimators: ["km"] }), /estimate has no option "estimators".*Did you mean estimator\?/],
  [() => estimate(points, null), /options is empty/],
  [() => estimate({ pixels: [0, 1], shape: [1, 2] }, { invert: "false" }), /invert is "false"; it must be a boolean/],
  [() => estimate({ points, radius: [1, 1, 1, 1] }), /Call it radii/],
  [() => estimate(points, { stat: "K", r: Float64Array.of(1, 2) }), /r is a typed array/],
  [() => estimate(points, { stat: ["intensity", "clarkEvans"], estimator: "bogus" }), /"bogus".*must be raw$/],
  [() => estimate(points, { stat: "G", estimator: "isotropic" }), /must be raw, minus/],
  [() => testData(points, { study }), /test has no option "study"/],
  [() => testData(points, { seed: {} }), /seed is \{\}/],
  [() => fit(points), /options is missing/],
  [() => fit(points, {}), /model is missing/],
  [() => sample(study, { replicates: 3 }), /Did you mean replicate\?/],
  [() => sample({ ...study, seed: 2 ** 64 }), /seed .* in quotes/],
  [
    () => theory({ ...study, measure: [{ stat: "capacity", body: { shape: "box", edges: [2, 1] }, direction: "y" }] }),
    /only to a body that is a segment/,
  ],
  [() => run({ ...theory(study), formatVersion: 2 }), /Update germgrain/],
  [
    async () => testData(points, { model: await testData(points, { simulations: 1 }) }),
    /kind "test" does not stand for a study/,
  ],
  [
    () =>
      run(
        {
          model: { intensity: { law: "gamma", shape: 0.5, scale: 0.3 } },
          window: [100],
          replicates: 2000,
          measure: ["contactMoment"],
        },
        { threads: 1 },
      ),
    /Replicate \d+, whose intensity was drawn as/,
  ],
])("refusal %#", async (call, message) => {
  const error = await (async () => call())().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("a signal that has fired ends a call that simulates nothing", async () => {
  const signal = AbortSignal.abort(new Error("enough"));
  await expect(fit(points, { window, model: study, bootstrap: 0, signal })).rejects.toThrow("enough");
});

test("a direction goes to the covariance, and not to the capacity of a ball", () => {
  const image = { pixels: [0, 1, 1, 0, 0, 1, 1, 1, 0], shape: [3, 3] };
  const { results } = estimate(image, { stat: ["covariance", "capacity"], direction: "y", r: [1] });
  expect(results.map(({ direction }) => direction)).toEqual([[0, 1], undefined]);
});

test("a result repeats, with other replicates if need be", async () => {
  const first = await run(study);
  expect((await run(first)).results).toEqual(first.results);
  expect((await run(first, { replicates: 9 })).study.replicates).toBe(9);
});
