/** What the GPU back ends have in common, wherever their device lives. */

import { describeShare } from "../backends/gpujs/share.ts";
import type { Adapter } from "../backends/webgpu/description.ts";
import type { Backend } from "./backend.ts";
import { experimentOf } from "./experiment.ts";

/** A real GPU needs many jobs at once to fill a batch. On a software adapter they would only wait, as under gpu.js. */
const LANES = { hardware: 64, software: 8, gpujs: 2 };

export function gpuTraits(name: string, { description, software }: Adapter): Omit<Backend, "run" | "close"> {
  const info = { name, device: description, threads: 1 };
  if (name !== "gpujs") return { info, lanes: software ? LANES.software : LANES.hardware };
  return { info, lanes: LANES.gpujs, noteOn: (task) => describeShare(experimentOf(task).request) };
}
