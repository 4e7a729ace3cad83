/** Numbers as people write them: with a decimal point or comma, and perhaps in groups of three digits. */

export type DecimalMark = "point" | "comma";

const PATTERNS: Record<DecimalMark, RegExp> = {
  point: /^[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:[,'’\s]\d{3})+)(?:\.\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?$/,
  comma: /^[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:[.'’\s]\d{3})+)(?:,\d+)?|,\d+)(?:[eEdD][-+]?\d+)?$/,
};
const PLAIN = /^[-+]?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?$/;
const MISSING = /^(?:|[-–—.?]|n\/?a|<na>|[-+]?nan|null|none|missing|#.*)$/i;

/** NaN if the cell is no number when read with this mark. */
export function numberOf(cell: string, mark: DecimalMark): number {
  if (mark === "point" && PLAIN.test(cell)) return Number(cell);
  const text = cell.trim().replaceAll("−", "-");
  if (!PATTERNS[mark].test(text)) return NaN;
  const digits = mark === "point" ? text.replace(/[,'’\s]/g, "") : text.replace(/[.'’\s]/g, "").replace(",", ".");
  return Number(digits.replace(/d/i, "e"));
}

export function isNumber(cell: string): boolean {
  return !Number.isNaN(numberOf(cell, "point")) || !Number.isNaN(numberOf(cell, "comma"));
}

export function isMissing(cell: string): boolean {
  return MISSING.test(cell.trim());
}

/** The only mark with which the cell is a number, if there is just one. */
export function markShownBy(cell: string): DecimalMark | undefined {
  const [point, comma] = [numberOf(cell, "point"), numberOf(cell, "comma")].map(Number.isNaN);
  return point === comma ? undefined : point ? "comma" : "point";
}
