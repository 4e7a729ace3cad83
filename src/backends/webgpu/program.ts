/** The work of one batch as plain data: the buffers it needs, its dispatches, and what it reads back. */

import { LANES, ROW_OF_GROUPS, SCAN_RUN } from "./constants.ts";
import type { KernelName, Variant } from "./kernels.ts";
import type { Fields } from "./structs.ts";

export interface Dispatch {
  kernel: KernelName;
  variant: Variant;
  /** Workgroups: in a row, rows, and passes. */
  groups: [number, number, number];
  firstRow: number;
  /** Whether the submission ends after it. */
  last: boolean;
  args: Fields;
  /** The buffers that stand for a shader's names. Any other has the name that the shader gives it. */
  buffers: Record<string, string>;
}

/** In words. */
export interface Copy {
  buffer: string;
  from: number;
  to: number;
  words: number;
}

/** Finds its part among all the words that a batch read back. */
export type Reader = (downloaded: Uint32Array) => Uint32Array;

interface DispatchOptions {
  passes?: number;
  buffers?: Record<string, string>;
  variant?: Partial<Variant>;
}

export class Program {
  readonly steps: (Dispatch | Copy)[] = [];
  /** Buffers by name, with their lengths in words. */
  readonly needs = new Map<string, number>();
  readonly zeroed = new Map<string, number>();
  wordsRead = 0;
  private readonly variant: Variant;
  private readonly slices: number;

  /** A program that would take too long for one submission has each large dispatch cut into so many `slices`. */
  constructor(variant: Variant, slices: number) {
    this.slices = slices;
    this.variant = variant;
  }

  need(buffer: string, words: number): void {
    this.needs.set(buffer, Math.max(words, this.needs.get(buffer) ?? 0));
  }

  /** The buffer is zero when the batch starts. */
  needZeroed(buffer: string, words: number): void {
    this.need(buffer, words);
    this.zeroed.set(buffer, words);
  }

  run(kernel: KernelName, invocations: number, args: Fields, options: DispatchOptions = {}): void {
    const { passes = 1, buffers = {}, variant } = options;
    const groups = Math.ceil(invocations / LANES);
    const rows = Math.ceil(groups / ROW_OF_GROUPS);
    const rowsOfSlice = Math.ceil(rows / this.slices);
    for (let firstRow = 0; firstRow < rows; firstRow += rowsOfSlice) {
      this.steps.push({
        kernel,
        variant: { ...this.variant, ...variant },
        groups: [Math.min(groups, ROW_OF_GROUPS), Math.min(rowsOfSlice, rows - firstRow), passes],
        firstRow,
        last: rowsOfSlice < rows,
        args,
        buffers,
      });
    }
  }

  /** Replaces each value by the sum (or the maximum) of those before it. The total goes into one more word. */
  scan(values: string, count: number, maxima = false, level = 0): void {
    const runs = Math.ceil(count / SCAN_RUN);
    const buffers = { values, totals: `totals${level}` };
    this.need(values, count + 1);
    if (runs > 1) {
      this.run("reduce", runs, { count, maxima }, { buffers });
      this.scan(buffers.totals, runs, maxima, level + 1);
    }
    this.run("spread", runs, { count, maxima }, { buffers });
  }

  /** Reads part of a buffer as it is after the steps so far. */
  read(buffer: string, words: number, from = 0): Reader {
    const to = this.wordsRead;
    if (words > 0) this.steps.push({ buffer, from, to, words });
    this.wordsRead += words;
    return (downloaded) => downloaded.subarray(to, to + words);
  }
}

export function floatsOf(words: Uint32Array): Float32Array {
  return new Float32Array(words.buffer, words.byteOffset, words.length);
}
