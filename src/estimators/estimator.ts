/**
 * The parts of an estimator: counters sum over tiles, terms read their tallies, and a formula joins the terms.
 *
 * An averaged estimator gets the tallies of one whole replicate. A pooled one gets its terms summed over all
 * replicates, and its standard error from their covariance. So a pooled estimator's terms must be linear in the
 * tallies, and its value must not change when all of them are scaled alike (divide by `volumeTerm`, not by a constant).
 */

import { volumeOf } from "../model/box.ts";
import type { EstimatorName } from "../model/statistics.ts";
import type { Measure, Model } from "../model/types.ts";
import type { Grid, Tile } from "./grid.ts";
import type { Answer, Query } from "./queries.ts";

export interface Setting {
  grid: Grid;
  /** Absent for a user's data, which come as one tile and are not binned. */
  model?: Model;
  /** Whether the set has an interior: grains, or an image. */
  solid: boolean;
  /** Whether the set is known only at the probes, which are the pixels of an image. */
  image?: true;
  /** The step of the lattice that positions are rounded to. For data, the rounding within which lengths tie. */
  quantum: number;
}

/** Sums over the tiles of a replicate. */
export interface Counter {
  /** Counters with equal keys count the same, and only one of them runs. */
  key: string;
  size: number;
  queries: Query[];
  add(tally: Float64Array, answers: Answer[], tile: Tile): void;
}

export interface Term {
  counter: Counter;
  /** One for each r, or one in all: what `read` last wrote. */
  values: Float64Array;
  read(tally: Float64Array): void;
  /** What one rare event adds to the term. It keeps the test against theory honest where counts are tiny. */
  step: number;
}

export interface Estimator {
  terms: Term[];
  /** The estimate at r[index], from the terms' `values[index]`. It is not finite where it is undefined. */
  value(index: number): number;
  /** A smoothed estimate's band about each r. It is tested against theory smoothed in the same way. */
  bands?: [number, number][];
  /** Why it is not tested against theory: its expectation differs in every window, or its variance is infinite. */
  caveat?: string;
}

/** One line of the table in `index.ts`. It is asked only for the estimators that the catalogue lists. */
export type EstimatorFactory = (measure: Measure, name: EstimatorName, setting: Setting) => Estimator;

/** The key is made of `name`, which must tell apart whatever else `add` depends on, and the queries. */
export function counter<const Q extends Query[]>(
  name: string,
  size: number,
  queries: Q,
  add: (tally: Float64Array, answers: { [K in keyof Q]: Answer<Q[K]> }, tile: Tile) => void,
): Counter {
  return { key: name + JSON.stringify(queries), size, queries, add: add as Counter["add"] };
}

export function term(
  source: Counter,
  length: number,
  read: (tally: Float64Array, values: Float64Array) => void,
  step = 1,
): Term {
  const values = new Float64Array(length);
  return { counter: source, values, step, read: (tally) => read(tally, values) };
}

/** One entry of a tally, at every r. */
export function entryTerm(source: Counter, entry: number, length: number, step = 1): Term {
  return term(source, length, (tally, values) => values.fill(tally[entry]), step);
}

/** A stretch of a tally, with one entry for each r. */
export function rowTerm(source: Counter, start: number, length: number, step = 1): Term {
  const read = (tally: Float64Array, values: Float64Array): void => {
    for (let i = 0; i < length; i++) values[i] = tally[start + i];
  };
  return term(source, length, read, step);
}

/** The volume observed. */
export function volumeTerm(length: number): Term {
  const volume = counter("volume", 1, [], (tally, _, tile) => {
    tally[0] += volumeOf(tile.box);
  });
  return entryTerm(volume, 0, length, 0);
}

/** The number of points observed. */
export function countTerm(length: number): Term {
  const count = counter("count", 1, [{ kind: "count" }], (tally, [points]) => {
    tally[0] += points;
  });
  return entryTerm(count, 0, length);
}

export function ratio(numerator: Term, denominator: Term): Estimator {
  return { terms: [numerator, denominator], value: (i) => numerator.values[i] / denominator.values[i] };
}
