/** Point tables: text as any program saves it, or the rows of an array. */

import { DATA_LIMITS } from "../../inference/data/limits.ts";
import type { PointData } from "../../inference/data/types.ts";
import { InputError } from "../../model/errors.ts";
import { type ColumnOptions, type Columns, chooseColumns, columnNotes, type Head, partsOf } from "./columns.ts";
import { type Layout, layoutOf } from "./layout.ts";
import { type DecimalMark, isMissing, isNumber, markShownBy, numberOf } from "./numbers.ts";
import { cellsOf, isComment, quoted, type Row, rowsOf } from "./rows.ts";

export interface TableOptions extends ColumnOptions {
  /** Settles whether 1,234 is a little over one or over a thousand. */
  decimal?: DecimalMark;
}

/** The layout is told from this many rows. */
const HEAD_ROWS = 200;
/** Spreadsheets and ImageJ put such rows under a table. */
const SUMMARY = /^(?:totals?|sum|mean|average|median|sd|std?\.? ?dev\.?|std|variance|min(?:imum)?|max(?:imum)?):?$/i;
/** They are sought among this many last rows. */
const FOOT_ROWS = 10;

function firstRows(text: string, name: string): Row[] {
  const rows = [];
  for (const row of rowsOf(text, name)) if (rows.push(row) === HEAD_ROWS) break;
  return rows;
}

/** The rows of points, each checked against the table's width. Returning true from `visit` stops the walk. */
function eachPoint(
  text: string,
  layout: Layout,
  name: string,
  visit: (cells: string[], line: number) => boolean,
): number {
  const { delimiter, width, lastSkipped } = layout;
  let comments = 0;
  for (const row of rowsOf(text, name)) {
    if (row.line <= lastSkipped) continue;
    if (isComment(row)) {
      comments++;
      continue;
    }
    const cells = cellsOf(row.text, delimiter);
    const unnamed = layout.names?.slice(cells.length).every((heading) => heading === "");
    if (cells.length < width ? !unnamed : cells.length > width && cells.slice(width).some((cell) => cell.trim())) {
      const remedy =
        cells.length < width ? "A value is missing, or the row is no point" : "Quote any cell that holds the delimiter";
      throw new InputError(
        `${name}, line ${row.line}: ${quoted(row.text)} has ${cells.length} cells, and the table has ${width} columns. ${remedy}`,
      );
    }
    if (visit(cells, row.line)) break;
  }
  return comments;
}

/** That of the first cell that allows only one. Failing that, a file with semicolons has decimal commas. */
function decimalMarkOf(text: string, layout: Layout, columns: number[], name: string): DecimalMark {
  let shown: DecimalMark | undefined;
  let doubtful: string | undefined;
  if (!text.includes(",")) return "point";
  eachPoint(text, layout, name, (cells, line) => {
    for (const column of columns) {
      const cell = cells[column] ?? "";
      if (cell.includes(",") || cell.includes(".")) shown ??= markShownBy(cell);
      if (cell.includes(",") && isNumber(cell)) doubtful ??= `line ${line}: the comma in ${quoted(cell)}`;
    }
    return shown !== undefined;
  });
  if (shown || !doubtful) return shown ?? "point";
  if (layout.delimiter === ";") return "comma";
  throw new InputError(`${name}, ${doubtful} may mark decimals or thousands. Give --decimal comma or --decimal point`);
}

function badCell(cell: string, part: string, mark: DecimalMark, place: string): InputError {
  if (isMissing(cell))
    return new InputError(`${place}: ${part} is missing (${quoted(cell)}). Fill it in, or remove the row`);
  const fault = isNumber(cell) ? `does not fit the decimal ${mark} of the other numbers` : "is not a number";
  return new InputError(`${place}: ${part} is ${quoted(cell)}, which ${fault}. Correct it, or remove the row`);
}

/** `values` has the parts of each point in turn. A z that never changes is no axis, unless it was asked for. */
function pointsOf(
  values: number[],
  columns: Columns,
  head: Head,
  options: ColumnOptions,
): PointData & { notes: string[] } {
  const stride = partsOf(columns).length;
  const count = values.length / stride;
  const notes = columnNotes(columns, head);
  let dim = columns.axes.length;
  if (
    dim === 3 &&
    !options.columns &&
    options.dim !== 3 &&
    count > 1 &&
    values.every((z, i) => i % stride !== 2 || z === values[2])
  ) {
    dim = 2;
    notes.push(`Every z is ${values[2]}, so the points were taken to lie in a plane.`);
  }
  const points = new Float64Array(count * dim);
  for (let i = 0; i < count; i++) for (let k = 0; k < dim; k++) points[i * dim + k] = values[i * stride + k];
  if (columns.radius === undefined) return { points, dim, notes };
  return { points, dim, notes, radii: Float64Array.from({ length: count }, (_, i) => values[(i + 1) * stride - 1]) };
}

function checkCount(count: number, name: string): void {
  if (count > DATA_LIMITS.points)
    throw new InputError(`${name} has more than ${DATA_LIMITS.points} points, which is the limit`);
}

/** `foot` has the cells of the last `lines`. A label that the first row has, or that comes again, is a point's own. */
function refuseSummaries(foot: string[][], lines: number[], { rows }: Head, name: string): void {
  const known = [...rows.slice(0, lines.length - foot.length), ...foot];
  for (const [i, cells] of foot.entries()) {
    const summary = cells.find((cell, column) => {
      if (!SUMMARY.test(cell.trim()) || SUMMARY.test(rows[0][column]?.trim())) return false;
      return i === foot.length - 1 || known.filter((row) => row[column] === cell).length === 1;
    });
    if (summary)
      throw new InputError(
        `${name}, line ${lines.at(i - foot.length)}: the row ${quoted(summary)} is a summary, not a point. Remove all such rows`,
      );
  }
}

export function readTable(text: string, name: string, options: TableOptions): PointData {
  const layout = layoutOf(firstRows(text, name), name);
  const columns = chooseColumns(layout, options, name);
  const parts = partsOf(columns);
  const mark =
    options.decimal ??
    decimalMarkOf(
      text,
      layout,
      parts.map(([, column]) => column),
      name,
    );
  const [values, lines]: number[][] = [[], []];
  const foot: string[][] = [];
  const comments = eachPoint(text, layout, name, (cells, line) => {
    for (const [part, column] of parts) {
      const value = numberOf(cells[column] ?? "", mark);
      if (Number.isNaN(value)) throw badCell(cells[column] ?? "", part, mark, `${name}, line ${line}`);
      values.push(value);
    }
    checkCount(lines.push(line), name);
    if (foot.push(cells) > FOOT_ROWS) foot.shift();
    return false;
  });
  refuseSummaries(foot, lines, layout, name);
  const data = pointsOf(values, columns, layout, options);
  data.notes.push(...layout.notes);
  if (mark === "comma") data.notes.push("Commas were read as decimal marks.");
  if (comments > 0) data.notes.push(`${comments} lines among the points are comments, and were skipped.`);
  return { ...data, lines };
}

/** `array` has `width` numbers for each point in turn. */
export function arrayTable(array: ArrayLike<number>, width: number, name: string, options: ColumnOptions): PointData {
  const count = array.length / width;
  checkCount(count, name);
  const row = (i: number): string[] => Array.from({ length: width }, (_, column) => `${array[i * width + column]}`);
  const head = { width, rows: Array.from({ length: Math.min(count, HEAD_ROWS) }, (_, i) => row(i)) };
  const columns = chooseColumns(head, options, name);
  const parts = partsOf(columns);
  const values = [];
  for (let i = 0; i < count; i++) for (const [, column] of parts) values.push(array[i * width + column]);
  return pointsOf(values, columns, head, options);
}
