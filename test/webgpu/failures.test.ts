import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { openAdapter } from "../../src/backends/webgpu/adapter.ts";
import { describeAdapter } from "../../src/backends/webgpu/description.ts";
import { createWebGpuDevice } from "../../src/backends/webgpu/device.ts";
import { startDawn } from "../../src/backends/webgpu/node.ts";
import { deviceBackend } from "../../src/engine/backend.ts";
import { simulate } from "../../src/engine/simulate.ts";
import { RunError } from "../../src/model/errors.ts";

const STUDY = { model: { intensity: 5 }, window: [9, 9], replicates: 8, measure: ["intensity"] };

async function expectRunError(promise, message) {
  await expect(promise).rejects.toThrow(RunError);
  await expect(promise).rejects.toThrow(message);
}

describe("each failure has its own message", () => {
  test("no API", () => expectRunError(openAdapter(undefined), /WebGPU is not available/));

  test("no adapter", () => expectRunError(openAdapter({ requestAdapter: async () => null }), /no adapter/));

  test("too low a limit", () => {
    const device = { limits: { maxStorageBuffersPerShaderStage: 4 } };
    expect(() => createWebGpuDevice(device)).toThrow(/maxStorageBuffersPerShaderStage is 4, and germgrain needs 8/);
  });

  test("a device that is lost while a batch runs", async () => {
    const device = await (await (await startDawn()).requestAdapter()).requestDevice();
    const submit = device.queue.submit.bind(device.queue);
    const queue = {
      writeBuffer: device.queue.writeBuffer.bind(device.queue),
      submit(commands) {
        submit(commands);
        queueMicrotask(() => device.destroy());
      },
    };
    const doomed = new Proxy(device, {
      get: (real, key) => (key === "queue" ? queue : (real[key].bind?.(real) ?? real[key])),
    });
    const outcome = simulate(STUDY, {}, async function* () {
      yield deviceBackend(createWebGpuDevice(doomed), { info: { name: "webgpu" }, lanes: 4 });
    });
    await expectRunError(outcome, /device was lost/);
  });
});

test("a software adapter is known by its flag or by its name", () => {
  const info = { vendor: "", architecture: "", device: "", description: "", isFallbackAdapter: false };
  expect(describeAdapter({ ...info, vendor: "nvidia", architecture: "ampere" })).toEqual({
    description: "nvidia ampere",
    software: false,
  });
  expect(describeAdapter({ ...info, architecture: "swiftshader" }).software).toBe(true);
  expect(describeAdapter({ ...info, isFallbackAdapter: true }).software).toBe(true);
});

describe("--backend webgpu", () => {
  const folder = mkdtempSync(join(tmpdir(), "germgrain-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const study = join(folder, "study.json");
  writeFileSync(study, JSON.stringify(STUDY));
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("VK_"));
  const run = (backend, variables = {}) =>
    spawnSync(process.execPath, ["bin/germgrain.js", "run", study, "--backend", backend, "--json"], {
      encoding: "utf8",
      env: { ...Object.fromEntries(inherited), ...variables },
      timeout: 100_000,
    });

  test("runs with no variables set, prints nothing but the result, and exits", () => {
    const { status, stdout } = run("webgpu");
    expect(status).toBe(0);
    const { backend, results } = JSON.parse(stdout);
    expect(backend.name).toBe("webgpu");
    expect(results).toEqual(JSON.parse(run("cpu").stdout).results);
  });

  test.runIf(process.platform === "linux")("names the remedy when the chosen Vulkan driver gives no adapter", () => {
    const { status, stdout, stderr } = run("webgpu", { VK_ICD_FILENAMES: join(folder, "missing.json") });
    expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
    expect(stderr).toMatch(/no adapter.*driver/s);
  });
});
