/** Hands out each replicate's own values. */

import { type Entry, type Values, valuesOf } from "../model/result.ts";
import type { Variant } from "../model/types.ts";

/** What one replicate alone gives. */
export interface Replicate {
  /** From 1. */
  replicate: number;
  at?: Record<string, unknown>;
  /** In the order of the result's entries. */
  results: (Pick<Entry, "stat" | "estimator" | "r"> & { value: Values })[];
}

export interface QueueState {
  delivered: number;
  waiting: [replicate: number, values: Float64Array[]][];
}

/** Replicates finish in any order. This holds each back until those before it have gone, and delivers none twice. */
export class ReplicateQueue {
  private readonly variant: Variant;
  private readonly deliver: (replicate: Replicate) => void;
  private readonly waiting: Map<number, Float64Array[]>;
  private delivered: number;

  constructor(variant: Variant, deliver: (replicate: Replicate) => void, state?: QueueState) {
    this.variant = variant;
    this.deliver = deliver;
    this.waiting = new Map(state?.waiting);
    this.delivered = state?.delivered ?? 0;
  }

  add(replicate: number, values: Float64Array[]): void {
    if (replicate >= this.delivered) this.waiting.set(replicate, values);
    for (let next = this.waiting.get(this.delivered); next; next = this.waiting.get(this.delivered)) {
      this.waiting.delete(this.delivered++);
      this.deliver(this.describe(this.delivered, next));
    }
  }

  state(): QueueState {
    return { delivered: this.delivered, waiting: [...this.waiting] };
  }

  private describe(replicate: number, values: Float64Array[]): Replicate {
    const { at, study } = this.variant;
    const results = study.measure
      .flatMap((measure) => measure.estimators.map((estimator) => ({ measure, estimator })))
      .map(({ measure, estimator }, line) => ({
        stat: measure.stat,
        estimator,
        ...(measure.r && { r: measure.r }),
        value: valuesOf(measure, values[line]),
      }));
    return { replicate, ...(at && { at }), results };
  }
}
