/** The back ends that Node has by itself. */

import { availableParallelism } from "node:os";
import { deviceBackend } from "../backend.ts";
import type { Candidate } from "../choice.ts";
import { gpuTraits } from "../gpu.ts";
import { openCpu, processorName } from "./threads.ts";

export const cpu: Candidate = {
  name: "cpu",
  probe: async () => ({ description: `${processorName()}, ${availableParallelism()} threads`, software: false }),
  open: openCpu,
};

const dawn = (): Promise<typeof import("../../backends/webgpu/node.ts")> => import("../../backends/webgpu/node.ts");

export const webgpu: Candidate = {
  name: "webgpu",
  probe: async () => (await dawn()).findAdapter(),
  async open() {
    const { device, close, ...adapter } = await (await dawn()).openWebGpu();
    return deviceBackend(device, { ...gpuTraits("webgpu", adapter), close });
  },
};
