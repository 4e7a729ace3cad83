import { describe, expect, it } from "vitest";
import { fit, sample } from "../../src/index.ts";
import { balance, countBranches } from "../../src/inference/fit/balance.ts";
import { excessCurve, excessOf } from "../../src/inference/fit/density.ts";
import { parseTheoryStudy } from "../../src/model/parse.ts";

const hardCore = (type, intensity, distance = 0.05) => ({ intensity, hardcore: { type, distance } });
const thinned = (intensity, radius, weights) => ({
  intensity,
  grains: { shape: "ball", radius },
  thinning: { weights },
});
const uniform = { law: "uniform", min: 0.01, max: 0.05 };
const parsed = (model) =>
  parseTheoryStudy({ model: { dim: 2, ...model }, measure: ["intensity"] }).variants[0].study.model;
const lattice = (n: number) =>
  Array.from({ length: n * n }, (_, i) => [((i % n) + 0.5) / n, (Math.floor(i / n) + 0.5) / n]);

async function fitSample(truth, start, side: number, options) {
  const window = [side, side];
  const { positions, radii } = (await sample({ model: truth, window })).particles;
  return fit({ points: positions, dim: 2, radii }, { model: { model: start }, window, ...options });
}

describe("the germs' intensity for a density", () => {
  const ball = Math.PI * 0.05 ** 2;

  it.each([1e-4, 0.5, 0.9999])("has both roots of Matérn I at %s of the peak", (share) => {
    const density = { stat: "intensity", value: share / (Math.E * ball) } as const;
    const model = parsed(hardCore("matern1", 1e6));
    expect(countBranches(model, density)).toBe(2);
    const [low, high] = [0, 1].map((branch) => balance(model, density, branch).intensity);
    expect(low < 1 / ball && 1 / ball < high).toBe(true);
    for (const germs of [low, high]) expect((germs * Math.exp(-germs * ball)) / density.value).toBeCloseTo(1, 8);
  });

  it("has one branch under Matérn II", () => {
    expect(countBranches(parsed(hardCore("matern2", 1)), { stat: "intensity", value: 50 })).toBe(1);
  });

  it.each(["intensity", "volumeFraction"] as const)("follows theory's %s under weights with a power", (stat) => {
    const [model, density] = [parsed(thinned(1, uniform, { power: 2 })), { stat, value: 0.1 }];
    expect(excessCurve(model, density)(6)).toBeCloseTo(excessOf({ ...model, intensity: Math.exp(6) }, density), 9);
  });
});

describe("fit, where the density rises and falls", () => {
  it.each([
    [
      "many germs, from few",
      hardCore("matern1", 350),
      hardCore("matern1", 30),
      { r: { from: 0, to: 0.1, count: 21 }, bootstrap: 39 },
    ],
    ["few germs, from too many to survive", hardCore("matern1", 30), hardCore("matern1", 1e6), { bootstrap: 0 }],
    ["equal balls", thinned(500, 0.02, "equal"), thinned(50, 0.02, "equal"), { bootstrap: 0 }],
  ])("finds %s", async (_, truth, start, options) => {
    const { parameters, warnings } = await fitSample(truth, start, 5, options);
    expect(Math.abs(Math.log(parameters[0].estimate / truth.intensity))).toBeLessThan(0.2);
    expect(parameters[0].identified).toBe(true);
    expect(warnings.join()).not.toMatch(/identified/);
  });

  it("names the other intensity, and spans both, if the curves cannot decide", async () => {
    const model = thinned(400, 0.02, "equal");
    const { parameters, warnings } = await fitSample(model, model, 4, { stat: "radiusDistribution", bootstrap: 39 });
    const { estimate, lower, upper, identified } = parameters[0];
    const other = Number(/; and intensity ([\d.]+\d)/.exec(warnings[0])?.[1]);
    expect(Math.abs(Math.log(other / 400))).toBeLessThan(0.2);
    expect(lower < estimate && estimate < 100 && other < upper).toBe(true);
    expect(identified).toBe(false);
  });

  it("stays in doubt where K differs too little between the two", async () => {
    const model = hardCore("matern1", 200);
    const { parameters, warnings } = await fitSample(model, model, 1, { bootstrap: 0 });
    expect(warnings.join()).toMatch(/cannot decide|cannot be as dense/);
    expect(parameters[0].identified).toBe(false);
  });
});

describe("fit, to data denser than the model can be", () => {
  const ball = Math.PI * 0.1 ** 2;

  it.each([
    ["matern1", 1 / ball, "11.71"],
    ["matern2", Math.log(1000) / ball, "31.83"],
  ])("takes the densest %s from any start", async (type, germs, most) => {
    for (const start of [1, 400, 1e6]) {
      const model = hardCore(type, start);
      const { parameters, warnings } = await fit(lattice(10), { model: { model }, window: [1, 1], bootstrap: 0 });
      expect(parameters[0].estimate / germs).toBeCloseTo(1, 3);
      expect(parameters[0].identified).toBe(false);
      expect(warnings).toEqual([expect.stringMatching(`cannot be as dense as the data.* is 100,.* at most ${most},`)]);
    }
  });

  it("brackets the peak if the gap may be chance", async () => {
    const window = [3, 3];
    const { positions, count } = (await sample({ model: hardCore("matern1", 127), window })).particles;
    const distance = Math.sqrt((1.01 * 9) / (Math.E * Math.PI * count));
    const model = hardCore("matern1", 10, distance);
    const options = { model: { model }, window, free: ["intensity"], bootstrap: 39 };
    const { parameters, warnings } = await fit({ points: positions, dim: 2 }, options);
    const { estimate, lower, upper, identified } = parameters[0];
    expect(estimate * Math.PI * distance ** 2).toBeCloseTo(1, 4);
    expect(lower < estimate && estimate < upper && identified).toBe(true);
    expect(warnings[0]).toMatch(/cannot be as dense.*chance/);
  });
});
