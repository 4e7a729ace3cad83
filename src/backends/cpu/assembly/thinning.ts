/** Thinning of grains that meet, within and across layers. A grain's search ends with the first rival that it fails to beat. */

import { Buckets, RUNS, sortIntoBuckets } from "./buckets";
import { difference, mul, mulAdd, splat, square, squaredNorm } from "./lanes";
import { allocate, create, get, get4, mark, release, set, set4 } from "./memory";
import { grainsMeet } from "./overlap";
import { frame, Layer, layerAt, model, Weights } from "./scene";
import { appendLanes, FATE, INDEX, listLanes, RADIUS, SURVIVED, Table, THINNED, UNDECIDED } from "./table";
import { beats } from "./weights";

/** A layer's grains, ready to be searched. */
@unmanaged
class Rivals {
  layer: Layer;
  buckets: Buckets;
  /** The largest radius among them. */
  largest: f64;
  /** Of a bucket, in quanta. */
  side: f64;
}

/** Covers the f32 rounding in the tests of circumscribed balls. */
const SLACK = 1 + 1e-5;
/** A bucket this full is searched before those about it. */
const CROWD = 16;

/** Sets the column `FATE`. False if a survivor is beyond the frame's allowance. */
export function applyThinning(): bool {
  const marked = mark();
  const all = allocate(model.layerCount);
  let count = 0;
  for (let index = 0; index < model.layerCount; index++) {
    if (layerAt(index).particles.count > 0) set<Rivals>(all, count++, rivalsOf(layerAt(index)));
  }
  let settled = true;
  for (let own = 0; own < count && settled; own++) {
    // Under `radius`, a grain beats all in the layers below its own.
    settled = thinLayer(get<Rivals>(all, own).layer, all, model.weights === Weights.Radius ? own : 0, count);
  }
  release(marked);
  return settled;
}

function rivalsOf(layer: Layer): Rivals {
  const grains = layer.particles;
  const rivals = create<Rivals>();
  const radii = grains.column(RADIUS);
  let largest: f32 = 0;
  for (let row = 0; row < grains.count; row++) if (get<f32>(radii, row) > largest) largest = get<f32>(radii, row);
  const spacing =
    layer.index === 0 ? model.spacing / layer.quantum : (layer.points.volume() / grains.count) ** (1.0 / DIM);
  rivals.side = max((2 * model.circumradius * SLACK * SLACK * largest) / layer.quantum + 5, 0.7 * spacing);
  rivals.layer = layer;
  rivals.largest = largest;
  rivals.buckets = sortIntoBuckets(grains, layer.points, rivals.side, RADIUS);
  return rivals;
}

/** Marks the grains that meet the target as survivors, for now, and lists them. Gives their number. */
function listContenders(layer: Layer, rows: usize): i32 {
  const grains = layer.particles;
  const radii = grains.column(RADIUS);
  const toQuanta = splat(f32((model.circumradius * SLACK) / layer.quantum));
  let count = 0;
  for (let row = 0; row < grains.count; row += 4) {
    const meets = f32x4.le(layer.target.squaredDistances(grains, row), square(mul(get4(radii, row), toQuanta)));
    set4(grains.column(FATE), row, v128.bitselect(i32x4.splat(SURVIVED), i32x4.splat(UNDECIDED), meets));
    count = listLanes(rows, count, row, grains.count, meets);
  }
  return count;
}

function thinLayer(layer: Layer, all: usize, from: i32, to: i32): bool {
  const marked = mark();
  const rows = allocate(layer.particles.count);
  let count = listContenders(layer, rows);
  for (let k = from; k < to; k++) count = thinAgainst(layer, rows, count, get<Rivals>(all, k));
  const radii = layer.particles.column(RADIUS);
  let settled = true;
  for (let k = 0; k < count; k++) {
    if (get<f32>(radii, get<i32>(rows, k)) * model.circumradius > frame.allowance) settled = false;
  }
  release(marked);
  return settled;
}

/** Two layers, whose circumscribed balls are compared in the coarser one's quanta. */
@unmanaged
class Match {
  layer: Layer;
  rivals: Rivals;
  ownShift: i32;
  theirShift: i32;
  /** From a radius to a circumradius in those quanta. */
  toQuanta: f32;
}

const match = create<Match>();
/** The rivals near the grain in hand. */
const suspects = allocate(4 * RUNS);

/** Drops from `rows` those that lose to one of the rivals, and gives the number left. */
function thinAgainst(layer: Layer, rows: usize, count: i32, rivals: Rivals): i32 {
  const other = rivals.layer;
  match.layer = layer;
  match.rivals = rivals;
  match.ownShift = max(other.shift - layer.shift, 0);
  match.theirShift = max(layer.shift - other.shift, 0);
  match.toQuanta = f32((model.circumradius * SLACK) / max(layer.quantum, other.quantum));
  const radii = layer.particles.column(RADIUS);
  const fates = layer.particles.column(FATE);
  // Up to this radius, all that a grain can meet are in the buckets beside its own.
  const small = f32(((rivals.side - 4) * other.quantum) / (model.circumradius * SLACK) - rivals.largest);
  let kept = 0;
  for (let k = 0; k < count; k++) {
    const row = get<i32>(rows, k);
    const lost = i32(get<f32>(radii, row) <= small ? losesNearby(row) : losesWithinReach(row));
    set<i32>(fates, row, lost * THINNED);
    set<i32>(rows, kept, row);
    kept += 1 - lost;
  }
  return kept;
}

/** The rivals' bucket, along an axis, of a place so many of their quanta from a grain. It may be beyond their box, and an i32. */
// @inline
function bucketAlong(axis: i32, row: i32, step: i64): i32 {
  const buckets = match.rivals.buckets;
  const x = ((i64(match.layer.particles.position(axis, row)) << i64(match.theirShift)) >> i64(match.ownShift)) + step;
  return buckets.along(axis, i32(min(max(x, i64(buckets.box.lower(axis))), i64(buckets.box.upper(axis)))));
}

// @inline
function homeOf(row: i32): i32 {
  return match.rivals.buckets.at(bucketAlong(0, row, 0), bucketAlong(1, row, 0), bucketAlong(2, row, 0));
}

/** Which of four sorted rivals have a circumscribed ball that meets the given one. */
// @inline
function ballsMeet(sorted: Table, at: i32, x: v128, y: v128, z: v128, reach: v128): v128 {
  const dx = difference(i32x4.shr_s(sorted.positions(0, at), match.theirShift), x);
  const dy = difference(i32x4.shr_s(sorted.positions(1, at), match.theirShift), y);
  const dz = difference(i32x4.shr_s(sorted.positions(2, at), match.theirShift), z);
  const radii = get4(sorted.data + (DIM + 1) * sorted.stride, at);
  return f32x4.le(squaredNorm(dx, dy, dz), square(mulAdd(radii, splat(match.toQuanta), reach)));
}

// @inline
function coarsePosition(axis: i32, row: i32): v128 {
  return i32x4.shr_s(match.layer.particles.splatPosition(axis, row), match.ownShift);
}

/** The circumradius, and two quanta for the bits that the shifts drop. */
// @inline
function coarseReach(row: i32): v128 {
  return mulAdd(splat(get<f32>(match.layer.particles.column(RADIUS), row)), splat(match.toQuanta), splat(2));
}

// @inline
function losesTo(row: i32, rival: i32): bool {
  const other = match.rivals.layer;
  return !beats(match.layer, row, other, rival) && grainsMeet(match.layer, row, other, rival);
}

/** The first four rows of each run, which are mostly all there is, are sifted without a branch. */
// @inline
function losesNearby(row: i32): bool {
  const buckets = match.rivals.buckets;
  const sorted = buckets.sorted;
  const home = homeOf(row);
  const x = coarsePosition(0, row);
  const y = coarsePosition(1, row);
  const z = coarsePosition(2, row);
  const reach = coarseReach(row);
  const self = i32x4.splat(match.layer === match.rivals.layer ? row : -1);
  let count = 0;
  let longer = 0;
  for (let run = 0; run < RUNS; run++) {
    const bounds = buckets.run(home, run);
    const first = load<i32>(bounds);
    longer |= first + 4 - load<i32>(bounds, 12);
    const indices = get4(sorted.data + DIM * sorted.stride, first);
    count = appendLanes(
      suspects,
      count,
      indices,
      v128.andnot(ballsMeet(sorted, first, x, y, z, reach), i32x4.eq(indices, self)),
    );
  }
  let lost = false;
  for (let k = 0; k < count && !lost; k++) lost = losesTo(row, get<i32>(suspects, k));
  return lost || (longer < 0 && losesInLongRuns(row, home));
}

function losesInLongRuns(row: i32, home: i32): bool {
  if (losesInCrowd(row, home)) return true;
  for (let run = 0; run < RUNS; run++) {
    const bounds = match.rivals.buckets.run(home, run);
    if (load<i32>(bounds) + 4 < load<i32>(bounds, 12) && losesAmong(row, load<i32>(bounds) + 4, load<i32>(bounds, 12)))
      return true;
  }
  return false;
}

/** A full bucket of its own is the likeliest place for a grain to lose. */
function losesInCrowd(row: i32, home: i32): bool {
  const bounds = match.rivals.buckets.starts + 4 * home;
  return load<i32>(bounds, 4) - load<i32>(bounds) > CROWD && losesAmong(row, load<i32>(bounds), load<i32>(bounds, 4));
}

function losesWithinReach(row: i32): bool {
  const rivals = match.rivals;
  const buckets = rivals.buckets;
  if (losesInCrowd(row, homeOf(row))) return true;
  const radius = get<f32>(match.layer.particles.column(RADIUS), row);
  const reach = i64(((radius + rivals.largest) * model.circumradius * SLACK) / rivals.layer.quantum) + 2;
  const left = bucketAlong(0, row, -reach);
  const right = bucketAlong(0, row, reach) + 1;
  const top = bucketAlong(1, row, -reach);
  const bottom = bucketAlong(1, row, reach) + 1;
  const front = bucketAlong(2, row, -reach);
  const back = bucketAlong(2, row, reach) + 1;
  const folded = buckets.mask >= 0;
  if (folded && f64(right - left) * f64(bottom - top) * f64(back - front) > buckets.sorted.count) {
    return losesAmong(row, 0, buckets.sorted.count);
  }
  // Folded, only runs of three buckets are sure to lie together.
  const longest = folded ? 3 : right - left;
  for (let k = front; k < back; k++) {
    for (let j = top; j < bottom; j++) {
      for (let i = left; i < right; i += longest) {
        const run = buckets.starts + 4 * buckets.at(i, j, k);
        if (losesAmong(row, load<i32>(run), get<i32>(run, min(longest, right - i)))) return true;
      }
    }
  }
  return false;
}

/** Among some sorted rows. */
function losesAmong(row: i32, from: i32, to: i32): bool {
  const sorted = match.rivals.buckets.sorted;
  const x = coarsePosition(0, row);
  const y = coarsePosition(1, row);
  const z = coarsePosition(2, row);
  const reach = coarseReach(row);
  const self = match.layer === match.rivals.layer ? row : -1;
  for (let at = from; at < to; at += 4) {
    for (let lanes = i32x4.bitmask(ballsMeet(sorted, at, x, y, z, reach)); lanes !== 0; lanes &= lanes - 1) {
      const rival = get<i32>(sorted.column(INDEX), at + ctz(lanes));
      if (rival !== self && losesTo(row, rival)) return true;
    }
  }
  return false;
}
