import seedrandom from "seedrandom";
import { describe, expect, it } from "vitest";
import { lensVolume } from "../../src/numerics/lens.ts";
import { integrate } from "../../src/numerics/quadrature.ts";
import { ballVolume } from "../../src/numerics/special.ts";
import { unionOfBalls } from "../../src/numerics/union.ts";

const random = seedrandom("union");
const scatter = (n, dim) => Array.from({ length: n }, () => Array.from({ length: dim }, () => random()));
const lattice = (side, dim) =>
  Array.from({ length: side ** dim }, (_, i) =>
    Array.from({ length: dim }, (_, k) => Math.floor(i / side ** k) % side),
  );

const tilted = ([x, y = 0]) => [(x + 2 * y) / 3, (2 * x + y) / 3, (2 * x - 2 * y) / 3];

/** The volume by slices, down to intervals on a line. */
function sliced(balls, tolerance) {
  if (balls.length === 0) return 0;
  if (balls[0].centre.length === 1) {
    let [length, end] = [0, -Infinity];
    for (const { centre, r } of balls.sort((a, b) => a.centre[0] - a.r - (b.centre[0] - b.r))) {
      length += Math.max(0, centre[0] + r - Math.max(end, centre[0] - r));
      end = Math.max(end, centre[0] + r);
    }
    return length;
  }
  const breaks = balls.flatMap(({ centre, r }) => [centre[0] - r, centre[0] + r]);
  const slice = (x) =>
    balls
      .filter(({ centre, r }) => Math.abs(x - centre[0]) < r)
      .map(({ centre, r }) => ({ centre: centre.slice(1), r: Math.sqrt(r * r - (x - centre[0]) ** 2) }));
  return integrate((x) => sliced(slice(x), tolerance), Math.min(...breaks), Math.max(...breaks), { breaks, tolerance });
}

describe.each([1, 2, 3])("the union of equal balls in %i dimensions", (dim) => {
  it("equals the sum of its slices", () => {
    const points = scatter(dim === 3 ? 6 : 25, dim);
    const union = unionOfBalls(points, dim, 1);
    const tolerance = dim === 3 ? 1e-5 : 1e-10;
    for (const r of [0.15, 0.7]) {
      const wanted = sliced(
        points.map((centre) => ({ centre, r })),
        tolerance,
      );
      expect(Math.abs(union.volume(r) / wanted - 1)).toBeLessThan(dim === 3 ? 1e-5 : 1e-8);
    }
  });

  it("has the derivative of its volume as its surface", () => {
    const { volume, surface } = unionOfBalls(scatter(40, dim), dim, 3);
    for (const r of [0.011, 0.2, 2])
      expect((volume(r + 1e-6) - volume(r - 1e-6)) / 2e-6 / surface(r)).toBeCloseTo(1, 7);
  });

  it("loses one lens for each pair of neighbours in a lattice", () => {
    const wanted = 4 ** dim * ballVolume(dim) * 0.7 ** dim - dim * 3 * 4 ** (dim - 1) * lensVolume(dim, 0.7, 0.7, 1);
    expect(unionOfBalls(lattice(4, dim), dim, 50).volume(0.7)).toBeCloseTo(wanted, 10);
  });

  it("is not upset by ties, or by points that coincide or nearly do", () => {
    for (const points of [lattice(3, dim), scatter(12, dim)]) {
      const wanted = unionOfBalls(points, dim, 2).volume(1.3);
      for (const jitter of [0, 1e-16, 1e-15, 1e-13, 1e-11]) {
        const shaken = [...points, ...points, ...points].map((point) => point.map((x) => x + jitter * random()));
        expect(unionOfBalls(shaken, dim, 2).volume(1.3) / wanted).toBeCloseTo(1, 9);
      }
    }
  });

  it("keeps its digits however large the reach and the radius", () => {
    for (const points of [lattice(3, dim), scatter(12, dim)]) {
      const union = unionOfBalls(points, dim, 1e100);
      expect(union.volume(1.3) / unionOfBalls(points, dim, 2).volume(1.3)).toBeCloseTo(1, 12);
      expect(union.volume(1e20) / (ballVolume(dim) * 1e20 ** dim)).toBeCloseTo(1, 12);
    }
  });

  it("is empty without points", () => expect(unionOfBalls([], dim, 1).volume(1)).toBe(0));
});

it("is not upset in space by points that nearly share a circle", () => {
  for (let trial = 0; trial < 100; trial++) {
    const circle = scatter(9, 1).map(([turn]) => [Math.cos(7 * turn), Math.sin(7 * turn)]);
    const wanted = unionOfBalls(
      circle.map(([x, y]) => [x, y, 0]),
      3,
      5,
    ).volume(4);
    for (const jitter of [1e-15, 1e-14]) {
      const shaken = circle.map((point) => tilted(point).map((x) => x + jitter * random()));
      expect(unionOfBalls(shaken, 3, 5).volume(4) / wanted).toBeCloseTo(1, 10);
    }
  }
});

it("gives coplanar points the same union in space however they are turned, and whatever the reach", () => {
  for (const points of [scatter(15, 2), lattice(3, 2), scatter(6, 1)]) {
    const turned = points.map(tilted);
    const flat = unionOfBalls(
      points.map(([x, y = 0]) => [x, y]),
      2,
      1,
    );
    const breaks = flat.breaks().map((r) => Math.sqrt(0.81 - r * r));
    const wanted = 2 * integrate((t) => flat.volume(Math.sqrt(0.81 - t * t)), 0, 0.9, { breaks });
    for (const reach of [1, 1e6, 1e100]) expect(unionOfBalls(turned, 3, reach).volume(0.9) / wanted).toBeCloseTo(1, 10);
  }
});
