/** Results as tidy CSV: one row for each value, at full precision, with an empty cell where it is undefined. */

import type { Replicate } from "../engine/replicates.ts";
import type { Sample } from "../engine/sample.ts";
import { UNTURNED } from "../estimators/queries.ts";
import type { TestResult } from "../inference/test.ts";
import { type Entry, type TheoryEntry, type Values, valueAtR } from "../model/result.ts";

/** An entry of any command: `theory` has no estimates, and `estimate` no standard errors. */
export type AnyEntry = Pick<TheoryEntry, "stat"> & Partial<Entry>;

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

export function replicatesHeader({ at = {} }: Replicate): string {
  return csvLine([...Object.keys(at), "replicate", "entry", "stat", "estimator", "r", "value"]);
}

/** `entry` counts the measures and their estimators from 1, which tells apart two measures of one statistic. */
export function replicateRows({ at = {}, replicate, results }: Replicate): string {
  const rows = results.flatMap(({ stat, estimator, r, value }, index) =>
    (r ?? [null]).map((x, i) => [...Object.values(at), replicate, index + 1, stat, estimator, x, valueAtR(value, i)]),
  );
  return rows.map(csvLine).join("");
}

export function envelopeCsv({ results }: TestResult): string {
  const columns = ["mean", "central", "lower", "upper"] as const;
  const rows = results.flatMap((entry) =>
    (entry.r ?? [null]).map((r, i) => [
      entry.stat,
      entry.estimator,
      r,
      ...columns.map((name) => valueAtR(entry[name], i)),
    ]),
  );
  return [["stat", "estimator", "r", ...columns], ...rows].map(csvLine).join("");
}

const ROWS_AT_ONCE = 1000;
/** The columns of a sample: each a name, and its value for the i-th particle. */
function particleColumns({ model, particles }: Sample): [string, (i: number) => number | undefined][] {
  const { dim, grains, cluster } = model;
  const { positions, radii, rotations, parents } = particles;
  const part = (i: number, k: number): number => rotations?.[4 * i + k] ?? UNTURNED[k];
  const columns: ReturnType<typeof particleColumns> = [..."xyz".slice(0, dim)].map((name, axis) => [
    name,
    (i) => positions[dim * i + axis],
  ]);
  if (grains) columns.push(["radius", (i) => radii?.[i]]);
  if (grains && grains.shape !== "ball") {
    if (dim === 2) columns.push(["angle", (i) => 2 * Math.atan2(part(i, 2), part(i, 3))]);
    else for (const [k, name] of ["qx", "qy", "qz", "qw"].entries()) columns.push([name, (i) => part(i, k)]);
  }
  if (cluster) columns.push(["parent", (i) => parents?.[i]]);
  return columns;
}

/** The parts of a sample as one table. */
export async function* sampleCsv(parts: AsyncIterable<Sample>): AsyncGenerator<string> {
  let headed = false;
  for await (const part of parts) {
    const columns = particleColumns(part);
    if (!headed) yield csvLine(columns.map(([name]) => name));
    headed = true;
    for (let first = 0; first < part.particles.count; first += ROWS_AT_ONCE) {
      const length = Math.min(ROWS_AT_ONCE, part.particles.count - first);
      const rows = Array.from({ length }, (_, i) => columns.map(([, of]) => of(first + i)));
      // JSON gives the same digits as String, without the cost of a string for each number.
      yield `${JSON.stringify(rows).slice(2, -2).replaceAll("],[", "\n")}\n`;
    }
  }
}
