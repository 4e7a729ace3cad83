import { afterAll, describe, expect, test } from "vitest";
import { blueprintOf } from "../../src/backends/blueprint.ts";
import { createCpuDevice } from "../../src/backends/cpu/device.ts";
import { Survey } from "../../src/backends/survey.ts";
import { createWebGpuDevice } from "../../src/backends/webgpu/device.ts";
import { startDawn } from "../../src/backends/webgpu/node.ts";
import { Pace } from "../../src/backends/webgpu/pace.ts";
import { noWork } from "../../src/backends/webgpu/work.ts";
import { gridOf, tileOf } from "../../src/estimators/grid.ts";
import { RunError } from "../../src/model/errors.ts";

const dawn = await (await (await startDawn()).requestAdapter()).requestDevice();
afterAll(() => dawn.destroy());

const { maxBufferSize, maxStorageBufferBindingSize } = dawn.limits;
const limits = { maxBufferSize, maxStorageBufferBindingSize };
/** The real device, with limits that a test can lower. */
const adjustable = new Proxy(dawn, {
  get: (device, key) => (key === "limits" ? limits : (device[key].bind?.(device) ?? device[key])),
});
const work = noWork();
const gpu = createWebGpuDevice(adjustable, work);
const cpu = await createCpuDevice();

const ball = (n, radius) => ({ shape: "ball", count: "poisson", n, radius });
const MATERN = { dim: 2, intensity: 1, cluster: ball(4, 0.2) };
const POINTS = { kind: "particles", margin: 0, removed: false };
const evenly = (count, last) => Array.from({ length: count }, (_, k) => (k * last) / (count - 1));
const range = (count) => Array.from({ length: count }, (_, k) => k);

/** Returns a function from replicates to their answers, on one square tile. */
async function open(device, model, side, spacing, queries) {
  const grid = gridOf(Array(2).fill([0, side]), spacing);
  const request = { blueprint: blueprintOf(model, "batches"), grid, queries };
  const survey = new Survey(model, request, await device.prepare(request));
  const tile = tileOf(grid, [1, 1], 0);
  return async (replicates) => {
    const found = new Map();
    const sites = replicates.map((replicate) => ({ replicate, tile }));
    await survey.observe(sites, ({ replicate }, answers) => found.set(replicate, structuredClone(answers)));
    return replicates.map((replicate) => found.get(replicate));
  };
}

async function workOf(action) {
  Object.assign(work, noWork());
  const result = await action();
  return { result, ...work };
}

async function withBuffersOf(bytes, action) {
  limits.maxStorageBufferBindingSize = bytes;
  return action().finally(() => Object.assign(limits, { maxStorageBufferBindingSize }));
}

describe("batches", () => {
  const queries = [POINTS, { kind: "distances", of: "neighbour", view: "process", reach: 1 }];

  test("a replicate reads back the same, in the same order, alone, among others, and in halved batches", async () => {
    const observe = await open(gpu, MATERN, 6, 1, queries);
    const together = await workOf(() => observe(range(40)));
    expect(together.batches).toBe(1);
    expect(await observe([17])).toEqual([together.result[17]]);
    const halved = await workOf(() =>
      withBuffersOf(2 ** 16, async () => (await open(gpu, MATERN, 6, 1, queries))(range(40))),
    );
    expect(halved.batches).toBeGreaterThan(2);
    expect(halved.result).toEqual(together.result);
  });

  test("calls that are made together share a batch", async () => {
    const observe = await open(gpu, MATERN, 6, 1, queries);
    const { batches } = await workOf(() => Promise.all(range(10).map((replicate) => observe([replicate]))));
    expect(batches).toBe(1);
  });

  test("a rare huge cluster overflows the buffers, and the batch repeats with all of it", async () => {
    const mixture = [
      { weight: 1, ...ball(1, 0.1) },
      { weight: 2e-4, ...ball(3000, 0.1) },
    ];
    const model = { dim: 2, intensity: 1, cluster: { mixture } };
    const counts = await (await open(cpu, model, 4, 1, [{ kind: "count" }]))(range(2000));
    const rare = counts.findIndex(([count]) => count > 2500);
    const observe = await open(gpu, model, 4, 1, [{ kind: "count" }]);
    const { result, repeats } = await workOf(() => observe([rare]));
    expect(repeats).toBe(1);
    expect(result).toEqual([counts[rare]]);
  });

  test("a tile that fits no buffer is refused, with the remedy", async () => {
    const refused = withBuffersOf(2 ** 16, async () => (await open(gpu, MATERN, 60, 1, queries))([0]));
    await expect(refused).rejects.toThrow(RunError);
    await expect(refused).rejects.toThrow(/--backend cpu/);
  });

  test("clusters of 100,000 points are made whole, and the search in them is far from quadratic", async () => {
    const model = { dim: 2, intensity: 0.25, cluster: { ...ball(100_000, 1e-3), count: "fixed" } };
    const asked = [
      { kind: "count" },
      { kind: "histogram", of: "neighbour", view: "process", thresholds: evenly(9, 8e-6) },
    ];
    const counts = await (await open(cpu, model, 2, 1, [asked[0]]))(range(8));
    const single = counts.findIndex(([count]) => count === 100_000);
    const [[, expected]] = await (await open(cpu, model, 2, 1, asked))([single]);
    const { result, distanceEvaluations } = await workOf(async () => (await open(gpu, model, 2, 1, asked))([single]));
    const [[count, histogram]] = result;
    expect(count).toBe(100_000);
    // A few offsets in a thousand may round to the next lattice step, which is 1/17 of a bin.
    for (const [bin, points] of expected.entries()) expect(Math.abs(histogram[bin] - points)).toBeLessThan(100);
    expect(distanceEvaluations / count).toBeLessThan(200);
  });
});

describe("tallies", () => {
  test("30,000 uneven thresholds, far more than workgroup memory holds, bin every distance exactly", async () => {
    const thresholds = range(30_000).map((k) => Math.fround(1.5 * ((k + 1) / 30_000) ** 3));
    const observe = await open(gpu, MATERN, 20, 0.1, [
      { kind: "distances", of: "contact", view: "process", reach: 1.5 },
      { kind: "histogram", of: "contact", view: "process", thresholds },
    ]);
    const [[{ distances }, histogram]] = await observe([0]);
    const expected = new Uint32Array(thresholds.length + 1);
    let bin = 0;
    for (const distance of distances.sort()) {
      while (thresholds[bin] < distance) bin++;
      expected[bin]++;
    }
    expect(histogram).toEqual(expected);
  });

  test("in the steady state nothing is created, only tallies come back, and global atomics are rare", async () => {
    const thresholds = evenly(151, 1.5);
    const observe = await open(gpu, MATERN, 128, 0.25, [
      { kind: "histogram", of: "contact", view: "border", thresholds },
    ]);
    await observe([0]);
    const steady = await workOf(() => observe([1]));
    const probes = 512 ** 2;
    const [[histogram]] = steady.result;
    expect(histogram.subarray(152).reduce((sum, count) => sum + count)).toBe(probes);
    expect(steady).toMatchObject({ buffersCreated: 0, pipelinesCreated: 0, repeats: 0 });
    expect(steady.bytesDown).toBeLessThan(histogram.byteLength + 100);
    expect(steady.globalAtomics).toBeGreaterThan(151);
    expect(steady.globalAtomics / probes).toBeLessThan(0.05);
    expect(steady.distanceEvaluations).toBeGreaterThan(probes);
  });

  test("a tile too large for one submission is sliced, and loses no point", async () => {
    const model = { dim: 2, intensity: 1, hardcore: { type: "matern2", distance: 0.5 } };
    const [sliced, whole] = await Promise.all(
      [gpu, cpu].map((device) => open(device, model, 500, 1, [{ kind: "count" }])),
    );
    const [[[found]], [[expected]]] = [await sliced([0]), await whole([0])];
    expect(new Pace().slicesOf(500 ** 2)).toBe(2);
    // About four pairs lie within 10⁻⁵ of the hard core, and only some of those decide a fate.
    expect(Math.abs(found - expected)).toBeLessThanOrEqual(2);
  });
});

describe("the size of a batch", () => {
  /** The size after 20 batches on a device that does so many points a millisecond. */
  function settle(pace, speed, start = 0) {
    for (let batch = 0, now = start; batch < 20; batch++) {
      const submitted = now;
      now += pace.size / speed;
      pace.record(pace.size, submitted, now);
    }
    return pace.size;
  }

  test("grows on a fast device, up to what the buffers hold", () => {
    expect(settle(new Pace(), 1e6)).toBe(2 ** 22);
  });

  test.each([100, 3000, 20_000])(
    "comes to take 50 to 200 ms at %d points a millisecond, also after a slowdown",
    (speed) => {
      const pace = new Pace();
      settle(pace, 1e6);
      for (const size of [settle(new Pace(), speed), settle(pace, speed, 1e6)]) {
        expect(size / speed).toBeGreaterThanOrEqual(50);
        expect(size / speed).toBeLessThanOrEqual(200);
      }
    },
  );
});
