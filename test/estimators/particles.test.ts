// The statistics of radii and of whole clusters, on given particles.

import { describe, expect, test } from "vitest";
import { unionOfBalls } from "../../src/numerics/union.ts";
import { closeTo, estimate, particleScene, scatter, sum } from "./scene.ts";

describe("radii", () => {
  const radius = { law: "discrete", values: [0.1, 0.7], weights: [1, 1] };
  const model = { dim: 1, intensity: 1, grains: { shape: "ball", radius } };
  // Places, radii and fates. In single precision 0.1 rounds up and 0.7 down.
  const rows = [
    [1, 0.1, 0],
    [2, 0.1, 2],
    [3, 0.1, 2],
    [4, 0.1, 1],
    [5, 0.7, 0],
    [6, 0.7, 0],
    [7, 0.7, 2],
    [8, 0.7, 0],
  ];
  const all = rows.map(([x, size, fate]) => ({ at: [x], radius: Math.fround(size), fate }));
  const scene = particleScene(all, [[0, 8]], model);

  test("retention counts the atoms of a law, and not what the hard core removed", () => {
    const measure = { stat: "retention", r: [0.1, 0.3, 0.7], bandwidth: 0.05 };
    expect(estimate(scene, measure, "exact", 2)).toEqual(closeTo([1 / 3, NaN, 2 / 3]));
  });

  test("their distribution function takes in an atom at r", () => {
    expect(estimate(scene, { stat: "radiusDistribution", r: [0, 0.1, 0.69, 0.7] }, "raw", 2)).toEqual([
      0,
      1 / 3,
      1 / 3,
      1,
    ]);
  });
});

function clusterScene(dim, clusters, cluster = { shape: "ball", count: "poisson", n: 3, radius: 1 }) {
  const starts = [0];
  for (const { length } of clusters) starts.push(starts.at(-1) + length);
  const scene = particleScene([], Array(dim).fill([0, 1]), { dim, intensity: 1, cluster });
  return { ...scene, clusters: { starts: Uint32Array.from(starts), offsets: Float32Array.from(clusters.flat(2)) } };
}

describe("dilation", () => {
  test("is exact on the line, with void clusters and coincident daughters", () => {
    const scene = clusterScene(1, [[[0], [1], [1], [4]], []]);
    expect(estimate(scene, { stat: "dilation", r: [0, 0.25, 1, 2] }, "exact")).toEqual(closeTo([0, 0.75, 2.5, 4]));
  });

  // 40 independent samplings of one cluster, by moving it. 16 values at 4 se raise a false alarm once in 200.
  test.each([
    [2, 6],
    [3, 6],
    [2, 300],
    [3, 300],
  ])("is unbiased in %i dimensions, with %i daughters", (dim, count) => {
    const points = scatter(count, Array(dim).fill([-1, 1]), count).map(({ at }) => at);
    const r = [0.1, 0.45, 1, 6];
    const copies = Array(count > 100 ? 2 : 200).fill(points);
    const runs = Array.from({ length: 40 }, (_, run) => {
      const moved = copies.map((copy) => copy.map((point) => point.map((x) => x + run / 8)));
      return estimate(clusterScene(dim, moved), { stat: "dilation", r }, "exact");
    });
    const union = unionOfBalls(points, dim, 6);
    r.forEach((size, i) => {
      const mean = sum(runs, (values) => values[i]) / 40;
      const se = Math.sqrt(sum(runs, (values) => (values[i] - mean) ** 2) / (39 * 40));
      expect(se).toBeLessThan(0.01 * mean);
      expect(Math.abs(mean - union.volume(size))).toBeLessThan(4 * se + 1e-6 * mean);
    });
  });
});

describe("hullVolume", () => {
  const square = { shape: "cube", n: 4, radius: 1, orientation: "uniform" };
  const tilted = [
    [0, 0, 0],
    [0.6, 0.8, 0],
    [0, 0, 2],
    [0.6, 0.8, 2],
  ];

  test("averages over void and degenerate clusters too", () => {
    const scene = clusterScene(2, [
      [
        [0, 0],
        [3, 0],
        [0, 2],
        [1, 0.5],
      ],
      [],
      [
        [0, 0],
        [1, 1],
      ],
    ]);
    expect(estimate(scene, { stat: "hullVolume" }, "exact")).toEqual(closeTo([1]));
  });

  test("gives a flat cluster an area, no volume, and refuses it a length", () => {
    const measured = (dimension) =>
      estimate(clusterScene(3, [tilted], square), { stat: "hullVolume", dimension }, "exact");
    expect(measured(2)).toEqual(closeTo([2], 6));
    expect(measured(3)).toEqual([0]);
    expect(() => measured(1)).toThrow(/at least 2/);
  });
});
