/**
 * Distances for the probes that a splat left open. The open bricks are halved again and again, and each half keeps
 * only the particles that may be nearest to one of its probes: the filtering algorithm of Kanungo et al. (2002). Its
 * cost does not depend on how far away they are, or how crowded.
 */

import { BRICK_BYTES, brickSpan, lowerBrickByPoints, lowerBricksByGrains, placeProbes, probePosition } from "./bricks";
import { squaredDistances } from "./buckets";
import { Field } from "./field";
import {
  add,
  countFrom,
  difference,
  greater,
  leastLane,
  lesser,
  mul,
  mulAdd,
  splat,
  square,
  squaredNorm,
  sub,
} from "./lanes";
import { create, get, get4, mark, release, set } from "./memory";
import { Layer, model } from "./scene";
import { choose, chosenRows, INDEX, newChoice, POSITIONS, RADIUS, Table } from "./table";

@unmanaged
class Search {
  field: Field;
  layer: Layer;
  /** In the field's unit. */
  reach: f64;
  clip: bool;
}

const search = create<Search>();
/** The box about the bricks in hand, in quanta: its centre (i32) and half its sides (f32). */
const centre = memory.data(16, 16);
const half = memory.data(16, 16);
/** Covers f32 rounding. */
const SLACK: f32 = 1 + 1e-5;

/** Makes exact the distances in these bricks that are at most `reach`. The list is reordered. */
export function searchBricks(field: Field, bricks: usize, end: usize, layer: Layer, reach: f64, clip: bool): void {
  if (layer.particles.count === 0) return;
  const marked = mark();
  search.field = field;
  search.layer = layer;
  search.reach = reach;
  search.clip = clip;
  placeProbes(field, layer.quantum);
  descend(bricks, end, layer.particles);
  release(marked);
}

function descend(bricks: usize, end: usize, particles: Table): void {
  let lower = v128.load(bricks);
  let upper = lower;
  for (let brick = bricks + BRICK_BYTES; brick < end; brick += BRICK_BYTES) {
    lower = i32x4.min_s(lower, v128.load(brick));
    upper = i32x4.max_s(upper, v128.load(brick));
  }
  const marked = mark();
  const field = search.field;
  enclose(lower, i32x4.add(upper, brickSpan()));
  const near = !field.squared ? filterGrains(particles) : isWide() ? pointsInReach(particles) : filterPoints(particles);
  const count = i32(end - bricks) / BRICK_BYTES;
  if (paysToHalve(count, near.count)) {
    const middle = halve(bricks, end, lower, upper);
    descend(bricks, middle, near);
    descend(middle, end, near);
  } else if (!field.squared) {
    lowerBricksByGrains(field, bricks, end, search.layer, near, f32(search.reach), search.clip);
  } else if (near.count > 0) {
    const scale = square(splat(f32(search.layer.quantum / field.unit)));
    for (let brick = bricks; brick < end; brick += BRICK_BYTES) lowerBrickByPoints(field, brick, near, scale);
  }
  release(marked);
}

/** Two more filters cost as much as the distances from a few bricks, and spare about a third of the distances. */
function paysToHalve(bricks: i64, particles: i64): bool {
  if (search.field.squared) return particles > 2 && (bricks - 4) * particles > 150;
  return particles > 1 && (bricks - 1) * particles > 24;
}

/** In quanta. */
function latticeReach(): f32 {
  return f32((search.reach * search.field.unit) / search.layer.quantum);
}

/** In a box much wider than the reach, no point is behind another everywhere. */
function isWide(): bool {
  return f32x4.extract_lane(add(lanesOf(half, 0), lanesOf(half, DIM - 1)), 0) > 3 * latticeReach();
}

function pointsInReach(points: Table): Table {
  const reach = square(splat(latticeReach() * SLACK));
  const choice = newChoice(points.count);
  for (let row = 0; row < points.count; row += 4) choose(choice, row, f32x4.le(squaredGaps(points, row), reach));
  return chosenRows(points, choice, POSITIONS);
}

function enclose(firstProbe: v128, lastProbe: v128): void {
  v128.store(centre, firstProbe);
  v128.store(half, lastProbe);
  for (let axis = 0; axis < DIM; axis++) {
    const lower = probePosition(axis, get<i32>(centre, axis));
    const radius = (probePosition(axis, get<i32>(half, axis)) - lower) >>> 1;
    set<i32>(centre, axis, lower + radius);
    set<f32>(half, axis, f32(radius + 2) * SLACK);
  }
}

/** Across the longest side. Gives the start of the second half. */
function halve(bricks: usize, end: usize, lower: v128, upper: v128): usize {
  const sides = i32x4.sub(upper, lower);
  const x = i32x4.extract_lane(sides, 0);
  const y = i32x4.extract_lane(sides, 1);
  const z = i32x4.extract_lane(sides, 2);
  const axis = z >= max(x, y) ? 2 : y >= x ? 1 : 0;
  const cut = i32x4.shr_s(i32x4.add(lower, upper), 1);
  let middle = bricks;
  for (let brick = bricks; brick < end; brick += BRICK_BYTES) {
    const moved = v128.load(brick);
    v128.store(brick, v128.load(middle));
    v128.store(middle, moved);
    middle += BRICK_BYTES * ((i32x4.bitmask(i32x4.le_s(moved, cut)) >> axis) & 1);
  }
  return middle;
}

// @inline
function lanesOf(triple: usize, axis: i32): v128 {
  return v128.load32_splat(triple + 4 * axis);
}

// @inline
function gapAlong(particles: Table, row: i32, axis: i32): v128 {
  const step = f32x4.abs(difference(particles.positions(axis, row), lanesOf(centre, axis)));
  return greater(sub(step, lanesOf(half, axis)), splat(0));
}

// @inline
function squaredGaps(particles: Table, row: i32): v128 {
  return squaredNorm(gapAlong(particles, row, 0), gapAlong(particles, row, 1), gapAlong(particles, row, 2));
}

/** NaN beyond the last row. */
// @inline
function squaredFromCentre(particles: Table, row: i32): v128 {
  const x = lanesOf(centre, 0);
  const squared = squaredDistances(particles.data, particles.stride, row, x, lanesOf(centre, 1), lanesOf(centre, 2));
  return v128.or(squared, i32x4.ge_s(countFrom(row), i32x4.splat(particles.count)));
}

function nearestToCentre(points: Table): i32 {
  let least = splat(Infinity);
  let rows = i32x4.splat(0);
  for (let row = 0; row < points.count; row += 4) {
    const squared = squaredFromCentre(points, row);
    rows = i32x4.max_s(rows, v128.and(i32x4.splat(row), f32x4.lt(squared, least)));
    least = lesser(squared, least);
  }
  const best = f32x4.eq(least, splat(leastLane(least)));
  const lane = ctz(i32x4.bitmask(best));
  return i32x4.extract_lane(i8x16.swizzle(rows, i32x4.splat(0x03020100 + 0x04040404 * lane)), 0) + lane;
}

/** One axis's part of |p − v|² − |q − v|², at the box's corner v that most favours p over q. */
// @inline
function handicap(points: Table, row: i32, axis: i32, q: v128): v128 {
  const step = difference(points.positions(axis, row), q);
  const fromCentre = difference(q, lanesOf(centre, axis));
  const h = lanesOf(half, axis);
  return sub(mul(step, add(step, add(fromCentre, fromCentre))), mul(f32x4.abs(step), add(h, h)));
}

/** Keeps the point nearest to the centre, and those within reach that are nearer than it somewhere in the box. */
function filterPoints(points: Table): Table {
  const best = nearestToCentre(points);
  const x = points.splatPosition(0, best);
  const y = points.splatPosition(1, best);
  const z = points.splatPosition(2, best);
  const reach = square(splat(latticeReach() * SLACK));
  const choice = newChoice(points.count);
  for (let row = 0; row < points.count; row += 4) {
    let behind = handicap(points, row, 0, x);
    if (DIM > 1) behind = add(behind, handicap(points, row, 1, y));
    if (DIM > 2) behind = add(behind, handicap(points, row, 2, z));
    choose(choice, row, v128.and(f32x4.lt(behind, splat(0)), f32x4.le(squaredGaps(points, row), reach)));
  }
  set<u8>(choice, best >> 2, get<u8>(choice, best >> 2) | u8(i32(1) << (best & 3)));
  return chosenRows(points, choice, POSITIONS);
}

/** Keeps the grains whose circumscribed ball is within reach, and no farther than some inscribed ball is from all the box. */
function filterGrains(grains: Table): Table {
  const radii = grains.column(RADIUS);
  const quantum = search.layer.quantum;
  let reach = latticeReach();
  if (!search.clip) {
    const inward = splat(-f32(model.inradius / quantum) / SLACK);
    let least = splat(Infinity);
    for (let row = 0; row < grains.count; row += 4) {
      least = lesser(mulAdd(get4(radii, row), inward, f32x4.sqrt(squaredFromCentre(grains, row))), least);
    }
    const corner = f32x4.sqrt(squaredNorm(lanesOf(half, 0), lanesOf(half, 1), lanesOf(half, 2)));
    reach = min(reach, max(leastLane(add(least, corner)), 0));
  }
  const outward = splat(f32(model.circumradius / quantum) * SLACK);
  const choice = newChoice(grains.count);
  for (let row = 0; row < grains.count; row += 4) {
    const extent = mulAdd(get4(radii, row), outward, splat(reach * SLACK));
    choose(choice, row, f32x4.le(squaredGaps(grains, row), square(extent)));
  }
  return chosenRows(grains, choice, POSITIONS | (1 << INDEX) | (1 << RADIUS));
}
