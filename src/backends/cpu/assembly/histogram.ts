/** Tallies of a field's distances against increasing thresholds. The bins are defined in estimators/queries.ts. */

import { distancesOf, Field } from "./field";
import { add, greater, lesser, mul, splat, sub } from "./lanes";
import { allocate, create, get, get4, mark, release, set, set4, zeros } from "./memory";
import { CountTable, newCountTable } from "./random";

@unmanaged
export class Bins {
  /** The thresholds as f64, and how many. */
  thresholds: usize;
  count: i32;
  /** Between evenly spaced thresholds; 0 for others. */
  step: f64;
  /** For others: positive floats are ordered like their bits, which are moved down by `floor` and up by `shift`. */
  search: CountTable;
  floor: i32;
  ceiling: i32;
  shift: i32;

  @inline last(): f64 {
    return get<f64>(this.thresholds, this.count - 1);
  }
}

export function newBins(thresholds: usize, count: i32, step: f64): Bins {
  const bins = create<Bins>();
  bins.thresholds = thresholds;
  bins.count = count;
  bins.step = step;
  if (step > 0) return bins;
  // A distance passes a threshold from the next float on. A threshold of 0 would waste the guide's range.
  const zero = i32(f32(get<f64>(thresholds, 0)) === 0);
  bins.floor = reinterpret<i32>(f32(get<f64>(thresholds, zero))) - 1;
  bins.ceiling = reinterpret<i32>(f32(bins.last())) + 1;
  bins.shift = clz(bins.ceiling - bins.floor);
  const keys = allocate(count);
  for (let k = 0; k < count; k++) {
    const passing = max(reinterpret<i32>(f32(get<f64>(thresholds, k))) - bins.floor, 0) + 1;
    set<u32>(keys, k, passing << bins.shift);
  }
  bins.search = newCountTable(0, keys, count);
  return bins;
}

/** bin(b). */
function borderBin(bins: Bins, border: f64): i32 {
  if (border >= bins.last()) return bins.count;
  let below = 0;
  for (let span = bins.count; span > 1; span -= span >> 1) {
    below += select(span >> 1, 0, get<f64>(bins.thresholds, below + (span >> 1) - 1) <= border);
  }
  return below;
}

/** Values of b along one axis of a field: as f32 in the field's unit, and as bins. */
@unmanaged
class Borders {
  lengths: usize;
  bins: usize;
  /** From `from` up to `to`, every b is at least the last threshold. */
  from: i32;
  to: i32;
}

/** `borders` are f64, in the study's units. */
export function newBorders(bins: Bins, borders: usize, count: i32, unit: f64): Borders {
  const axis = create<Borders>();
  axis.lengths = allocate(count);
  axis.bins = allocate(count);
  for (let k = 0, from = 0; k < count; k++) {
    const bin = borderBin(bins, get<f64>(borders, k));
    set<f32>(axis.lengths, k, f32(get<f64>(borders, k) / unit));
    set<i32>(axis.bins, k, bin);
    if (bin < bins.count) from = k + 1;
    else if (k + 1 - from > axis.to - axis.from) {
      axis.from = from;
      axis.to = k + 1;
    }
  }
  return axis;
}

/** Each count is kept four times, once for each lane, so that equal bins in a row do not wait for each other. */
const BIN_BYTES = 16;

/** Writes bin(d) × `BIN_BYTES` for a row of the field. */
function binRow(field: Field, values: usize, bins: Bins, out: usize): void {
  const count = field.across;
  const squared = field.squared;
  const radius = splat(field.radius);
  if (bins.step > 0) {
    const first = splat(f32(field.radius + get<f64>(bins.thresholds, 0) / field.unit));
    const perStep = splat(f32(field.unit / bins.step));
    const last = splat(f32(bins.count));
    for (let x = 0; x < count; x += 4) {
      const length = squared ? f32x4.sqrt(get4(values, x)) : get4(values, x);
      const bin = greater(lesser(f32x4.ceil(mul(sub(length, first), perStep)), last), splat(0));
      // Adding 2²³ leaves a whole number in the low bits.
      set4(out, x, i32x4.shl(i32x4.sub(add(bin, splat(8388608)), splat(8388608)), 4));
    }
    return;
  }
  const unit = splat(f32(field.unit));
  const floor = i32x4.splat(bins.floor);
  for (let x = 0; x < count; x += 4) {
    const d = mul(distancesOf(get4(values, x), squared, radius), unit);
    const key = i32x4.sub(i32x4.min_s(i32x4.max_s(d, i32x4.splat(bins.floor + 1)), i32x4.splat(bins.ceiling)), floor);
    set4(out, x, v128.and(i32x4.shl(key, bins.shift), f32x4.gt(d, splat(0))));
  }
  const search = bins.search;
  for (let x = 0; x < count; x++) set<i32>(out, x, BIN_BYTES * search.draw(get<u32>(out, x)));
}

// @inline
function increment(count: usize): void {
  store<u32>(count, load<u32>(count) + 1);
}

function tally(places: usize, from: i32, to: i32, counts: usize): void {
  let at = places + 4 * from;
  const end = places + 4 * to;
  for (; at + 16 <= end; at += 16) {
    increment(counts + load<u32>(at));
    increment(counts + load<u32>(at, 4) + 4);
    increment(counts + load<u32>(at, 8) + 8);
    increment(counts + load<u32>(at, 12) + 12);
  }
  for (; at < end; at += 4) increment(counts + load<u32>(at));
}

// @inline
function total(counts: usize, bin: i32): u32 {
  const at = counts + BIN_BYTES * bin;
  return load<u32>(at) + load<u32>(at, 4) + load<u32>(at, 8) + load<u32>(at, 12);
}

export function histogram(field: Field, bins: Bins): usize {
  const answer = allocate(bins.count + 1);
  const marked = mark();
  const counts = zeros(4 * (bins.count + 1));
  const places = allocate(field.across);
  for (let row = 0; row < field.down * field.deep; row++) {
    binRow(field, field.row(row, 0), bins, places);
    tally(places, 0, field.across, counts);
  }
  for (let bin = 0; bin <= bins.count; bin++) set<u32>(answer, bin, total(counts, bin));
  release(marked);
  return answer;
}

/** The three rows of the view `border`. An observation's b is the least of its axes'. */
export function borderHistogram(field: Field, bins: Bins, x: Borders, y: Borders | null, z: Borders | null): usize {
  const m = bins.count;
  const answer = allocate(3 * (m + 1));
  const marked = mark();
  // bin(d), which is m for those not seen; then bin(b) of the seen and of the others, but only near the boundary.
  const counts = zeros(4 * 3 * (m + 1));
  const places = allocate(field.across);
  const borderPlaces = allocate(field.across);
  for (let k = 0; k < field.deep; k++) {
    for (let j = 0; j < field.down; j++) {
      const length = min(y ? get<f32>(y.lengths, j) : Infinity, z ? get<f32>(z.lengths, k) : Infinity);
      const bin = min(y ? get<i32>(y.bins, j) : m, z ? get<i32>(z.bins, k) : m);
      const values = field.row(j, k);
      binRow(field, values, bins, places);
      const from = bin < m ? field.across : min((x.from + 3) & ~3, field.across);
      const to = max(from, x.to === field.across ? x.to : x.to & ~3);
      if (from > 0) censor(field, values, 0, from, x, f32(length), bin, m, places, borderPlaces, counts);
      if (to < field.across)
        censor(field, values, to, field.across, x, f32(length), bin, m, places, borderPlaces, counts);
      tally(places, 0, field.across, counts);
    }
  }
  for (let bin = 0; bin < 3 * (m + 1); bin++) set<u32>(answer, bin, total(counts, bin));
  // All that have no bin(b) yet have the last.
  let seen: u32 = 0;
  let others = get<u32>(answer, m);
  for (let bin = 0; bin < m; bin++) {
    seen += get<u32>(answer, bin) - get<u32>(answer, m + 1 + bin);
    others -= get<u32>(answer, 2 * (m + 1) + bin);
  }
  set<u32>(answer, m, 0);
  set<u32>(answer, 2 * m + 1, seen);
  set<u32>(answer, 3 * m + 2, others);
  release(marked);
  return answer;
}

/** In a stretch of a row near the boundary: moves those not seen to the last bin of d, and tallies bin(b). */
function censor(
  field: Field,
  values: usize,
  from: i32,
  to: i32,
  along: Borders,
  rowLength: f32,
  rowBin: i32,
  m: i32,
  places: usize,
  borderPlaces: usize,
  counts: usize,
): void {
  const beyond = i32x4.splat(BIN_BYTES * m);
  const nextRow = i32x4.splat(BIN_BYTES * (m + 1));
  const squared = field.squared;
  const radius = splat(field.radius);
  for (let x = from; x < to; x += 4) {
    const reach = add(lesser(get4(along.lengths, x), splat(rowLength)), radius);
    const hidden = f32x4.gt(get4(values, x), squared ? mul(reach, reach) : reach);
    const place = i32x4.max_s(get4(places, x), v128.and(hidden, beyond));
    const bin = i32x4.min_s(get4(along.bins, x), i32x4.splat(rowBin));
    set4(places, x, place);
    set4(borderPlaces, x, i32x4.add(i32x4.shl(bin, 4), v128.and(i32x4.eq(place, beyond), nextRow)));
  }
  tally(borderPlaces, from, to, counts + BIN_BYTES * (m + 1));
}
