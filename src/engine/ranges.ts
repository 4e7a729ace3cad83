/** Sets of whole numbers as sorted half-open ranges that neither overlap nor touch. */

export type Range = [from: number, to: number];

export function union(ranges: Range[], more: Range[]): Range[] {
  const joined: Range[] = [];
  for (const [from, to] of [...ranges, ...more].sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else joined.push([from, to]);
  }
  return joined;
}

/** The parts of a range that the set lacks. */
export function gaps(ranges: Range[], [from, to]: Range): Range[] {
  const starts = [from, ...ranges.map((range) => Math.max(from, range[1]))];
  return starts.map((start, i): Range => [start, Math.min(to, ranges[i]?.[0] ?? to)]).filter(([a, b]) => a < b);
}

export function sizeOf(ranges: Range[]): number {
  return ranges.reduce((sum, [from, to]) => sum + to - from, 0);
}
