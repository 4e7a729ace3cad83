/**
 * The inner loops of ../morphology.ts, on 128 probes at a time. Arguments are addresses. Both loops run up to 15 bytes
 * past `bytes`, and the second reads one word to either side.
 */

export function takeRows(sum: usize, above: usize, below: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    v128.store(sum + i, v128.or(v128.load(sum + i), v128.or(v128.load(above + i), v128.load(below + i))));
  }
}

/** Spreads each bit of `from` to those `by` places (1 to 31) before and after it, and then takes in the rows. */
export function spreadAndTake(sum: usize, from: usize, by: i32, above: usize, below: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    const words = v128.load(from + i);
    const up = v128.or(i32x4.shl(words, by), i32x4.shr_u(v128.load(from + i - 4), 32 - by));
    const down = v128.or(i32x4.shr_u(words, by), i32x4.shl(v128.load(from + i + 4), 32 - by));
    const rows = v128.or(v128.load(above + i), v128.load(below + i));
    v128.store(sum + i, v128.or(v128.or(words, rows), v128.or(up, down)));
  }
}
