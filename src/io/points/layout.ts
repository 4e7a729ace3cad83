/** Finds the delimiter, the header and the first point of a text table, from its first rows. */

import { InputError } from "../../model/errors.ts";
import { columnsCalled, type Head } from "./columns.ts";
import { isMissing, isNumber } from "./numbers.ts";
import { cellsOf, DELIMITERS, type Delimiter, isComment, type Row } from "./rows.ts";

export interface Layout extends Head {
  delimiter: Delimiter;
  /** The header's line, or the last before the points. */
  lastSkipped: number;
  notes: string[];
}

/** Rows are numbered within those given. */
interface Outline {
  delimiter: Delimiter;
  header?: number;
  first: number;
}

function namesOf(row: Row, delimiter: Delimiter): string[] {
  // NumPy starts a header with "# ". A "#" that stands alone in its cell heads the row numbers.
  const text = row.text.replace(/^\s*(?:#+|%+|\/\/) *(?=[^\s,;|])/, "");
  const cells = cellsOf(delimiter === " " ? text.replace(/(?<=\S) (?=[([])/g, "\u00a0") : text, delimiter);
  return cells.map((cell) => cell.trim().replace("\u00a0", " "));
}

function numbersIn(row: Row, delimiter: Delimiter): number {
  return isComment(row) ? 0 : cellsOf(row.text, delimiter).filter(isNumber).length;
}

/** The delimiter under which most rows have two numbers or more, and the greatest share of the cells are numbers. */
function likeliestDelimiter(rows: Row[]): Delimiter | undefined {
  const body = rows.filter((row) => !isComment(row));
  const scores = DELIMITERS.map((delimiter) => {
    const counts = body.map((row) => [numbersIn(row, delimiter), cellsOf(row.text, delimiter).length]);
    return counts.reduce((score, [numbers, cells]) => score + (numbers >= 2 ? 1 + numbers / cells : 0), 0);
  });
  const best = Math.max(...scores);
  // Tabs are white space too, which would also split the text within their cells.
  if (scores[0] > best / 2) return "\t";
  return best > 0 ? DELIMITERS[scores.indexOf(best)] : undefined;
}

/** The last row above the numbers that names x and y. A title may speak of them too. */
function namedOutline(rows: Row[], likeliest: Delimiter | undefined): Outline | undefined {
  for (const delimiter of likeliest ? [likeliest, ...DELIMITERS.slice(0, -1)] : DELIMITERS) {
    const isHeader = (row: Row): boolean =>
      ["x", "y"].every((axis) => columnsCalled(axis, namesOf(row, delimiter)).length > 0);
    const top = rows.findIndex(isHeader);
    if (top < 0) continue;
    const numbers = rows.findIndex((row, i) => i > top && numbersIn(row, delimiter) > 0);
    const above = numbers < 0 ? rows : rows.slice(0, numbers);
    const header = above.findLastIndex((row) => isHeader(row) && !isComment(row));
    const chosen = header < 0 ? above.findLastIndex(isHeader) : header;
    const width = cellsOf(rows[numbers]?.text ?? "", delimiter).length;
    if (header < 0 && numbers >= 0 && namesOf(rows[chosen], delimiter).length !== width) continue;
    return { delimiter, header: chosen, first: chosen + 1 };
  }
  return undefined;
}

function plainOutline(rows: Row[], delimiter: Delimiter): Outline {
  const width = cellsOf(rows[rows.length - 1].text, delimiter).length;
  // A first point with a gap or a slip in it must not pass for a title.
  const isPoint = (row: Row): boolean => {
    const cells = cellsOf(row.text, delimiter);
    const numeric = cells.every((cell) => isMissing(cell) || /^\s*[-+−]?[\d.]/.test(cell));
    const measured = cells.length === width && cells.some((cell) => isNumber(cell) && /[.,]/.test(cell));
    return !isComment(row) && (numeric || measured || numbersIn(row, delimiter) >= 2);
  };
  let first = rows.findIndex(isPoint);
  if (first < 0) first = rows.length;
  // pandas numbers the columns that have no name, after an empty cell above its index.
  const isNumbered = (cell: string, i: number): boolean => cell === (i === 0 ? "" : `${i - 1}`);
  if (first < rows.length && namesOf(rows[first], delimiter).every(isNumbered))
    return { delimiter, header: first, first: first + 1 };
  if (first === 0) return { delimiter, first };
  const names = namesOf(rows[first - 1], delimiter);
  const surplus = first < rows.length ? cellsOf(rows[first].text, delimiter).length - names.length : 0;
  const rowNames = surplus === 1 && names.length > 1;
  const isHeader =
    (surplus === 0 || rowNames) && !isComment(rows[first - 1]) && (names.length === 1 || names[1] !== "");
  return { delimiter, header: isHeader ? first - 1 : undefined, first };
}

/** R's write.table leaves the row names without a heading. */
function hasRowNames(names: string[], rows: string[][]): boolean {
  const labels = rows.map(([label]) => label.trim());
  const longer = rows.length > 0 && rows[0].length === names.length + 1 && rows.some((row) => row.at(-1)?.trim());
  return (
    longer && new Set(labels).size === labels.length && labels.every((label) => /^\d+$/.test(label) || !isNumber(label))
  );
}

export function layoutOf(rows: Row[], name: string): Layout {
  if (rows.length === 0) throw new InputError(`${name} is empty. A table of no points still has a header, such as x,y`);
  const likeliest = likeliestDelimiter(rows);
  const single = DELIMITERS.find((mark) => rows[rows.length - 1].text.includes(mark)) ?? ",";
  const { delimiter, header, first } = namedOutline(rows, likeliest) ?? plainOutline(rows, likeliest ?? single);
  const body = rows.slice(first).filter((row) => !isComment(row));
  const cells = body.map((row) => cellsOf(row.text, delimiter));
  if (cells.length === 0 && (header === undefined || columnsCalled("x", namesOf(rows[header], delimiter)).length === 0))
    throw new InputError(
      `${name} has no row of numbers in its first ${rows.length} lines. It is not a point table, or a PNG, TIFF or .npy file`,
    );
  let names = header === undefined ? undefined : namesOf(rows[header], delimiter);
  if (names && hasRowNames(names, cells)) names = ["", ...names];
  const notes = [];
  const titles = rows.slice(0, header ?? first).filter((row) => !isComment(row));
  if (titles.length > 0)
    notes.push(`The text above the table, down to line ${titles[titles.length - 1].line}, was skipped.`);
  const likePoint = (row: Row): boolean => {
    const own = cellsOf(row.text, delimiter);
    return own.length === cells[0].length && own.filter(isNumber).length >= 2;
  };
  const doubtful = names ? undefined : rows.slice(0, first).find((row) => isComment(row) && likePoint(row));
  if (doubtful)
    notes.push(`Line ${doubtful.line} was skipped as a comment. If it is a point, put its first cell in quotes.`);
  if (!names && cells[0].length > 1 && cells[0].every((cell, i) => cell === `${i}`))
    notes.push(`Line ${body[0].line} was read as a point. If it is the header that pandas writes, remove it.`);
  return {
    delimiter,
    names,
    rows: cells,
    width: (names ?? cells[0]).length,
    lastSkipped: rows[first - 1]?.line ?? 0,
    notes,
  };
}
