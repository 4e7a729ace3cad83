import { describe, expect, it } from "vitest";
import { invert, largestIntensity } from "../../src/inference/invert.ts";
import { InputError } from "../../src/model/errors.ts";
import { distributionOf } from "../../src/model/laws.ts";
import published from "../data/published.json" with { type: "json" };
import { boolean, curve, expectNear, thinned, value } from "../theory/grain-helpers.ts";

const exponential = { law: "exponential", mean: 1 };
const uniform = { law: "uniform", min: 0.5, max: 2 };
const inverse = (model) => invert({ model, measure: [] });

describe("the example of Månsson & Rudemo", () => {
  const example = (intensity) => thinned(2, intensity, { radius: exponential });
  const recomputed = (name) => published.find(({ quantity }) => quantity === name).recomputed;

  it("has the recomputed intensity, mean radius and limit", () => {
    const { model, meanRadius, notes } = inverse(example(0.028));
    expectNear(
      [model.intensity, meanRadius, largestIntensity(example(1))],
      ["proposalIntensity", "proposalMeanRadius", "largestThinnedIntensity"].map(recomputed),
      1e-7,
    );
    expect(notes.join()).toMatch(/table.*It ends at/);
  });

  it("is refused at 0.031, with the largest intensity", () => {
    expect(() => inverse(example(0.031))).toThrow(InputError);
    expect(() => inverse(example(0.031))).toThrow(/0\.030097/);
  });
});

it.each([
  [
    "table",
    thinned(3, 0.003, {
      shape: "tetrahedron",
      orientation: "uniform",
      radius: { law: "lognormal", mu: 0, sigma: 0.5 },
    }),
  ],
  ["table", thinned(2, 0.05, { radius: exponential }, "radius")],
  ["table", thinned(3, 0.003, { radius: uniform }, "equal")],
  ["table", thinned(2, 0.04, { radius: uniform }, { power: 2 })],
  ["table", thinned(2, 0.015, { radius: uniform }, { power: -1 }, "pairwise")],
  ["table", thinned(2, 0.03, { shape: "triangle", radius: { law: "gamma", shape: 0.7, scale: 1 } })],
  ["discrete", thinned(3, 0.004, { radius: { law: "discrete", values: [1, 2], weights: [4, 1] } }, "radius")],
  ["exponential", thinned(1, 0.1, { radius: exponential }, "uniform", "pairwise")],
  ["gamma", thinned(1, 0.03, { radius: { law: "gamma", shape: 3, scale: 0.5 } }, "equal")],
  ["truncatedNormal", thinned(2, 0.013, { radius: { law: "truncatedNormal", mu: 1, sigma: 0.8 } }, "equal")],
])("proposes a %s law that thinning turns into the wanted one (%#)", (law, wanted) => {
  const { model } = inverse(wanted);
  const radii = distributionOf(wanted.grains.radius);
  const r = [0.1, 0.5, 0.9].map(radii.quantile);
  expect(model.grains.radius.law).toBe(law);
  expectNear(value(model, "intensity"), wanted.intensity, 1e-6);
  expectNear(curve(model, "radiusDistribution", r), r.map(radii.below), 1e-5);
});

it("returns the less intense of two proposals, and knows the peak between them", () => {
  const wanted = thinned(2, 0.5 * Math.exp(-0.5), { radius: 0.5 / Math.sqrt(Math.PI) }, "equal");
  expectNear(inverse(wanted).model.intensity, 0.5, 1e-8);
  expectNear(largestIntensity(wanted), 1 / Math.E, 1e-7);
  const x = Math.SQRT2 - 1;
  expectNear(
    largestIntensity(thinned(1, 1, { radius: exponential }, "uniform", "pairwise")),
    (x * Math.exp(-x)) / (1 + x) ** 2,
    1e-7,
  );
});

it.each([
  thinned(2, 1e-6, { radius: exponential }, "equal"),
  thinned(3, 1e-6, { radius: { law: "truncatedNormal", mu: 1, sigma: 1 } }, "uniform", "pairwise"),
  thinned(2, 1e-6, { radius: { law: "lognormal", mu: 0, sigma: 0.3 } }, { power: 1 }, "pairwise"),
])("says when the tail is too heavy for the rule (%#)", (model) => {
  expect(() => inverse(model)).toThrow(/tail is too heavy/);
});

it("refuses a model that has no thinning, clustered germs or Cox germs", () => {
  const model = thinned(2, 0.01, { radius: 1 });
  expect(() => inverse(boolean(2, 1, { radius: 1 }))).toThrow(/model.thinning/);
  expect(() => inverse({ ...model, cluster: { shape: "cube", n: 2, radius: 1 } })).toThrow(/model.cluster/);
  expect(() => inverse({ ...model, intensity: uniform })).toThrow(/model.intensity is a law/);
});
