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
