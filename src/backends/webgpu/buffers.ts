/** An observer's buffers. They only grow, so after the first batches nothing is allocated. */

import { remember } from "../../numerics/remembered.ts";
import { ARGS_BINDINGS } from "./constants.ts";
import type { Kernel } from "./kernels.ts";
import { roundUp } from "./structs.ts";
import type { Work } from "./work.ts";

/** Of GPUBufferUsage, which is not a global in Node. */
const USAGE = { mapRead: 1, copySource: 4, copyTarget: 8, uniform: 64, storage: 128, queryResolve: 512 };
const USAGE_OF: Record<string, number> = {
  args: USAGE.uniform | USAGE.copyTarget,
  timestamps: USAGE.queryResolve | USAGE.copySource,
};
/** The arguments of a dispatch take this many words, which is what a dynamic offset has to be a multiple of. */
export const ARGS_WORDS = 64;
const FEWEST_WORDS = 256;

export class Buffers {
  /** The longest array that a shader can be given, and the longest read-back. */
  readonly mostWords: number;
  private readonly device: GPUDevice;
  private readonly work?: Work;
  private readonly named = new Map<string, GPUBuffer>();
  private readonly groups = new Map<Kernel, Map<string, GPUBindGroup>>();
  private readonly idleStaging: GPUBuffer[] = [];

  constructor(device: GPUDevice, work?: Work) {
    this.device = device;
    this.work = work;
    const { maxStorageBufferBindingSize, maxBufferSize } = device.limits;
    this.mostWords = Math.min(maxStorageBufferBindingSize, maxBufferSize, 2 ** 30) / 4;
  }

  /** A buffer of at least this length. One that has to grow loses its contents; batches under way keep the old one. */
  get(name: string, words = 0): GPUBuffer {
    const old = this.named.get(name);
    if (old && old.size >= 4 * words) return old;
    old?.destroy();
    this.groups.clear();
    const buffer = this.create(name, words, USAGE_OF[name] ?? USAGE.storage | USAGE.copySource | USAGE.copyTarget);
    this.named.set(name, buffer);
    return buffer;
  }

  /** `aliases` names the buffers that do not have the shader's own names. */
  bindGroup(kernel: Kernel, aliases: Record<string, string>): GPUBindGroup {
    const names = kernel.bindings.map(({ name }) => aliases[name] ?? name);
    const buffers = names.map((name) => this.get(name));
    const groups = remember(this.groups, kernel, () => new Map<string, GPUBindGroup>());
    return remember(groups, names.join(), () =>
      this.device.createBindGroup({
        layout: kernel.layout,
        entries: [
          ...ARGS_BINDINGS.map((binding) => ({
            binding,
            resource: { buffer: this.get("args"), size: 4 * ARGS_WORDS },
          })),
          ...kernel.bindings.map(({ binding }, k) => ({ binding, resource: { buffer: buffers[k] } })),
        ],
      }),
    );
  }

  /** Batches run in order, so they share every buffer but the one that each is read from. */
  borrowStaging(words: number): GPUBuffer {
    const idle = this.idleStaging.pop();
    if (idle && idle.size >= 4 * words) return idle;
    idle?.destroy();
    return this.create("staging", words, USAGE.mapRead | USAGE.copyTarget);
  }

  returnStaging(buffer: GPUBuffer): void {
    this.idleStaging.push(buffer);
  }

  destroy(): void {
    for (const buffer of [...this.named.values(), ...this.idleStaging.splice(0)]) buffer.destroy();
    this.named.clear();
    this.groups.clear();
  }

  /** With room to spare, since the next batch is seldom exactly as large. */
  private create(label: string, words: number, usage: number): GPUBuffer {
    if (this.work) this.work.buffersCreated++;
    const roomy = Math.min(roundUp(1.25 * words + 1, FEWEST_WORDS), Math.max(words, this.mostWords));
    return this.device.createBuffer({ label, size: 4 * roomy, usage });
  }
}
