/** The back ends in a browser, in the order in which `auto` prefers them. The build puts it in place of ../platform.ts. */

import { type BackendChain, deviceBackend } from "../engine/backend.ts";
import { type BackendOptions, type Candidate, chainOf } from "../engine/choice.ts";
import { gpuTraits } from "../engine/gpu.ts";
import { GPUS, type GpuName } from "./gpus.ts";
import { nextTask, openCpu } from "./threads.ts";

/** Finding a GPU and compiling for it takes longer than this. */
const WORTH_SECONDS = 0.1;

const cores = (): number => navigator.hardwareConcurrency || 1;

function gpu(name: GpuName): Candidate {
  return {
    name,
    worthSeconds: WORTH_SECONDS,
    probe: GPUS[name].probe,
    async open() {
      const { device, close, ...adapter } = await GPUS[name].open();
      // gpu.js waits for its results without yielding.
      return deviceBackend(device, {
        ...gpuTraits(name, adapter),
        close,
        ...(name === "gpujs" && { pause: nextTask }),
      });
    },
  };
}

const cpu: Candidate = {
  name: "cpu",
  probe: async () => ({ description: `WebAssembly, ${cores()} threads`, software: false }),
  open: openCpu,
};

export function candidatesOf(): Candidate[] {
  return [gpu("webgpu"), gpu("gpujs"), cpu];
}

export function backendChain(options: BackendOptions): BackendChain {
  return chainOf(candidatesOf(), cores(), options);
}
