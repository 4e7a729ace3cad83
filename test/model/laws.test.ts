import { describe, expect, it } from "vitest";
import { distributionOf } from "../../src/model/laws.ts";

const relative = (value, expected) => Math.abs(value / expected - 1);

describe.each([
  [{ law: "exponential", mean: 1e-3 }, 1e-3],
  [{ law: "uniform", min: 2, max: 5 }, 3.5],
  [{ law: "truncatedNormal", mu: 0, sigma: 2 }, 2 * Math.sqrt(2 / Math.PI)],
  [{ law: "truncatedNormal", mu: 100, sigma: 0.01 }, 100],
  [{ law: "lognormal", mu: -3, sigma: 2 }, Math.exp(-1)],
  [{ law: "lognormal", mu: 5, sigma: 0.001 }, Math.exp(5 + 5e-7)],
  [{ law: "gamma", shape: 0.05, scale: 3 }, 0.15],
  [{ law: "gamma", shape: 400, scale: 0.5 }, 200],
  [{ law: "table", r: [0, 1, 2, 5, 6], density: [0, 0, 7, 0, 0] }, 8 / 3],
])("the law %j", (law, mean) => {
  const distribution = distributionOf(law);

  it("has mass 1 and the known mean", () => {
    expect(
      relative(
        distribution.expect(() => 1),
        1,
      ),
    ).toBeLessThan(1e-9);
    expect(relative(distribution.moment(1), mean)).toBeLessThan(1e-9);
  });

  it("has the partial moments of its density", () => {
    const from = distribution.quantile(0.7);
    for (const order of [0, 1, 2.5, 6]) {
      const integral = distribution.expect((x) => (x > from ? x ** order : 0), [from]);
      expect(relative(distribution.moment(order, from), integral)).toBeLessThan(1e-9);
    }
  });

  it("inverts both tails", () => {
    for (const p of [1e-6, 0.01, 0.5, 0.9]) {
      expect(relative(distribution.below(distribution.quantile(p)), p)).toBeLessThan(1e-8);
      expect(relative(distribution.above(distribution.upperQuantile(p)), p)).toBeLessThan(1e-8);
    }
    const far = distribution.upperQuantile(1e-100);
    if (distribution.max < Infinity) expect(far).toBe(distribution.max);
    else expect(relative(distribution.above(far), 1e-100)).toBeLessThan(1e-8);
  });
});

it("sorts, joins and normalises the atoms of a discrete law", () => {
  const law = distributionOf({ law: "discrete", values: [3, 1, 3, 9], weights: [1, 6, 1, 0] });
  expect(law.atoms).toEqual([
    { value: 1, weight: 0.75 },
    { value: 3, weight: 0.25 },
  ]);
  expect([law.below(1), law.above(1), law.quantile(0.75), law.quantile(0.76)]).toEqual([0.75, 0.25, 1, 3]);
  expect([law.upperQuantile(0.25), law.upperQuantile(0), law.moment(2, 1)]).toEqual([1, 3, 2.25]);
});

it("puts a quantile at the near end of a gap in a table", () => {
  const law = distributionOf({ law: "table", r: [0, 1, 2, 3], density: [1, 0, 0, 1] });
  expect(law.quantile(0.5)).toBeCloseTo(1, 7);
  expect(law.upperQuantile(0.5)).toBeCloseTo(1, 7);
});
