/** From a WebGPU entry point (`navigator.gpu`, or Dawn's) to a back end. */

import { RunError } from "../../model/errors.ts";
import type { Device } from "../contract.ts";
import { type Adapter, describeAdapter } from "./description.ts";
import { createWebGpuDevice, type Wait } from "./device.ts";
import type { Work } from "./work.ts";

export interface OpenGpu extends Adapter {
  device: Device;
  close(): Promise<void>;
}

/** Asks for the fastest adapter, with WebGPU's default limits. With `work`, the device adds to it all that it does. */
export async function openAdapter(gpu: GPU | undefined, work?: Work, wait?: Wait): Promise<OpenGpu> {
  if (!gpu) {
    throw new RunError(
      "WebGPU is not available here. It needs a recent browser and a page on https or localhost; or use the CPU.",
    );
  }
  const adapter = await gpu.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) throw new RunError("WebGPU found no adapter. Install or update the GPU's driver, or use the CPU.");
  const timed = work && adapter.features.has("timestamp-query");
  const device = await adapter.requestDevice({ requiredFeatures: timed ? ["timestamp-query"] : [] }).catch((cause) => {
    throw new RunError(`The GPU gave no device (${cause.message}). Update its driver, or use the CPU.`, { cause });
  });
  const close = async (): Promise<void> => {
    device.destroy();
    await device.lost;
  };
  try {
    return { ...describeAdapter(adapter.info), device: createWebGpuDevice(device, work, wait), close };
  } catch (error) {
    await close();
    throw error;
  }
}
