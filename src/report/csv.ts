/** Results as tidy CSV: one row for each value, at full precision, with an empty cell where it is undefined. */

import type { Entry, TheoryEntry, Values } from "../model/result.ts";

/** An entry of any command: `theory` has no estimates, and `estimate` no standard errors. */
export type AnyEntry = Pick<TheoryEntry, "stat"> & Partial<Entry>;

/** The value at the i-th r. */
export function valueAtR(values: Values | undefined, i: number): number | null {
  return (Array.isArray(values) ? values[i] : values) ?? null;
}

function cell(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "number") return String(value);
  const text = typeof value === "object" ? JSON.stringify(value) : String(value);
  // A spreadsheet would run text that starts like a formula.
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\n\r]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csvLine(values: unknown[]): string {
  return `${values.map(cell).join(",")}\n`;
}

interface Column {
  name: string;
  /** Undefined where the entry has no such thing. */
  of(entry: AnyEntry): unknown;
  /** Whether it has a value for each r. */
  varies: boolean;
}

function field(name: keyof Entry, varies: boolean): Column {
  return { name, of: (entry) => entry[name], varies };
}

const COLUMNS: Column[] = [
  ...(["stat", "estimator", "order", "distances", "bandwidth", "direction", "body", "dimension"] as const).map((name) =>
    field(name, false),
  ),
  ...(["r", "mean", "se", "theory", "n", "bias", "sd", "rmse"] as const).map((name) => field(name, true)),
  ...(["bias", "sd", "rmse"] as const).flatMap((name) => [
    { name: `${name}Lower`, of: (entry: AnyEntry) => entry.intervals?.[name].lower, varies: true },
    { name: `${name}Upper`, of: (entry: AnyEntry) => entry.intervals?.[name].upper, varies: true },
  ]),
  ...(["reference", "biased", "verdict"] as const).map((name) => field(name, false)),
];

/** The columns that any of the entries has, after one for each swept key. */
function columnsOf(entries: AnyEntry[]): Column[] {
  const swept = Object.keys(entries[0]?.at ?? {}).map((name) => ({
    name,
    of: ({ at }: AnyEntry) => at?.[name],
    varies: false,
  }));
  return [
    ...swept,
    ...COLUMNS.filter(({ name, of }) => name === "r" || entries.some((entry) => of(entry) !== undefined)),
  ];
}

function rowsOf(entry: AnyEntry, columns: Column[]): unknown[][] {
  return (entry.r ?? [null]).map((_, i) =>
    columns.map(({ of, varies }) => (varies ? valueAtR(of(entry) as Values, i) : of(entry))),
  );
}

/** In pieces, since a large sweep can outgrow a string. */
export function* resultsCsv(entries: AnyEntry[]): Generator<string> {
  const columns = columnsOf(entries);
  yield csvLine(columns.map(({ name }) => name));
  for (const entry of entries) yield rowsOf(entry, columns).map(csvLine).join("");
}
