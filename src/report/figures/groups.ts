/** Sorts a result's entries by statistic, and names what a sweep varies. */

import type { Values } from "../../model/result.ts";
import { STATISTICS } from "../../model/statistics.ts";
import { type AnyEntry, valueAtR } from "../csv.ts";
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

function sidesOf(window: unknown): number[] {
  return (window as (number | number[])[]).map((side) => (typeof side === "number" ? side : side[1] - side[0]));
}

/** The number that stands for a swept value on an axis: for a window, the side of a cube of its volume. */
export function magnitudeOf(key: string, value: unknown): number | undefined {
  if (key !== "window") return typeof value === "number" ? value : undefined;
  const sides = sidesOf(value);
  return sides.reduce((product, side) => product * side ** (1 / sides.length), 1);
}

export function valueText(key: string, value: unknown): string {
  if (key === "window")
    return sidesOf(value)
      .map((side) => formatNumber(side))
      .join(" × ");
  return shortened(
    typeof value === "string" ? value : JSON.stringify(value).replaceAll('"', "").replace(/[,:]/g, "$& "),
    90,
  );
}

export function keyText(key: string): string {
  return key.replace(/^model\./, "");
}

/** The swept values, but for the key `except`. */
export function variantText({ at = {} }: Pick<AnyEntry, "at">, except?: string): string {
  const swept = Object.entries(at).filter(([key]) => key !== except);
  return swept.map(([key, value]) => `${keyText(key)} = ${valueText(key, value)}`).join(", ");
}

/** The statistic in words, with those options that all the entries share. */
export function titleOf(entries: AnyEntry[]): string {
  const { label, options } = STATISTICS[entries[0].stat];
  const details = options
    .filter((option) => option !== "r" && new Set(entries.map((entry) => JSON.stringify(entry[option]))).size === 1)
    .filter((option) => entries[0][option] !== undefined)
    .map((option) => {
      const { body, direction } = entries[0];
      if (option === "direction")
        return body && body.shape !== "segment"
          ? ""
          : `along (${direction?.map((x) => formatNumber(x, 3)).join(", ")})`;
      return `${option} ${option === "body" ? body?.shape : entries[0][option]}`;
    });
  return [label[0].toUpperCase() + label.slice(1), ...details.filter(Boolean)].join(", ");
}

/** For an axis: F(r) where the statistic is known by a letter, else its words. */
export function axisLabel({ stat }: AnyEntry): string {
  return stat.length === 1 ? `${stat}(r)` : STATISTICS[stat].label;
}
