/** The WebGPU back end, on a device from anywhere: Dawn in Node, a page, or Deno. See docs/gpu-kernels.md. */

import { RunError } from "../../model/errors.ts";
import type { Device } from "../contract.ts";
import type { Gpu } from "./executor.ts";
import { compilerFor } from "./kernels.ts";
import { GpuObserver } from "./observer.ts";
import type { Work } from "./work.ts";

/** What the kernels need: WebGPU's default limits, or less. Only a device in compatibility mode can fall short. */
const NEEDED_LIMITS = {
  maxStorageBuffersPerShaderStage: 8,
  maxComputeWorkgroupStorageSize: 16384,
  maxComputeInvocationsPerWorkgroup: 64,
  maxComputeWorkgroupsPerDimension: 65535,
};

/** How long an error may come before the news that the device is lost. */
const LOSS_MILLISECONDS = 100;

/** How the host waits for the device. */
export type Wait = <T>(pending: Promise<T>) => Promise<T>;

/** With `work`, the device adds to it all that it does. */
export function createWebGpuDevice(device: GPUDevice, work?: Work, wait: Wait = (pending) => pending): Device {
  for (const [name, needed] of Object.entries(NEEDED_LIMITS)) {
    const found = device.limits[name as keyof typeof NEEDED_LIMITS];
    if (found < needed) {
      throw new RunError(
        `The GPU's limit ${name} is ${found}, and germgrain needs ${needed}. Update its driver, or use --backend cpu.`,
      );
    }
  }
  const compile = compilerFor(device, () => {
    if (work) work.pipelinesCreated++;
  });
  const gpu: Gpu = { device, compile, guard: guardOf(device, wait), work };
  return { prepare: async (request) => new GpuObserver(gpu, request) };
}

function guardOf(device: GPUDevice, wait: Wait): Gpu["guard"] {
  let loss: RunError | undefined;
  const lost = device.lost.then(({ message }) => {
    loss = new RunError(
      `The GPU device was lost (${message || "no reason given"}): its driver was reset, or it was removed. ` +
        "Run again, or use --backend cpu.",
    );
  });
  return async (pending) => {
    try {
      const value = await wait(pending);
      if (!loss) return value;
    } catch (error) {
      await Promise.race([lost, new Promise((resolve) => setTimeout(resolve, LOSS_MILLISECONDS))]);
      if (!loss) throw error instanceof RunError ? error : failure(error);
    }
    throw loss;
  };
}

function failure(cause: unknown): RunError {
  const reason = cause instanceof Object && "message" in cause ? cause.message : cause;
  return new RunError(`WebGPU failed: ${reason}\nUpdate the GPU's driver, or use --backend cpu.`, { cause });
}
