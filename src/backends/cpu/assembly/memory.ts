/** A stack of scratch memory. The host rewinds it between passes, so the same pages serve every tile. */

/** Throws in the host. */
declare function outOfMemory(): void;

/** Addresses stay positive as JavaScript reads them. */
const MOST_BYTES: i64 = 0x7fff0000;
/** Vector loops may read and write this far past the end of an array. */
const OVERRUN = 64;

let top: usize = (__heap_base + 63) & ~63;

export function mark(): usize {
  return top;
}

/** Frees all that was allocated since the mark. */
export function release(marked: usize): void {
  top = marked;
}

/** Room for `words` 32-bit values, aligned for vectors and not cleared. */
export function allocate(words: i64): usize {
  const start = top;
  const end = i64(start) + ((4 * words + OVERRUN + 15) & ~15);
  const lacking = i32(end >> 16) + 1 - memory.size();
  if (lacking > 0 && (end > MOST_BYTES || memory.grow(lacking + min(memory.size() >> 2, 256)) < 0)) outOfMemory();
  top = usize(end);
  return start;
}

export function fill(array: usize, words: i32, value: v128): void {
  for (let at = array, end = array + 4 * words; at < end; at += 16) v128.store(at, value);
}

export function zeros(words: i32): usize {
  const array = allocate(words);
  fill(array, words, i32x4.splat(0));
  return array;
}

/** A record with every field zero. */
export function create<T>(): T {
  return changetype<T>(zeros(i32(offsetof<T>() + 3) >> 2));
}

// @inline
export function get<T>(array: usize, index: i32): T {
  return load<T>(array + usize(index) * sizeof<T>());
}

// @inline
export function set<T>(array: usize, index: i32, value: T): void {
  store<T>(array + usize(index) * sizeof<T>(), value);
}

/** The four words from `index` on. */
// @inline
export function get4(array: usize, index: i32): v128 {
  return v128.load(array + 4 * usize(index));
}

// @inline
export function set4(array: usize, index: i32, value: v128): void {
  v128.store(array + 4 * usize(index), value);
}
