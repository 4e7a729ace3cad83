import { describe, expect, it } from "vitest";
import { boxVertices } from "../../src/model/clusters.ts";
import { shapeOf } from "../../src/model/shape.ts";
import { hullMeasure } from "../../src/numerics/hull.ts";
import { integrate } from "../../src/numerics/quadrature.ts";
import { ballVolume } from "../../src/numerics/special.ts";
import { dot } from "../../src/numerics/vector.ts";
import { convexOf, intrinsicVolumes } from "../../src/theory/grains/convex.ts";
import { covariogramOf } from "../../src/theory/grains/covariogram.ts";
import { exactValues } from "../../src/theory/index.ts";
import { boolean, curve, expectNear, value } from "./grain-helpers.ts";

/** The volume of the germs whose grain of radius 1 hits the body, read back from the capacity. */
const hitting = (dim, grains, body, r = 1, direction = undefined) =>
  -Math.log1p(-curve(boolean(dim, 0.01, { radius: 1, ...grains }), "capacity", [r], { body, direction })[0]) / 0.01;
const turned = (dim, shape) =>
  covariogramOf(convexOf({ ...shape, orientation: "uniform" }, dim), [1, 0, 0].slice(0, dim));

describe("an ellipsoid", () => {
  it("has the known perimeter, and the surface and mean width of a spheroid", () => {
    expectNear(2 * intrinsicVolumes(shapeOf({ shape: "ellipsoid", axes: [1, 2] }, 2), 2)[1], 4.844224110273838);
    const [, width, surface] = intrinsicVolumes(shapeOf({ shape: "ellipsoid", axes: [3, 5, 3] }, 3), 3);
    expectNear(
      [width / 2, 2 * surface],
      [1 + (0.36 * Math.atanh(0.8)) / 0.8, 2 * Math.PI * (0.36 + (0.6 * Math.asin(0.8)) / 0.8)],
    );
  });
});

describe("the covariogram", () => {
  it("of an unturned box is the product of what is left of its edges", () => {
    const model = boolean(3, 1, { shape: "box", edges: [2, 3, 6], radius: 3.5 });
    const r = [0, 0.5, 2.5, 5.9, 6.1];
    const shared = r.map((t) => Math.max(0, 2 - t / 3) * Math.max(0, 3 - (2 * t) / 3) * (6 - (2 * t) / 3));
    const found = curve({ ...model, intensity: 0.02 }, "covariance", r, { direction: [1, -2, 2] });
    expectNear(
      found,
      shared.map((volume) => Math.exp(-0.04 * 36) * Math.expm1(0.02 * volume)),
    );
  });

  it("of a turned square and cube has its closed form within an edge, to the stated accuracy", () => {
    const [square, cube] = [turned(2, { shape: "square" }), turned(3, { shape: "cube" })];
    for (const x of [0, 0.1, 0.4, 0.7, 0.95]) {
      expect(Math.abs(square.overlap(x * Math.SQRT2) / 2 - (1 - (4 * x - x * x) / Math.PI))).toBeLessThan(1e-8);
      const edge = 2 / Math.sqrt(3);
      const share = 1 - 1.5 * x + (2 * x * x) / Math.PI - x ** 3 / (4 * Math.PI);
      expect(Math.abs(cube.overlap(x * edge) / edge ** 3 - share)).toBeLessThan(1e-5);
    }
    expect(cube.notes[0]).toMatch(/directions/);
  });

  it.each([
    [
      2,
      {
        shape: "polytope",
        vertices: [
          [0, 0],
          [4, 0],
          [5, 2],
          [1, 3],
        ],
      },
      1e-6,
    ],
    [3, { shape: "tetrahedron" }, 1e-4],
    [2, { shape: "ellipsoid", axes: [1, 3] }, 1e-8],
    [3, { shape: "ellipsoid", axes: [1, 2, 5] }, 1e-8],
  ])("in %i dimensions of a turned %j integrates to its volume squared", (dim, shape, tolerance) => {
    const { overlap, breaks } = turned(dim, shape);
    const total = integrate((t) => dim * ballVolume(dim) * t ** (dim - 1) * overlap(t), 0, 2, { breaks, tolerance });
    expectNear(total, shapeOf(shape, dim).volume ** 2, tolerance);
  });

  it("gives a variogram and a covariance that add up to p(1 − p), with Cox germs and random radii", () => {
    const model = boolean(
      2,
      { law: "gamma", shape: 2, scale: 1 },
      { shape: "triangle", radius: { law: "exponential", mean: 0.4 } },
    );
    const p = value(model, "volumeFraction");
    const [covariance, variogram] = ["covariance", "variogram"].map((stat) =>
      curve(model, stat, [0, 0.3, 2], { direction: [1, 1] }),
    );
    expectNear(
      covariance.map((c, i) => c + variogram[i]),
      [0, 1, 2].map(() => p * (1 - p)),
    );
    expect(variogram[0]).toBeCloseTo(0, 9);
  });
});

describe("the capacity", () => {
  it.each([
    [2, "triangle", [0.7, 1.9]],
    [3, "tetrahedron", [0.7, 1.9, 0.2]],
  ])("in %i dimensions for an unturned %s comes from the hull of the Minkowski sum", (dim, shape, edges) => {
    const { vertices } = shapeOf({ shape }, dim);
    const sum = (corners) =>
      hullMeasure(
        vertices.flatMap((v) => corners.map((c) => v.map((x, axis) => x - c[axis]))),
        dim,
      );
    expectNear(hitting(dim, { shape }, { shape: "box", edges }), sum(boxVertices(edges)));
    expectNear(
      hitting(dim, { shape }, { shape: "segment" }, Math.hypot(...edges), edges),
      sum([edges, edges.map(() => 0)]),
    );
  });

  it("is the same for a ball as for a round ellipsoid, whatever the body", () => {
    const points = [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 1],
    ];
    for (const body of [{ shape: "box", edges: [1, 2, 3] }, { shape: "segment" }, { shape: "points", points }]) {
      expectNear(hitting(3, { shape: "ellipsoid", axes: [2, 2, 2] }, body), hitting(3, {}, body));
    }
  });

  it("of a turned square is its area, the body's, and the product of the perimeters over 2π", () => {
    expectNear(
      hitting(2, { shape: "square", orientation: "uniform" }, { shape: "box", edges: [1, 3] }),
      2 + 3 + (4 * Math.SQRT2 * 8) / (2 * Math.PI),
    );
  });

  it("of points is their number of germs on a fine grid, and tells a set from its reflection", () => {
    const { facets } = shapeOf({ shape: "triangle" }, 2);
    const points = [
      [0, 0],
      [0.9, 0],
      [0.45, 0.8],
      [0.2, 0.1],
    ];
    const counted = (set) => {
      let hits = 0;
      for (let k = 0; k < 200_000; k++) {
        const germ = [6 * ((k + 0.5) / 200_000) - 3, 6 * ((k * 0.6180339887498949) % 1) - 3];
        if (set.some(([x, y]) => facets.every((f) => dot(f.normal, [x - germ[0], y - germ[1]]) <= f.offset))) hits++;
      }
      return (36 * hits) / 200_000;
    };
    const sets = [points, points.map(([x, y]) => [-x, -y])];
    const found = sets.map((set) => hitting(2, { shape: "triangle" }, { shape: "points", points: set }));
    expectNear(found, sets.map(counted), 2e-3);
    expect(Math.abs(found[0] / found[1] - 1)).toBeGreaterThan(0.02);
  });

  it.each([{ shape: "triangle" }, { shape: "ellipsoid", axes: [1, 2] }])(
    "of points nearly on a line tends to that on it, for a turned %j",
    (shape) => {
      const at = (y) =>
        hitting(
          2,
          { ...shape, orientation: "uniform" },
          {
            shape: "points",
            points: [
              [0, 0],
              [0.5, y],
              [1.2, 0],
            ],
          },
        );
      expectNear(at(1e-7), at(0), 1e-5);
    },
  );

  it("of a point process is that of a Poisson count for a box, and 0 for a segment", () => {
    const model = { dim: 2, intensity: 3 };
    expectNear(curve(model, "capacity", [0.5], { body: { shape: "box", edges: [1, 2] } }), [1 - Math.exp(-1.5)]);
    expect(curve(model, "capacity", [0.5], { body: { shape: "segment" } })).toEqual([0]);
    expectNear(curve({ ...model, dim: 1 }, "capacity", [0.5], { body: { shape: "segment" } }), [1 - Math.exp(-1.5)]);
  });

  it("is null, with the reason, for grains turned in space and points off a line", () => {
    const body = {
      shape: "points",
      points: [
        [0, 0, 0],
        [1, 0, 0],
        [0, 1, 0],
      ],
    };
    const found = exactValues(boolean(3, 1, { shape: "cube", radius: 1, orientation: "uniform" }), {
      stat: "capacity",
      r: [1],
      body,
    });
    expect(found).toEqual({ values: null, notes: [expect.stringMatching(/no formula/)] });
  });
});

describe.each([
  [1, { shape: "sphere", radius: 0.2 }],
  [2, { shape: "ball", radius: 0.2 }],
  [2, { shape: "sphere", radius: 0.2 }],
  [3, { shape: "gaussian", sigma: 0.1 }],
])("balls with random radii in %i dimensions on %j", (dim, placement) => {
  const on = (n, radius) => ({ ...boolean(dim, 2, { radius }), cluster: { ...placement, count: "fixed", n } });

  it.each(["F", "contactDensity"])("have the %s of a Boolean model where a cluster is one point", (stat) => {
    const radius = { law: "lognormal", mu: -2.5, sigma: 0.6 };
    expectNear(curve(on(1, radius), stat, [0, 0.15]), curve(boolean(dim, 2, { radius }), stat, [0, 0.15]), 1e-6);
  });

  it.each(["F", "contactDensity"])("have the %s of equal balls where the law is narrow", (stat) => {
    const narrow = { law: "uniform", min: 0.05 - 1e-6, max: 0.05 + 1e-6 };
    expectNear(curve(on(6, narrow), stat, [0.02, 0.25]), curve(on(6, 0.05), stat, [0.02, 0.25]), 1e-5);
  });
});
