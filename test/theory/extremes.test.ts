import { describe, expect, it } from "vitest";
import { run, theory } from "../../src/index.ts";
import { exactValues } from "../../src/theory/index.ts";
import { boolean, curve, expectNear, thinned, value } from "./grain-helpers.ts";

describe("weights that are a power of the radius", () => {
  it.each([
    [-2, "global"],
    [-8, "pairwise"],
  ])("%d, %s: the densest packing of radii down to 0 is one that an intensity reaches", (power, assignment) => {
    // With this density the volume fraction rises to its limit.
    const radius = { law: "table", r: [0, 1], density: [1, 0] };
    const model = thinned(1, 1e12, { radius }, { power }, assignment);
    expectNear(value(model, "densestPacking"), value(model, "volumeFraction"), 1e-4);
  });

  it("leave the largest discs, packed as by Matérn II, at an enormous intensity", () => {
    const radius = { law: "discrete", values: [1, 2], weights: [1, 1] };
    expectNear(value(thinned(2, 1e9, { radius }, { power: 1 }), "volumeFraction"), 1 / 4, 1e-5);
  });

  it("act as the radius itself, for a high power and a very heavy tail", () => {
    const grains = { radius: { law: "lognormal", mu: 0, sigma: 3 } };
    const [byPower, byRadius] = [{ power: 20 }, "radius"].map((rule) => thinned(2, 0.5, grains, rule));
    expectNear(value(byPower, "volumeFraction"), value(byRadius, "volumeFraction"), 0.01);
  });
});

it("an integral that is lost in rounding gives null and a note", () => {
  const model = thinned(2, 1, { radius: { law: "uniform", min: 1, max: 1.000001 } }, "radius");
  const { values, notes } = exactValues(model, { stat: "densestPacking" });
  expect(values).toBeNull();
  expect(notes[0]).toContain("densestPacking cannot be evaluated");
});

it("sparse Cox germs leave no long clumps", () => {
  const model = boolean(1, { law: "exponential", mean: 1e-6 }, { radius: 0.3 });
  expectNear(curve(model, "sizeDistribution", [-100, -0.3]), [0, 6e-7], 1e-5);
});

it("a moment whose variance is infinite is not tested", async () => {
  const model = { dim: 2, intensity: { law: "gamma", shape: 1.5, scale: 2 } };
  const measure = ["contactMoment", { stat: "contactMoment", order: 2 }, "hopkins", "pielou"];
  const { results } = await run({ model, window: [5, 5], replicates: 10, measure }, { backend: "cpu", threads: 1 });
  expect(results.map(({ verdict }) => verdict === "not tested")).toEqual([false, true, true, false]);
});

it("the band of pcf keeps clear of a tiny pair's distance, which rounding scatters", async () => {
  const model = { dim: 2, intensity: 1, cluster: { shape: "cube", n: 2, radius: 1e-5 } };
  const study = { model, window: [30, 30], replicates: 16, measure: [{ stat: "pcf", r: [2e-5], bandwidth: 0.1 }] };
  const { results } = await run(study, { backend: "cpu", threads: 1 });
  expect(results[0].verdict).toBe("agrees");
});

describe("a hard core of regular clusters", () => {
  const pairs = (type, distance) => ({
    dim: 2,
    intensity: 1,
    cluster: { shape: "cube", n: 2, radius: 0.1 },
    hardcore: { type, distance },
  });

  it("keeps of coincident daughters what Matérn II keeps of their parents", () => {
    const cluster = { shape: "points", points: [[0], [0], [0]], orientation: "fixed" };
    const parents = { dim: 2, intensity: 3, hardcore: { type: "matern2", distance: 0.4 } };
    expectNear(value({ ...parents, cluster }, "intensity"), value(parents, "intensity"));
  });

  it("agrees with simulation under Matérn II, at a 1% false-alarm rate", async () => {
    const model = { ...pairs("matern2", 0.25), cluster: { shape: "cube", n: 4, radius: 0.15 } };
    const study = { model, window: [40, 40], replicates: 20, measure: ["intensity"] };
    const { results } = await run(study, { backend: "cpu", threads: 1 });
    expect(results[0].verdict).toBe("agrees");
  });

  it("is not simulated where rounding would decide, though it has a formula", async () => {
    const { hardcore, ...clusters } = pairs("matern1", 0.2);
    const touching = { grains: { shape: "ball", radius: 0.1 }, thinning: { weights: "equal" } };
    for (const stages of [{ hardcore }, touching]) {
      const study = { model: { ...clusters, ...stages }, window: [5, 5], measure: ["intensity"] };
      await expect(run(study)).rejects.toThrow("has daughters 0.2 apart");
      expect(theory(study).results[0].theory).toBe(0);
    }
  });
});
