/** Runs programs on a device: one submission and one read-back for each. */

import { RunError } from "../../model/errors.ts";
import { ARGS_WORDS, Buffers } from "./buffers.ts";
import { LANES, ROW_OF_GROUPS } from "./constants.ts";
import type { Compiler, Kernel } from "./kernels.ts";
import type { Copy, Dispatch, Program } from "./program.ts";
import type { Regions } from "./regions.ts";
import { pack } from "./structs.ts";
import type { Work } from "./work.ts";

/** What the observers of one device share. */
export interface Gpu {
  device: GPUDevice;
  compile: Compiler;
  /** Waits for something of the device's. If that fails because the device is lost, it throws the error for that. */
  guard<T>(pending: Promise<T>): Promise<T>;
  work?: Work;
}

/** GPUMapMode.READ */
const READ = 1;
/** A query set holds 4096 timestamps. */
const MOST_TIMED = 2048;

export class Executor {
  readonly buffers: Buffers;
  /** Settles once the latest program has gone to the device. */
  submitted: Promise<unknown> = Promise.resolve();
  private readonly gpu: Gpu;
  private readonly studyTables: Uint32Array<ArrayBuffer>;
  private readonly timestamps?: GPUQuerySet;
  private holdsStudyTables?: GPUBuffer;
  private underWay = 0;

  constructor(gpu: Gpu, studyTables: Uint32Array<ArrayBuffer>) {
    const { device, work } = gpu;
    this.gpu = gpu;
    this.studyTables = studyTables;
    this.buffers = new Buffers(device, work);
    if (work && device.features.has("timestamp-query")) {
      this.timestamps = device.createQuerySet({ type: "timestamp", count: 2 * MOST_TIMED });
    }
  }

  /** Resolves to the words that the program reads back, and the time at which it was submitted. */
  async execute(program: Program, regions: Regions): Promise<{ words: Uint32Array; submitted: number }> {
    const { device, compile, guard, work } = this.gpu;
    const dispatches = program.steps.filter((step) => "kernel" in step);
    const compiled = guard(Promise.all(dispatches.map(({ kernel, variant }) => compile(kernel, variant))));
    this.submitted = Promise.allSettled([compiled]);
    const kernels = await compiled;
    const timed = this.timestamps ? Math.min(dispatches.length, MOST_TIMED) : 0;
    const length = program.wordsRead + 4 * timed;

    device.pushErrorScope("validation");
    device.pushErrorScope("out-of-memory");
    for (const [name, words] of program.needs) this.buffers.get(name, words);
    this.upload(regions, dispatches, kernels);
    const staging = this.buffers.borrowStaging(length);
    device.queue.submit([this.encode(program, kernels, staging, timed)]);
    const submitted = performance.now();
    const errors = Promise.all([device.popErrorScope(), device.popErrorScope()]).then(throwFirst);

    this.underWay++;
    try {
      const mapping = staging.mapAsync(READ, 0, 4 * length);
      // A failed mapping says less than the error that caused it.
      await guard(Promise.allSettled([errors, mapping]).then(() => errors.then(() => mapping)));
      const downloaded = staging.getMappedRange(0, 4 * length).slice(0);
      staging.unmap();
      if (work) this.account(work, dispatches, downloaded, program.wordsRead);
      return { words: new Uint32Array(downloaded), submitted };
    } finally {
      this.underWay--;
      this.buffers.returnStaging(staging);
    }
  }

  destroy(): void {
    this.buffers.destroy();
    this.timestamps?.destroy();
  }

  private upload(regions: Regions, dispatches: Dispatch[], kernels: Kernel[]): void {
    const { device, work } = this.gpu;
    const write = (name: string, words: Uint32Array<ArrayBuffer>, at = 0): GPUBuffer => {
      const buffer = this.buffers.get(name, at + words.length);
      device.queue.writeBuffer(buffer, 4 * at, words);
      if (work) work.bytesUp += words.byteLength;
      return buffer;
    };
    const args = new Uint32Array(ARGS_WORDS * dispatches.length);
    for (const [i, dispatch] of dispatches.entries()) args.set(pack(kernels[i].args, dispatch.args), ARGS_WORDS * i);
    write("args", args);
    write("regions", regions.words);
    const tables = write("tables", regions.tables.words(), regions.tables.start);
    if (tables !== this.holdsStudyTables) this.holdsStudyTables = write("tables", this.studyTables);
  }

  private encode(program: Program, kernels: Kernel[], staging: GPUBuffer, timed: number): GPUCommandBuffer {
    const { buffers, timestamps: querySet } = this;
    const encoder = this.gpu.device.createCommandEncoder();
    const copy = ({ buffer, from, to, words }: Copy): void =>
      encoder.copyBufferToBuffer(buffers.get(buffer), 4 * from, staging, 4 * to, 4 * words);
    for (const [name, words] of program.zeroed) encoder.clearBuffer(buffers.get(name), 0, 4 * words);
    let pass: GPUComputePassEncoder | undefined;
    let index = 0;
    for (const step of program.steps) {
      // Copies stand between passes, and a timestamp is taken only at the ends of one.
      if (querySet || !("kernel" in step)) {
        pass?.end();
        pass = undefined;
      }
      if (!("kernel" in step)) {
        copy(step);
        continue;
      }
      const timestampWrites = querySet && {
        querySet,
        beginningOfPassWriteIndex: 2 * index,
        endOfPassWriteIndex: 2 * index + 1,
      };
      pass ??= encoder.beginComputePass(index < timed ? { timestampWrites } : {});
      pass.setPipeline(kernels[index].pipeline);
      pass.setBindGroup(0, buffers.bindGroup(kernels[index], step.buffers), [4 * ARGS_WORDS * index]);
      const groups = Math.ceil(step.invocations / LANES);
      pass.dispatchWorkgroups(Math.min(groups, ROW_OF_GROUPS), Math.ceil(groups / ROW_OF_GROUPS), step.passes);
      index++;
    }
    pass?.end();
    if (querySet) {
      encoder.resolveQuerySet(querySet, 0, 2 * timed, buffers.get("timestamps", 4 * MOST_TIMED), 0);
      copy({ buffer: "timestamps", from: 0, to: program.wordsRead, words: 4 * timed });
    }
    return encoder.finish();
  }

  private account(work: Work, dispatches: Dispatch[], downloaded: ArrayBuffer, wordsRead: number): void {
    work.batches++;
    work.dispatches += dispatches.length;
    work.bytesDown += 4 * wordsRead;
    if (this.underWay === 1) work.waits++;
    const nanoseconds = new BigInt64Array(downloaded.slice(4 * wordsRead));
    for (let i = 0; 2 * i < nanoseconds.length; i++) {
      const { kernel } = dispatches[i];
      const seconds = Math.max(0, Number(nanoseconds[2 * i + 1] - nanoseconds[2 * i])) / 1e9;
      work.kernelSeconds[kernel] = (work.kernelSeconds[kernel] ?? 0) + seconds;
    }
  }
}

function throwFirst([outOfMemory, invalid]: (GPUError | null)[]): void {
  if (outOfMemory) {
    throw new RunError(
      `The GPU is out of memory (${outOfMemory.message}). Close what else uses it, or use --backend cpu.`,
    );
  }
  if (invalid)
    throw new RunError(`The GPU refused a batch: ${invalid.message}\nUse --backend cpu, and please report this.`);
}
