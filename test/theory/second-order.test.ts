import { expect, it } from "vitest";
import { bandValues } from "../../src/theory/index.ts";
import { boolean, curve, expectNear, thinned, value } from "./grain-helpers.ts";

const cox = { law: "discrete", values: [1, 3], weights: [1, 1] };

it.each([
  ...[1, 2, 3, 5].flatMap((dim) => [
    { dim, cluster: { shape: "ball", count: "fixed", n: 4, radius: 0.3 } },
    { dim, cluster: { shape: "sphere", count: "poisson", n: 2.5, radius: 0.3 } },
    { dim, cluster: { shape: "gaussian", count: "poisson", n: 3, sigma: 0.2 } },
    { dim, hardcore: { type: "matern2", distance: 0.2 } },
  ]),
])("has a pair correlation that is the derivative of K, for %j", (stages) => {
  const model = { intensity: cox, ...stages };
  const r = [0.25, 0.35, 0.5, 0.8];
  const bands = r.map((x) => [x - 1e-5, x + 1e-5]);
  expectNear(bandValues(model, { stat: "pcf" }, bands), curve(model, "pcf", r), 1e-6);
});

it("counts the pairs of a regular cluster from the distance itself on", () => {
  const model = { dim: 2, intensity: 2, cluster: { shape: "polygon", n: 6, radius: 0.3, orientation: "uniform" } };
  const r = [0.299, 0.3, 0.55, 0.6];
  expectNear(
    curve(model, "K", r),
    [0, 2, 4, 5].map((siblings, i) => Math.PI * r[i] ** 2 + siblings / 12),
  );
  expect(curve(model, "pcf", r)).toEqual([1, null, 1, null]);
});

it("weights the components of a mixture by their pairs", () => {
  const points = { weight: 3, shape: "points", points: [[0], [0.1], [0.4]], orientation: "fixed" };
  const model = {
    dim: 1,
    intensity: 1,
    cluster: { mixture: [points, { weight: 1, shape: "ball", count: "fixed", n: 1, radius: 1 }] },
  };
  expectNear(curve(model, "K", [0.35]), [0.7 + (0.75 * 4) / 2.5 ** 2]);
});

it("keeps Cox germs correlated at any distance", () => {
  expectNear(curve({ dim: 3, intensity: cox }, "L", [2]), [2 * Math.cbrt(5 / 4)]);
  const matern = (intensity) => ({ dim: 2, intensity, hardcore: { type: "matern1", distance: 0.3 } });
  const [a, b] = [1, 3].map((intensity) => value(matern(intensity), "intensity"));
  expectNear(curve(matern(cox), "pcf", [1]), [(2 * (a * a + b * b)) / (a + b) ** 2]);
});

it("loses no digits of Matérn II in a sparse pattern", () => {
  expectNear(
    curve({ dim: 2, intensity: 1e-12, hardcore: { type: "matern2", distance: 1 } }, "pcf", [1, 1.5]),
    [1, 1],
    1e-11,
  );
});

it("has mark correlation 1 where radii are independent, and no formula where thinning sees them", () => {
  const grains = { radius: { law: "uniform", min: 0.01, max: 0.1 } };
  const model = { ...boolean(2, 5, grains), hardcore: { type: "matern2", distance: 0.2 } };
  expect(curve(model, "markCorrelation", [0.1, 0.2, 1])).toEqual([null, 1, 1]);
  expect(
    bandValues(model, { stat: "markCorrelation" }, [
      [0.1, 0.2],
      [0.2, 0.3],
    ]),
  ).toEqual([null, 1]);
  for (const stat of ["markCorrelation", "K", "covariance"])
    expect(curve(thinned(2, 5, grains), stat, [0.1])).toBeNull();
});

it("has a volume fraction after a hard core only if that keeps the grains apart", () => {
  const model = (radius) => ({ ...boolean(2, 50, { radius }), hardcore: { type: "matern2", distance: 0.2 } });
  expectNear(value(model(0.1), "volumeFraction"), value(thinned(2, 50, { radius: 0.1 }), "volumeFraction"));
  expect(curve(model(0.11), "volumeFraction")).toBeNull();
});
