import { describe, expect, test } from "vitest";
import { blueprintOf } from "../../src/backends/blueprint.ts";
import { createCpuDevice } from "../../src/backends/cpu/device.ts";
import { loadKernels, upload } from "../../src/backends/cpu/kernels.ts";
import { Survey } from "../../src/backends/survey.ts";
import { gridOf, tileOf } from "../../src/estimators/grid.ts";
import { RunError } from "../../src/model/errors.ts";
import { checkCase } from "../conformance/check.ts";
import { conformance, KNOWN_ANSWERS } from "../conformance/suite.ts";

const device = createCpuDevice();

test("the kernels' generator gives the known answers", async () => {
  const kernels = await loadKernels(2);
  for (const { key, counter, words } of KNOWN_ANSWERS) {
    const address = upload(kernels, Uint32Array.of(...key, ...counter));
    kernels.threefryOnce(address);
    expect([...new Uint32Array(kernels.memory.buffer, address + 16, 4)]).toEqual(words);
  }
});

conformance("cpu", () => device);

const cluster = (n, radius) => ({ shape: "ball", count: "fixed", n, radius });
const balls = (radius) => ({ shape: "ball", radius, orientation: "fixed" });
const uniform = (min, max) => ({ law: "uniform", min, max });
const thinning = { weights: "uniform", assignment: "global" };
const boxOf = (dim, side) => Array.from({ length: dim }, () => [0, side]);

describe("the methods that only some models call for agree with brute force", () => {
  const polygon = Array.from({ length: 40 }, (_, k) => [2 * Math.cos(k / 6.4), Math.sin(k / 6.4)]);
  const tight = { intensity: 0.1, cluster: cluster(40, 0.02) };
  test.each([
    ["a splat of several strips", 2, 3.5, 0.1, {}],
    ["no splat on a fine grid", 1, 12, 0.0007, {}],
    ["far more points than probes", 2, 3, 0.4, { intensity: 30 }],
    ["a search among tight clusters in space", 3, 4, 0.5, tight],
    ["Matérn I in folded buckets", 2, 7, 0.7, { ...tight, hardcore: { type: "matern1", distance: 0.003 } }],
    ["Matérn II in folded buckets", 3, 4, 0.8, { ...tight, hardcore: { type: "matern2", distance: 0.01 } }],
    ["Matérn II in crowded buckets", 2, 6, 0.7, { intensity: 30, hardcore: { type: "matern2", distance: 0.8 } }],
    ["thinning in folded buckets", 2, 7, 0.7, { ...tight, grains: balls(uniform(0.001, 0.003)), thinning }],
    ["thinning in crowded buckets", 2, 5, 0.6, { intensity: 25, grains: balls(uniform(0.2, 0.5)), thinning }],
    [
      "sisters that coincide",
      1,
      30,
      0.4,
      { cluster: { ...cluster(5, 0.3), shape: "sphere" }, grains: balls(uniform(0.02, 0.1)), thinning },
    ],
    ["grains many probes wide", 2, 3.5, 0.08, { grains: balls(uniform(0.1, 2)), intensity: 0.8 }],
    ["grains many times deep", 2, 2, 0.2, { intensity: 8, grains: balls(uniform(0.5, 1.5)) }],
    ["grains of radius 0", 2, 5, 0.5, { grains: balls({ law: "discrete", values: [0, 0.4], weights: [1, 1] }) }],
    [
      "a polygon of forty sides",
      2,
      5,
      0.5,
      { grains: { shape: "polytope", vertices: polygon, radius: 0.5, orientation: "uniform" }, thinning },
    ],
  ])("%s", async (name, dim, side, spacing, stages) => {
    const model = { dim, intensity: 1, ...stages };
    const { points } = await checkCase(await device, { name, model, window: boxOf(dim, side), spacing, reach: 1.4 });
    expect(points).toBeGreaterThan(0);
  });
});

/** The first answer of each replicate, on one observer, with the whole window as the tile. */
async function observe(model, side, spacing, query, replicates, read) {
  const grid = gridOf(boxOf(model.dim, side), spacing);
  const request = { blueprint: blueprintOf(model, 1), grid, queries: [query] };
  const survey = new Survey(model, request, await (await device).prepare(request));
  const tile = tileOf(grid, Array(model.dim).fill(1), 0);
  const answers = new Map();
  const sites = replicates.map((replicate) => ({ replicate, tile }));
  await survey.observe(sites, ({ replicate }, [answer]) => answers.set(replicate, read(answer)));
  return answers;
}

test("a pass gives the same bits whatever passes came before it", async () => {
  const model = { dim: 2, intensity: uniform(0.1, 3), cluster: cluster(5, 0.3) };
  const query = { kind: "distances", of: "contact", view: "process", reach: Infinity };
  const run = (replicates) => observe(model, 30, 0.3, query, replicates, ({ distances }) => distances.join());
  const forwards = await run([0, 1, 2, 3, 4, 5]);
  expect(new Set(forwards.values()).size).toBe(6);
  expect(await run([5, 3, 4, 1, 2, 0])).toEqual(forwards);
});

test("neighbours within clusters of 100,000 points in a tiny disc are at their Poisson distance", async () => {
  const [n, radius] = [100_000, 0.01];
  const model = { dim: 2, intensity: 1, cluster: cluster(n, radius) };
  const query = { kind: "distances", of: "neighbour", view: "process", reach: 0.001 };
  const distances = (await observe(model, 2, 1, query, [0], (answer) => answer.distances.slice())).get(0);
  expect(distances.length).toBeGreaterThanOrEqual(n);
  const mean = distances.reduce((sum, d) => sum + d, 0) / distances.length;
  // The rim adds 0.13%, and the standard error is at most 0.2%.
  expect(mean / (0.5 * radius * Math.sqrt(Math.PI / n))).toBeCloseTo(1, 1.7);
});

test("a tile too large for the memory is refused with a remedy", async () => {
  const query = { kind: "distances", of: "contact", view: "process", reach: 1 };
  const attempt = observe({ dim: 2, intensity: 1 }, 4, 1e-4, query, [0], () => 0);
  await expect(attempt).rejects.toThrow(RunError);
  await expect(attempt).rejects.toThrow(/more memory.*smaller r/);
});
