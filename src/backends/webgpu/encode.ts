/** Turns a program into submissions. */

import { ARGS_WORDS, type Buffers } from "./buffers.ts";
import { ARGS_BINDINGS } from "./constants.ts";
import type { Kernel } from "./kernels.ts";
import type { Copy, Dispatch, Program } from "./program.ts";

/** A query set holds 4096 timestamps. */
export const MOST_TIMED = 2048;

interface Target {
  device: GPUDevice;
  buffers: Buffers;
  /** What the program reads goes here, and after it two timestamps for each of the first `timed` dispatches. */
  staging: GPUBuffer;
  timed: number;
  querySet?: GPUQuerySet;
}

/** `kernels` has one for each dispatch. */
export function submit(
  program: Program,
  kernels: Kernel[],
  { device, buffers, staging, timed, querySet }: Target,
): void {
  let encoder = device.createCommandEncoder();
  let pass: GPUComputePassEncoder | undefined;
  let index = 0;

  const endPass = (): void => {
    pass?.end();
    pass = undefined;
  };
  const copy = ({ buffer, from, to, words }: Copy): void => {
    endPass();
    encoder.copyBufferToBuffer(buffers.get(buffer), 4 * from, staging, 4 * to, 4 * words);
  };
  const dispatch = (step: Dispatch): void => {
    const stamps = querySet && { querySet, beginningOfPassWriteIndex: 2 * index, endOfPassWriteIndex: 2 * index + 1 };
    pass ??= encoder.beginComputePass(index < timed ? { timestampWrites: stamps } : {});
    pass.setPipeline(kernels[index].pipeline);
    const offsets = ARGS_BINDINGS.map(() => 4 * ARGS_WORDS * index);
    pass.setBindGroup(0, buffers.bindGroup(kernels[index], step.buffers), offsets);
    pass.dispatchWorkgroups(...step.groups);
    index++;
    // Timestamps are taken only at the ends of a pass.
    if (querySet || step.last) endPass();
    if (step.last) {
      device.queue.submit([encoder.finish()]);
      encoder = device.createCommandEncoder();
    }
  };

  for (const [name, words] of program.zeroed) encoder.clearBuffer(buffers.get(name), 0, 4 * words);
  for (const step of program.steps) {
    if ("kernel" in step) dispatch(step);
    else copy(step);
  }
  endPass();
  if (querySet) {
    encoder.resolveQuerySet(querySet, 0, 2 * timed, buffers.get("timestamps", 4 * MOST_TIMED), 0);
    copy({ buffer: "timestamps", from: 0, to: program.wordsRead, words: 4 * timed });
  }
  device.queue.submit([encoder.finish()]);
}
