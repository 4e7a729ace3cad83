/** Sorted lists, and searches in them by bisection. */

/** The first index below `count` that passes a test which, once passed, stays so; or else `count`. */
export function firstWhere(count: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** How many leading entries pass a test that holds up to some place and fails beyond it. */
export function countWhile(entries: number[], passes: (entry: number) => boolean): number {
  return firstWhere(entries.length, (index) => !passes(entries[index]));
}

/** The positive finite values in increasing order, less those within the relative `tolerance` of the one before. */
export function distinctLengths(values: number[], tolerance: number): number[] {
  const sorted = Float64Array.from(values.filter((value) => value > 0 && value < Infinity)).sort();
  return [...sorted.filter((value, i) => i === 0 || value > sorted[i - 1] * (1 + tolerance))];
}

export function sortedDistinct(values: Iterable<number>): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** #{threshold < value}: the index of the first threshold that the value does not exceed. It runs in hot loops, so it takes no callback. */
export function countBelow(thresholds: ArrayLike<number>, value: number): number {
  let [low, high] = [0, thresholds.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (thresholds[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** #{threshold ≤ value}, for distinct thresholds. */
export function countAtMost(thresholds: ArrayLike<number>, value: number): number {
  const below = countBelow(thresholds, value);
  return thresholds[below] === value ? below + 1 : below;
}
