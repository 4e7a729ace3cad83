/** Threefry4x32-13 on batches of keys and counters, and the conversions of its words. See docs/realisations.md. */

import { add, cosTurn, mul, sinTurn, splat, sub } from "./lanes";
import { allocate, create, fill, get, set } from "./memory";
import { KEY, newTable, OFFSET, SPARE_ROWS, Table, WORD } from "./table";

/** As `STREAM` in blueprint.ts. */
export const COUNT_STREAM = 0;
export const GERM_STREAM = 1;
export const CLUSTER_STREAM = 3;
export const DAUGHTER_STREAM = 4;
export const MARKS_STREAM = 5;
export const TURN_STREAM = 6;

/** A batch is a table small enough for the first-level cache, with all columns up to the offsets. */
export const BATCH_ROWS = 256;
export const COLUMN = 4 * (BATCH_ROWS + SPARE_ROWS);
/** Where columns start in a batch, in bytes. */
export const W0 = WORD * COLUMN;
export const W1 = W0 + COLUMN;
export const W2 = W1 + COLUMN;
export const W3 = W2 + COLUMN;
export const K0 = KEY * COLUMN;
export const K1 = K0 + COLUMN;
export const K2 = K1 + COLUMN;
export const K3 = K2 + COLUMN;
const K4 = K3 + COLUMN;

export function newBatch(): Table {
  return newTable((1 << (OFFSET + 3)) - 1, BATCH_ROWS);
}

/** Sets four columns, from `first` on, to the same words in `rows` rows. */
export function fillWords(batch: Table, first: i32, rows: i32, a: u32, b: u32, c: u32, d: u32): void {
  for (let at = batch.column(first), end = at + 4 * rows; at < end; at += 16) {
    v128.store(at, i32x4.splat(a));
    v128.store(at, i32x4.splat(b), COLUMN);
    v128.store(at, i32x4.splat(c), 2 * COLUMN);
    v128.store(at, i32x4.splat(d), 3 * COLUMN);
  }
}

/**
 * Replaces each row's counter, in the columns `WORD`, by its random words. A sweep does four rounds: its chain of
 * dependent instructions is then short enough for the processor to work on several vectors at once.
 */
export function threefry(batch: Table): void {
  const end = batch.data + 4 * batch.count;
  for (let at = batch.data; at < end; at += 16) fourRounds(at, 1);
  for (let at = batch.data; at < end; at += 16) fourRounds(at, 2);
  for (let at = batch.data; at < end; at += 16) fourRounds(at, 3);
}

/** Words of each row's key and the counter (0, 0, 0, stream). */
export function drawStream(batch: Table, stream: u32): void {
  fillWords(batch, WORD, batch.count, 0, 0, 0, stream);
  threefry(batch);
}

// @inline
function mix(word: v128, bits: i32, sum: v128): v128 {
  return v128.xor(v128.or(i32x4.shl(word, bits), i32x4.shr_u(word, 32 - bits)), sum);
}

// @inline
function keyWord(at: usize, index: i32): v128 {
  return v128.load(at + (index % 5) * COLUMN, K0);
}

/** Up to key injection number `injection`. The first also adds the key, and the last does the thirteenth round. */
// @inline
function fourRounds(at: usize, injection: i32): void {
  let a = v128.load(at, W0);
  let b = v128.load(at, W1);
  let c = v128.load(at, W2);
  let d = v128.load(at, W3);
  if (injection === 1) {
    const parity = v128.xor(v128.xor(keyWord(at, 0), keyWord(at, 1)), v128.xor(keyWord(at, 2), keyWord(at, 3)));
    v128.store(at, v128.xor(parity, i32x4.splat(0x1bd11bda)), K4);
    a = i32x4.add(a, keyWord(at, 0));
    b = i32x4.add(b, keyWord(at, 1));
    c = i32x4.add(c, keyWord(at, 2));
    d = i32x4.add(d, keyWord(at, 3));
  }
  const odd = injection !== 2;
  a = i32x4.add(a, b);
  b = mix(b, odd ? 10 : 6, a);
  c = i32x4.add(c, d);
  d = mix(d, odd ? 26 : 20, c);
  a = i32x4.add(a, d);
  d = mix(d, odd ? 11 : 17, a);
  c = i32x4.add(c, b);
  b = mix(b, odd ? 21 : 11, c);
  a = i32x4.add(a, b);
  b = mix(b, odd ? 13 : 25, a);
  c = i32x4.add(c, d);
  d = mix(d, odd ? 27 : 10, c);
  a = i32x4.add(a, d);
  d = mix(d, odd ? 23 : 18, a);
  c = i32x4.add(c, b);
  b = mix(b, odd ? 5 : 20, c);
  a = i32x4.add(a, keyWord(at, injection));
  b = i32x4.add(b, keyWord(at, injection + 1));
  c = i32x4.add(c, keyWord(at, injection + 2));
  d = i32x4.add(d, i32x4.add(keyWord(at, injection + 3), i32x4.splat(injection)));
  if (injection === 3) {
    a = i32x4.add(a, b);
    b = mix(b, 6, a);
    c = i32x4.add(c, d);
    d = mix(d, 20, c);
  }
  v128.store(at, a, W0);
  v128.store(at, b, W1);
  v128.store(at, c, W2);
  v128.store(at, d, W3);
}

/** U(w) = ((w ≫ 9) + ½) / 2²³: the bits become the mantissa of a number in [1, 2), and the subtraction is exact. */
// @inline
export function uniform(word: v128): v128 {
  return sub(v128.or(i32x4.shr_u(word, 9), splat(1)), splat(1 - 1.0 / 16777216));
}

/** V(w), which reaches down to 2⁻³³. */
// @inline
export function fineUniform(word: v128): v128 {
  const fine = mul(add(f32x4.convert_i32x4_s(word), splat(0.5)), splat(1.0 / 4294967296.0));
  return v128.bitselect(fine, uniform(word), i32x4.eq(i32x4.shr_u(word, 23), i32x4.splat(0)));
}

/** Replaces each row's words by the quaternion of the uniform turn that they stand for. */
export function wordsToTurns(batch: Table): void {
  for (let at = batch.data, end = at + 4 * batch.count; at < end; at += 16) {
    const u = uniform(v128.load(at, W0));
    const alpha = uniform(v128.load(at, W1));
    const beta = DIM === 3 ? uniform(v128.load(at, W2)) : mul(u, splat(0.5));
    const a = DIM === 3 ? f32x4.sqrt(sub(splat(1), u)) : splat(0);
    const b = DIM === 3 ? f32x4.sqrt(u) : splat(1);
    v128.store(at, mul(a, sinTurn(alpha)), W0);
    v128.store(at, mul(a, cosTurn(alpha)), W1);
    v128.store(at, mul(b, sinTurn(beta)), W2);
    v128.store(at, mul(b, cosTurn(beta)), W3);
  }
}

const GUIDE_BITS = 10;

/** Increasing 32-bit thresholds, with a guide from a word's top bits to the first threshold that it may pass. */
@unmanaged
export class CountTable {
  first: i32;
  length: i32;
  thresholds: usize;
  guide: usize;

  median(): i32 {
    return this.draw(1 << 31);
  }

  @inline draw(word: u32): i32 {
    let passed = get<i32>(this.guide, word >>> (32 - GUIDE_BITS));
    while (word >= get<u32>(this.thresholds, passed) && passed < this.length) passed++;
    return this.first + passed;
  }
}

export function newCountTable(first: i32, thresholds: usize, length: i32): CountTable {
  const table = create<CountTable>();
  table.first = first;
  table.length = length;
  table.thresholds = thresholds;
  table.guide = allocate(1 << GUIDE_BITS);
  let slot = 0;
  for (let passed = 0; passed <= length; passed++) {
    const last = passed < length ? i32(get<u32>(thresholds, passed) >>> (32 - GUIDE_BITS)) : (1 << GUIDE_BITS) - 1;
    fill(table.guide + 4 * slot, last + 1 - slot, i32x4.splat(passed));
    slot = last + 1;
  }
  return table;
}

/** One call of the generator, for the test of its known answers: `words` holds a key, then a counter, which is replaced. */
export function threefryOnce(words: usize): void {
  const batch = newBatch();
  batch.count = 1;
  for (let k = 0; k < 4; k++) {
    set<u32>(batch.column(KEY + k), 0, get<u32>(words, k));
    set<u32>(batch.column(WORD + k), 0, get<u32>(words, 4 + k));
  }
  threefry(batch);
  for (let k = 0; k < 4; k++) set<u32>(words, 4 + k, get<u32>(batch.column(WORD + k), 0));
}
