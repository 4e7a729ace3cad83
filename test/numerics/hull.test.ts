import fc from "fast-check";
import { expect, it } from "vitest";
import { shapeOf } from "../../src/model/shape.ts";
import { affineDimension, convexHull, hullMeasure } from "../../src/numerics/hull.ts";
import { dot } from "../../src/numerics/vector.ts";

const grid = [0, 1, 2].flatMap((x) => [0, 1, 2].flatMap((y) => [0, 1, 2].map((z) => [x, y, z])));
const tilt = ([x, y, z]) => [0.6 * x - 0.8 * y, 0.224 * x + 0.168 * y - 0.96 * z, 0.768 * x + 0.576 * y + 0.28 * z];

it.each([
  ["upright", grid],
  ["tilted", grid.map(tilt)],
])("finds the cube among repeated, coplanar points, %s", (_, points) => {
  const hull = convexHull([...points, ...points]);
  expect([hull.vertices.length, hull.facets.length]).toEqual([8, 6]);
  expect(hull.volume).toBeCloseTo(8, 12);
  for (const axis of [0, 1, 2]) expect(hull.centroid[axis]).toBeCloseTo(points[13][axis], 12);
});

it("measures a flat hull in its own dimension, and gives it no volume", () => {
  const square = grid.filter(([, , z]) => z === 1).map(tilt);
  expect(affineDimension(square)).toBe(2);
  expect(hullMeasure(square, 2)).toBeCloseTo(4, 12);
  expect(hullMeasure(square.slice(0, 3), 1)).toBeCloseTo(2, 12);
  expect([
    hullMeasure(square, 3),
    hullMeasure([], 1),
    hullMeasure(
      [
        [1, 1],
        [1, 1],
      ],
      1,
    ),
  ]).toEqual([0, 0, 0]);
  expect(convexHull(square)).toBeUndefined();
});

it.each([1, 2, 3])("encloses any lattice points in a closed surface, in %i dimensions", (dim) => {
  const point = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: dim, maxLength: dim });
  const encloses = (points) => {
    const hull = convexHull(points);
    fc.pre(hull !== undefined);
    for (const { normal, offset } of hull.facets) {
      expect(Math.max(...points.map((p) => dot(p, normal)))).toBeCloseTo(offset, 10);
    }
    const byDivergence = hull.facets.reduce((sum, { area, offset }) => sum + (area * offset) / dim, 0);
    expect(hullMeasure(points, dim)).toBeCloseTo(byDivergence, 9);
  };
  fc.assert(fc.property(fc.array(point, { minLength: 4, maxLength: 40, size: "max" }), encloses), { seed: 1 });
});

it("scales a grain to diameter 2 about its centroid", () => {
  const shape = shapeOf(
    {
      shape: "polytope",
      vertices: [
        [5, 5],
        [8, 5],
        [5, 9],
        [6, 6],
      ],
    },
    2,
  );
  expect(shape.vertices).toHaveLength(3);
  expect(shape.volume).toBeCloseTo(6 * 0.4 ** 2, 12);
  expect(shape.circumradius).toBeCloseTo(0.4 * Math.hypot(1, 8 / 3), 12);
  expect(Math.min(...shape.facets.map((facet) => facet.offset))).toBeCloseTo(0.4 * 0.8, 12);
});

it("refuses a flat grain, and one of the wrong dimension", () => {
  expect(() => shapeOf({ shape: "box", edges: [1, 0] }, 2)).toThrow(/flat/);
  expect(() => shapeOf({ shape: "cube" }, 2)).toThrow(/model.dim is 2/);
});
