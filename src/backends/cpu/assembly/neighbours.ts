/** Nearest-neighbour distances, by searches of a fixed radius that grows for the points still alone. */

import { Box } from "./box";
import { Buckets, RUNS, sortIntoBuckets, squaredDistances } from "./buckets";
import { Field, newField } from "./field";
import { leastLane, lesser, splat } from "./lanes";
import { allocate, get, get4, mark, release, set, set4 } from "./memory";
import { frame, layerAt, model } from "./scene";
import { listLanes, Table } from "./table";

/** In typical spacings: most points have a neighbour this near. */
const FIRST_RADIUS = DIM === 1 ? 1.5 : DIM === 2 ? 1.1 : 1.0;
/** The radius grows faster after a round that settles few. */
const GROWTH = 2.5;
const FAST_GROWTH = 6;
/** With no more points alone than this, a look at all others costs less than another sort. */
const FEW = 12;

/**
 * For the points in the tile, among all of `points`, which lie in `box`. Distances are exact up to `limit`. Gives null
 * if one is larger and the search `mustFind`.
 */
export function neighbourField(points: Table, box: Box, limit: f64, mustFind: bool): Field | null {
  const quantum = layerAt(0).quantum;
  const rows = allocate(points.count);
  const count = listInside(points, frame.inner, rows);
  const field = newField(count, 1, 1, quantum);
  field.squared = true;
  field.borders = listBorders(points, rows, count, quantum);

  const alone = allocate(count);
  for (let k = 0; k < count; k++) set<i32>(alone, k, k);
  let left = count;
  const reach = limit / quantum;
  for (let radius = (FIRST_RADIUS * model.spacing) / quantum; left > 0; ) {
    const exhaustive = left <= FEW || radius > 4294967296.0;
    if (exhaustive || 1.2 * radius > reach) radius = reach;
    const marked = mark();
    if (exhaustive) searchAll(points, rows, alone, left, field.values);
    else search(points, sortIntoBuckets(points, box, radius, -1), rows, alone, left, field.values);
    release(marked);
    const before = left;
    left = keepAlone(alone, left, field.values, f32(radius * radius));
    if (radius === reach) break;
    radius *= left > 0.8 * before ? FAST_GROWTH : GROWTH;
  }
  return left > 0 && mustFind ? null : field;
}

function listInside(points: Table, box: Box, rows: usize): i32 {
  let count = 0;
  for (let row = 0; row < points.count; row += 4) {
    count = listLanes(rows, count, row, points.count, box.holds(points, row));
  }
  return count;
}

function listBorders(points: Table, rows: usize, count: i32, quantum: f64): usize {
  const borders = allocate(2 * count);
  for (let k = 0; k < count; k++) {
    let border = f64x2.splat(Infinity);
    for (let axis = 0; axis < DIM; axis++) {
      const x = quantum * points.position(axis, get<i32>(rows, k));
      const below = f64x2.splat(x - get<f64>(frame.windowLower, axis));
      border = f64x2.pmin(border, f64x2.pmin(below, f64x2.splat(get<f64>(frame.windowUpper, axis) - x)));
    }
    set<f64>(borders, k, f64x2.extract_lane(f64x2.pmax(border, f64x2.splat(0)), 0));
  }
  return borders;
}

/** All ones is a NaN, which `lesser` passes over. */
// @inline
function lowerBut(least: v128, squared: v128, indices: v128, self: v128): v128 {
  return lesser(v128.or(squared, i32x4.eq(indices, self)), least);
}

const VECTORS = memory.data(16 * RUNS, 16);

function search(points: Table, buckets: Buckets, rows: usize, alone: usize, left: i32, values: usize): void {
  const data = buckets.sorted.data;
  const stride = buckets.sorted.stride;
  const indices = data + DIM * stride;
  for (let k = 0; k < left; k++) {
    const slot = get<i32>(alone, k);
    const row = get<i32>(rows, slot);
    const x = points.splatPosition(0, row);
    const y = points.splatPosition(1, row);
    const z = points.splatPosition(2, row);
    const self = i32x4.splat(row);
    const home = get<i32>(buckets.homes, row);
    // One list of the first vectors of all runs: one loop, and so one branch that cannot be foreseen.
    let listed = 0;
    let longer = 0;
    for (let run = 0; run < RUNS; run++) {
      const bounds = buckets.run(home, run);
      const length = load<i32>(bounds, 12) - load<i32>(bounds);
      set4(VECTORS, listed, i32x4.add(v128.load32_splat(bounds), i32x4(0, 4, 8, 12)));
      listed += min((length + 3) >> 2, 4);
      longer |= 16 - length;
    }
    let least = splat(Infinity);
    for (let next = 0; next < listed; next++) {
      const at = get<i32>(VECTORS, next);
      least = lowerBut(least, squaredDistances(data, stride, at, x, y, z), get4(indices, at), self);
    }
    for (let run = 0; longer < 0 && run < RUNS; run++) {
      const bounds = buckets.run(home, run);
      // Among many points on one spot, the first settles it.
      for (let at = load<i32>(bounds) + 16; at < load<i32>(bounds, 12) && i32x4.all_true(least); at += 4) {
        least = lowerBut(least, squaredDistances(data, stride, at, x, y, z), get4(indices, at), self);
      }
    }
    set<f32>(values, slot, leastLane(least));
  }
}

function searchAll(points: Table, rows: usize, alone: usize, left: i32, values: usize): void {
  const count = i32x4.splat(points.count);
  for (let k = 0; k < left; k++) {
    const slot = get<i32>(alone, k);
    const row = get<i32>(rows, slot);
    const x = points.splatPosition(0, row);
    const y = points.splatPosition(1, row);
    const z = points.splatPosition(2, row);
    let least = splat(Infinity);
    for (let at = 0, indices = i32x4(0, 1, 2, 3); at < points.count; at += 4) {
      const squared = v128.or(squaredDistances(points.data, points.stride, at, x, y, z), i32x4.ge_s(indices, count));
      least = lowerBut(least, squared, indices, i32x4.splat(row));
      indices = i32x4.add(indices, i32x4.splat(4));
    }
    set<f32>(values, slot, leastLane(least));
  }
}

function keepAlone(alone: usize, left: i32, values: usize, settled: f32): i32 {
  let kept = 0;
  for (let k = 0; k < left; k++) {
    const slot = get<i32>(alone, k);
    set<i32>(alone, kept, slot);
    kept += i32(get<f32>(values, slot) > settled);
  }
  return kept;
}
