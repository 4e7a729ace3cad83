// Second-order estimators against their definitions, pair by pair.

import { describe, expect, test } from "vitest";
import { shareInside } from "../../src/estimators/pairs/sphere.ts";
import { ballVolume } from "../../src/numerics/special.ts";
import { distance } from "../conformance/convex.ts";
import { closeTo, estimate, indices, isIn, particleScene, scatter, share, sum, uniforms } from "./scene.ts";

const gapsOf = (window, at) => at.flatMap((x, axis) => [x - window[axis][0], window[axis][1] - x]);

// Sums of weight × term over the ordered pairs in (from, to], and what they are divided by.
function definition(all, window, name, [from, to], term = () => 1) {
  const inside = all.filter(({ at }) => isIn(window, at));
  const sides = window.map(([lower, upper]) => upper - lower);
  const centres = inside.filter(({ at }) => name !== "minus" || Math.min(...gapsOf(window, at)) >= to);
  const weight = (a, b, d) => {
    if (name === "isotropic") return 1 / shareInside(Float64Array.from(gapsOf(window, a)), d);
    return name === "translation" ? sides.reduce((w, s, k) => (w * s) / (s - Math.abs(a[k] - b[k])), 1) : 1;
  };
  const total = sum(centres, (a) =>
    sum(name === "exact" ? all : inside, (b) => {
      const d = distance(a.at, b.at);
      return a !== b && d > from && d <= to ? weight(a.at, b.at, d) * term(a, b) : 0;
    }),
  );
  const partners = { exact: inside.length, minus: centres.length }[name] ?? inside.length - 1;
  return (total * sides.reduce((a, b) => a * b)) / (inside.length * partners);
}

describe.each([1, 2, 3])("in %i dimensions", (dim) => {
  const window = [
    [-1, 0],
    [2, 3.2],
    [0, 0.9],
  ].slice(0, dim);
  const wide = window.map(([lower, upper]) => [lower - 0.3, upper + 0.3]);
  const all = scatter(40 * dim ** 1.5, wide, dim, (u) => 0.01 + 0.02 * u);
  const inside = all.filter(({ at }) => isIn(window, at));
  const model = { dim, intensity: 100, grains: { shape: "ball", radius: 0.02 } };
  const [r, bandwidth] = [[0.1, 0.15, 0.3, 0.55], 0.06];
  const bands = r.map((x) => [x - bandwidth, x + bandwidth]);

  test.each(["exact", "raw", "minus", "translation", "isotropic"])("%s follows its definition", (name) => {
    const k = r.map((x) => definition(all, window, name, [-1, x]));
    const rises = bands.map((band) => definition(all, window, name, band));
    const meanRadius = sum(inside, ({ radius }) => radius) / inside.length;
    const expected = {
      K: k,
      L: k.map((value) => (value / ballVolume(dim)) ** (1 / dim)),
      pcf: bands.map(([from, to], i) => rises[i] / (ballVolume(dim) * (to ** dim - from ** dim))),
      markCorrelation: bands.map(
        (band, i) => definition(all, window, name, band, (a, b) => a.radius * b.radius) / rises[i] / meanRadius ** 2,
      ),
    };
    expect(k[2]).toBeGreaterThan(0);
    for (const [stat, values] of Object.entries(expected)) {
      const measure = { stat, r, bandwidth };
      expect(estimate(particleScene(all, window, model), measure, name, 3), stat).toEqual(closeTo(values));
      if (name !== "exact") expect(estimate(particleScene(inside, window), measure, name)).toEqual(closeTo(values));
    }
  });
});

test.each([2, 3])("the share of a sphere within a box matches a count of its points in %i dimensions", (dim) => {
  const count = 100_000;
  const sphere = Array.from({ length: count }, (_, k) => {
    const z = dim === 3 ? (2 * k + 1) / count - 1 : 0;
    const angle = 2 * Math.PI * k * (dim === 3 ? (Math.sqrt(5) - 1) / 2 : 1 / count);
    return [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z].slice(0, dim);
  });
  const next = uniforms(7);
  for (let trial = 0; trial < 20; trial++) {
    const gaps = Float64Array.from({ length: 2 * dim }, (_, k) => (trial % 5 === 0 && k % 2 ? 0 : 1.1 * next()));
    const counted = share(sphere, (u) => u.every((x, axis) => -x <= gaps[2 * axis] && x <= gaps[2 * axis + 1]));
    expect(Math.abs(shareInside(gaps, 1) - counted)).toBeLessThan(4e-4);
  }
});

describe("on a user's points", () => {
  const square = [
    [0, 1],
    [0, 1],
  ];
  const points = (places) => places.map((at) => ({ at }));
  const k = (all, window, r, name) => estimate(particleScene(all, window), { stat: "K", r }, name);

  test("ties on a lattice count, with the points on the window's edges", () => {
    const lattice = points(indices([0, 0], [11, 11]).map((index) => index.map((i) => i * 0.1)));
    expect(k(lattice, square, [0.0999, 0.1], "minus")).toEqual(closeTo([0, 4 / 121]));
    expect(k(lattice, square, [0.1], "raw")).toEqual(closeTo([440 / (121 * 120)]));
  });

  test("K is null without two points, and counts duplicates at 0", () => {
    expect(k([], square, [0.1], "translation")).toEqual([null]);
    expect(k(points([[0.5, 0.5]]), square, [0.1], "isotropic")).toEqual([null]);
    expect(
      k(
        points([
          [0, 0],
          [0, 0],
        ]),
        square,
        [0],
        "raw",
      ),
    ).toEqual([1]);
  });

  test("a point on a corner sees a quarter of its circle, and its diagonal neighbour half", () => {
    expect(
      k(
        points([
          [0, 0],
          [0.1, 0.1],
        ]),
        square,
        [0.2],
        "isotropic",
      ),
    ).toEqual(closeTo([(4 + 2) / 2]));
  });

  test("a dense cluster in a wide, thin window loses no pair", () => {
    const window = [
      [0, 1000],
      [0, 1000],
      [0, 0.01],
    ];
    const tight = [
      [500, 500.004],
      [7, 7.004],
      [0, 0.01],
    ];
    const all = [...scatter(100, window, 1), ...scatter(300, tight, 2)];
    const r = [0.001, 0.003];
    expect(k(all, window, r, "translation")).toEqual(
      closeTo(
        r.map((x) => definition(all, window, "translation", [-1, x])),
        7,
      ),
    );
  });

  test("the mark correlation asks for radii", () => {
    const scene = particleScene(
      points([
        [0, 0],
        [0.1, 0.1],
      ]),
      square,
    );
    expect(() => estimate(scene, { stat: "markCorrelation", r: [0.1], bandwidth: 0.1 }, "minus")).toThrow(/radius/);
  });
});

test("palm is the mean of the thinning over all orders of the marks", () => {
  const window = [
    [0, 1],
    [0, 1],
  ];
  const proposals = scatter(
    7,
    [
      [0.2, 0.8],
      [0.3, 0.7],
    ],
    3,
  );
  const model = { dim: 2, intensity: 7, hardcore: { type: "matern2", distance: 0.2 } };
  const orders = (items) =>
    items.length === 0 ? [[]] : items.flatMap((a) => orders(items.filter((b) => b !== a)).map((rest) => [a, ...rest]));
  const thinned = orders(proposals).map((order) =>
    order.filter((a, i) => order.slice(0, i).every((b) => distance(a.at, b.at) > 0.2)),
  );
  const mean = (of) => sum(thinned, of) / thinned.length;
  const intensity = mean((kept) => kept.length);
  const pairsIn = (from, to) => (kept) =>
    sum(kept, (a) => kept.filter((b) => distance(a.at, b.at) > from && distance(a.at, b.at) <= to).length);
  const r = [0.1, 0.25, 0.35, 0.45];
  const pcf = r.map((x) => mean(pairsIn(x - 0.05, x + 0.05)) / intensity ** 2 / (0.2 * Math.PI * x));
  const scene = particleScene(proposals, window, model);
  expect(Math.min(pcf[1], pcf[2])).toBeGreaterThan(0);
  expect(estimate(scene, { stat: "intensity" }, "palm", 2)).toEqual(closeTo([intensity]));
  expect(estimate(scene, { stat: "pcf", r, bandwidth: 0.05 }, "palm", 2)).toEqual(closeTo(pcf));
});
