/** Which columns of a table are the coordinates and the radius. */

import { InputError } from "../../model/errors.ts";
import { isMissing, isNumber } from "./numbers.ts";
import { quoted } from "./rows.ts";

export interface ColumnOptions {
  /** The names or numbers (from 1) of the columns x, y and z, and `radius=` before that of the radii. */
  columns?: string[];
  /** The number of axes that the window has. */
  dim?: number;
}

/** The start of a table. Without a header there are no names. */
export interface Head {
  width: number;
  names?: string[];
  rows: string[][];
}

export interface Columns {
  axes: number[];
  radius?: number;
}

const UNIT = /\s*[([][^()[\]]*[)\]]$|[\s_./]+(?:[µμunmck]?m|microns?|px|pix|pixels?|ft)\.?$/;
const PLACE = "(?:centroid|cent(?:er|re)|pos(?:ition)?|loc(?:ation)?|coord(?:inate)?s?|point|utm|locationcenter)";
const COMPASS: Record<string, string> = { x: "east(?:ing)?|long?|longitude", y: "north(?:ing)?|lat|latitude", z: "z" };
const RADIUS = /^(?:radius|radii|rad|r)$/;
/** What programs call columns that were given no name. */
const ANONYMOUS = /^(?:|(?:v|x|var|col|column)?\d+)$/;

function plain(name: string): string {
  const bare = name.trim().slice(0, 100).toLowerCase().replace(UNIT, "");
  return bare.replace(/[^\p{L}\d]/gu, "");
}

/** The columns with the likeliest kind of name for an axis. ImageJ's XM is the centre of mass. */
export function columnsCalled(axis: string, names: string[]): number[] {
  for (const form of [axis, `${PLACE}${axis}|${axis}${PLACE}`, `${axis}m`, COMPASS[axis]]) {
    const pattern = new RegExp(`^(?:${form})$`);
    const found = [...names.keys()].filter((column) => pattern.test(plain(names[column])));
    if (found.length > 0) return found;
  }
  return [];
}

function labelOf(column: number, { names }: Head): string {
  return names?.[column]?.trim() ? quoted(names[column]) : `column ${column + 1}`;
}

function listOf(columns: number[], head: Head): string {
  const labels = columns.slice(0, 12).map((column) => labelOf(column, head));
  return labels.join(", ") + (columns.length > 12 ? ", …" : "");
}

function allColumns({ width }: Head): number[] {
  return Array.from({ length: width }, (_, column) => column);
}

function countsRows(column: number, { names, rows }: Head): boolean {
  if (column === 0 && names?.[0].trim() === "" && names.some((name) => name.trim())) return true;
  const first = rows[0]?.[column]?.trim();
  return (first === "0" || first === "1") && rows.every((row, i) => row[column]?.trim() === `${Number(first) + i}`);
}

function numericColumns(head: Head): number[] {
  const cells = (column: number): string[] =>
    head.rows.map((row) => row[column] ?? "").filter((cell) => !isMissing(cell));
  return allColumns(head).filter((column) => 2 * cells(column).filter(isNumber).length > cells(column).length);
}

function doubt(name: string, cause: string): InputError {
  return new InputError(
    `${name}: ${cause}. Say which are the coordinates, as in --columns 1,2 or --columns x,y,radius=r`,
  );
}

function givenColumns(wanted: string[], head: Head, name: string): Columns {
  const find = (entry: string): number => {
    const names = head.names ?? [];
    const tests = [(text: string) => text.trim() === entry.trim(), (text: string) => plain(text) === plain(entry)];
    const found = tests
      .map((test) => [...names.keys()].filter((column) => test(names[column])))
      .find((list) => list.length > 0);
    const column = /^\d+$/.test(entry) ? Number(entry) - 1 : found?.length === 1 ? found[0] : -1;
    if (column >= 0 && column < head.width) return column;
    throw new InputError(`${name} has no single column ${quoted(entry)}. It has ${listOf(allColumns(head), head)}`);
  };
  const radii = wanted.filter((entry) => /^radius(?:=|$)/i.test(entry));
  const axes = wanted.filter((entry) => !radii.includes(entry)).map(find);
  const [radius] = radii.map((entry) => find(entry.replace(/^radius=/i, "")));
  if (axes.length < 1 || axes.length > 3 || radii.length > 1 || new Set([...axes, radius]).size <= axes.length)
    throw new InputError(
      `--columns is ${quoted(wanted.join(","))}; it must name 1 to 3 different coordinates, and at most one radius`,
    );
  return { axes, radius };
}

function namedColumns(head: Head, names: string[], dim: number | undefined, name: string): Columns | undefined {
  const single = (found: number[], what: string): number | undefined => {
    const likely = found.length > 1 ? found.filter((column) => !countsRows(column, head)) : found;
    if (likely.length > 1) throw doubt(name, `${what} could be any of ${listOf(found, head)}`);
    return likely[0];
  };
  const [x, y, z] = ["x", "y", "z"].map((axis) => single(columnsCalled(axis, names), axis));
  if (x === undefined) return undefined;
  const bare = names.map(plain);
  const isRed = (column: number): boolean => bare.slice(column, column + 3).join() === "r,g,b";
  const radius = single(
    [...names.keys()].filter((column) => RADIUS.test(bare[column]) && !isRed(column)),
    "the radius",
  );
  if (y !== undefined) return { axes: z === undefined ? [x, y] : [x, y, z], radius };
  const explained = (column: number): boolean =>
    column === x || column === radius || names[column] === "parent" || countsRows(column, head);
  return dim === 1 || numericColumns(head).every(explained) ? { axes: [x], radius } : undefined;
}

function unnamedColumns(head: Head, dim: number | undefined, name: string): Columns {
  const numeric = head.rows.length > 0 ? numericColumns(head) : allColumns(head);
  const axes = numeric.length > (dim ?? 2) && countsRows(numeric[0], head) ? numeric.slice(1) : numeric;
  if (axes.length === 0)
    throw new InputError(`${name} has no column of numbers. A point table has a row for each point`);
  if (axes.some((column) => !ANONYMOUS.test(plain(head.names?.[column] ?? ""))))
    throw doubt(name, `no columns are called x and y; those with numbers are ${listOf(numeric, head)}`);
  if (axes.length !== (dim ?? 2))
    throw doubt(
      name,
      `it has ${axes.length} unnamed columns of numbers${dim ? `, and the window has ${dim} axes` : ""}`,
    );
  return { axes };
}

/** The unit of length that a column's name states, in one spelling. */
function unitOf(heading: string): string | undefined {
  const stated = UNIT.exec(heading.trim().slice(0, 100).toLowerCase())?.[0].replace(/[^\p{L}]/gu, "") ?? "";
  if (/^(?:[µμu]m|microns?)$/.test(stated)) return "µm";
  if (/^(?:px|pix|pixels?)$/.test(stated)) return "px";
  return /^(?:[nmck]?m|ft)$/.test(stated) ? stated : undefined;
}

function checkUnits(columns: Columns, head: Head, name: string): void {
  const unitAt = (column: number): string | undefined => unitOf(head.names?.[column] ?? "");
  const stating = partsOf(columns)
    .map(([, column]) => column)
    .filter(unitAt);
  if (new Set(stating.map(unitAt)).size > 1)
    throw new InputError(
      `${name}: the columns ${listOf(stating, head)} are in different units. Convert them to one, or leave the odd one out with --columns`,
    );
}

export function chooseColumns(head: Head, { columns, dim }: ColumnOptions, name: string): Columns {
  const chosen = columns
    ? givenColumns(columns, head, name)
    : ((head.names && namedColumns(head, head.names, dim, name)) ?? unnamedColumns(head, dim, name));
  checkUnits(chosen, head, name);
  return chosen;
}

/** The columns to read, in order, each with its part: "x", "y", "z" or "radius". */
export function partsOf({ axes, radius }: Columns): [string, number][] {
  const parts = axes.map((column, axis): [string, number] => ["xyz"[axis], column]);
  return radius === undefined ? parts : [...parts, ["radius", radius]];
}

export function columnNotes(columns: Columns, head: Head): string[] {
  const parts = partsOf(columns);
  const others = allColumns(head).filter((column) => !parts.some(([, taken]) => taken === column));
  const taken = parts.map(([part, column]) => `${part} is ${labelOf(column, head)}`).join(", ");
  const notes = [`Columns: ${taken}${others.length > 0 ? `; not used: ${listOf(others, head)}` : ""}.`];
  if (/^lon/.test(plain(head.names?.[columns.axes[0]] ?? "")))
    notes.push("Longitude and latitude were taken as plane coordinates, which distorts distances. Project them first.");
  return notes;
}
