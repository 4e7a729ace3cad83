import fc from "fast-check";
import { expect, test } from "vitest";
import { Campaign } from "../../src/engine/campaign.ts";
import { decodeCheckpoint, encodeCheckpoint } from "../../src/io/checkpoint.ts";
import { InputError } from "../../src/model/errors.ts";
import { backendChain } from "../../src/platform.ts";

const model = { intensity: 1, cluster: { shape: "ball", n: 4, radius: 0.2 } };
const measure = ["intensity", "neighbourMoment", { stat: "F", r: [0.2, 0.5], estimators: ["exact", "hanischScaled"] }];
const stored = (snapshot) => encodeCheckpoint({ snapshot, replicatesBytes: 0 });

async function finished(study, shard?) {
  const campaign = new Campaign(study, { shard });
  await campaign.run(backendChain({ backend: "cpu", threads: 1 }));
  return campaign;
}

test.each([
  ["one large window", { window: [300, 300], replicates: 1 }],
  ["many small windows", { window: [4, 4], replicates: 5000 }],
  [
    "a sweep",
    { window: [3, 3], replicates: 9, sweep: { "model.cluster.radius": [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7] } },
  ],
])("%s: 1, 3 and 7 shards are even, and merge in any order to the straight run's results", async (_, size) => {
  const study = { model, measure, probeSpacing: 0.5, ...size };
  const { results } = (await finished(study)).result();
  for (const count of [1, 3, 7]) {
    const shards = [];
    for (let index = 1; index <= count; index++) {
      const campaign = await finished(study, { index, count });
      if (count > 1) expect(Math.abs(Math.log(campaign.result().incomplete * count))).toBeLessThan(Math.log(2));
      shards.push([`shard ${index}`, decodeCheckpoint(stored(campaign.snapshot()), "shard").snapshot]);
    }
    for (const order of fc.sample(fc.shuffledSubarray(shards, { minLength: count }), { seed: 1, numRuns: 3 })) {
      expect(Campaign.merge(order).result().results).toEqual(results);
    }
  }
});

test("a merge notes a mixture of back ends, and names an unfinished shard", async () => {
  const study = { model, measure, window: [60, 60], replicates: 1 };
  const [one, two] = await Promise.all(
    [1, 2].map(async (index) => (await finished(study, { index, count: 2 })).snapshot()),
  );
  const onGpu = { ...two, backends: [{ name: "webgpu", device: "some GPU", threads: 1 }] };
  expect(Campaign.merge(Object.entries({ one, onGpu })).result().notes.join()).toMatch(
    /cpu .* and webgpu \(some GPU\)/,
  );
  const unstarted = new Campaign(study, { shard: { index: 2, count: 2 } }).snapshot();
  expect(() => Campaign.merge(Object.entries({ one, unstarted }))).toThrow("shard 2/2 in unstarted is unfinished");
});

test("a mangled checkpoint is read as it was written, or refused", async () => {
  const text = stored((await finished({ model, measure, window: [4, 4] })).snapshot());
  const edit = fc.tuple(
    fc.nat(text.length),
    fc.oneof(fc.nat(3), fc.nat(text.length)),
    fc.string({ unit: "binary", maxLength: 4 }),
  );
  fc.assert(
    fc.property(edit, ([at, cut, insert]) => {
      const mangled = text.slice(0, at) + insert + text.slice(at + cut);
      try {
        return encodeCheckpoint(decodeCheckpoint(mangled, "checkpoint")) === text;
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
  expect(() => decodeCheckpoint('{"formatVersion":2,"another":"header"}', "it")).toThrow("Update germgrain");
});
