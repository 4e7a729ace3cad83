import seedrandom from "seedrandom";
import { describe, expect, it } from "vitest";
import { integrate } from "../../src/numerics/quadrature.ts";
import { ballVolume, lensVolume } from "../../src/numerics/special.ts";
import { unionOfBalls } from "../../src/numerics/union.ts";

const random = seedrandom("union");
const scatter = (n, dim) => Array.from({ length: n }, () => Array.from({ length: dim }, () => random()));
const lattice = (side, dim) =>
  Array.from({ length: side ** dim }, (_, i) =>
    Array.from({ length: dim }, (_, k) => Math.floor(i / side ** k) % side),
  );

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
