import { expect, test } from "vitest";
import { bandsOf, jumpsOf } from "../../src/model/bands.ts";

const poisson = { dim: 2, intensity: 1 };
const hardcore = { ...poisson, hardcore: { type: "matern2", distance: 1 } };
const pairs = { ...poisson, cluster: { shape: "cube", n: 2, radius: 0.5, orientation: "uniform" } };
const thinned = (radius) => ({ ...poisson, grains: { shape: "ball", radius }, thinning: { weights: "equal" } });
const rounded = (values) => values.map((x) => Number(x.toPrecision(10)));
const bands = (model, stat, r) => bandsOf(model, { stat, r, bandwidth: 0.1, estimators: ["exact"] }).map(rounded);

test("the jumps are the hard core, the distances in a regular cluster, and the sums of thinned radii", () => {
  expect(jumpsOf(poisson)).toEqual([]);
  expect(jumpsOf(hardcore)).toEqual([1]);
  expect(rounded(jumpsOf({ ...poisson, cluster: { shape: "box", edges: [3, 4] } }))).toEqual([3, 4, 5]);
  expect(rounded(jumpsOf({ ...poisson, cluster: { shape: "polygon", n: 6, radius: 1 } }))).toEqual(
    rounded([1, 3 ** 0.5, 2]),
  );
  expect(jumpsOf({ ...poisson, cluster: { shape: "points", points: [[0], [1], [3]] } })).toEqual([1, 2, 3]);
  expect(jumpsOf(thinned({ law: "discrete", values: [1, 2], weights: [1, 1] }))).toEqual([2, 3, 4]);
});

test("a band narrows on both sides rather than cross zero or a jump", () => {
  expect(bands(hardcore, "pcf", [0.04, 0.5, 0.98, 1.05])).toEqual([
    [0, 0.08],
    [0.4, 0.6],
    [0.96, 1],
    [1, 1.1],
  ]);
  expect(bands(undefined, "pcf", [0.04, 0.98])).toEqual([
    [0, 0.08],
    [0.88, 1.08],
  ]);
});

test("at zero or at a jump, also after rounding, the band lies above", () => {
  expect(bands(hardcore, "pcf", [0, 1 - 1e-15, 1])).toEqual([
    [0, 0.1],
    [1, 1.1],
    [1, 1.1],
  ]);
});

test("a band keeps clear of the fixed distance between daughters, which rounding blurs", () => {
  const [below, at, above] = bands(pairs, "pcf", [0.95, 1, 1.05]);
  expect(below[1]).toBeLessThan(1 - 1e-5);
  expect(Math.min(at[0], above[0])).toBeGreaterThan(1 + 1e-5);
});

test("the contact density has its kink where the dilations of two daughters meet", () => {
  expect(bands(pairs, "hazard", [0.48, 1])).toEqual([
    [0.46, 0.5],
    [0.9, 1.1],
  ]);
  expect(bands({ ...pairs, grains: { shape: "ball", radius: 0.2 } }, "contactDensity", [0.32])).toEqual([[0.3, 0.34]]);
});

test("a retention band stays within the law's ends, and is the radius alone for a law of atoms", () => {
  const uniform = thinned({ law: "uniform", min: 1, max: 2 });
  expect(bands(uniform, "retention", [1, 1.02, 1.5, 2])).toEqual([
    [1, 1.1],
    [1, 1.04],
    [1.4, 1.6],
    [1.9, 2],
  ]);
  expect(bands(thinned(0.3), "retention", [0.1 + 0.2, 0.35])).toEqual([
    [0.3, 0.3],
    [0.35, 0.35],
  ]);
});
