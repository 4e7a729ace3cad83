/** Sorts a result's entries by statistic, and names what a sweep varies. */

import { writtenSides } from "../../model/box.ts";
import { type Values, valueAtR } from "../../model/result.ts";
import { type MeasureOption, STATISTICS } from "../../model/statistics.ts";
import type { AnyEntry } from "../csv.ts";
import type { Numbers } from "../plots/figure.ts";
import { shortened } from "../plots/markup.ts";
import { formatNumber } from "../table.ts";

/** The entries of one item of `measure`: for each point of the sweep, one for each estimator. */
export interface Group {
  /** Unique in the result, and safe as a file name. */
  name: string;
  entries: AnyEntry[];
}

export function groupBy<T>(items: T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

export function byVariant(entries: AnyEntry[]): AnyEntry[][] {
  return groupBy(entries, ({ at }) => JSON.stringify(at ?? {}));
}

export function byEstimator(entries: AnyEntry[]): AnyEntry[][] {
  return groupBy(entries, ({ estimator }) => estimator ?? "");
}

function optionsOf(entry: AnyEntry): string {
  return JSON.stringify([entry.stat, ...STATISTICS[entry.stat].options.map((option) => entry[option])]);
}

/** The second measure of a statistic is named F-2, and so on. */
export function groupsOf(entries: AnyEntry[]): Group[] {
  const named = byVariant(entries).flatMap((variant) => {
    const measures = groupBy(variant, optionsOf);
    return measures.flatMap((measure, i) => {
      const { stat } = measure[0];
      const earlier = measures.slice(0, i).filter(([other]) => other.stat === stat).length;
      return measure.map((entry) => ({ name: earlier > 0 ? `${stat}-${earlier + 1}` : stat, entry }));
    });
  });
  return groupBy(named, ({ name }) => name).map((group) => ({
    name: group[0].name,
    entries: group.map(({ entry }) => entry),
  }));
}

/** One value for each r, or a list of one. */
export function listOf({ r }: AnyEntry, values: Values | undefined): Numbers {
  return (r ?? [0]).map((_, i) => valueAtR(values, i));
}

export function isDefined(values: Values | undefined): boolean {
  return [values ?? null].flat().some((value) => value !== null);
}

/** At most `most` of the items, evenly spread, the first and the last among them. */
export function spread<T>(items: T[], most: number): T[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, k) => items[Math.round((k * (items.length - 1)) / (most - 1))]);
}

/** The number that stands for a swept value on an axis: for a window, the side of a cube of its volume. */
export function magnitudeOf(key: string, value: unknown): number | undefined {
  if (key !== "window") return typeof value === "number" ? value : undefined;
  const sides = writtenSides(value);
  return sides.reduce((product, side) => product * side ** (1 / sides.length), 1);
}

export function valueText(key: string, value: unknown): string {
  if (key === "window")
    return writtenSides(value)
      .map((side) => formatNumber(side))
      .join(" × ");
  return shortened(
    typeof value === "string" ? value : JSON.stringify(value).replaceAll('"', "").replace(/[,:]/g, "$& "),
    90,
  );
}

/** For a legend, where a bare "exact" would be taken for the formula. */
export function estimatorText({ estimator }: AnyEntry): string {
  return estimator === "exact" ? "simulation (exact)" : (estimator ?? "theory");
}

export function settingText(key: string, { at }: Pick<AnyEntry, "at">): string {
  return `${keyText(key)} = ${valueText(key, at?.[key])}`;
}

export function keyText(key: string): string {
  return key.replace(/^model\./, "");
}

/** The swept values, but for the key `except`. */
export function variantText(entry: Pick<AnyEntry, "at">, except?: string): string {
  const keys = Object.keys(entry.at ?? {}).filter((key) => key !== except);
  return keys.map((key) => settingText(key, entry)).join(", ");
}

/** An option in words, where it tells one measure from another. */
function optionText(option: MeasureOption, entry: AnyEntry): string {
  const { body, direction } = entry;
  if (option === "r" || entry[option] === undefined) return "";
  if (option === "distances") return `${entry.distances} distances`;
  if (option === "body") return body?.shape === "points" ? "by a set of points" : `by a ${body?.shape}`;
  if (option !== "direction") return `${option} ${entry[option]}`;
  return `along (${direction?.map((x) => formatNumber(x, 3)).join(", ")})`;
}

/** The statistic in words, with those options that all the entries share. */
export function titleOf(entries: AnyEntry[]): string {
  const { label, options } = STATISTICS[entries[0].stat];
  const details = options
    .map((option) => new Set(entries.map((entry) => optionText(option, entry))))
    .flatMap((texts) => (texts.size === 1 ? [...texts] : []));
  return [label[0].toUpperCase() + label.slice(1), ...details.filter(Boolean)].join(", ");
}

/** For an axis: F(r) where the statistic is known by a letter, else its words. */
export function axisLabel({ stat }: AnyEntry): string {
  return stat.length === 1 ? `${stat}(r)` : STATISTICS[stat].label;
}
