import seedrandom from "seedrandom";
import { describe, expect, it } from "vitest";
import { boxVertices, simplexVertices, verticesOf } from "../../src/model/clusters.ts";
import { lensVolume } from "../../src/numerics/lens.ts";
import { integrate } from "../../src/numerics/quadrature.ts";
import { ballVolume } from "../../src/numerics/special.ts";
import { boxCells, regularSimplexCells, simplexCells } from "../../src/theory/cluster/faces.ts";
import { clusterTheory } from "../../src/theory/cluster/index.ts";
import { recurrentDilation } from "../../src/theory/cluster/recurrence.ts";
import { exactValues } from "../../src/theory/index.ts";

const { PI, acos, asin, sqrt } = Math;
const random = seedrandom("dilation");
const scatter = (n, dim) => Array.from({ length: n }, () => Array.from({ length: dim }, () => random()));
const psi = (cluster, dim) => clusterTheory(cluster, dim).dilation;
const expectNear = (found, wanted, relative = 1e-9) => expect(Math.abs(found / wanted - 1)).toBeLessThan(relative);

function expectSame(found, wanted, radii) {
  for (const r of radii) {
    expectNear(found.volume(r), wanted.volume(r));
    expectNear(found.slope(r), wanted.slope(r), 1e-8);
  }
}

const RANDOM = ["ball", "sphere", "gaussian"].map((shape) => ({ shape, radius: 1, sigma: 1 }));

describe.each([1, 2, 3, 4, 9, 64])("random clusters in %i dimensions", (dim) => {
  const extremes = dim < 10 ? [1e-12, 1e-6, 1e6, 1e12] : [];
  const radii = [0.01, 0.5, 1 - 1e-9, 1, 1 + 1e-13, 2, 9, 17, 40, ...extremes];

  it.each(RANDOM)("of one point in a $shape dilate to a ball", (placement) => {
    const kappa = ballVolume(dim);
    const ball = { volume: (r) => kappa * r ** dim, slope: (r) => dim * kappa * r ** (dim - 1) };
    expectSame(psi({ ...placement, count: "fixed", n: 1 }, dim), ball, radii);
  });

  it.each(RANDOM)("in a $shape grow at their slope, between one ball and n", (placement) => {
    for (const [count, n] of [
      ["poisson", 0.5],
      ["fixed", 3],
      ["poisson", 100_000],
      ["fixed", 100_000],
    ]) {
      const { volume, slope } = psi({ ...placement, count, n }, dim);
      for (const r of [0.003, 0.6, 1.3, 50]) {
        const h = (1e-4 * r) / dim;
        const difference = (8 * (volume(r + h) - volume(r - h)) - volume(r + 2 * h) + volume(r - 2 * h)) / (12 * h);
        expect((Math.abs(difference - slope(r)) * r) / (dim * volume(r))).toBeLessThan(1e-8);
        expect(slope(r)).toBeGreaterThan(0);
        const balls = volume(r) / (ballVolume(dim) * r ** dim);
        expect(balls).toBeLessThan(n * (1 + 1e-9));
        expect(balls).toBeGreaterThan(count === "fixed" ? 1 : -Math.expm1(-n));
      }
    }
  });
});

describe("a pair of normal daughters", () => {
  it.each([1, 2, 3, 4])("loses the mean lens in %i dimensions", (dim) => {
    const gap = (t) => (dim * ballVolume(dim) * t ** (dim - 1) * Math.exp((-t * t) / 4)) / (4 * PI) ** (dim / 2);
    const { dilation, siblings } = clusterTheory({ shape: "gaussian", sigma: 1, count: "fixed", n: 2 }, dim);
    for (const r of [0.1, 3, 13.9, 16.1, 25]) {
      const lens = integrate((t) => gap(t) * lensVolume(dim, r, r, t), 0, Math.min(2 * r, 20));
      expectNear(dilation.volume(r), 2 * ballVolume(dim) * r ** dim - lens);
      expectNear(siblings.recluse(r), integrate(gap, r, r + 20), 1e-8);
    }
  });
});

describe("the closed forms of Rataj & Saxl, for edges of length 2", () => {
  const triangle = { shape: "simplex", n: 3, radius: 2 / sqrt(3) };
  const box = (axes) => ({ shape: "box", edges: Array(axes).fill(2) });
  const leg = (r, squared = 1) => sqrt(r * r - squared);
  const corner = (r) => ((2 * r ** 3) / 3) * asin((r * (r * r - 3)) / (sqrt(2) * leg(r) ** 3));

  it.each([
    ["(16)", triangle, 2, 3, 1.1, (r) => (PI - 2 * acos(1 / r)) * r * r + 2 * leg(r)],
    ["(16)", triangle, 2, 3, 4, (r) => ((5 * PI) / 6 - acos(1 / r)) * r * r + leg(r) + 1 / sqrt(3)],
    ["(17)", triangle, 3, 3, 1.1, (r) => 2 * PI * (r * r - 1 / 3)],
    [
      "(17), corrected",
      triangle,
      3,
      3,
      1.9,
      (r) =>
        ((4 * r ** 3) / 3) * acos(r / (2 * leg(r))) +
        ((2 * sqrt(3)) / 9) * leg(r, 4 / 3) +
        2 * (PI - acos(1 / (sqrt(3) * leg(r)))) * (r * r - 1 / 3),
    ],
    ["(18)", box(1), 1, 2, 3, (r) => r + 1],
    ["(19)", box(1), 2, 2, 3, (r) => (PI - acos(1 / r)) * r * r + leg(r)],
    ["(20)", box(2), 2, 4, 3, (r) => ((3 * PI) / 4 - acos(1 / r)) * r * r + leg(r) + 1],
    ["(21)", box(1), 3, 2, 3, (r) => PI * ((2 * r ** 3) / 3 + r * r - 1 / 3)],
    [
      "(22)",
      box(2),
      3,
      4,
      3,
      (r) =>
        ((2 * r ** 3) / 3) * acos(1 / (r * r - 1)) +
        (2 / 3) * leg(r, 2) +
        (r * r - 1 / 3) * (PI + 2 * asin(1 / leg(r))),
    ],
    ["(23)", box(3), 3, 8, 1.3, (r) => PI * ((-2 * r ** 3) / 3 + 3 * r * r - 1)],
    ["(23)", box(3), 3, 8, 1.6, (r) => 2 * corner(r) + 2 * leg(r, 2) + (6 * r * r - 2) * asin(1 / leg(r))],
    [
      "(23), corrected",
      box(3),
      3,
      8,
      3,
      (r) => corner(r) + leg(r, 2) + 1 + (3 * r * r - 1) * (PI / 4 + asin(1 / leg(r))),
    ],
  ])("hold: %s", (_, cluster, dim, n, r, cell) => expectNear(psi(cluster, dim).volume(r), n * cell(r), 1e-12));
});

describe("the recurrence", () => {
  /** At and beside each branch point, and far beyond them all. */
  const radiiOf = ({ breaks }) => [...breaks.flatMap((r) => [r * (1 - 1e-7), r * (1 + 1e-7), 1.05 * r]), 30, 1e9];
  const corner = (dim) => Array.from({ length: dim + 1 }, (_, i) => Array.from({ length: dim }, (_, j) => +(i === j)));

  function expectClosedForm(cells, points, dim) {
    const found = recurrentDilation(cells, points.length);
    const wanted = psi({ shape: "points", points }, dim);
    expectSame(found, wanted, radiiOf(found));
    for (const r of found.breaks) expectNear(found.volume(r), wanted.volume(r));
    expect(found.notes).toEqual([]);
  }

  it.each([2, 3, 4, 7])("gives the closed forms of boxes and simplices in %i dimensions", (dim) => {
    const axes = Math.min(dim, 3);
    const edges = [0.3, 1, 0.31].slice(0, axes);
    expectClosedForm(boxCells(edges, dim), boxVertices(edges), dim);
    expectClosedForm(regularSimplexCells(axes + 1, sqrt(2 + 2 / axes), dim), simplexVertices(axes + 1, 1), dim);
    const obtuse = [
      [0, 0],
      [1, 0],
      [0.4, 0.05],
    ];
    for (const points of [scatter(axes + 1, axes), corner(axes), obtuse])
      expectClosedForm(simplexCells(points, dim), points, dim);
  });

  it("gives a box in four dimensions the sum of its sections, as in (7)", () => {
    const section = psi({ shape: "box", edges: [0.4, 0.7, 1] }, 3);
    for (const r of [0.3, 0.5, 0.66, 0.75, 2]) {
      const breaks = section.breaks.flatMap((b) => [-1, 1].map((side) => side * sqrt(r * r - b * b)));
      const half = integrate((t) => section.volume(sqrt(r * r - t * t)), -r, Math.min(r, 0.25), { breaks });
      expectNear(psi({ shape: "box", edges: [0.4, 0.7, 1, 0.5] }, 4).volume(r), 2 * half);
    }
  });

  it.each([4, 5, 6])("finds the same for a regular simplex in %i dimensions when it is given as points", (dim) => {
    const regular = psi({ shape: "simplex", n: dim + 1, radius: 1 }, dim);
    expectSame(psi({ shape: "points", points: simplexVertices(dim + 1, 1) }, dim), regular, radiiOf(regular));
  });

  it("agrees with a count of random probes for uneven simplices in four dimensions", () => {
    // Two tests at four standard errors: a false-alarm rate of 1.3 × 10⁻⁴.
    const [r, probes] = [0.9, 50_000];
    for (const points of [corner(4), scatter(5, 4)]) {
      const isNear = (probe) =>
        points.some((p) => p.reduce((sum, x, k) => sum + (probe[k] * 2.8 - r - x) ** 2, 0) <= r * r);
      const { volume, notes } = psi({ shape: "points", points }, 4);
      const share = volume(r) / 2.8 ** 4;
      expect(Math.abs(scatter(probes, 4).filter(isNear).length / probes - share)).toBeLessThan(
        4 * sqrt((share * (1 - share)) / probes),
      );
      expect(notes).toEqual([]);
    }
  });

  it.each([
    [{ shape: "simplex", n: 65, radius: 1 }, 64],
    [{ shape: "cube", n: 2 ** 17, radius: 1 }, 64],
    [{ shape: "box", edges: [1e-6, 1, 1 + 1e-12, 1e3] }, 4],
  ])("arrives at disjoint balls for %o in %i dimensions", (cluster, dim) => {
    const { volume, breaks, notes } = psi(cluster, dim);
    const r = breaks[0] * (1 + 1e-12);
    expectNear(volume(r), (cluster.n ?? 16) * ballVolume(dim) * r ** dim);
    expect(notes).toEqual([]);
  });
});

describe("listed points", () => {
  it.each([2, 3, 4])("that form a polygon dilate like it in %i dimensions", (dim) => {
    const polygon = { shape: "polygon", n: 7, radius: 1 };
    expectSame(psi({ shape: "points", points: verticesOf(polygon, 2) }, dim), psi(polygon, dim), [0.3, 0.6, 1.001, 5]);
  });

  it("in the plane have, in space, the sum of their sections", () => {
    const cluster = { shape: "points", points: scatter(15, 2) };
    const [flat, solid] = [psi(cluster, 2), psi(cluster, 3)];
    for (const r of [0.1, 0.8])
      expectNear(solid.volume(r), 2 * integrate((t) => flat.volume(sqrt(r * r - t * t)), 0, r), 1e-8);
  });

  it("have no formula, and say so, where they span four dimensions and are no simplex", () => {
    const model = { dim: 4, intensity: 1, cluster: { shape: "points", points: scatter(6, 4) } };
    expect(exactValues(model, { stat: "F", r: [1] })).toEqual({
      values: null,
      notes: [expect.stringMatching(/no formula/)],
    });
  });
});
