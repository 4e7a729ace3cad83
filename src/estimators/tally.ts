/** Lays out the counters of several estimators in one tally, and their queries in one list. */

import type { Counter, Estimator } from "./estimator.ts";
import type { Tile } from "./grid.ts";
import type { Answer, Query } from "./queries.ts";

interface Slot {
  counter: Counter;
  offset: number;
  /** Where its queries stand in the common list. */
  queries: number[];
}

/** All sums over some tiles, and each counter's part of them. Tallies add entry by entry. */
export interface Tally {
  sums: Float64Array;
  parts: Float64Array[];
}

export class TallyLayout {
  /** Without repeats. */
  readonly queries: Query[] = [];
  readonly size: number = 0;
  private readonly queryKeys = new Map<string, number>();
  private readonly slots: Slot[] = [];
  private readonly readers: { read(tally: Float64Array): void; slot: number }[] = [];

  constructor(estimators: Estimator[]) {
    const slotOf = new Map<string, number>();
    for (const { counter, read } of estimators.flatMap(({ terms }) => terms)) {
      let slot = slotOf.get(counter.key);
      if (slot === undefined) {
        slot = this.slots.length;
        slotOf.set(counter.key, slot);
        this.slots.push({ counter, offset: this.size, queries: counter.queries.map((query) => this.place(query)) });
        this.size += counter.size;
      }
      this.readers.push({ read, slot });
    }
  }

  private place(query: Query): number {
    const key = JSON.stringify(query);
    const index = this.queryKeys.get(key) ?? this.queries.push(query) - 1;
    this.queryKeys.set(key, index);
    return index;
  }

  tally(sums: Float64Array = new Float64Array(this.size)): Tally {
    return { sums, parts: this.slots.map(({ counter, offset }) => sums.subarray(offset, offset + counter.size)) };
  }

  /** Adds one tile, given the answers to `queries`. */
  add(tally: Tally, answers: Answer[], tile: Tile): void {
    this.slots.forEach(({ counter, queries }, slot) => {
      counter.add(
        tally.parts[slot],
        queries.map((index) => answers[index]),
        tile,
      );
    });
  }

  /** Fills every term, so that each estimator's `value` speaks of this tally. */
  read(tally: Tally): void {
    for (const { read, slot } of this.readers) read(tally.parts[slot]);
  }
}
