/** Bias studies: bias and RMSE against r and against the window's size, and what they come to in words. */

import { allOf } from "../../model/complaints.ts";
import type { AnyEntry } from "../csv.ts";
import { type Chart, colourOf, type Figure, type Series } from "../plots/figure.ts";
import { formatNumber } from "../table.ts";
import { curveOf } from "./curves.ts";
import {
  byEstimator,
  byVariant,
  type Group,
  groupBy,
  isDefined,
  listOf,
  spread,
  titleOf,
  valueText,
  variantText,
} from "./groups.ts";
import { sweptAbscissa } from "./numbers.ts";

const MEASURES = { bias: "bias", rmse: "RMSE" } as const;
const MOST_WINDOWS = 4;
const MOST_SETTINGS = 12;

type ErrorMeasure = keyof typeof MEASURES;
type StyleOf = (entry: AnyEntry) => { label: string; colour: string };

/** A single number counts as a curve with one r. */
function rOf({ r }: AnyEntry): number[] {
  return r ?? [0];
}

function valueAt(entry: AnyEntry, values: AnyEntry["bias"], r: number): number | null {
  return listOf(entry, values)[rOf(entry).indexOf(r)] ?? null;
}

/** Estimators are compared only where each of them is defined. */
function commonR(entries: AnyEntry[]): number[] {
  const defined = entries.map((entry) => {
    const rmse = listOf(entry, entry.rmse);
    return new Set(rOf(entry).filter((_, i) => rmse[i] !== null));
  });
  return rOf(entries[0]).filter((r) => defined.every((set) => set.has(r)));
}

/** The root of the mean, over the given r, of the squared error. */
function overallRmse(entry: AnyEntry, over: number[]): number {
  const [rmse, wanted] = [listOf(entry, entry.rmse), new Set(over)];
  return Math.sqrt(rOf(entry).reduce((sum, r, i) => sum + (wanted.has(r) ? (rmse[i] ?? 0) ** 2 : 0), 0) / over.length);
}

function chartOf(measure: ErrorMeasure, x: Chart["x"], series: Series[], title?: string): Chart {
  return { title, x, y: { label: MEASURES[measure] }, level: 0, series };
}

function againstR(variants: AnyEntry[][], styleOf: StyleOf): Chart[] {
  return (["bias", "rmse"] as const).flatMap((measure) =>
    variants.map((variant) => {
      const series = variant.map((entry): Series => {
        const { label, colour } = styleOf(entry);
        const interval = entry.intervals?.[measure];
        const band = interval && { lower: listOf(entry, interval.lower), upper: listOf(entry, interval.upper) };
        return { ...curveOf(entry, listOf(entry, entry[measure]), label, colour), thick: false, band };
      });
      const window = variant[0].at?.window;
      return chartOf(measure, { label: "r" }, series, window ? `window ${valueText("window", window)}` : undefined);
    }),
  );
}

function againstWindow(entries: AnyEntry[], r: number, styleOf: StyleOf): Chart[] {
  const { axis, arrange } = sweptAbscissa(entries, "window");
  return (["bias", "rmse"] as const).map((measure) => {
    const series = byEstimator(entries)
      .map(arrange)
      .map(({ entries: line, x }): Series => {
        const [lower, upper] = (["lower", "upper"] as const).map((end) =>
          line.map((entry) => valueAt(entry, entry.intervals?.[measure][end], r)),
        );
        const y = line.map((entry) => valueAt(entry, entry[measure], r));
        return { ...styleOf(line[0]), x, y, band: { lower, upper }, line: "solid", dots: true };
      });
    return { ...chartOf(measure, axis, series), dodge: true };
  });
}

/** Of the r that all windows share, the one with the largest error. */
function hardestR(entries: AnyEntry[]): number | undefined {
  const common = commonR(entries);
  const errors = common.map((r) => Math.max(...entries.map((entry) => valueAt(entry, entry.rmse, r) ?? 0)));
  return common[errors.indexOf(errors.reduce((a, b) => Math.max(a, b), 0))];
}

function withBias({ entries }: Group): AnyEntry[] {
  return entries.filter(({ bias }) => isDefined(bias));
}

/** For each setting of the other swept keys: one figure against r, and one against the window's size. */
export function biasFigures(group: Group): Figure[] {
  const estimators = byEstimator(group.entries).map(([{ estimator }]) => estimator);
  const styleOf: StyleOf = ({ estimator }) => ({
    label: estimator ?? "",
    colour: colourOf(estimators.indexOf(estimator), estimators.length),
  });
  const all = groupBy(withBias(group), (entry) => variantText(entry, "window"));
  const settings = spread(all, MOST_SETTINGS);
  return settings.flatMap((entries, i) => {
    const [first, variants] = [entries[0], byVariant(entries)];
    const name = `${group.name}-bias${settings.length > 1 ? `-${i + 1}` : ""}`;
    const title = [titleOf(entries), variantText(first, "window")].filter(Boolean).join(", ");
    const omission =
      settings.length < all.length ? ` ${settings.length} of the sweep's ${all.length} settings have a figure.` : "";
    const caption = `Errors are against ${first.reference === "exact" ? "the exact estimator on the same realisations" : "theory"}. Bands and bars are 95% confidence intervals, at each value on its own.${omission}`;
    const figures: Figure[] = [];
    if (first.r) {
      const shown = spread(variants, MOST_WINDOWS);
      const rest =
        shown.length < variants.length ? ` ${shown.length} of the ${variants.length} windows are shown.` : "";
      figures.push({
        name,
        title: `${title}: bias and RMSE`,
        caption: caption + rest,
        panels: againstR(shown, styleOf),
        columns: Math.max(2, shown.length),
      });
    }
    const r = hardestR(entries);
    if (variants.length > 1 && r !== undefined) {
      figures.push({
        name: `${name}-by-window`,
        title: `${title}: bias and RMSE${first.r ? ` at r = ${formatNumber(r)}` : ""} against window size`,
        caption: `${caption}${first.r ? " Of the r at which all estimators are defined in all windows, this one has the largest RMSE." : ""} The estimators are set slightly apart.`,
        panels: againstWindow(entries, r, styleOf),
      });
    }
    return figures;
  });
}

function namesOf(entries: AnyEntry[]): string {
  return allOf(entries.map(({ estimator }) => estimator ?? ""));
}

function rankingText(variant: AnyEntry[]): string {
  const over = commonR(variant);
  if (variant.length < 2) return "";
  if (over.length === 0) return "there is no r at which all estimators are defined; ";
  const [best, next] = variant
    .map((entry) => ({ entry, rmse: overallRmse(entry, over) }))
    .sort((a, b) => a.rmse - b.rmse);
  const [from, to] = [over[0], over[over.length - 1]].map((r) => formatNumber(r));
  const range = !variant[0].r ? "" : over.length === 1 ? ` at r = ${from}` : ` over r from ${from} to ${to}`;
  const [least, second] = [best, next].map(({ rmse }) => formatNumber(rmse, 3));
  return least === second
    ? `${namesOf([best.entry, next.entry])} did best, both with an RMSE of ${least}${range}; `
    : `${best.entry.estimator} did best, with an RMSE of ${least}${range} (next: ${next.entry.estimator}, ${second}); `;
}

/** For each point of the sweep: which estimator had the least RMSE, and whose bias is significant. */
export function biasSentences(group: Group): string[] {
  return byVariant(withBias(group)).map((variant) => {
    const [biased, clear] = [true, false].map((verdict) => variant.filter((entry) => entry.biased === verdict));
    const verdicts = [
      biased.length > 0 && `the bias of ${namesOf(biased)} is significant`,
      clear.length > 0 && `no significant bias was found in ${namesOf(clear)}`,
    ].filter(Boolean);
    const subject = [titleOf(variant), variantText(variant[0])].filter(Boolean).join(", ");
    return `${subject}: ${rankingText(variant)}${verdicts.join("; ") || "the bias could not be tested"}.`;
  });
}
