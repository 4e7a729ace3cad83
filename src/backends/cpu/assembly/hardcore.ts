/** Matérn's hard cores. */

import { Buckets, RUNS, sortIntoBuckets, squaredDistances } from "./buckets";
import { splat } from "./lanes";
import { get, get4, mark, release, set, set4 } from "./memory";
import { Hardcore, Layer, model } from "./scene";
import { FATE, HARDCORE, INDEX, SURVIVED, Table, UNDECIDED, WORD } from "./table";

const AGE = WORD + 3;

/** The columns that the hard core needs. */
export const HARDCORE_COLUMNS: u32 = (1 << AGE) | (1 << FATE);

/** Decides the fate of each point in the box `layer.rivals`. */
export function applyHardcore(layer: Layer): void {
  const points = layer.particles;
  if (points.count === 0) return;
  const marked = mark();
  const distance = model.hardcoreDistance / layer.quantum;
  const side = max(distance * (1 + 1e-6), (0.7 * model.spacing) / layer.quantum);
  const buckets = sortIntoBuckets(points, layer.points, side, AGE);
  const reach = splat(f32(distance * distance));
  if (model.hardcore === Hardcore.Matern1) judgeAll(points, buckets, reach, false);
  else judgeAll(points, buckets, reach, true);
  const fates = points.column(FATE);
  for (let row = 0; row < points.count; row += 4) {
    set4(fates, row, v128.bitselect(get4(fates, row), i32x4.splat(UNDECIDED), layer.rivals.holds(points, row)));
  }
  release(marked);
}

/** Which of four sorted rows are rivals of the point in `row`, and, `byAge`, no younger than it. */
// @inline
function threats(
  data: usize,
  stride: usize,
  at: i32,
  x: v128,
  y: v128,
  z: v128,
  self: v128,
  age: v128,
  reach: v128,
  byAge: bool,
): v128 {
  const near = f32x4.le(squaredDistances(data, stride, at, x, y, z), reach);
  const others = v128.andnot(near, i32x4.eq(get4(data + (DIM + 1) * stride, at), self));
  return byAge ? v128.and(others, i32x4.le_u(get4(data + DIM * stride, at), age)) : others;
}

/**
 * The first four rows of each run are tested without a branch, and they are mostly all there is. Longer runs, and
 * ties of age, are left to `isRemoved`.
 */
// @inline
function judgeAll(points: Table, buckets: Buckets, reach: v128, byAge: bool): void {
  const data = buckets.sorted.data;
  const stride = buckets.sorted.stride;
  const ages = points.column(AGE);
  const fates = points.column(FATE);
  for (let row = 0; row < points.count; row++) {
    const x = i32x4.splat(points.position(0, row));
    const y = i32x4.splat(points.position(1, row));
    const z = i32x4.splat(points.position(2, row));
    const age = i32x4.splat(get<u32>(ages, row));
    const self = i32x4.splat(row);
    const home = get<i32>(buckets.homes, row);
    let beaten = i32x4.splat(0);
    let tied = i32x4.splat(0);
    let longest = 0;
    for (let run = 0; run < RUNS; run++) {
      const bounds = buckets.run(home, run);
      const first = load<i32>(bounds);
      longest = max(longest, load<i32>(bounds, 12) - first);
      const found = threats(data, stride, first, x, y, z, self, age, reach, byAge);
      beaten = v128.or(beaten, found);
      if (byAge) tied = v128.or(tied, v128.and(found, i32x4.eq(get4(data + DIM * stride, first), age)));
    }
    let removed = v128.any_true(beaten);
    if (i32(v128.any_true(tied)) | (i32(longest > 4) & i32(!removed))) removed = isRemoved(points, row, buckets, reach);
    set<i32>(fates, row, removed ? HARDCORE : SURVIVED);
  }
}

/** Its own bucket comes first: in a crowd, that nearly always holds a rival that wins. */
function isRemoved(points: Table, row: i32, buckets: Buckets, reach: v128): bool {
  const sorted = buckets.sorted;
  const byAge = model.hardcore === Hardcore.Matern2;
  const x = i32x4.splat(points.position(0, row));
  const y = i32x4.splat(points.position(1, row));
  const z = i32x4.splat(points.position(2, row));
  const age = i32x4.splat(get<u32>(points.column(AGE), row));
  const home = get<i32>(buckets.homes, row);
  for (let run = -1; run < RUNS; run++) {
    const bounds = run < 0 ? buckets.starts + 4 * home : buckets.run(home, run);
    for (let at = load<i32>(bounds), end = get<i32>(bounds, run < 0 ? 1 : 3); at < end; at += 4) {
      const found = threats(sorted.data, sorted.stride, at, x, y, z, i32x4.splat(row), age, reach, byAge);
      for (let lanes = i32x4.bitmask(found); lanes !== 0; lanes &= lanes - 1) {
        if (!byAge || precedes(points, get<i32>(sorted.column(INDEX), at + ctz(lanes)), row)) return true;
      }
    }
  }
  return false;
}

/** By age, then by position. */
function precedes(points: Table, rival: i32, row: i32): bool {
  const ages = points.column(AGE);
  if (get<u32>(ages, rival) !== get<u32>(ages, row)) return get<u32>(ages, rival) < get<u32>(ages, row);
  for (let axis = 0; axis < DIM; axis++) {
    const step = points.position(axis, rival) - points.position(axis, row);
    if (step !== 0) return step < 0;
  }
  return false;
}
