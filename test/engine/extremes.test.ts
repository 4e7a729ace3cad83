// Studies at the edge of what can be simulated: each ends soon, with the right figure or a clear refusal.

import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Campaign } from "../../src/engine/campaign.ts";
import { eventCount, judge } from "../../src/engine/check.ts";
import { pool } from "../../src/engine/pooled.ts";
import { InputError, run } from "../../src/index.ts";
import { RunFolder } from "../../src/io/run-folder.ts";
import { parseStudy } from "../../src/model/parse.ts";
import { backendChain } from "../../src/platform.ts";

const cpu = { backend: "cpu", threads: 1 };
const poisson = { model: { intensity: 1 }, window: [5, 5], measure: ["intensity"] };
const sum = (values) => values.reduce((a, b) => a + b);

async function refusal(study, options = cpu) {
  const error = await run(study, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

test("a search for the nearest point ends where a replicate has next to none", async () => {
  const intensity = { law: "discrete", values: [1e-30, 1000], weights: [999, 1] };
  const study = { model: { intensity }, window: [1, 1], replicates: 1, measure: ["contactMoment"] };
  expect(await refusal(study)).toMatch(/Replicate 1, whose intensity was drawn as 1.00e-30, has no point within/);
});

test("a Cox intensity too far above its mean for a tile is refused before it fills the memory", async () => {
  const intensity = { law: "discrete", values: [1e-30, 1e6], weights: [999, 1] };
  const study = { ...poisson, model: { intensity }, window: [7, 7], replicates: 20_000 };
  expect(await refusal(study)).toMatch(/model.intensity is 1.00e\+6 in replicate \d+/);
});

test("a precision that needs more replicates than are allowed is refused", async () => {
  expect(await refusal({ ...poisson, precision: 1e-7 })).toMatch(/se of intensity .* replicates; at most 1e\+9/);
});

test("K far beyond the window searches from the window's points alone", async () => {
  const measure = [
    { stat: "K", r: [300] },
    { stat: "K", r: [1, 1e6], estimators: ["minus"] },
  ];
  const [exact, minus] = (await run({ ...poisson, replicates: 2, measure }, cpu)).results;
  const [{ mean: intensity }] = (await run({ ...poisson, replicates: 2 }, cpu)).results;
  // A disc this large holds its mean number of points to 0.2%.
  expect((exact.mean[0] * intensity) / exact.theory[0]).toBeCloseTo(1, 1);
  expect(minus.mean).toEqual([expect.any(Number), null]);
});

test("a halo that takes much memory is noted", () => {
  const notes = [];
  new Campaign({ ...poisson, measure: [{ stat: "K", r: [2000] }] }, { onNote: (text) => notes.push(text) });
  expect(notes.join()).toMatch(/each thread needs about 1.3 GB/);
});

test("the check keeps its false-alarm rate where rare huge grains make up the volume fraction", async () => {
  const grains = { shape: "ball", radius: { law: "lognormal", mu: -3.5, sigma: 1.5 } };
  const input = { model: { intensity: 1, grains }, window: [20, 20], probeSpacing: 2, measure: ["volumeFraction"] };
  const values = [];
  const onReplicate = ({ results }) => values.push(results[0].value);
  const [{ theory: target }] = (await run(input, { ...cpu, replicates: 3000, onReplicate })).results;
  const granule = target / eventCount(parseStudy(input).variants[0].study, 10, true);
  const excess = judge(1);
  const alarms = Array.from({ length: 300 }, (_, i) => values.slice(10 * i, 10 * i + 10)).filter((ten) => {
    const estimate = sum(ten) / 10;
    const se = Math.sqrt(sum(ten.map((value) => (value - estimate) ** 2)) / 90);
    return excess({ estimate, target, se, freedom: 9, granule }) > 1;
  });
  // At a rate of 1%, more than 10 of 300 has probability 3 × 10⁻⁴.
  expect(alarms.length).toBeLessThanOrEqual(10);
});

test("the check can fail clusters ten times as wide as the window", async () => {
  const model = { intensity: 0.01, cluster: { shape: "ball", n: 100, radius: 10 } };
  const campaign = new Campaign({ model, window: [1, 1], replicates: 1000, measure: ["intensity"] }, {});
  await campaign.run(backendChain(cpu));
  const [comparison] = campaign.trials[0].drafts()[0].comparisons;
  expect(judge(1)(comparison)).toBeLessThan(1);
  expect(judge(1)({ ...comparison, target: 1.4 })).toBeGreaterThan(1);
});

test("a far tail of F has its se among 10¹³ probes", () => {
  const [near, far] = [0, 1].map(() => ({ values: new Float64Array(1), step: 1 }));
  const estimator = { terms: [near, far], value: () => near.values[0] / (near.values[0] + far.values[0]) };
  // Two units of equal size, with 400 and 600 probes beyond r: their total has an se of 200.
  const [a, b] = [5e12 - 400, 5e12 - 600];
  const sums = Float64Array.of(2, a + b, 1000, a * a + b * b, 400 * a + 600 * b, 400 ** 2 + 600 ** 2);
  const { variance } = pool(estimator, { terms: [1, 2], products: [[3], [4, 5]] }, sums, 0);
  expect(Math.sqrt(variance) * 1e13).toBeCloseTo(200, 1);
});

test.each([
  [{ replicate: 5 }, /no option "replicate".*Did you mean replicates\?/],
  [{ onProgress: true }, /onProgress is true; it must be a function/],
  [{ signal: new AbortController() }, /must be an AbortSignal/],
  [null, /options is empty/],
])("run refuses the options %o", async (options, message) => {
  expect(await refusal(poisson, options)).toMatch(message);
});

test("shards merge though their formulas differ in the last bit", async () => {
  const shards = [];
  for (const index of [1, 2]) {
    const campaign = new Campaign(poisson, { shard: { index, count: 2 } });
    await campaign.run(backendChain(cpu));
    shards.push([`shard ${index}`, structuredClone(campaign.snapshot())]);
  }
  const [trial] = shards[1][1].trials;
  trial.theory[0][0] *= 1 + Number.EPSILON;
  trial.plan.plain.load.seconds *= 1 + Number.EPSILON;
  expect(Campaign.merge(shards).result().results).toEqual((await run(poisson, cpu)).results);
  trial.plan.plain.replicatesPerJob++;
  expect(() => Campaign.merge(shards)).toThrow("from another study");
});

test("a result without its checkpoint is not replaced by one of fewer replicates", async () => {
  const path = mkdtempSync(join(tmpdir(), "germgrain-"));
  onTestFinished(() => rmSync(path, { recursive: true }));
  writeFileSync(join(path, "result.json"), JSON.stringify(await run(poisson, { ...cpu, replicates: 20 })));
  const adopted = RunFolder.hold(path, (folder) => folder.adopt(new Campaign(poisson, {}).snapshot()));
  await expect(adopted).rejects.toThrow("20 replicates, which is more than 10");
  expect(readdirSync(path)).toEqual(["result.json"]);
});
