import { afterAll, expect, test } from "vitest";
import { openWebGpu } from "../../src/backends/webgpu/node.ts";
import { checkCase } from "../conformance/check.ts";
import { conformance } from "../conformance/suite.ts";
import { GPU_CASES } from "./cases.ts";

const opened = openWebGpu();
afterAll(async () => (await opened).close());

conformance("webgpu", async () => (await opened).device);

test.each(GPU_CASES.map((testCase) => [testCase.name, testCase]))("%s", async (_, testCase) => {
  const { probes } = await checkCase((await opened).device, testCase);
  expect(probes).toBeGreaterThan(100);
});
