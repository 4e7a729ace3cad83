// The conformance suite, inside the headless page and on the devices that it opens.

import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { openSession, type Session } from "../../harness/browser/session.ts";
import { CASES } from "../conformance/cases.ts";

let session: Session;
beforeAll(async () => {
  session = await openSession("webgpu");
  expect(session.problem).toBeUndefined();
  const { outputFiles } = await build({
    entryPoints: ["test/conformance/check.ts"],
    bundle: true,
    globalName: "conformance",
    write: false,
  });
  await session.page.addScriptTag({ content: outputFiles[0].text });
});
afterAll(() => session?.close());

describe.each([
  ["browser", "webgpu"],
  ["gpujs", "gpujs"],
])("%s agrees with brute force", (_, gpu) => {
  beforeAll(() => session.page.evaluate((name) => harness.open(name), gpu));

  test.each(CASES.map((testCase) => [testCase.name, testCase]))("%s", async (_, testCase) => {
    const { probes } = await session.page.evaluate((one) => conformance.checkCase(harness.device, one), testCase);
    expect(probes).toBeGreaterThan(100);
  });
});
