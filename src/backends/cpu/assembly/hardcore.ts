/** Matérn's hard cores. */

import { Buckets, RUNS, sortIntoBuckets, squaredDistances } from "./buckets";
import { splat } from "./lanes";
import { get, get4, mark, release, set, set4 } from "./memory";
import { Hardcore, Layer, model } from "./scene";
import { FATE, INDEX, Table, UNDECIDED, WORD } from "./table";

const AGE = WORD + 3;

/** The columns that the hard core needs. */
export const HARDCORE_COLUMNS: u32 = (1 << AGE) | (1 << FATE);

/** Decides the fate of each point in the box `layer.rivals`: whether it is removed (1, `HARDCORE`) or not (0, `SURVIVED`). */
export function applyHardcore(layer: Layer): void {
  const points = layer.particles;
  if (points.count === 0) return;
  const marked = mark();
  const distance = model.hardcoreDistance / layer.quantum;
  const side = max(distance * (1 + 1e-6), (0.7 * model.spacing) / layer.quantum);
  const buckets = sortIntoBuckets(points, layer.points, side, AGE);
  const reach = splat(f32(distance * distance));
  if (model.hardcore === Hardcore.Matern1) judgeByNearness(points, buckets, reach);
  else judgeByAge(points, buckets, reach);
  const fates = points.column(FATE);
  for (let row = 0; row < points.count; row += 4) {
    set4(fates, row, v128.bitselect(get4(fates, row), i32x4.splat(UNDECIDED), layer.rivals.holds(points, row)));
  }
  release(marked);
}

/** Matérn I. Like `judgeByAge`, it tests the first four rows of each run without a branch: they are mostly all there is. */
function judgeByNearness(points: Table, buckets: Buckets, reach: v128): void {
  const data = buckets.sorted.data;
  const stride = buckets.sorted.stride;
  const indices = buckets.sorted.column(INDEX);
  const fates = points.column(FATE);
  for (let row = 0; row < points.count; row++) {
    const x = points.splatPosition(0, row);
    const y = points.splatPosition(1, row);
    const z = points.splatPosition(2, row);
    const home = get<i32>(buckets.homes, row);
    let rivals = i32x4.splat(0);
    let longer = 0;
    for (let run = 0; run < RUNS; run++) {
      const bounds = buckets.run(home, run);
      const first = load<i32>(bounds);
      longer |= first + 4 - load<i32>(bounds, 12);
      const near = f32x4.le(squaredDistances(data, stride, first, x, y, z), reach);
      rivals = v128.or(rivals, v128.andnot(near, i32x4.eq(get4(indices, first), i32x4.splat(row))));
    }
    const removed = i32(v128.any_true(rivals));
    set<i32>(fates, row, (longer & (removed - 1)) < 0 ? i32(isRemoved(points, row, buckets, reach)) : removed);
  }
}

/** Matérn II. A survivor of the first rows is left to `isRemoved` if a run is longer, or if another has its very age. */
function judgeByAge(points: Table, buckets: Buckets, reach: v128): void {
  const data = buckets.sorted.data;
  const stride = buckets.sorted.stride;
  const ages = points.column(AGE);
  const fates = points.column(FATE);
  for (let row = 0; row < points.count; row++) {
    const x = points.splatPosition(0, row);
    const y = points.splatPosition(1, row);
    const z = points.splatPosition(2, row);
    const age = v128.load32_splat(ages + 4 * row);
    const home = get<i32>(buckets.homes, row);
    let oldest = age;
    let peers = i32x4.splat(0);
    let longer = 0;
    for (let run = 0; run < RUNS; run++) {
      const bounds = buckets.run(home, run);
      const first = load<i32>(bounds);
      longer |= first + 4 - load<i32>(bounds, 12);
      const far = f32x4.gt(squaredDistances(data, stride, first, x, y, z), reach);
      const theirs = get4(data + DIM * stride, first);
      oldest = i32x4.min_u(oldest, v128.or(theirs, far));
      peers = i32x4.add(peers, i32x4.eq(theirs, age));
    }
    const removed = i32(i32x4.bitmask(i32x4.eq(oldest, age)) !== 15);
    // Each peer adds −1, and the point is its own.
    const pairs = i32x4.add(peers, i32x4.shuffle(peers, peers, 2, 3, 0, 1));
    const tied = i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1) + 1;
    set<i32>(fates, row, ((longer | tied) & (removed - 1)) < 0 ? i32(isRemoved(points, row, buckets, reach)) : removed);
  }
}

/** Its own bucket comes first: in a crowd, that nearly always holds a rival that wins. */
function isRemoved(points: Table, row: i32, buckets: Buckets, reach: v128): bool {
  const sorted = buckets.sorted;
  const byAge = model.hardcore === Hardcore.Matern2;
  const x = points.splatPosition(0, row);
  const y = points.splatPosition(1, row);
  const z = points.splatPosition(2, row);
  const age = i32x4.splat(get<u32>(points.column(AGE), row));
  const home = get<i32>(buckets.homes, row);
  for (let run = -1; run < RUNS; run++) {
    const bounds = run < 0 ? buckets.starts + 4 * home : buckets.run(home, run);
    for (let at = load<i32>(bounds), end = get<i32>(bounds, run < 0 ? 1 : 3); at < end; at += 4) {
      let found = f32x4.le(squaredDistances(sorted.data, sorted.stride, at, x, y, z), reach);
      if (byAge) found = v128.and(found, i32x4.le_u(get4(sorted.column(AGE), at), age));
      for (let lanes = i32x4.bitmask(found); lanes !== 0; lanes &= lanes - 1) {
        const rival = get<i32>(sorted.column(INDEX), at + ctz(lanes));
        if (rival !== row && (!byAge || precedes(points, rival, row))) return true;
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
