/** How many leading entries pass a test that holds up to some place and fails beyond it. By bisection. */
export function countWhile(entries: number[], passes: (entry: number) => boolean): number {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(entries[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The positive finite values in increasing order, less those within the relative `tolerance` of the one before. */
export function distinctLengths(values: number[], tolerance: number): number[] {
  const sorted = Float64Array.from(values.filter((value) => value > 0 && value < Infinity)).sort();
  return [...sorted.filter((value, i) => i === 0 || value > sorted[i - 1] * (1 + tolerance))];
}
