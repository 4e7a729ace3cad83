import { expect, test } from "vitest";
import { createCpuDevice } from "../../src/backends/cpu/device.ts";
import { loadKernels, upload } from "../../src/backends/cpu/kernels.ts";
import { conformance, KNOWN_ANSWERS } from "../conformance/suite.ts";

test("the kernels' generator gives the known answers", async () => {
  const kernels = await loadKernels(2);
  for (const { key, counter, words } of KNOWN_ANSWERS) {
    const address = upload(kernels, Uint32Array.of(...key, ...counter));
    kernels.threefryOnce(address);
    expect([...new Uint32Array(kernels.memory.buffer, address + 16, 4)]).toEqual(words);
  }
});

const device = createCpuDevice();
conformance("cpu", () => device);
