// Each sampler against its law, through the CPU kernels; the conformance suite ties the other back ends to them.
// The χ² tests of this file together have a false-alarm rate of at most 1%.

import { describe, expect, test } from "vitest";
import { blueprintOf } from "../../src/backends/blueprint.ts";
import { createCpuDevice } from "../../src/backends/cpu/device.ts";
import { germIntensity, Survey } from "../../src/backends/survey.ts";
import { gridOf, tileOf } from "../../src/estimators/grid.ts";
import { sample } from "../../src/index.ts";
import { distributionOf } from "../../src/model/laws.ts";
import { integrate } from "../../src/numerics/quadrature.ts";
import { gammaAbove, normalBelow } from "../../src/numerics/special.ts";
import { rotate } from "../conformance/convex.ts";

const chiSquareAbove = (x, freedom) => gammaAbove(freedom / 2, x / 2);

const MOST_TESTS = 100;
const LEVEL = 0.01 / MOST_TESTS;

function pValue(counts, shares) {
  const total = counts.reduce((a, b) => a + b);
  const statistic = counts.reduce((sum, count, i) => sum + (count - total * shares[i]) ** 2 / (total * shares[i]), 0);
  return chiSquareAbove(statistic, counts.length - 1);
}

/** That the points are uniform in the unit cube, on about 64 cells. */
function uniformity(points) {
  const side = Math.round(64 ** (1 / points[0].length));
  const counts = Array(side ** points[0].length).fill(0);
  for (const point of points)
    counts[point.reduce((cell, u) => cell * side + Math.min(side - 1, Math.floor(u * side)), 0)]++;
  return pValue(counts, Array(counts.length).fill(1 / counts.length));
}

function poissonFit(observed, mean) {
  const below = (k) => gammaAbove(k + 1, mean);
  const edges = [
    ...new Set([-1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2.5].map((z) => Math.max(0, Math.floor(mean + z * Math.sqrt(mean))))),
  ];
  const counts = Array(edges.length + 1).fill(0);
  for (const count of observed) counts[edges.filter((edge) => edge < count).length]++;
  const cumulative = [0, ...edges.map(below), 1];
  return pValue(
    counts,
    counts.map((_, i) => cumulative[i + 1] - cumulative[i]),
  );
}

const rows = (flat, width) =>
  Array.from({ length: flat.length / width }, (_, i) => [...flat.subarray(i * width, (i + 1) * width)]);
const turns = ([x, y]) => Math.atan2(y, x) / (2 * Math.PI) + 0.5;

/** A uniform direction as uniform numbers: its side, its angle, or its angle and (by Archimedes) its height. */
const direction = (v) => [[], [turns(v)], [turns(v), (v[2] / Math.hypot(...v) + 1) / 2]][v.length - 1];

const device = createCpuDevice();

async function clustersOf(dim, cluster, parents) {
  const model = { dim, intensity: 1, cluster };
  const side = dim === 1 ? 200 : 15;
  const grid = gridOf(Array(dim).fill([0, side]), 1);
  const request = { blueprint: blueprintOf(model, JSON.stringify(model)), grid, queries: [{ kind: "clusters" }] };
  const tile = tileOf(grid, Array(dim).fill(1), 0);
  const sites = Array.from({ length: Math.ceil(parents / side ** dim) }, (_, replicate) => ({ replicate, tile }));
  const clusters = [];
  await new Survey(model, request, await (await device).prepare(request)).observe(sites, (_, [{ starts, offsets }]) => {
    for (let i = 1; i < starts.length; i++)
      clusters.push(rows(offsets.subarray(dim * starts[i - 1], dim * starts[i]), dim));
  });
  return clusters;
}

describe.each([1, 2, 3])("in %i dimensions", (dim) => {
  test("germs are uniform, and their counts Poisson", async () => {
    const side = Math.round(64_000 ** (1 / dim));
    const { particles } = await sample({ model: { dim, intensity: 3 }, window: Array(dim).fill(side) });
    const points = rows(particles.positions, dim);
    expect(
      uniformity(
        points
          .map((point) => point.map((x) => (x / 8) % 1))
          .filter((_, i) => points[i].every((x) => x < side - (side % 8))),
      ),
    ).toBeGreaterThan(LEVEL);
    const counts = Array(side ** dim).fill(0);
    for (const point of points) counts[point.reduce((cell, x) => cell * side + Math.floor(x), 0)]++;
    expect(poissonFit(counts, 3)).toBeGreaterThan(LEVEL);
    expect(poissonFit(counts, 3.06)).toBeLessThan(LEVEL);
  });

  test("daughters are uniform in a ball, and their counts Poisson", async () => {
    const clusters = await clustersOf(dim, { shape: "ball", count: "poisson", n: 4, radius: 0.3 }, 30_000);
    const against = (radius) =>
      uniformity(
        clusters
          .flat()
          .map((v) => (dim === 1 ? [(v[0] / radius + 1) / 2] : [(Math.hypot(...v) / radius) ** dim, ...direction(v)])),
      );
    expect(against(0.3)).toBeGreaterThan(LEVEL);
    expect(against(0.306)).toBeLessThan(LEVEL);
    const sizes = clusters.map(({ length }) => length);
    expect(poissonFit(sizes, 4)).toBeGreaterThan(LEVEL);
    expect(poissonFit(sizes, 4.08)).toBeLessThan(LEVEL);
  });

  test("daughters are uniform on a sphere", async () => {
    const daughters = (await clustersOf(dim, { shape: "sphere", count: "fixed", n: 5, radius: 0.3 }, 5000)).flat();
    expect(daughters.every((v) => Math.abs(Math.hypot(...v) - 0.3) < 1e-6)).toBe(true);
    const right = daughters.filter(([x]) => x > 0).length;
    const fit =
      dim === 1 ? pValue([right, daughters.length - right], [0.5, 0.5]) : uniformity(daughters.map(direction));
    expect(fit).toBeGreaterThan(LEVEL);
  });

  test("daughters are Gaussian", async () => {
    const daughters = (await clustersOf(dim, { shape: "gaussian", count: "fixed", n: 40, sigma: 0.1 }, 5000)).flat();
    const against = (sigma) => uniformity(daughters.map((v) => [chiSquareAbove((Math.hypot(...v) / sigma) ** 2, dim)]));
    expect(uniformity(daughters.slice(0, 50_000).map((v) => v.map((x) => normalBelow(x / 0.1))))).toBeGreaterThan(
      LEVEL,
    );
    expect(against(0.1)).toBeGreaterThan(LEVEL);
    expect(against(0.102)).toBeLessThan(LEVEL);
  });
});

/** A uniform rotation as uniform numbers: where it takes x, and in space how it then turns y about that. */
function rotationFit(frames) {
  return uniformity(
    frames.map(([x, y]) =>
      x.length === 2 ? direction(x) : [...direction(x), turns([y[2], x[0] * y[1] - x[1] * y[0]])],
    ),
  );
}

describe.each([2, 3])("in %i dimensions", (dim) => {
  const axes = [0, 1].map((axis) => Array.from({ length: dim }, (_, other) => Number(axis === other)));

  test("regular clusters are turned uniformly", async () => {
    expect(
      rotationFit(await clustersOf(dim, { shape: "points", points: axes, orientation: "uniform" }, 20_000)),
    ).toBeGreaterThan(LEVEL);
  });

  test("grains are turned uniformly", async () => {
    const grains = { shape: dim === 2 ? "square" : "cube", radius: 0.1, orientation: "uniform" };
    const { particles } = await sample({
      model: { dim, intensity: 1, grains },
      window: Array(dim).fill(20_000 ** (1 / dim)),
    });
    expect(
      rotationFit(rows(particles.rotations, 4).map((turn) => axes.map((axis) => rotate(turn, axis)))),
    ).toBeGreaterThan(LEVEL);
  });
});

test("a mixture takes its components by their weights", async () => {
  const mixture = [1, 2, 5].map((n) => ({ weight: n, shape: "ball", count: "fixed", n, radius: 0.1 }));
  const clusters = await clustersOf(2, { mixture }, 20_000);
  const counts = [1, 2, 5].map((n) => clusters.filter(({ length }) => length === n).length);
  expect(pValue(counts, [1 / 8, 2 / 8, 5 / 8])).toBeGreaterThan(LEVEL);
});

test("clusters of 100,000 have Poisson counts", async () => {
  const model = { dim: 2, intensity: 1e-3, cluster: { shape: "ball", count: "poisson", n: 1e5, radius: 1 } };
  const { first, thresholds } = blueprintOf(model, 1).cluster.components[0].count;
  for (let k = 0; k < thresholds.length; k += 97) {
    expect(Math.abs(thresholds[k] / 2 ** 32 - gammaAbove(first + k + 1, 1e5))).toBeLessThan(1e-9);
  }
});

const LAWS = [
  { law: "exponential", mean: 0.3 },
  { law: "uniform", min: 0.1, max: 2 },
  { law: "truncatedNormal", mu: 0.2, sigma: 0.4 },
  { law: "lognormal", mu: -1.5, sigma: 1 },
  { law: "gamma", shape: 0.5, scale: 0.4 },
  { law: "table", r: [0.1, 0.3, 0.5, 0.9, 1.5], density: [0, 2, 0, 0, 1] },
];

describe.each(LAWS)("$law radii", (law) => {
  const exact = distributionOf(law);

  test("follow their law, across size classes", async () => {
    const { particles } = await sample({
      model: { dim: 2, intensity: 1, grains: { shape: "ball", radius: law } },
      window: [200, 200],
    });
    expect(uniformity([...particles.radii].map((radius) => [exact.below(radius)]))).toBeGreaterThan(LEVEL);
  });

  test("have their mean volume to 10⁻⁶ in the tables, far tail and all", () => {
    const { layers } = blueprintOf({ dim: 3, intensity: 1, grains: { shape: "ball", radius: law } }, 1);
    let volume = 0;
    for (const { share, radii } of layers) {
      const edges = [0, ...rows(radii.thresholds, 2).map(([high, low]) => (high + low / 2 ** 32) / 2 ** 32), 1];
      rows(radii.coefficients, 4).forEach((cubic, segment) => {
        const mean = integrate((v) => cubic.reduceRight((sum, c) => sum * v + c) ** 3, 0, 1);
        volume += share * (edges[segment + 1] - edges[segment]) * mean;
      });
    }
    expect(Math.abs(volume / exact.moment(3) - 1)).toBeLessThan(1e-6);
  });
});

test("discrete radii keep their atoms", async () => {
  const law = { law: "discrete", values: [0.1, 0.25, 3], weights: [0.7, 0.29, 0.01] };
  const { particles } = await sample({
    model: { dim: 2, intensity: 1, grains: { shape: "ball", radius: law } },
    window: [200, 200],
  });
  const counts = law.values.map((value) => particles.radii.filter((radius) => radius === Math.fround(value)).length);
  expect(counts.reduce((a, b) => a + b)).toBe(particles.count);
  expect(pValue(counts, law.weights)).toBeGreaterThan(LEVEL);
});

test("Cox intensities follow their law", () => {
  const model = { dim: 2, intensity: { law: "exponential", mean: 2 } };
  const blueprint = blueprintOf(model, 1);
  const draws = Array.from({ length: 20_000 }, (_, replicate) => [
    Math.exp(-germIntensity(model, blueprint, replicate) / 2),
  ]);
  expect(uniformity(draws)).toBeGreaterThan(LEVEL);
});
