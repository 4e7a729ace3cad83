/** The two ways to a GPU from a page or its workers. The library and the headless harness both use them. */

import { openWebGl } from "../backends/gpujs/context.ts";
import type { OpenGpu } from "../backends/webgpu/adapter.ts";
import { describeAdapter } from "../backends/webgpu/description.ts";
import type { Availability } from "../engine/choice.ts";
import { RunError } from "../model/errors.ts";

export type GpuName = "webgpu" | "gpujs";

const REMEDY = "use a recent browser with hardware acceleration on, and update the GPU's driver";
const NO_WEBGL = { problem: "the browser offers no WebGL2", remedy: REMEDY };

export const GPUS: Record<GpuName, { probe(): Promise<Availability>; open(): Promise<OpenGpu> }> = {
  webgpu: {
    async probe() {
      if (!isSecureContext) return { problem: "WebGPU needs a secure page", remedy: "serve it on https or localhost" };
      const adapter = await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" }).catch(() => null);
      return adapter ? describeAdapter(adapter.info) : { problem: "the browser offers no WebGPU", remedy: REMEDY };
    },
    open: async () => (await import("../backends/webgpu/adapter.ts")).openAdapter(navigator.gpu),
  },
  gpujs: {
    async probe() {
      const webGl = openWebGl();
      await webGl?.close();
      return webGl ? { description: webGl.description, software: webGl.software } : NO_WEBGL;
    },
    async open() {
      const [{ createGpujsDevice }, { createCpuDevice }] = await Promise.all([
        import("../backends/gpujs/device.ts"),
        import("../backends/cpu/device.ts"),
      ]);
      const webGl = openWebGl();
      if (!webGl) throw new RunError(`gpu.js cannot run: ${NO_WEBGL.problem}. To mend that, ${NO_WEBGL.remedy}.`);
      const { context, ...adapter } = webGl;
      return { ...adapter, device: createGpujsDevice(context, await createCpuDevice()) };
    },
  },
};
