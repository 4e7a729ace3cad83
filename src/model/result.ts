/** What a command returns, prints under `--json`, and stores as `result.json`. */

import type { EstimatorName, StatisticName } from "./statistics.ts";
import type { Measure } from "./types.ts";

export const FORMAT_VERSION = 1;
/** The same as in package.json, which a test holds it to. */
export const VERSION = "0.1.0";

/** The command that made a result; `forecast` is `run --dry-run`, and `reproductions` the list that `reproduce` prints. */
export type ResultKind =
  "run" | "theory" | "estimate" | "test" | "fit" | "invert" | "reproduce" | "reproductions" | "forecast" | "doctor";

/** How everything that `--json` prints begins. `kind` tells the shape of the rest. */
export interface Stamp {
  formatVersion: number;
  version: string;
  kind: ResultKind;
}

export function stampOf(kind: ResultKind): Stamp {
  return { formatVersion: FORMAT_VERSION, version: VERSION, kind };
}

/** A number, or one for each `r`. An undefined value is null. */
export type Values = number | null | (number | null)[];

/** A number or a curve as a result holds it. Adding 0 turns −0 into 0, as JSON would. */
export function valuesOf({ r }: Pick<Measure, "r">, numbers: ArrayLike<number | null>): Values {
  const values = Array.from(numbers, (value) => (Number.isFinite(value) ? (value as number) + 0 : null));
  return r ? values : values[0];
}

/** The measure's own options (`r`, `order`, `bandwidth`, …) stand beside its values. */
export interface TheoryEntry extends Omit<Measure, "estimators"> {
  /** The swept values. */
  at?: Record<string, unknown>;
  /** Null where no exact formula exists. */
  theory: Values;
}

/** A two-sided 95% confidence interval. */
export interface Interval {
  lower: Values;
  upper: Values;
}

export type Verdict = "agrees" | "disagrees" | "not tested";

export interface Entry extends TheoryEntry {
  estimator: EstimatorName;
  mean: Values;
  se: Values;
  /** Pooled estimators: the outcome of the test against theory. */
  verdict?: Verdict;
  /** Why it was not tested, or where it disagrees. */
  remark?: string;
  /** Averaged estimators: the number of replicates in which the value was defined. */
  n?: Values;
  sd?: Values;
  bias?: Values;
  rmse?: Values;
  /** What `bias` and `rmse` are measured against. */
  reference?: "theory" | "exact";
  intervals?: { bias: Interval; sd: Interval; rmse: Interval };
  /** Averaged estimators: whether the bias is significant at some r, at the study's false-alarm rate. */
  biased?: boolean;
}

export interface BackendInfo {
  name: string;
  device: string;
  threads: number;
  /** Why `auto` chose it. */
  reason?: string;
}

/** The test of all pooled estimates against theory. */
export interface Check {
  /** The probability that a correct simulation fails anywhere in the study is at most this. */
  falseAlarmRate: number;
  /** The number of values tested. */
  tests: number;
  disagreements: StatisticName[];
}

export interface TheoryResult<E = TheoryEntry> extends Stamp {
  study: Record<string, unknown>;
  results: E[];
  /** Whatever was approximated, assumed or left out. */
  notes: string[];
}

export interface Result extends TheoryResult<Entry> {
  backend: BackendInfo;
  check: Check;
  /** Only in a shard's result, or an interrupted run's: the share of the study's work that its values rest on. */
  incomplete?: number;
  timing: { seconds: number };
}

/** The value at the i-th r. */
export function valueAtR(values: Values | undefined, i: number): number | null {
  return (Array.isArray(values) ? values[i] : values) ?? null;
}
