/** Turns ledgers into the entries of a result, with the verdicts of the check. */

import { usesProbes } from "../estimators/queries.ts";
import { type Check, type Entry, type Interval, type Values, valuesOf } from "../model/result.ts";
import type { Measure, Model } from "../model/types.ts";
import { product } from "../numerics/lists.ts";
import { bandValues } from "../theory/index.ts";
import { type Averaged, average } from "./averaged.ts";
import { type Comparison, eventCount, FALSE_ALARM_RATE, isTestable, judge } from "./check.ts";
import type { Line } from "./experiment.ts";
import type { Ledger } from "./ledger.ts";
import type { AveragedRows, PooledRows } from "./moments.ts";
import { BLOCKED_REPLICATES, FEWEST_BLOCKS } from "./plan.ts";
import { pool } from "./pooled.ts";

/** An entry that waits for its verdict, which depends on how many values the whole study tests. */
export interface Draft {
  entry: Entry;
  /** One for each r. */
  comparisons: Comparison[];
}

/** Covers the covariance across the edges of blocks, which their spread leaves out. */
const BLOCK_ALLOWANCE = 1.05;

export function headOf(
  { estimators: _, ...options }: Measure,
  at?: Record<string, unknown>,
): Omit<Entry, "estimator" | "mean" | "se" | "theory"> {
  return { ...options, ...(at && { at }) };
}

interface Sums {
  replicates: Float64Array;
  /** Where the standard errors of pooled estimates come from. */
  units: Float64Array;
  events: number;
}

export function draftsOf(ledger: Ledger, at?: Record<string, unknown>): Draft[] {
  const { lines, task, plan } = ledger.experiment;
  const [replicates, blocks] = [ledger.replicates.values(), ledger.blocks.values()];
  const byBlocks = replicates[0] <= BLOCKED_REPLICATES && blocks[0] > 0;
  // An unfinished run may hold blocks of replicates that are not yet whole.
  const windows = byBlocks ? blocks[0] / product(plan.blocked?.blocks ?? []) : replicates[0];
  return lines.map((line, index) => {
    const rows = ledger.moments.rows[index];
    const { measure, estimator, theory } = line;
    // Under thinning a large grain removes many others, so it weighs in every statistic.
    const sized =
      task.study.model.thinning !== undefined ||
      estimator.terms.some(({ counter }) => counter.queries.some(usesProbes));
    const sums = { replicates, units: byBlocks ? blocks : replicates, events: eventCount(task.study, windows, sized) };
    const { entry, comparisons } =
      "terms" in rows ? pooledDraft(line, rows, sums, task.study.model) : averagedDraft(line, rows, sums);
    const { stat, ...options } = headOf(measure, at);
    const { mean, se, ...rest } = entry;
    return {
      entry: { stat, estimator: line.name, ...options, mean, se, theory: theory && valuesOf(measure, theory), ...rest },
      comparisons,
    };
  });
}

interface Findings {
  entry: Pick<Entry, "mean" | "se"> & Partial<Entry>;
  comparisons: Comparison[];
}

function pooledDraft(line: Line, rows: PooledRows, sums: Sums, model: Model): Findings {
  const { measure, estimator, length, theory } = line;
  const targets = theory && estimator.bands ? bandValues(model, measure, estimator.bands) : theory;
  const { replicates, units, events } = sums;
  const comparisons = Array.from({ length }, (_, i): Comparison => {
    const { value, variance, gradient, totals } = pool(estimator, rows, units, i);
    const target = targets?.[i] ?? NaN;
    const clumps = estimator.terms.map(
      ({ step }, j) => Math.abs(gradient[j]) * Math.max(step, Math.abs(totals[j]) / events),
    );
    const granule = Math.max(Math.abs(target) / events, ...clumps);
    return {
      estimate: value,
      target,
      se: Number.isFinite(value) ? Math.sqrt(variance) : NaN,
      freedom: units[0] - 1,
      granule,
    };
  });
  const entry = {
    mean: valuesOf(
      measure,
      comparisons.map(({ estimate }) => estimate),
    ),
    se: valuesOf(
      measure,
      comparisons.map(({ se }) => se),
    ),
  };
  const remark = reasonUntested(line, comparisons, units[0]);
  if (remark) return { entry: { ...entry, verdict: "not tested", remark }, comparisons: [] };
  const allowance = units === replicates ? 1 : BLOCK_ALLOWANCE;
  return {
    entry: { ...entry, verdict: "agrees" },
    comparisons: comparisons.map((comparison) => ({ ...comparison, se: comparison.se * allowance })),
  };
}

function reasonUntested({ theory, estimator }: Line, comparisons: Comparison[], units: number): string | undefined {
  if (!theory) return "no exact formula";
  if (estimator.caveat) return estimator.caveat;
  if (units < 2) return `no standard error from one window with Cox germs or fewer than ${FEWEST_BLOCKS} blocks`;
  return comparisons.some(isTestable) ? undefined : "no value is defined";
}

function averagedDraft(line: Line, rows: AveragedRows, { replicates, events }: Sums): Findings {
  const { measure, length } = line;
  const all = Array.from({ length }, (_, i) => average(line, rows, replicates, i));
  const column = (pick: (averaged: Averaged) => number): Values => valuesOf(measure, all.map(pick));
  const interval = (of: keyof Averaged["intervals"]): Interval => ({
    lower: column(({ intervals }) => intervals[of][0]),
    upper: column(({ intervals }) => intervals[of][1]),
  });
  const scale = Math.max(0, ...all.map(({ target }) => Math.abs(target) || 0));
  return {
    entry: {
      mean: column(({ mean }) => mean),
      se: column(({ se }) => se),
      n: column(({ n }) => n),
      sd: column(({ sd }) => sd),
      bias: column(({ bias }) => bias),
      rmse: column(({ rmse }) => rmse),
      reference: line.theory ? "theory" : "exact",
      intervals: { bias: interval("bias"), sd: interval("sd"), rmse: interval("rmse") },
    },
    comparisons: all.map(({ mean, target, biasSe, n }) => ({
      estimate: mean,
      target,
      se: biasSe,
      freedom: n - 1,
      granule: (scale * replicates[0]) / (events * n),
    })),
  };
}

/** Pooled estimates against theory are one family of tests, and the biases of averaged ones another. */
export function conclude(drafts: Draft[]): { results: Entry[]; check: Check } {
  const familySize = (pooled: boolean): number =>
    drafts
      .filter(({ entry }) => "verdict" in entry === pooled)
      .reduce((sum, { comparisons }) => sum + comparisons.filter(isTestable).length, 0);
  const tests = familySize(true);
  const [judgePooled, judgeBias] = [judge(tests), judge(familySize(false))];
  const results = drafts.map(({ entry, comparisons }): Entry => {
    if (!comparisons.some(isTestable)) return entry;
    const measure = "verdict" in entry ? judgePooled : judgeBias;
    const excesses = comparisons.map((comparison) => (isTestable(comparison) ? measure(comparison) : 0));
    const worst = Math.max(...excesses);
    if (!("verdict" in entry)) return { ...entry, biased: worst > 1 };
    if (worst <= 1) return entry;
    const index = excesses.indexOf(worst);
    const { estimate, target } = comparisons[index];
    const place = entry.r ? `at r = ${Number(entry.r[index].toPrecision(6))}, ` : "";
    return {
      ...entry,
      verdict: "disagrees",
      remark: `${place}${estimate.toPrecision(6)} against ${target.toPrecision(6)}`,
    };
  });
  const disagreements = results.filter(({ verdict }) => verdict === "disagrees").map(({ stat }) => stat);
  return { results, check: { falseAlarmRate: FALSE_ALARM_RATE, tests, disagreements: [...new Set(disagreements)] } };
}
