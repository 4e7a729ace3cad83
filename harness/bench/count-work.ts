/** Runs a study on WebGPU with the kernels that count their work. `work.js` bundles this file and prints the counts. */

import { openWebGpu } from "../../src/backends/webgpu/node.ts";
import { noWork, type Work } from "../../src/backends/webgpu/work.ts";
import { deviceBackend } from "../../src/engine/backend.ts";
import { gpuTraits } from "../../src/engine/gpu.ts";
import { simulate } from "../../src/engine/simulate.ts";

export async function countWork(study: unknown, replicates: number): Promise<{ work: Work; adapter: string }> {
  const work = noWork();
  const { device, close, ...adapter } = await openWebGpu(work);
  await simulate(study, { replicates }, async function* () {
    yield deviceBackend(device, { ...gpuTraits("webgpu", adapter), close });
  });
  return { work, adapter: adapter.description };
}
