import { describe, expect, it } from "vitest";
import { createCpuDevice } from "../../src/backends/cpu/device.ts";
import { coveredPixels, sampledStudy } from "../../src/engine/sample.ts";
import { fit, sample } from "../../src/index.ts";
import { valueIn } from "../../src/inference/fit/parameters.ts";

async function pointsOf(model, window) {
  const { positions, radii } = (await sample({ model, window })).particles;
  return { points: positions, dim: window.length, radii };
}

const clusters = (intensity, n, rest) => ({ intensity, cluster: { count: "poisson", n, ...rest } });
const thomas = (intensity, n, sigma) => clusters(intensity, n, { shape: "gaussian", sigma });
const matern = (intensity, n, radius) => clusters(intensity, n, { shape: "ball", radius });
const pairs = (intensity, radius) => ({ intensity, cluster: { shape: "simplex", n: 2, radius } });
const hardCore = (intensity, distance) => ({ intensity, hardcore: { type: "matern2", distance } });
const balls = (intensity, radius) => ({ intensity, grains: { shape: "ball", radius } });

function expectRecovered({ parameters }, truth, tolerance: number) {
  expect(parameters.length).toBeGreaterThan(1);
  for (const { name, estimate, identified } of parameters) {
    expect(Math.abs(Math.log(estimate / valueIn(truth, name))), name).toBeLessThan(tolerance);
    expect(identified, name).toBe(true);
  }
}

describe("fit", () => {
  // Each data set has some thousands of clusters or grains, and each start is off by a factor of 2 or more.
  it.each([
    ["Thomas clusters on K", thomas(1, 4, 0.1), thomas(5, 1, 0.4), [60, 60], {}, 0.2],
    ["Matérn clusters in space", matern(1, 5, 0.3), matern(0.2, 20, 0.1), [14, 14, 14], {}, 0.2],
    [
      "Matérn clusters on F and G",
      matern(1, 4, 0.25),
      matern(2, 2, 0.5),
      [50, 50],
      { stat: ["F", "G"], r: { from: 0.02, to: 0.8, count: 14 } },
      0.15,
    ],
    ["pairs, whose K jumps", pairs(1, 0.1), pairs(3, 0.25), [50, 50], { r: { from: 0, to: 1, count: 201 } }, 0.1],
    ["a Matérn II process", hardCore(4, 0.3), hardCore(1, 0.1), [40, 40], {}, 0.1],
    [
      "balls from their table",
      balls(1, { law: "gamma", shape: 4, scale: 0.05 }),
      balls(3, { law: "gamma", shape: 1.5, scale: 0.3 }),
      [60, 60],
      {},
      0.12,
    ],
  ])("recovers %s", async (_, truth, start, window, options, tolerance) => {
    expectRecovered(
      await fit(await pointsOf(truth, window), { model: { model: start }, window, bootstrap: 0, ...options }),
      truth,
      tolerance,
    );
  });

  it("recovers a Boolean model from its image", async () => {
    const truth = balls(1, 0.4);
    const { covered } = await coveredPixels(
      await createCpuDevice(),
      sampledStudy({ model: truth, window: [50, 50] }, {}),
      0.1,
      {},
    );
    const result = await fit(
      { pixels: covered, shape: [500, 500] },
      { model: { model: balls(0.1, 2) }, pixelSize: 0.1, bootstrap: 0 },
    );
    expectRecovered(result, truth, 0.12);
  });

  it("moves only the free parameters, and brackets them", async () => {
    const window = [20, 20];
    const options = {
      model: { model: thomas(2, 4, 0.2) },
      window,
      free: ["intensity", "model.cluster.sigma"],
      bootstrap: 39,
    };
    const { model, parameters, contrastPValue } = await fit(await pointsOf(thomas(1, 4, 0.1), window), options);
    expect(model.cluster.n).toBe(4);
    expect(parameters.map(({ name }) => name)).toEqual(["intensity", "cluster.sigma"]);
    for (const { lower, estimate, upper } of parameters)
      expect(lower < estimate && estimate < upper && upper < 2 * lower).toBe(true);
    expect(contrastPValue).toBeGreaterThan(0);
  });

  it("puts the interval of a hard core below the least distance", async () => {
    const window = [10, 10];
    const { parameters } = await fit(await pointsOf(hardCore(4, 0.3), window), {
      model: { model: hardCore(1, 0.1) },
      window,
      bootstrap: 39,
    });
    const { lower, upper, estimate } = parameters[1];
    expect(lower < upper && upper < estimate && estimate >= 0.3 && lower > 0.28).toBe(true);
  });

  it("warns of a poor fit", async () => {
    const window = [12, 12];
    const { warnings } = await fit(await pointsOf(thomas(1, 4, 0.1), window), {
      model: { model: { intensity: 1 } },
      window,
      bootstrap: 39,
    });
    expect(warnings.join()).toMatch(/fit is poor/);
  });

  it("warns when the data do not fix the parameters", async () => {
    const lattice = Array.from({ length: 100 }, (_, i) => [(i % 10) + 0.5, Math.floor(i / 10) + 0.5]);
    const model = thomas(1, 4, 0.1);
    const { warnings, parameters } = await fit(lattice, { model: { model }, window: [10, 10], bootstrap: 19 });
    expect(warnings.join()).toMatch(/Not identified: intensity/);
    expect(parameters[0].identified).toBe(false);
  });

  it("says what cannot be fitted", async () => {
    const [points, window] = [
      [
        [1, 1],
        [2, 2],
        [2, 2],
      ],
      [10, 10],
    ];
    await expect(fit(points, { window, model: { model: thomas(1, 4, 0.1) }, free: ["cluster.sigm"] })).rejects.toThrow(
      /cluster.sigma/,
    );
    await expect(fit(points, { window, model: { model: hardCore(1, 0.1) } })).rejects.toThrow(/duplicate points/);
    await expect(fit([], { window, model: { model: thomas(1, 4, 0.1) } })).rejects.toThrow(/nothing to fit/);
  });
});
