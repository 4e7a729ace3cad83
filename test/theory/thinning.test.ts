import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { distributionOf } from "../../src/model/laws.ts";
import { affineDimension } from "../../src/numerics/hull.ts";
import { bandValues } from "../../src/theory/index.ts";
import { curve, expectNear, thinned, value } from "./grain-helpers.ts";

const real = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((x) => x / 1000);
const always = (...parts) => fc.assert(fc.property(...parts), { seed: 4, numRuns: 25 });
const law = fc.oneof(
  real(0.1, 2).map((mean) => ({ law: "exponential", mean })),
  real(0.1, 0.8).map((sigma) => ({ law: "lognormal", mu: -1, sigma })),
  real(0.3, 2).map((max) => ({ law: "uniform", min: 0.2, max })),
  real(0.1, 2).map((other) => ({ law: "discrete", values: [0.5, other], weights: [3, 1] })),
);
const polytope = (dim, most = 12) =>
  fc
    .array(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: dim, maxLength: dim }), {
      minLength: dim + 1,
      maxLength: most,
    })
    .filter((vertices) => affineDimension(vertices) === dim)
    .map((vertices) => ({ shape: "polytope", vertices }));
const densest = (dim, shape, orientation, ...rule) =>
  value(thinned(dim, 1, { ...shape, radius: 1, orientation }, ...rule), "densestPacking");
const exponential = { radius: { law: "exponential", mean: 0.5 } };

describe("retention", () => {
  it("is no higher with pairwise weights than with global ones (Corollary 2.5)", () => {
    always(
      fc.integer({ min: 1, max: 5 }),
      real(0.05, 2),
      law,
      real(-3, 3),
      real(0.2, 1),
      (dim, intensity, radius, power, r) => {
        const [pairwise, global] = ["pairwise", "global"].map(
          (assignment) => curve(thinned(dim, intensity, { radius }, { power }, assignment), "retention", [r])[0],
        );
        expect(pairwise).toBeLessThanOrEqual(global * (1 + 1e-9));
        expect(global).toBeLessThanOrEqual(1 + 1e-12);
      },
    );
  });

  it("tends to 1 for large grains where the larger wins, so the tail is kept (Corollary 3.3)", () => {
    always(real(0.05, 2), law, (intensity, radius) => {
      const far = 1.01 * distributionOf(radius).upperQuantile(1e-14);
      expectNear(curve(thinned(2, intensity, { radius }, "radius"), "retention", [far]), [1], 1e-6);
    });
  });

  it.each([-2.5, 3])("is the mean over rivals of the chance to lose, under pairwise power %d", (power) => {
    const radius = { law: "gamma", shape: 2, scale: 0.2 };
    const lose = (ratio) => (ratio < 1 ? ratio / 2 : 1 - 1 / (2 * ratio));
    const r = [0.05, 0.3, 1];
    const exposure = (x) => distributionOf(radius).expect((y) => Math.PI * (x + y) ** 2 * lose((y / x) ** power), [x]);
    expectNear(
      curve(thinned(2, 1, { radius }, { power }, "pairwise"), "retention", r),
      r.map((x) => Math.exp(-exposure(x))),
    );
  });

  it("weights Cox replicates by their intensity", () => {
    const grains = { radius: { law: "discrete", values: [0.2, 0.5], weights: [1, 1] } };
    const at = (intensity) => curve(thinned(2, intensity, grains), "retention", [0.5])[0];
    expectNear(at({ law: "discrete", values: [1, 3], weights: [1, 1] }), (at(1) + 3 * at(3)) / 4);
  });

  it("over a band is survivors over proposals, with atoms at its ends inside", () => {
    const model = thinned(2, 1, { radius: { law: "discrete", values: [0.2, 0.5], weights: [3, 1] } }, "radius");
    const [small, large] = curve(model, "retention", [0.2, 0.5]);
    const found = bandValues(model, { stat: "retention" }, [
      [0.2, 0.2],
      [0.2, 0.5],
      [0.3, 0.4],
    ]);
    expectNear(found.slice(0, 2), [small, (3 * small + large) / 4]);
    expect(found[2]).toBeNull();
    const [whole] = bandValues(thinned(3, 2, exponential), { stat: "retention" }, [[0, 100]]);
    expectNear(whole, value(thinned(3, 2, exponential), "intensity") / 2);
  });
});

describe("the radii that are left", () => {
  it("stay exponential on the line (Section 3.2.1)", () => {
    always(real(0.05, 20), real(0.01, 2), (intensity, r) => {
      const model = thinned(1, intensity, exponential, "uniform", "pairwise");
      const load = intensity * 0.5;
      expectNear(value(model, "intensity"), (intensity * Math.exp(-load)) / (1 + load));
      expectNear(curve(model, "radiusDistribution", [r]), [1 - Math.exp((-r * (1 + load)) / 0.5)]);
    });
  });

  it("favour the smaller of two sizes as Figure 2 does", () => {
    always(real(0.01, 0.99), (p) => {
      const model = thinned(2, 1e9, { radius: { law: "discrete", values: [1, 2], weights: [p, 1 - p] } });
      const [small, large] = [p / (4 * p + 9 * (1 - p)), (1 - p) / (9 * p + 16 * (1 - p))];
      const [share] = curve(model, "radiusDistribution", [1]);
      expectNear(share, small / (small + large));
      expect(share).toBeGreaterThan(p);
    });
  });
});

describe("the densest packing", () => {
  it.each([1, 2, 3, 7])("of equal balls in %i dimensions is that of Examples 3.4 to 3.6", (dim) => {
    const found = [["equal"], ["uniform", "pairwise"], ["uniform"]].map((rule) => densest(dim, {}, "fixed", ...rule));
    expectNear(
      found,
      [1 / Math.E, 2 / Math.E, 1].map((factor) => factor / 2 ** dim),
    );
  });

  describe.each([
    [2, 6],
    [3, 20],
  ])("in %i dimensions", (dim, simplex) => {
    it("of unturned grains lies between those of a simplex and a symmetric grain (Theorem 4.3)", () => {
      always(polytope(dim), polytope(dim, dim + 1), ({ vertices }, anySimplex) => {
        const found = densest(dim, { shape: "polytope", vertices }, "fixed");
        expect(found * simplex).toBeGreaterThanOrEqual(1 - 1e-12);
        expect(found * 2 ** dim).toBeLessThanOrEqual(1 + 1e-12);
        const symmetric = [...vertices, ...vertices.map((vertex) => vertex.map((x) => -x))];
        expectNear(densest(dim, { shape: "polytope", vertices: symmetric }, "fixed"), 2 ** -dim);
        expectNear(densest(dim, anySimplex, "fixed"), 1 / simplex);
      });
    });

    it("of turned grains is below that of balls, and 2/e of that with pairwise weights (Theorem 4.4)", () => {
      always(polytope(dim), (shape) => {
        const global = densest(dim, shape, "uniform");
        expect(global).toBeLessThan(2 ** -dim);
        expectNear(densest(dim, shape, "uniform", "uniform", "pairwise"), (2 * global) / Math.E);
      });
    });
  });

  it("of exponential intervals is the peak of 2x exp(−x) / (1 + x)²", () => {
    const x = Math.SQRT2 - 1;
    expectNear(
      value(thinned(1, 1, exponential, "uniform", "pairwise"), "densestPacking"),
      (2 * x * Math.exp(-x)) / (1 + x) ** 2,
    );
  });

  it.each(["radius", { power: 1 }])("under weights %j is reached by a scan of the volume fraction", (weights) => {
    const grains = { radius: { law: "uniform", min: 0.1, max: 1 } };
    const scanned = Array.from({ length: 50 }, (_, k) =>
      value(thinned(2, 0.3 * 1.1 ** k, grains, weights), "volumeFraction"),
    );
    const found = value(thinned(2, 1, grains, weights), "densestPacking");
    expect(found).toBeGreaterThanOrEqual(Math.max(...scanned));
    expectNear(found, Math.max(...scanned), 1e-3);
  });
});
