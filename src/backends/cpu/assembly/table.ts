/** Particles as columns of 32-bit words, and the choice of rows from them. */

import { countFrom } from "./lanes";
import { allocate, create, get, get4, set, set4 } from "./memory";

/** Columns. Those of a vector follow each other. */
export const X = 0;
/** The four words of the identity. */
export const WORD = 3;
/** The key that made them, which for a daughter is its parent's identity; then the key's parity word. */
export const KEY = 7;
export const INDEX = 12;
export const OFFSET = 13;
export const RADIUS = 16;
export const WEIGHT = 17;
/** A quaternion. */
export const TURN = 18;
export const FATE = 22;

/** Sets of columns. */
export const POSITIONS: u32 = (1 << DIM) - 1;
export const IDENTITY: u32 = 15 << WORD;

/** Fates; the first three are those of queries.ts. */
export const SURVIVED = 0;
export const HARDCORE = 1;
export const THINNED = 2;
/** Too far out for all its rivals to be known. */
export const UNDECIDED = 3;

@unmanaged
export class Table {
  data: usize;
  /** In bytes, from one column to the next. */
  stride: usize;
  count: i32;
  capacity: i32;
  columns: u32;

  @inline column(name: i32): usize {
    return this.data + popcnt(this.columns & ((1 << name) - 1)) * this.stride;
  }

  @inline has(name: i32): bool {
    return (this.columns & (1 << name)) !== 0;
  }

  @inline position(axis: i32, row: i32): i32 {
    return axis < DIM ? get<i32>(this.data + axis * this.stride, row) : 0;
  }

  @inline splatPosition(axis: i32, row: i32): v128 {
    return axis < DIM ? v128.load32_splat(this.data + axis * this.stride + 4 * row) : i32x4.splat(0);
  }

  /** Of four rows. */
  @inline positions(axis: i32, row: i32): v128 {
    return axis < DIM ? get4(this.data + axis * this.stride, row) : i32x4.splat(0);
  }
}

/** Rows that a vector loop may touch beyond the last. */
export const SPARE_ROWS = 16;

export function newTable(columns: u32, capacity: i32): Table {
  const table = create<Table>();
  table.columns = columns;
  place(table, capacity);
  return table;
}

function place(table: Table, capacity: i64): void {
  const words = (capacity + SPARE_ROWS + 3) & ~3;
  table.data = allocate(words * popcnt(table.columns));
  table.stride = usize(4 * words);
  table.capacity = i32(capacity);
}

/** Makes room for more rows. The table may move to the top of the stack. */
export function reserve(table: Table, more: i32): void {
  if (table.count + more <= table.capacity) return;
  const data = table.data;
  const stride = table.stride;
  place(table, 2 * i64(table.count) + more);
  for (let k: u32 = 0; k < popcnt(table.columns); k++) {
    memory.copy(table.data + k * table.stride, data + k * stride, 4 * table.count);
  }
}

/** A choice of rows has one byte for every four, with a bit for each. */
export function newChoice(rows: i32): usize {
  return allocate((rows >> 4) + 1);
}

// @inline
export function choose(choice: usize, row: i32, lanes: v128): void {
  set<u8>(choice, row >> 2, u8(i32x4.bitmask(lanes)));
}

/** For each choice among four lanes, the swizzle that moves them to the front. */
const PACKINGS = memory.data(256, 16);
for (let lanes = 0; lanes < 16; lanes++) {
  for (let rest = lanes, k = 0; rest !== 0; rest &= rest - 1, k++) {
    set<u32>(PACKINGS, 4 * lanes + k, 0x03020100 + 0x04040404 * ctz(rest));
  }
}

/** Adds the chosen lanes of `values` to a list, and gives its new length. */
// @inline
export function appendLanes(list: usize, count: i32, values: v128, chosen: v128): i32 {
  const lanes = i32x4.bitmask(chosen);
  set4(list, count, i8x16.swizzle(values, get<v128>(PACKINGS, lanes)));
  return count + popcnt(lanes);
}

/** Likewise the numbers of the chosen among four rows, of those below `end`. */
// @inline
export function listLanes(list: usize, count: i32, row: i32, end: i32, chosen: v128): i32 {
  return appendLanes(list, count, countFrom(row), v128.and(chosen, i32x4.lt_s(countFrom(row), i32x4.splat(end))));
}

/** Copies the chosen rows, in the columns that both tables have, positions among them. `to` must have room. */
export function appendChosen(from: Table, choice: usize, to: Table): void {
  const rows = from.count;
  set<u8>(choice, rows >> 2, u8(i32(get<u8>(choice, rows >> 2)) & ((i32(1) << (rows & 3)) - 1)));
  const count = to.count + packPositions(from, choice, to);
  for (let rest = from.columns & to.columns & ~POSITIONS; rest !== 0; rest &= rest - 1) {
    let source = from.column(ctz(rest));
    let target = to.column(ctz(rest)) + 4 * to.count;
    for (let next = choice, end = choice + ((rows + 3) >> 2); next < end; next++, source += 16) {
      const lanes = i32(load<u8>(next));
      v128.store(target, i8x16.swizzle(v128.load(source), v128.load(16 * lanes, PACKINGS)));
      target += 4 * popcnt(lanes);
    }
  }
  to.count = count;
}

/** All axes in one loop, since they are often all there is. Gives the number of rows. */
// @inline
function packPositions(from: Table, choice: usize, to: Table): i32 {
  const fromStride = from.stride;
  const toStride = to.stride;
  const start = to.data + 4 * to.count;
  let source = from.data;
  let target = start;
  for (let next = choice, end = choice + ((from.count + 3) >> 2); next < end; next++, source += 16) {
    const lanes = i32(load<u8>(next));
    const packing = v128.load(16 * lanes, PACKINGS);
    v128.store(target, i8x16.swizzle(v128.load(source), packing));
    if (DIM > 1) v128.store(target + toStride, i8x16.swizzle(v128.load(source + fromStride), packing));
    if (DIM > 2) v128.store(target + 2 * toStride, i8x16.swizzle(v128.load(source + 2 * fromStride), packing));
    target += 4 * popcnt(lanes);
  }
  return i32(target - start) >> 2;
}

export function chosenRows(table: Table, choice: usize, columns: u32): Table {
  const chosen = newTable(columns, table.count);
  appendChosen(table, choice, chosen);
  return chosen;
}

export function withFate(table: Table, fate: i32, columns: u32): Table {
  const choice = newChoice(table.count);
  const fates = table.column(FATE);
  for (let row = 0; row < table.count; row += 4) choose(choice, row, i32x4.eq(get4(fates, row), i32x4.splat(fate)));
  return chosenRows(table, choice, columns);
}

/** Numbers the rows in the column `INDEX`. */
export function numberRows(table: Table): void {
  const indices = table.column(INDEX);
  for (let row = 0; row < table.count; row++) set<i32>(indices, row, row);
}
