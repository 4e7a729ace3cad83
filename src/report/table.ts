/** Results as a short table for the terminal. */

import { quote } from "../model/complaints.ts";
import { type Result, type Values, valueAtR } from "../model/result.ts";
import { isPooled } from "../model/statistics.ts";
import type { AnyEntry } from "./csv.ts";

const UNDEFINED = "–";
const MOST_ENTRIES = 60;

export function formatNumber(value: number | null, digits = 6): string {
  if (value === null) return UNDEFINED;
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && (Math.abs(rounded) < 1e-5 || Math.abs(rounded) >= 1e9)
    ? rounded.toExponential()
    : String(rounded);
}

/** Rounded at the place of the standard error's second digit. */
function formatLike(value: number | null, se: number | null): string {
  if (value === null || !se) return formatNumber(value);
  const decimals = 1 - Math.floor(Math.log10(se));
  if (decimals >= 0 && decimals <= 9) return value.toFixed(decimals);
  const digits = Math.floor(Math.log10(Math.abs(value) || se)) + decimals + 1;
  return formatNumber(value, Math.min(12, Math.max(1, digits)));
}

export function formatEstimate(mean: number | null, se: number | null): string {
  return mean === null || se === null ? formatNumber(mean) : `${formatLike(mean, se)} ± ${formatLike(se, se)}`;
}

/** Pads the cells into columns, and drops any column that has nothing under its heading. */
export function formatColumns(rows: string[][]): string {
  const kept = [...rows[0].keys()].filter((k) => rows.slice(1).some((row) => row[k]));
  const widths = kept.map((k) => rows.reduce((width, row) => Math.max(width, row[k].length), 0));
  return rows
    .map((row) =>
      kept
        .map((k, i) => row[k].padEnd(widths[i]))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

/** A handful of positions along a curve, evenly spread over the part where it is defined. */
function shownPositions(entry: AnyEntry, most: number): number[] {
  const all = [...(entry.r ?? [0]).keys()];
  if (all.length <= most + 1) return all;
  const defined = all.filter((i) => valueAtR(entry.mean ?? entry.theory, i) !== null);
  const span = defined.length > 0 ? defined : all;
  // The start is left out: most curves begin at a value that is known beforehand.
  const picks = Array.from({ length: most }, (_, k) => span[Math.round(((k + 1) * (span.length - 1)) / most)]);
  return [...new Set(picks)];
}

/** The statistic, with whatever tells it from another measure of the same name. */
function titleOf({ stat, order, distances, body, dimension, direction }: AnyEntry): string {
  const details = [
    order && `order ${order}`,
    distances,
    body && body.shape !== "ball" && body.shape,
    dimension && `dimension ${dimension}`,
    direction && direction[0] !== 1 && `along ${direction.map((x) => formatNumber(x, 2)).join(", ")}`,
  ].filter(Boolean);
  return details.length > 0 ? `${stat} (${details.join(", ")})` : stat;
}

function verdictOf({ verdict, remark, biased, reference }: AnyEntry): string {
  if (verdict) return remark ? `${verdict}: ${remark}` : verdict;
  if (biased === undefined) return "";
  return `${biased ? "biased" : "no bias found"}${reference === "exact" ? " (against exact)" : ""}`;
}

function rowsOf(entry: AnyEntry, most: number): string[][] {
  return shownPositions(entry, most).map((i, row) => {
    const se = valueAtR(entry.se, i);
    const show = (values: Values | undefined, format: (value: number | null) => string): string =>
      values === undefined ? "" : format(valueAtR(values, i));
    const once = (text: string): string => (row === 0 ? text : "");
    return [
      ...Object.values(entry.at ?? {}).map((value) => once(typeof value === "string" ? value : quote(value))),
      once(titleOf(entry)),
      once(entry.estimator ?? ""),
      show(entry.r, formatNumber),
      show(entry.mean, (mean) => formatEstimate(mean, se)),
      show(entry.theory, (theory) => (entry.mean === undefined ? formatNumber(theory, 9) : formatLike(theory, se))),
      show(entry.bias, (bias) => formatLike(bias, se)),
      show(entry.sd, (sd) => formatNumber(sd, 3)),
      show(entry.rmse, (rmse) => formatNumber(rmse, 3)),
      once(verdictOf(entry)),
    ];
  });
}

/** The entries of `run`, `theory` or `estimate`. */
export function formatEntries(entries: AnyEntry[]): string {
  const shown = entries.slice(0, MOST_ENTRIES);
  const most = shown.filter(({ r }) => r).length > 6 ? 3 : 5;
  const estimate = shown.some(({ se }) => [se ?? null].flat().some((value) => value !== null))
    ? "estimate ± se"
    : "estimate";
  const header = [
    ...Object.keys(shown[0]?.at ?? {}),
    "statistic",
    "estimator",
    "r",
    estimate,
    "theory",
    "bias",
    "sd",
    "rmse",
    "verdict",
  ];
  const table = formatColumns([header, ...shown.flatMap((entry) => rowsOf(entry, most))]);
  const rest = entries.length - shown.length;
  return rest > 0 ? `${table}\n… and ${rest} more. --out and --json give them all.` : table;
}

export function formatCheck({ check, results }: Result): string[] {
  const rate = `${formatNumber(100 * check.falseAlarmRate, 2)}% false-alarm rate`;
  if (check.disagreements.length > 0)
    return [`DISAGREES with theory in ${[...new Set(check.disagreements)].join(", ")} (${rate}).`];
  if (check.tests > 0)
    return [
      `Agrees with theory: ${check.tests} ${check.tests === 1 ? "value" : "values"} tested, at a ${rate} for the study.`,
    ];
  return results.some(({ estimator }) => isPooled(estimator)) ? ["Nothing could be tested against theory."] : [];
}

/** A simulation's table, its verdict, and where it ran. */
export function formatRun(result: Result): string {
  const { name, device, threads, reason } = result.backend;
  const machine = `${name} (${device}, ${threads} ${threads === 1 ? "thread" : "threads"})`;
  const ran = `Ran in ${formatNumber(result.timing.seconds, 3)} s on ${machine}${reason ? `: ${reason}` : "."}`;
  return [formatEntries(result.results), "", ...formatCheck(result), ran].join("\n");
}
