// What a release stored must open in every later one. These files were written with formatVersion 1, and never change.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Campaign } from "../../src/engine/campaign.ts";
import { decodeCheckpoint } from "../../src/io/checkpoint.ts";
import { parseStudy } from "../../src/model/parse.ts";
import { backendChain } from "../../src/platform.ts";
import result from "../data/stored/v1/result.json";

const open = (name) => decodeCheckpoint(readFileSync(`test/data/stored/v1/${name}.json`, "utf8"), name).snapshot;

/** Kernels may come to round differently, and so move a few observations across a threshold. */
function expectStoredValues({ results }) {
  expect(results.length).toBe(result.results.length);
  result.results.forEach(({ stat, estimator, mean }, i) => {
    const close = (value) =>
      value === null ? null : expect.closeTo(value, 4 - Math.log10(Math.max(1, Math.abs(value))));
    expect(results[i]).toMatchObject({ stat, estimator, mean: Array.isArray(mean) ? mean.map(close) : close(mean) });
  });
}

test("stored shards, which split a replicate, merge to the stored result", () => {
  const shards = ["shard-1", "shard-2"].map((name) => [name, open(name)]);
  expect(shards[0][1].trials[0].ledger.open.length).toBeGreaterThan(0);
  expectStoredValues(Campaign.merge(shards).result());
});

test("a stored checkpoint resumes to the stored result", async () => {
  const saved = open("interrupted");
  expect(saved.finished).toBe(false);
  const campaign = new Campaign(result.study, {}, saved);
  await campaign.run(backendChain({ backend: "cpu", threads: 1 }));
  expectStoredValues(campaign.result());
});

test("a stored sweep keeps the r that its sums were taken at, whatever the defaults have become", () => {
  const saved = open("sweep");
  const lastR = () =>
    Campaign.merge([["sweep", saved]])
      .result()
      .results.map(({ r }) => r.at(-1));
  expect(lastR()).toEqual([1.25, 2, 0.125, 0.2]);
  const [F] = saved.trials[0].measured.measure;
  F.r = F.r.map((r) => 2 * r);
  expect(lastR()).toEqual([2.5, 2, 0.125, 0.2]);
});

test("a stored result stands for its study", () => {
  expect(parseStudy(result).record).toEqual(result.study);
});
