/** The script of the headless page: it opens a GPU, and does the jobs that Node sends. */

import type { Device } from "../../src/backends/contract.ts";
import type { Adapter } from "../../src/backends/webgpu/description.ts";
import type { Availability } from "../../src/engine/choice.ts";
import { type Order, type Reply, serveJobs } from "../../src/engine/remote.ts";
import { GPUS, type GpuName } from "../../src/web/gpus.ts";
import { decode, encode } from "./wire.ts";

class Harness {
  device?: Device;
  private handle?: (order: Order) => Promise<void>;
  private readonly waiting = new Map<number, (reply: Reply) => void>();

  async probe(): Promise<Record<GpuName, Availability>> {
    return { webgpu: await GPUS.webgpu.probe(), gpujs: await GPUS.gpujs.probe() };
  }

  async open(name: GpuName): Promise<Adapter> {
    const { device, description, software } = await GPUS[name].open();
    this.device = device;
    this.handle = serveJobs(Promise.resolve(device), (reply) => this.waiting.get(reply.id)?.(reply));
    return { description, software };
  }

  /** From an encoded order to its encoded reply. */
  async order(text: string): Promise<string> {
    const order = decode<Order>(text);
    const reply = await new Promise<Reply>((resolve) => {
      this.waiting.set(order.id, resolve);
      this.handle?.(order);
    });
    this.waiting.delete(order.id);
    return encode(reply);
  }
}

declare global {
  var harness: Harness;
}

globalThis.harness = new Harness();
