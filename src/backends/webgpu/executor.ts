/** Runs programs on a device: one upload and one read-back for each. */

import { RunError } from "../../model/errors.ts";
import { ARGS_WORDS, Buffers } from "./buffers.ts";
import { MOST_TIMED, submit } from "./encode.ts";
import type { Compiler, Kernel } from "./kernels.ts";
import type { Dispatch, Program } from "./program.ts";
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
    submit(program, kernels, { device, buffers: this.buffers, staging, timed, querySet: this.timestamps });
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
    dispatches.forEach((dispatch, i) => {
      args.set(pack(kernels[i].args, dispatch.args), ARGS_WORDS * i);
      args[ARGS_WORDS * (i + 1) - 1] = dispatch.firstRow;
    });
    write("args", args);
    write("regions", regions.words);
    const tables = write("tables", regions.tables.words(), regions.tables.start);
    if (tables !== this.holdsStudyTables) this.holdsStudyTables = write("tables", this.studyTables);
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
