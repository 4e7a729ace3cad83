import { describe, expect, it } from "vitest";
import { verticesOf } from "../../src/model/clusters.ts";
import { integrate } from "../../src/numerics/quadrature.ts";
import { ballVolume, gamma } from "../../src/numerics/special.ts";
import { bandValues, exactValues } from "../../src/theory/index.ts";

const { PI, exp, expm1, sqrt } = Math;
const at = (model, stat, r) => exactValues(model, { stat, r: [r] }).values[0];
const value = (model, stat, options) => exactValues(model, { stat, ...options }).values[0];
const expectNear = (found, wanted, relative = 1e-8) =>
  expect(Math.abs(found - wanted)).toBeLessThanOrEqual(relative * Math.abs(wanted));

/** Every form of cluster, at a given size. */
const FORMS = {
  "Poisson ball": (radius) => ({ shape: "ball", count: "poisson", n: 4, radius }),
  "fixed ball": (radius) => ({ shape: "ball", count: "fixed", n: 4, radius }),
  "Poisson sphere": (radius) => ({ shape: "sphere", count: "poisson", n: 4, radius }),
  "fixed sphere": (radius) => ({ shape: "sphere", count: "fixed", n: 4, radius }),
  Gaussian: (sigma) => ({ shape: "gaussian", count: "poisson", n: 4, sigma }),
  square: (radius) => ({ shape: "cube", n: 4, radius }),
  polygon: (radius) => ({ shape: "polygon", n: 4, radius }),
  box: (a) => ({ shape: "box", edges: [a, 2 * a] }),
  points: (a) => ({
    shape: "points",
    points: [
      [0, 0],
      [a, 0],
      [0.3 * a, a],
      [3 * a, a],
    ],
  }),
  mixture: (radius) => ({
    mixture: [
      { weight: 1, shape: "ball", count: "fixed", n: 6, radius },
      { weight: 2, shape: "simplex", n: 3, radius },
    ],
  }),
};

describe.each(Object.entries(FORMS))("%s clusters", (_, form) => {
  describe.each([2, 3, 4])("in %i dimensions", (dim) => {
    const modelOf = (size, intensity = 1) => ({ dim, intensity, cluster: form(size) });
    const kappa = ballVolume(dim);

    it("trade lengths against intensity", () => {
      const k = 1e-4;
      const [model, scaled] = [modelOf(0.3), modelOf(0.3 * k, k ** -dim)];
      const powers = { F: 0, H: 0, G: 0, J: 0, contactDensity: -1, hazard: -dim, dilation: dim };
      for (const [stat, power] of Object.entries(powers))
        expectNear(at(scaled, stat, 0.27 * k), at(model, stat, 0.27) * k ** power);
      expectNear(value(scaled, "hullVolume"), value(model, "hullVolume") * k ** dim);
      expectNear(
        value(scaled, "neighbourMoment", { order: 0.5 }),
        value(model, "neighbourMoment", { order: 0.5 }) * sqrt(k),
      );
    });

    it("have a dilation that rises, and a hazard and a J that fall", () => {
      const r = Array.from({ length: 41 }, (_, i) => i / 40);
      for (const [stat, sign] of [
        ["dilation", 1],
        ["hazard", -1],
        ["J", -1],
      ]) {
        const { values } = exactValues(modelOf(0.3), { stat, r });
        for (let i = 1; i < r.length; i++) expect(sign * (values[i] - values[i - 1])).toBeGreaterThan(-1e-10);
        expect(sign * (values[40] - values[0])).toBeGreaterThan(0.5);
      }
    });

    it("shrink to the Poisson process of the parents that have daughters", () => {
      const occupied = form(1).count === "poisson" ? -expm1(-4) : 1;
      expectNear(at(modelOf(1e-11), "F", 0.6), -expm1(-occupied * kappa * 0.6 ** dim));
      expectNear(
        value(modelOf(1e-11), "contactMoment", { order: 2 }),
        gamma(1 + 2 / dim) * (occupied * kappa) ** (-2 / dim),
      );
    });

    it("spread to the Poisson process of the daughters", () => {
      for (const stat of ["F", "G"]) expectNear(at(modelOf(1e11), stat, 0.3), -expm1(-4 * kappa * 0.3 ** dim));
      expectNear(at(modelOf(1e11), "hazard", 0.3), 4);
      expectNear(at(modelOf(0.3), "hazard", 0), 4);
      for (const stat of ["clarkEvans", "hopkins"]) expectNear(value(modelOf(1e11), stat), 1);
    });
  });
});

describe("Poisson germs", () => {
  it.each([1, 2, 3, 10])("have the Weibull moments, and test ratios of 1, in %i dimensions", (dim) => {
    const model = { dim, intensity: 7 };
    for (const order of [0.1, 1, 3.5, 50]) {
      expectNear(
        value(model, "contactMoment", { order }),
        gamma(1 + order / dim) * (7 * ballVolume(dim)) ** (-order / dim),
      );
    }
    for (const distances of ["contact", "neighbour"]) expectNear(value(model, "pielou", { distances }), 1);
    expect(at(model, "J", 100)).toBe(1);
  });
});

describe("nearest neighbours", () => {
  const pair = { dim: 2, intensity: 1, cluster: { shape: "cube", n: 2, radius: 0.15 } };

  it("are continuous from the right at an atom, within rounding", () => {
    expect([0.3 - 1e-6, 0.3 - 1e-12, 0.3].map((r) => at(pair, "J", r))).toEqual([1, 0, 0]);
  });

  it("are at distance 0 where daughters coincide", () => {
    const onTwoPlaces = { dim: 1, intensity: 1, cluster: { shape: "sphere", count: "fixed", n: 3, radius: 1 } };
    expectNear(at(onTwoPlaces, "G", 0), 0.75);
    expectNear(at(onTwoPlaces, "hazard", 0), 1.75);
    const doubled = {
      dim: 2,
      intensity: 1,
      cluster: {
        shape: "points",
        points: [
          [0, 0],
          [0, 0],
          [1, 0],
        ],
      },
    };
    expectNear(at(doubled, "G", 0), 2 / 3);
    expectNear(at(doubled, "hazard", 0), 2);
  });

  it("keep a small relative error where G is tiny", () => {
    const model = { dim: 2, intensity: 3, cluster: FORMS["Poisson ball"](0.5) };
    expectNear(at(model, "G", 1e-10), (3 * 4 * PI + 4 / 0.25) * 1e-20);
  });

  it("are those of the centres where there are grains", () => {
    const withGrains = { ...pair, grains: { shape: "ball", radius: 0.1 } };
    expect(at(withGrains, "G", 0.2)).toBe(at(pair, "G", 0.2));
    expectNear(at(withGrains, "J", 0.2), (1 - at(pair, "G", 0.2)) / (1 - at(pair, "F", 0.3)));
  });

  it("have no formula after a hard core", () => {
    const model = { ...pair, hardcore: { type: "matern2", distance: 0.1 } };
    for (const stat of ["F", "G", "J", "hopkins"]) expect(exactValues(model, { stat, r: [0.1] }).values).toBeNull();
  });
});

describe("Cox germs with a gamma intensity", () => {
  const modelOf = (shape) => ({ dim: 2, intensity: { law: "gamma", shape, scale: 3 } });

  it("mix each numerator and denominator", () => {
    for (const r of [1e-6, 0.4, 300]) {
      const base = 1 + 3 * PI * r * r;
      expectNear(at(modelOf(2), "F", r), -expm1(-2 * Math.log1p(3 * PI * r * r)));
      expectNear(at(modelOf(2), "J", r), 1 / base);
      expectNear(at(modelOf(2), "hazard", r), 6 / base);
      expectNear(at(modelOf(2), "contactDensity", r), (12 * PI * r) / base ** 3);
    }
  });

  it("have moments with a heavy tail", () => {
    expectNear(value(modelOf(1.05), "contactMoment", { order: 2 }), 1 / (3 * PI * 0.05));
    expectNear(value(modelOf(0.5), "neighbourMoment", { order: 2 }), 1 / (3 * PI * 0.5));
  });

  it.each([
    { law: "exponential", mean: 1 },
    { law: "uniform", min: 0, max: 1 },
    { law: "discrete", values: [0, 1], weights: [1, 1] },
  ])("say where a moment is infinite, as for the $law law", (intensity) => {
    const { values, notes } = exactValues({ dim: 2, intensity }, { stat: "hopkins" });
    expect(values).toEqual([null]);
    expect(notes).toEqual([expect.stringMatching(/contact distance has no finite moment of order 2/)]);
  });
});

describe("the value over a band", () => {
  it.each([2, { law: "uniform", min: 1, max: 3 }])("is the mean of the curve, for an intensity of %o", (intensity) => {
    const model = { dim: 2, intensity, cluster: FORMS.square(0.1), grains: { shape: "ball", radius: 0.05 } };
    const band = (stat) => bandValues(model, { stat }, [[0.1, 0.3]])[0];
    expectNear(band("contactDensity"), integrate((r) => at(model, "contactDensity", r), 0.1, 0.3) / 0.2);
    expectNear(band("hazard"), integrate((r) => 2 * r * at(model, "hazard", r), 0.1, 0.3) / 0.08);
  });
});

describe("hulls", () => {
  const hull = (dim, cluster, dimension) => value({ dim, intensity: 1, cluster }, "hullVolume", { dimension });
  const fixed = (shape, n) => ({ shape, count: "fixed", n, radius: 1, sigma: 1 });

  it("of a few random points have the classical means", () => {
    expectNear(hull(1, fixed("ball", 9)), 1.6);
    expectNear(hull(1, fixed("sphere", 3)), 1.5);
    expectNear(hull(2, fixed("ball", 3)), 35 / (48 * PI));
    expectNear(hull(3, fixed("sphere", 4)), (4 * PI) / 105);
    expectNear(hull(2, fixed("gaussian", 3)), sqrt(3) / 2);
    expectNear(hull(3, fixed("gaussian", 3), 2), sqrt(3));
  });

  it("of very many points on a sphere fill the share (n − 1)(n − 2)(n − 3) / ((n + 1)(n + 2)(n + 3))", () => {
    for (const n of [1e5, 1e7]) {
      expectNear(
        hull(3, fixed("sphere", n)),
        [1, 2, 3].reduce((volume, k) => (volume * (n - k)) / (n + k), ballVolume(3)),
      );
      expectNear(hull(2, fixed("sphere", n)), PI * (1 - (4 * PI * PI) / n ** 2));
    }
  });

  it.each(["ball", "sphere", "gaussian"])("of Poisson clusters in a %s are the mean over the count", (shape) => {
    for (const dim of [1, 4]) {
      let mean = 0;
      for (let n = 1; n < 30; n++) mean += ((exp(-3) * 3 ** n) / gamma(n + 1)) * hull(dim, fixed(shape, n));
      expectNear(hull(dim, { ...fixed(shape, 3), count: "poisson" }), mean);
    }
  });

  it("of listed points equal those of the figures that they form", () => {
    for (const [dim, figure] of [
      [5, { shape: "simplex", n: 6, radius: 2 }],
      [3, { shape: "cube", n: 8, radius: 2 }],
      [2, { shape: "polygon", n: 9, radius: 2 }],
    ]) {
      expectNear(hull(dim + 1, { shape: "points", points: verticesOf(figure, dim) }, dim), hull(dim, figure));
    }
  });

  it("have no length where they are solid, and no volume where they are flat", () => {
    const model = { dim: 3, intensity: 1, cluster: FORMS.square(1) };
    expect(exactValues(model, { stat: "hullVolume", dimension: 1 }).values).toBeNull();
    expect(value(model, "hullVolume")).toBe(0);
  });
});
