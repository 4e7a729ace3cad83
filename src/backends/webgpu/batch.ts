/** Passes that share their dispatches, while those are being written down. */

import type { Answer } from "../../estimators/queries.ts";
import type { Pass, Unsettled } from "../contract.ts";
import type { Capacity } from "./capacity.ts";
import type { Program } from "./program.ts";
import type { Load } from "./regions.ts";
import type { Setup } from "./setup.ts";

export interface Batch {
  setup: Setup;
  passes: Pass[];
  load: Load;
  capacity: Capacity;
  program: Program;
  /** Where the kernels leave the counts that the capacity has to cover. */
  totals: Partial<Record<keyof Capacity, { buffer: string; at: number }>>;
}

/** What a batch has read back. */
export interface Download {
  words: Uint32Array;
  results: Uint32Array;
}

export type Decoder = (download: Download, pass: number) => Answer | Unsettled;
