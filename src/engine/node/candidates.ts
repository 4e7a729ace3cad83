/** The back ends that Node has by itself. */

import { availableParallelism } from "node:os";
import { deviceBackend } from "../backend.ts";
import type { Candidate } from "../choice.ts";
import { openCpu, processorName } from "./threads.ts";

export const cpu: Candidate = {
  name: "cpu",
  probe: async () => ({ description: `${processorName()}, ${availableParallelism()} threads`, software: false }),
  open: openCpu,
};

/** A real GPU needs many jobs at once to fill a batch. On a software adapter they would only wait. */
const GPU_LANES = { hardware: 64, software: 8 };

const dawn = (): Promise<typeof import("../../backends/webgpu/node.ts")> => import("../../backends/webgpu/node.ts");

export const webgpu: Candidate = {
  name: "webgpu",
  probe: async () => (await dawn()).findAdapter(),
  async open() {
    const { device, description, software, close } = await (await dawn()).openWebGpu();
    const info = { name: "webgpu", device: description, threads: 1 };
    return deviceBackend(device, { info, lanes: software ? GPU_LANES.software : GPU_LANES.hardware, close });
  },
};
