// Standard errors, and the check's calibration and power. Each assertion here fails by chance less than once in 1000.

import { describe, expect, test } from "vitest";
import { createCpuDevice } from "../../src/backends/cpu/device.ts";
import { conclude, draftsOf } from "../../src/engine/entries.ts";
import { experimentOf, taskOf } from "../../src/engine/experiment.ts";
import { jobAt, jobCount } from "../../src/engine/jobs.ts";
import { Ledger } from "../../src/engine/ledger.ts";
import { Runner } from "../../src/engine/runner.ts";
import { formulasOf } from "../../src/engine/theory.ts";
import { run } from "../../src/index.ts";
import { parseStudy } from "../../src/model/parse.ts";

const runner = createCpuDevice().then((device) => new Runner(device));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const sd = (values) =>
  Math.sqrt((mean(values.map((x) => (x - mean(values)) ** 2)) * values.length) / (values.length - 1));

/** Runs a study under so many seeds, and holds it against the theory of the `claimed` model. */
async function underSeeds(input, seeds, claimed = input.model) {
  const { study } = parseStudy(input).variants[0];
  const theory = formulasOf(
    { ...study, model: parseStudy({ ...input, model: claimed }).variants[0].study.model },
    new Set(),
  );
  const outcomes = [];
  for (let seed = 0; seed < seeds; seed++) {
    const task = taskOf({ ...study, seed }, theory, false);
    const ledger = new Ledger(experimentOf(task));
    const { plan } = ledger.experiment;
    for (let index = 0; index < jobCount(plan, study.replicates); index++) {
      const job = jobAt(plan, study.replicates, index);
      ledger.add(job, await (await runner).run(task, job));
    }
    outcomes.push(conclude(draftsOf(ledger)));
  }
  return outcomes;
}

const matern = { dim: 2, intensity: 1, cluster: { shape: "ball", n: 4, radius: 0.2 } };
const boolean = { dim: 2, intensity: 1, grains: { shape: "ball", radius: 0.5 } };
const curves = (r) => ["F", "G", "J"].map((stat) => ({ stat, r }));

describe("standard errors", () => {
  test("are the spread of the replicates over √n", async () => {
    const values = [];
    const measure = [{ stat: "intensity", estimators: ["exact", "raw"] }];
    const onReplicate = ({ results }) => values.push(results[0].value);
    const { results } = await run({ model: matern, window: [5, 5], replicates: 50, measure }, { onReplicate });
    for (const entry of results) {
      expect(entry.mean).toBeCloseTo(mean(values), 12);
      expect(entry.se).toBeCloseTo(sd(values) / Math.sqrt(50), 8);
    }
    expect(results[1].sd).toBeCloseTo(sd(values), 12);
    expect(results[1].bias).toBeCloseTo(mean(values) - 4, 12);
    expect(results[1].rmse).toBeCloseTo(Math.sqrt(mean(values.map((x) => (x - 4) ** 2))), 12);
  });

  test.each([
    ["of one window, from blocks", { window: [60, 60], replicates: 1 }],
    ["of pooled ratios", { window: [6, 6], replicates: 40 }],
  ])("%s match the spread over seeds", async (_, size) => {
    const measure = ["intensity", ...curves([0.15])];
    const outcomes = await underSeeds({ model: matern, probeSpacing: 0.5, measure, ...size }, 300);
    measure.forEach((_, i) => {
      const [means, errors] = ["mean", "se"].map((key) => outcomes.map(({ results }) => [results[i][key]].flat()[0]));
      // The sd of 300 values is good to 4%.
      expect(Math.abs(Math.log(Math.sqrt(mean(errors.map((se) => se * se))) / sd(means)))).toBeLessThan(0.16);
    });
  });

  test.each([
    ["is narrow", { model: matern, window: [10, 10] }],
    ["has Cox germs", { model: { intensity: { law: "uniform", min: 1, max: 2 } }, window: [300, 300] }],
  ])("are null for one window that %s", async (_, study) => {
    const { results, check } = await run({ ...study, replicates: 1, measure: ["intensity"] });
    expect(results[0]).toMatchObject({ se: null, verdict: "not tested" });
    expect(check.tests).toBe(0);
  });

  test("the 95% intervals of bias, sd and rmse cover, against theory and against exact", async () => {
    const hardcore = { dim: 2, intensity: 2, hardcore: { type: "matern2", distance: 0.3 } };
    for (const model of [matern, hardcore]) {
      const study = {
        model,
        window: [5, 5],
        probeSpacing: 0.5,
        measure: [{ stat: "F", r: [0.5], estimators: ["raw"] }],
      };
      const [truth] = (await run({ ...study, replicates: 30_000, seed: "truth" })).results;
      expect(truth).toMatchObject({ biased: true, reference: model === matern ? "theory" : "exact" });
      const outcomes = await underSeeds({ ...study, replicates: 100 }, 200);
      for (const key of ["bias", "sd", "rmse"]) {
        const covers = ({ results: [{ intervals }] }) =>
          intervals[key].lower[0] <= truth[key][0] && truth[key][0] <= intervals[key].upper[0];
        expect(outcomes.filter(covers).length).toBeGreaterThan(175);
      }
    }
  });

  test("precision adds replicates until no se is larger", async () => {
    const { results, notes } = await run({ model: matern, window: [10, 10], precision: 0.005, measure: ["intensity"] });
    expect(results[0].se).toBeLessThanOrEqual(0.005);
    expect(results[0].se).toBeGreaterThan(0.003);
    expect(notes.join()).toMatch(/After \d+ replicates, no standard error is above/);
  });

  test("precision tells of values that it cannot hold", async () => {
    const measure = ["intensity", { stat: "F", r: [0.6], estimators: ["minus"] }];
    const { notes } = await run({ model: { intensity: 1e-9 }, window: [1, 1], precision: 0.01, measure });
    expect(notes.join()).toMatch(/values of F have none.*intensity never varied/);
  });

  test("a smoothed estimate is called biased by the bias that it shows", async () => {
    const measure = [{ stat: "contactDensity", r: [0.04], bandwidth: 0.02, estimators: ["minus"] }];
    const { results } = await run({ model: { intensity: 100 }, window: [2, 2], replicates: 200, measure });
    expect(results[0].intervals.bias.upper[0]).toBeLessThan(-1);
    expect(results[0].biased).toBe(true);
  });
});

describe("the check", () => {
  const tails = [1e-3, 0.003, 0.01, 0.03, 1, 1.3, 1.6, 2, 2.5];
  const rare = {
    mixture: [
      { weight: 0.99, shape: "ball", n: 1, radius: 0.1 },
      { weight: 0.01, shape: "ball", n: 300, radius: 0.1 },
    ],
  };

  test.each([
    ["2 replicates", { model: matern, window: [8, 8], replicates: 2 }],
    ["10 replicates of a few points", { model: matern, window: [1, 1], replicates: 10 }],
    ["a hundred replicates, far into both tails", { model: matern, window: [3, 3], replicates: 100 }],
    ["rare huge clusters", { model: { intensity: 1, cluster: rare }, window: [3, 3], replicates: 12 }],
    ["skewed Cox germs", { model: { intensity: { law: "exponential", mean: 1 } }, window: [5, 5], replicates: 10 }],
    [
      "moments that rest on a few voids and lone points",
      {
        model: { ...matern, cluster: { ...matern.cluster, radius: 0.1 } },
        window: [8, 8],
        measure: [
          { stat: "neighbourMoment", order: 4 },
          { stat: "contactMoment", order: 8 },
        ],
      },
    ],
    ["one window", { model: boolean, window: [60, 60], replicates: 1, measure: ["volumeFraction"] }],
  ])("keeps its false-alarm rate with %s", async (_, study) => {
    const outcomes = await underSeeds({ probeSpacing: 0.4, measure: ["intensity", ...curves(tails)], ...study }, 300);
    expect(outcomes.every(({ check }) => check.tests > 0)).toBe(true);
    // At a rate of 1%, more than 10 of 300 has probability 3 × 10⁻⁴.
    expect(outcomes.filter(({ check }) => check.disagreements.length > 0).length).toBeLessThanOrEqual(10);
  });

  test.each([
    ["intensity", matern, { ...matern, intensity: 1.02 }],
    ["F", matern, { ...matern, intensity: 1.02 }],
    ["G", matern, { ...matern, cluster: { ...matern.cluster, radius: 0.204 } }],
    ["contactMoment", matern, { ...matern, intensity: 1.02 }],
    ["volumeFraction", boolean, { ...boolean, intensity: 1.02 }],
  ])("passes %s of the true model, and fails one that is 2 per cent off", async (stat, model, wrong) => {
    for (const size of [
      { window: [700, 700], replicates: 1 },
      { window: [100, 100], replicates: 40 },
    ]) {
      const study = { model, probeSpacing: 1, measure: [stat], ...size };
      expect((await underSeeds(study, 1))[0].results[0].verdict).toBe("agrees");
      expect((await underSeeds(study, 1, wrong))[0].check.disagreements).toEqual([stat]);
    }
  });
});
