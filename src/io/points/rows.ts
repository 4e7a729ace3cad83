/** The rows of a text table, and the cells of a row. */

import { DATA_LIMITS } from "../../inference/data/limits.ts";
import { InputError } from "../../model/errors.ts";

/** In the order of preference. A space stands for any run of white space. */
export const DELIMITERS = ["\t", ";", "|", ",", " "] as const;

export type Delimiter = (typeof DELIMITERS)[number];

export interface Row {
  /** From 1. */
  line: number;
  text: string;
}

const EMPTY = /^[\s,;|"]*$/;
/** Spreadsheets start their error values with #, and people their row numbers and colours. */
const COMMENT = /^\s*(?:#(?!N\/A|NV\b|[A-Z/0]+[!?]|\d+[,;|\s]|[\da-fA-F]{6}[,;|\t])|%|\/\/)/;
const OPENING_QUOTE = /(?:^|[\s,;|])"[^"]*$/;

export function isComment({ text }: Row): boolean {
  return COMMENT.test(text);
}

function endsInQuotes(text: string): boolean {
  return text.includes('"') && text.split('"').length % 2 === 0 && OPENING_QUOTE.test(text.replaceAll('""', ""));
}

/** All rows that hold anything. A quoted cell may run over several lines. */
export function* rowsOf(text: string, name: string): Generator<Row> {
  const after = (from: number, mark: string): number => {
    const at = text.indexOf(mark, from);
    return at < 0 ? text.length : at;
  };
  for (let [start, line] = [0, 1]; start < text.length; line++) {
    let end = after(start, "\n");
    const row = { line, text: text.slice(start, end) };
    while (row.text.length <= DATA_LIMITS.rowLength && endsInQuotes(row.text) && !isComment(row)) {
      const quote = after(end, '"');
      if (quote === text.length) throw new InputError(`${name}, line ${row.line}: a quotation mark is never closed`);
      const next = after(quote, "\n");
      line += text.slice(end, next).split("\n").length - 1;
      end = next;
      row.text = text.slice(start, end);
      if (line - row.line > 1000) throw new InputError(`${name}, line ${row.line}: a quotation runs over 1000 lines`);
    }
    if (row.text.length > DATA_LIMITS.rowLength)
      throw new InputError(
        `${name}, line ${row.line}: it has over ${DATA_LIMITS.rowLength} characters. Give each point a row`,
      );
    if (!EMPTY.test(row.text)) yield row;
    start = end + 1;
  }
}

function quotedCells(text: string, delimiter: Delimiter): string[] {
  const cells = [""];
  let quoted = false;
  for (let i = 0; i < text.length; i++) {
    const [letter, last] = [text[i], cells.length - 1];
    if (letter === '"' && quoted && text[i + 1] === '"') cells[last] += text[i++];
    else if (letter === '"' && (quoted || cells[last].trim() === "")) quoted = !quoted;
    else if (quoted || (delimiter === " " ? letter.trim() !== "" : letter !== delimiter)) cells[last] += letter;
    else if (delimiter !== " " || text[i - 1].trim() !== "") cells.push("");
  }
  return cells;
}

/** Without their quotation marks, but with any spaces around them. */
export function cellsOf(text: string, delimiter: Delimiter): string[] {
  const row = delimiter === " " ? text.trim() : text;
  if (row.includes('"')) return quotedCells(row, delimiter);
  return row.split(delimiter === " " ? /[ \t]+/ : delimiter);
}

/** A piece of the user's text, fit for a message. */
export function quoted(text: string): string {
  const trimmed = text.trim();
  return JSON.stringify(trimmed.length > 40 ? `${trimmed.slice(0, 40)}…` : trimmed);
}
