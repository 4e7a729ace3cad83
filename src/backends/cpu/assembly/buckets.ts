/**
 * Points sorted into cubic buckets, x fastest, for searches of a fixed radius.
 *
 * Where there would be far more buckets than points, as with tight clusters, space is folded: the bucket's number is
 * taken modulo a power of two. So buckets can be as small as the densest place needs, at a cost linear in the points.
 * A search may then meet far points, or the same point twice. It may also read past the end of a run of buckets, since
 * every row holds a real point. Neither changes a minimum.
 */

import { Box } from "./box";
import { difference, squaredNorm } from "./lanes";
import { allocate, create, get, set, set4, zeros } from "./memory";
import { INDEX, newTable, POSITIONS, SPARE_ROWS, Table } from "./table";

/** Up to here, empty buckets cost less than the strangers that folding brings. */
const MOST_BUCKETS_A_POINT = 8;
/** A bucket and those beside it make three runs of three in the plane, and nine in space. */
export const RUNS = DIM === 1 ? 1 : DIM === 2 ? 3 : 9;

@unmanaged
export class Buckets {
  box: Box;
  /** 2³² over the side of a bucket. */
  scale: u64;
  strideY: i32;
  strideZ: i32;
  /** −1 unless space is folded. */
  mask: i32;
  /** The sorted row at which each bucket starts. Folded, the first two buckets are repeated after the last. */
  starts: usize;
  /** Positions, `INDEX` (the row in the given table), and the column asked for. */
  sorted: Table;
  /** The bucket of each row of the given table. */
  homes: usize;
  /** From a bucket to the first of each run about it. */
  runs: usize;

  /** Buckets count from 1, which leaves an empty one on either side. */
  @inline along(axis: i32, x: i32): i32 {
    return axis < DIM ? 1 + i32((u64(u32(x - this.box.lower(axis))) * this.scale) >> 32) : 0;
  }

  @inline at(x: i32, y: i32, z: i32): i32 {
    return (x + y * this.strideY + z * this.strideZ) & this.mask;
  }

  /** `along`, of four positions. */
  @inline alongFour(axis: i32, x: v128): v128 {
    const offsets = i32x4.sub(x, i32x4.splat(this.box.lower(axis)));
    const scale = i32x4.splat(u32(this.scale));
    const low = i64x2.extmul_low_i32x4_u(offsets, scale);
    return i32x4.add(i32x4.shuffle(low, i64x2.extmul_high_i32x4_u(offsets, scale), 1, 3, 5, 7), i32x4.splat(1));
  }

  /** The buckets of four positions in the box. */
  @inline homesOf(x: v128, y: v128, z: v128): v128 {
    let homes = this.alongFour(0, x);
    if (DIM > 1) homes = i32x4.add(homes, i32x4.mul(this.alongFour(1, y), i32x4.splat(this.strideY)));
    if (DIM > 2) homes = i32x4.add(homes, i32x4.mul(this.alongFour(2, z), i32x4.splat(this.strideZ)));
    return v128.and(homes, i32x4.splat(this.mask));
  }

  /** Where in `starts` a run about the bucket `home` begins. Run 0 goes through it. */
  @inline run(home: i32, run: i32): usize {
    return this.starts + 4 * ((home + get<i32>(this.runs, run)) & this.mask);
  }
}

/** From a point to four sorted rows. */
// @inline
export function squaredDistances(data: usize, stride: usize, row: i32, x: v128, y: v128, z: v128): v128 {
  const at = data + 4 * row;
  const dx = difference(v128.load(at), x);
  const dy = DIM > 1 ? difference(v128.load(at + stride), y) : dx;
  return squaredNorm(dx, dy, DIM > 2 ? difference(v128.load(at + 2 * stride), z) : dx);
}

/** The table must not be empty, and must lie in the box. Buckets are at least `side` wide. `extra` is a column, or −1. */
export function sortIntoBuckets(table: Table, box: Box, side: f64, extra: i32): Buckets {
  const buckets = create<Buckets>();
  buckets.box = box;
  buckets.scale = u64(4294967296.0 / max(side + 1, 2));
  const total = layOut(buckets, table.count);
  const count = table.count;
  const homes = allocate(count);
  // Counted two places up, the sums are the starts one place up, and the sort itself moves them into place.
  const starts = zeros(total + 4);
  for (let row = 0; row < count; row += 4) {
    set4(homes, row, buckets.homesOf(table.positions(0, row), table.positions(1, row), table.positions(2, row)));
  }
  for (let row = 0; row < count; row++) {
    const home = get<i32>(homes, row);
    set<i32>(starts + 8, home, get<i32>(starts + 8, home) + 1);
  }
  accumulate(starts, total + 2);
  const repeated = buckets.mask < 0 ? 0 : get<i32>(starts, 3);
  const sorted = newTable(POSITIONS | (1 << INDEX) | (extra < 0 ? 0 : 1 << extra), count + repeated);
  const indices = sorted.column(INDEX);
  for (let row = 0; row < count; row++) {
    const next = starts + 4 + 4 * get<i32>(homes, row);
    const place = load<i32>(next);
    store<i32>(next, place + 1);
    set<i32>(indices, place, row);
  }
  sorted.count = (count + repeated + SPARE_ROWS) & ~3;
  for (let row = count; row < sorted.count; row++) set<i32>(indices, row, get<i32>(indices, row - count));
  for (let rest = sorted.columns & ~(1 << INDEX); rest !== 0; rest &= rest - 1) {
    gather(table.column(ctz(rest)), indices, sorted.count, sorted.column(ctz(rest)));
  }
  sorted.count = count;
  for (let k = 1; k <= 2; k++) set<i32>(starts, total + k, count + min(repeated, get<i32>(starts, k)));
  buckets.starts = starts;
  buckets.sorted = sorted;
  buckets.homes = homes;
  buckets.runs = allocate(RUNS);
  for (let run = 0; run < RUNS; run++) {
    set<i32>(buckets.runs, run, buckets.at(-1, ((run + 1) % 3) - 1, ((run / 3 + 1) % 3) - 1));
  }
  return buckets;
}

/** Sets the strides and the mask, and gives the number of buckets. */
function layOut(buckets: Buckets, points: i32): i32 {
  const box = buckets.box;
  const across = f64(buckets.along(0, box.upper(0))) + 2;
  const down = DIM > 1 ? f64(buckets.along(1, box.upper(1))) + 2 : 1;
  const deep = DIM > 2 ? f64(buckets.along(2, box.upper(2))) + 2 : 1;
  if (across * down * deep <= MOST_BUCKETS_A_POINT * f64(points) + 256) {
    buckets.strideY = i32(across);
    buckets.strideZ = i32(across * down);
    buckets.mask = -1;
    return i32(across * down * deep);
  }
  const total = 4 << (32 - clz(points));
  // Multiples of these fractions (of the golden and the plastic number) spread evenly, and so do a cluster's rows.
  buckets.strideY = i32(total * (DIM === 2 ? 0.618034 : 0.754878)) | 1;
  buckets.strideZ = i32(total * 0.56984) | 1;
  buckets.mask = total - 1;
  return total;
}

/** Running sums, in place. */
function accumulate(counts: usize, length: i32): void {
  const zero = i32x4.splat(0);
  let carry = zero;
  for (let at = counts, end = counts + 4 * length; at < end; at += 16) {
    let sums = v128.load(at);
    sums = i32x4.add(sums, i32x4.shuffle(zero, sums, 3, 4, 5, 6));
    sums = i32x4.add(sums, i32x4.shuffle(zero, sums, 2, 3, 4, 5));
    v128.store(at, i32x4.add(sums, carry));
    carry = i32x4.add(carry, i32x4.shuffle(sums, sums, 3, 3, 3, 3));
  }
}

/** `count` is a multiple of four. */
function gather(from: usize, indices: usize, count: i32, to: usize): void {
  for (let index = indices, end = indices + 4 * count, at = to; index < end; index += 16, at += 16) {
    store<u32>(at, get<u32>(from, load<i32>(index)));
    store<u32>(at, get<u32>(from, load<i32>(index, 4)), 4);
    store<u32>(at, get<u32>(from, load<i32>(index, 8)), 8);
    store<u32>(at, get<u32>(from, load<i32>(index, 12)), 12);
  }
}
