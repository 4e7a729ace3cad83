import { describe, expect, it } from "vitest";
import { createCpuDevice } from "../../src/backends/cpu/device.ts";
import { coveredPixels, sampledStudy } from "../../src/engine/sample.ts";
import { sample, test } from "../../src/index.ts";
import { asymptoticPValue } from "../../src/inference/asymptotic.ts";
import { load } from "../../src/inference/data/load.ts";
import { jointPValues, rankPValues } from "../../src/inference/ranks.ts";
import { modelFor, readEach, realisations } from "../../src/inference/simulations.ts";

const window = [1, 1];
const POISSON = { intensity: 40 };
const CLUSTERS = { intensity: 12, cluster: { shape: "gaussian", count: "poisson", n: 4, sigma: 0.03 } };
const HARD_CORE = { intensity: 200, hardcore: { type: "matern2", distance: 0.08 } };
const DISCS = { intensity: 15, grains: { shape: "ball", radius: 0.1 } };

async function pointsOf(model, replicate = 1) {
  return { points: (await sample({ model, window }, { replicate })).particles.positions, dim: 2 };
}

async function imageOf(model, replicate = 1) {
  const { covered } = await coveredPixels(await createCpuDevice(), sampledStudy({ model, window }, {}), 1 / 24, {
    replicate,
  });
  return { pixels: covered, shape: [24, 24] };
}

describe("extreme rank lengths", () => {
  const curves = (...rows: number[][]) => rows.map((row) => Float64Array.from(row));

  it("orders curves by their most extreme rank, then by the next", () => {
    // The sorted ranks are 1 1, 1 3, 1 2, 2 2 and 2 3.
    expect([...rankPValues(curves([0, 0], [9, 5], [4, 9], [2, 3], [6, 7]))].map((p) => 5 * p)).toEqual([1, 3, 3, 5, 5]);
  });

  it("counts ties against rejection, and takes an undefined value as ordinary", () => {
    expect([...rankPValues(curves([1], [1], [1]))]).toEqual([1, 1, 1]);
    expect([...rankPValues(curves([NaN], [1], [2], [3]))]).toEqual([1, 0.5, 0.75, 0.5]);
  });

  it("joins statistics by their own p-values", () => {
    expect([...jointPValues(curves([0.25, 0.5, 0.75, 1], [1, 0.25, 0.75, 0.5]))]).toEqual([0.5, 0.25, 1, 0.75]);
  });
});

describe("asymptotic p-values", () => {
  it("follow the paper's normal and Fisher laws", () => {
    const z = 1.959963985;
    expect(asymptoticPValue("clarkEvans", 1 - z * Math.sqrt((4 - Math.PI) / (50 * Math.PI)), 50, 2)).toBeCloseTo(
      0.05,
      8,
    );
    expect(asymptoticPValue("pielou", 1 + z / 10, 100, 2)).toBeCloseTo(0.05, 8);
    // With 4 and 4 degrees of freedom, P(F ≤ x) = 3u² − 2u³ at u = x / (1 + x).
    for (const ratio of [3, 1 / 3])
      expect(asymptoticPValue("hopkins", ratio, 2, 2)).toBeCloseTo(2 * (3 / 16 - 2 / 64), 12);
  });
});

describe("test", () => {
  // Each count is binomial (400, 0.05). It leaves 7 to 36 with probability under 0.001, so the three do under 0.003.
  it.each([
    ["a cluster model", CLUSTERS, pointsOf, { window, simulations: 19 }],
    [
      "complete randomness",
      undefined,
      (_, i) => pointsOf(POISSON, i),
      { window, simulations: 19, probeSpacing: 0.125 },
    ],
    ["a Boolean model, on pixels", DISCS, imageOf, { pixelSize: 1 / 24, simulations: 19 }],
  ])("rejects %s at the stated rate when it is true", async (_, model, dataOf, options) => {
    let rejected = 0;
    for (let i = 1; i <= 400; i++) {
      const { pValue } = await test(await dataOf(model, i), { ...options, model: model && { model }, seed: i });
      if (pValue <= 0.05) rejected++;
    }
    expect(rejected).toBeGreaterThanOrEqual(7);
    expect(rejected).toBeLessThanOrEqual(36);
  });

  it.each([
    ["clusters", CLUSTERS, (value, { upper }, i) => value > upper[i]],
    ["a hard core", HARD_CORE, (value, { lower }, i) => value < lower[i]],
  ])("rejects Poisson for %s, on the right side of the envelope", async (_, model, isOutside) => {
    const { pValue, results, notes } = await test(await pointsOf(model), {
      window,
      model: { model: POISSON },
    });
    expect(pValue).toBeLessThanOrEqual(0.01);
    expect(results[0].mean.some((value, i) => isOutside(value, results[0], i))).toBe(true);
    expect(notes.join()).toMatch(/fitted to these data, the test is conservative/);
  });

  it("gives both kinds of p-value for the three classical tests, and repeats with its seed", async () => {
    const [first, second] = await Promise.all(
      [0, 1].map(async () => test(await pointsOf(CLUSTERS), { window, simulations: 99 })),
    );
    expect(second).toEqual(first);
    expect(first.results.map(({ stat }) => stat)).toEqual(["L", "clarkEvans", "pielou", "hopkins"]);
    for (const entry of first.results.slice(1))
      expect(Math.max(entry.pValue, entry.asymptoticPValue)).toBeLessThan(0.05);
  });

  it("rejects grains of the wrong size in an image", async () => {
    const model = { intensity: 135, grains: { shape: "ball", radius: 0.1 / 3 } };
    expect((await test(await imageOf(DISCS), { pixelSize: 1 / 24, model: { model }, simulations: 99 })).pValue).toBe(
      0.01,
    );
  });

  it("simulates oblong pixels at their own centres", async () => {
    const [fine, oblong] = await Promise.all(
      [
        [
          [12, 30, 10],
          [0.1, 0.1, 0.1],
        ],
        [
          [4, 6, 10],
          [0.1, 0.5, 0.3],
        ],
      ].map(async ([shape, pixelSize]) => {
        const { specimen } = load({ pixels: new Uint8Array(shape[0] * shape[1] * 10), shape }, { pixelSize }, 1);
        const { model } = modelFor({ model: { intensity: 20, grains: { shape: "ball", radius: 0.2 } } }, specimen, {});
        return (
          await readEach(realisations(await createCpuDevice(), model, 1, specimen), 1, (one) => one.mask(), {})
        )[0];
      }),
    );
    const sameCentre = (i: number) =>
      ((3 * Math.floor(i / 60) + 1) * 30 + 5 * (Math.floor(i / 10) % 6) + 2) * 10 + (i % 10);
    expect(oblong).toEqual(oblong.map((_, i) => fine[sameCentre(i)]));
    expect(new Set(oblong).size).toBe(2);
  });

  it("says why a model or the data allow no test", async () => {
    const points = await pointsOf(POISSON);
    await expect(test(points, { window, model: { model: { ...POISSON, dim: 3 } } })).rejects.toThrow(
      /dim 3, and the data have 2/,
    );
    await expect(test(points, { window, simulations: 0 })).rejects.toThrow(/simulations is 0/);
    await expect(test([[0.5, 0.5]], { window })).rejects.toThrow(/undefined for these data/);
    await expect(test(points, { window, model: { model: { intensity: 1e-6 } }, simulations: 9 })).rejects.toThrow(
      /every simulation/,
    );
    await expect(test(await imageOf(DISCS), { model: { model: POISSON } })).rejects.toThrow(/needs grains/);
  });
});
