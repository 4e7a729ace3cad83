import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/model/errors.ts";
import { LIMITS } from "../../src/model/limits.ts";
import { parseMeasure, parseStudy, parseTheoryStudy } from "../../src/model/parse.ts";
import { pointSpacing } from "../../src/model/scales.ts";
import { STATISTICS } from "../../src/model/statistics.ts";

const poisson = { model: { intensity: 1 }, window: [100, 100] };
const balls = { shape: "ball", radius: 0.1 };
const matern = { shape: "ball", n: 4, radius: 0.2 };
const withModel = (stages) => ({ ...poisson, model: { intensity: 1, ...stages } });
const withRadius = (radius) => withModel({ grains: { shape: "ball", radius } });
const withMeasure = (measure) => ({ ...withModel({ grains: balls }), measure: [measure] });
const only = (input) => parseStudy(input).variants[0].study;

describe("a mistake is named with its place, its value and what is allowed", () => {
  test.each([
    [null, "the study is empty; it must be a mapping"],
    [{ model: poisson.model }, "window is missing; a simulation needs one"],
    [{ ...poisson, replicats: 3 }, /unknown key "replicats".*Did you mean replicates\?/],
    [{ ...poisson, replicates: 2.5 }, "replicates is 2.5; it must be a whole number from 1"],
    [{ ...poisson, window: [1, 1, 1, 1] }, "window is [1, 1, 1, 1]; it must have 1, 2 or 3 sides"],
    [{ ...poisson, window: [[2, 1], 1] }, "window[0] is [2, 1]; its second bound must be above its first"],
    [{ ...poisson, window: [1, 9], probeSpacing: 2 }, "probeSpacing is 2; it must be below 2"],
    [withModel({ dim: 3 }), "window is [100, 100]; it must have one entry for each axis, and dim is 3"],
    [withModel({ dim: 4 }), "model.dim is 4; a simulation needs 1, 2 or 3"],
    [withModel({ lambda: 4 }), "Did you mean intensity?"],
    [withModel({ intensity: "0,5" }), "Write decimals with a point"],
    [withModel({ intensity: Number.NaN }), "model.intensity is NaN; it must be a positive number"],
    [withModel({ cluster: { ...matern, radius: -0.2 } }), "model.cluster.radius is -0.2; it must be positive"],
    [withModel({ cluster: { shape: "ball", n: 4, raduis: 1 } }), "Did you mean radius?"],
    [withModel({ cluster: { shpe: "ball", n: 4, radius: 1 } }), 'unknown key "shpe". Did you mean shape?'],
    [withModel({ cluster: { ...matern, shape: "disc" } }), /is "disc"; it must be ball, sphere, .*mean ball\?/],
    [withModel({ cluster: { mixtur: [] } }), "Did you mean mixture?"],
    [withModel({ cluster: { mixture: [matern] } }), "model.cluster.mixture[0].weight is missing"],
    [withModel({ cluster: { ...matern, count: "fixed", n: 2.5 } }), "n is 2.5; a fixed count must be a whole number"],
    [withModel({ cluster: { ...matern, n: 1e8 } }), `it must be at most ${LIMITS.daughters}`],
    [withModel({ cluster: { ...matern, shape: "simplex" } }), "a simplex has at most 3 vertices when dim is 2"],
    [withModel({ cluster: { ...matern, shape: "cube", n: 3 } }), "it must be a power of 2"],
    [
      withModel({ cluster: { shape: "points", points: [[0, 0], [1]] } }),
      "points[1] is [1]; it must have 2 coordinates",
    ],
    [withModel({ grains: { ...balls, shape: "cube" } }), 'shape is "cube"; it needs dim 3, and dim is 2'],
    [withModel({ grains: { ...balls, shape: "ellipsoid", axes: [1, 2, 3] } }), "one entry for each axis"],
    [
      withModel({
        grains: {
          ...balls,
          shape: "polytope",
          vertices: [
            [0, 0],
            [1, 1],
            [3, 3],
          ],
        },
      }),
      "must not all lie in one line",
    ],
    [withModel({ thinning: { weights: "equal" } }), "model.grains is missing; model.thinning removes grains"],
    [
      withModel({ grains: balls, thinning: { weights: { power: "two" } } }),
      'weights.power is "two"; it must be a number',
    ],
    [withRadius({ law: "gama" }), "Did you mean gamma?"],
    [withRadius({ law: "uniform", min: 2, max: 1 }), "radius.max is 1; it must be above min, which is 2"],
    [withRadius({ law: "discrete", values: [1, 2], weights: [1] }), "as many entries as values, which has 2"],
    [withRadius({ law: "table", r: [0, 1], density: [0, 0] }), "it must have a positive entry"],
    [withMeasure("f"), "Did you mean F?"],
    [withMeasure("retention"), 'measure[0] is "retention"; it needs model.thinning'],
    [
      withMeasure({ stat: "F", estimators: ["isotropic"] }),
      'estimators[0] is "isotropic"; for F it must be exact, raw',
    ],
    [withMeasure({ stat: "F", estimators: ["km", "km"] }), "it is already in the list"],
    [withMeasure({ stat: "intensity", estimators: ["palm"] }), "it needs a model.hardcore of type matern2"],
    [withMeasure({ stat: "intensity", r: [1] }), "measure[0].r does not apply to intensity"],
    [withMeasure({ stat: "F", r: [0.2, 0.1] }), "measure[0].r[1] is 0.1; it must be above the 0.2 before it"],
    [withMeasure({ stat: "F", r: [-1, 0] }), "only sizeDistribution takes a negative r"],
    [withMeasure({ stat: "F", r: { from: 0, to: 1, count: 1e9 } }), `from 1 to ${LIMITS.rValues}`],
    [withMeasure({ stat: "covariance", direction: "z" }), "there is no such axis when dim is 2"],
    [withMeasure({ stat: "poreSize", body: { shape: "points", points: [[0, 0]] } }), "it must be ball, segment or box"],
    [{ ...poisson, sweep: { "model.intensity": [1, -2] } }, "in the sweep of model.intensity: model.intensity is -2"],
    [{ ...poisson, sweep: { "model.intensity.mean": [1] } }, "sweep cannot set model.intensity.mean"],
    [{ ...poisson, sweep: { "__proto__.seed": [1] } }, 'sweep has the key "__proto__.seed"'],
    [
      { ...poisson, sweep: { seed: Array(101).fill(1), replicates: Array(100).fill(1) } },
      "sweep has 10100 combinations",
    ],
  ])("%#: %j", (input, message) => {
    expect(() => parseStudy(input)).toThrow(message);
    expect(() => parseStudy(input)).toThrow(InputError);
  });
});

describe("defaults", () => {
  test("a model and a window make a whole study", () => {
    const study = only({ model: { intensity: 1, cluster: matern }, window: [10, [-5, 5], 10] });
    expect(study).toMatchObject({ seed: 1, replicates: 10, model: { dim: 3, cluster: { count: "poisson" } } });
    expect(study.window).toEqual([
      [0, 10],
      [-5, 5],
      [0, 10],
    ]);
    expect(study.measure.map(({ stat }) => stat)).toEqual(["intensity", "F", "G"]);
  });

  const full = { cluster: matern, grains: balls, thinning: { weights: "equal" } };
  test.each(Object.keys(STATISTICS))("%s gets exactly its options, and its record parses to the same study", (stat) => {
    const design = parseTheoryStudy({ model: { intensity: 1, ...full }, measure: [stat] });
    const keys = Object.keys(design.variants[0].study.measure[0]);
    const options = stat === "capacity" ? ["r", "body"] : STATISTICS[stat].options;
    expect(keys).toEqual(["stat", ...options, "estimators"]);
    expect(parseTheoryStudy(JSON.parse(JSON.stringify(design.record)))).toEqual(design);
  });

  test("only the formulas take a high dimension, no window, or densestPacking", () => {
    const model = { dim: 5, intensity: 1, ...full };
    expect(parseTheoryStudy({ model, measure: ["densestPacking"] }).variants[0].study.model.dim).toBe(5);
    expect(() => parseStudy({ ...withModel(full), measure: ["densestPacking"] })).toThrow("it cannot be simulated");
  });

  test("a range of r has round values, and an exact zero", () => {
    const { r } = only(withMeasure({ stat: "sizeDistribution", r: { from: -0.3, to: 0.4, count: 8 } })).measure[0];
    expect(r).toEqual([-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.4]);
  });

  test("retention is measured at radii that grains have", () => {
    const radii = (radius) => parseMeasure("retention", { dim: 2, intensity: 1, grains: { shape: "ball", radius } }).r;
    expect(radii({ law: "discrete", values: [3, 1], weights: [1, 1] })).toEqual([1, 3]);
    const r = radii({ law: "uniform", min: 1, max: 1.05 });
    expect([r[0], r.at(-1)]).toEqual([1.001, 1.049]);
  });

  test("a direction becomes a unit vector", () => {
    expect(only(withMeasure({ stat: "covariance", direction: [3, -4] })).measure[0].direction).toEqual([0.6, -0.8]);
  });

  test.each([1e-9, 1, 1e9])(
    "at intensity %d, r spans F, and the bandwidth biases its density by under 1%",
    (intensity) => {
      const { r, bandwidth: h } = parseMeasure("contactDensity", { dim: 2, intensity });
      const F = (x) => 1 - Math.exp(-intensity * Math.PI * x * x);
      const density = (x) => 2 * intensity * Math.PI * x * (1 - F(x));
      expect(F(r.at(-1))).toBeGreaterThan(0.98);
      expect(F(r.at(-1) / 4)).toBeLessThan(0.7);
      const bias = r.filter((x) => x >= h).map((x) => Math.abs((F(x + h) - F(x - h)) / (2 * h) - density(x)));
      expect(Math.max(...bias)).toBeLessThan(0.01 * Math.max(...r.map(density)));
    },
  );

  test.each([1, 2, 3])("there are a few probes a germ in dimension %d, and enough in a small window", (dim) => {
    for (const stages of [{}, { cluster: matern }, { grains: { shape: "ball", radius: 5 } }]) {
      const study = only({ ...withModel(stages), window: Array(dim).fill(1000) });
      expect(study.probeSpacing ** -dim).toBeGreaterThanOrEqual(2);
      expect((pointSpacing(study.model) / study.probeSpacing) ** dim).toBeLessThan(70);
    }
    expect(only({ ...poisson, window: Array(dim).fill(1) }).probeSpacing ** -dim).toBeGreaterThanOrEqual(256);
  });

  test("morphology gets a finer grid", () => {
    expect(only(withMeasure("poreSize")).probeSpacing).toBeLessThan(only(withMeasure("F")).probeSpacing / 4);
  });
});

describe("sweeps", () => {
  test("run the product of the lists, with defaults for each point, and leave the input alone", () => {
    const input = { model: { intensity: 1 }, sweep: { "model.intensity": [1, 100], window: [[50], [50, 50]] } };
    const before = structuredClone(input);
    const { variants } = parseStudy(input);
    expect(variants.map(({ study }) => [study.model.intensity, study.model.dim])).toEqual([
      [1, 1],
      [1, 2],
      [100, 1],
      [100, 2],
    ]);
    expect(variants[1].at).toEqual({ "model.intensity": 1, window: [50, 50] });
    expect(variants[3].study.probeSpacing).toBeCloseTo(variants[1].study.probeSpacing / 10);
    expect(input).toEqual(before);
  });

  test("an inner key wins over the mapping that holds it, in whichever order they are written", () => {
    const { variants } = parseStudy({ ...poisson, sweep: { "model.cluster.n": [7], "model.cluster": [matern] } });
    expect(variants[0].study.model.cluster.n).toBe(7);
  });

  test.each([
    { "model.intensity": [1, 100] },
    { "model.grains": [balls, { shape: "square", radius: 2 }] },
    { "model.cluster": [matern, { shape: "box", edges: [1, 2] }], "window.0": [5] },
    { "measure[1].r.to": [2] },
    { "measure.1.stat": ["F", "pcf"] },
    { "measure.0": ["G", "intensity"], seed: [1, "a"] },
  ])("the record of %j parses to the same studies", (sweep) => {
    const design = parseStudy({ ...poisson, measure: ["G", { stat: "F", r: { from: 0, to: 1, count: 3 } }], sweep });
    expect(parseStudy(JSON.parse(JSON.stringify(design.record))).variants).toEqual(design.variants);
  });

  test("overrides replace the study's values, but not swept ones", () => {
    expect(parseStudy({ ...poisson, seed: 3 }, { seed: "a", replicates: 2 }).record).toMatchObject({
      seed: "a",
      replicates: 2,
    });
    expect(() => parseStudy({ ...poisson, sweep: { seed: [1, 2] } }, { seed: 3 })).toThrow("seed is swept");
  });

  test("a sweep that multiplies out to too many values is refused", () => {
    const measure = [{ stat: "F", r: { from: 0, to: 1, count: 1e4 }, estimators: STATISTICS.F.estimators }];
    expect(() => parseStudy({ ...poisson, measure, sweep: { seed: [...Array(1000).keys()] } })).toThrow(
      "which is the limit",
    );
  });
});

test("the docs state each limit", () => {
  const page = readFileSync("docs/study-file.md", "utf8").replaceAll(",", "").replace(/ +/g, " ");
  const table = page.slice(page.indexOf("## Limits"));
  for (const limit of Object.values(LIMITS)) expect(table).toContain(`| ${limit} |`);
});
