/** Bricks of sixteen probes, four along x in each of four rows, and their distances to a list of particles. */

import { Field } from "./field";
import { lowerByGrain, takeGrain } from "./grains";
import { add, difference, greater, lesser, mul, splat, square } from "./lanes";
import { allocate, get, get4, set } from "./memory";
import { Layer } from "./scene";
import { INDEX, Table } from "./table";

/** A brick is a vector: the indices of its first probe. */
export const BRICK_BYTES = 16;
const DOWN = DIM === 3 ? 2 : 4;
const DEEP = 2;

/** From a brick's first probe to its last. */
// @inline
export function brickSpan(): v128 {
  return i32x4(3, DOWN - 1, DEEP - 1, 0);
}

/** Where the field ends within a brick, its last row stands in for those beyond. */
// @inline
function rowY(field: Field, brick: usize, row: i32): i32 {
  return min(load<i32>(brick, 4) + (row % DOWN), field.down - 1);
}

// @inline
function rowZ(field: Field, brick: usize, row: i32): i32 {
  return min(load<i32>(brick, 8) + row / DOWN, field.deep - 1);
}

// @inline
function valuesOf(field: Field, brick: usize, row: i32): usize {
  return field.row(rowY(field, brick, row), rowZ(field, brick, row)) + 4 * load<i32>(brick);
}

export function roomForBricks(field: Field): usize {
  return allocate(i64(4) * (field.across / 4 + 1) * (field.down / DOWN + 1) * (field.deep / DEEP + 1));
}

// @inline
function anyAbove(a: usize, b: usize, c: usize, d: usize, settled: v128): bool {
  const most = greater(greater(v128.load(a), v128.load(b)), greater(v128.load(c), v128.load(d)));
  return v128.any_true(f32x4.gt(most, settled));
}

/** Lists the bricks that have a value above `settled`, and gives the list's end. */
export function listOpenBricks(field: Field, settled: f32, bricks: usize): usize {
  for (let row = 0; row < field.down * field.deep; row++) v128.store(field.row(row, 0) + 4 * field.across, splat(0));
  const bytes: usize = 4 * field.across;
  let end = bricks;
  for (let z = 0; z < field.deep; z += DEEP) {
    for (let y = 0; y < field.down; y += DOWN) {
      let brick = i32x4(0, y, z, 0);
      v128.store(end, brick);
      const a = valuesOf(field, end, 0);
      const b = valuesOf(field, end, 1);
      const c = valuesOf(field, end, 2);
      const d = valuesOf(field, end, 3);
      for (let x: usize = 0; x < bytes; x += 16, brick = i32x4.add(brick, i32x4(4, 0, 0, 0))) {
        v128.store(end, brick);
        end += BRICK_BYTES * i32(anyAbove(a + x, b + x, c + x, d + x, splat(settled)));
      }
    }
  }
  return end;
}

/** Drops the bricks that are no longer open, and gives the list's new end. */
export function keepOpenBricks(field: Field, settled: f32, bricks: usize, end: usize): usize {
  let kept = bricks;
  for (let brick = bricks; brick < end; brick += BRICK_BYTES) {
    v128.store(kept, v128.load(brick));
    const a = valuesOf(field, brick, 0);
    const b = valuesOf(field, brick, 1);
    kept += BRICK_BYTES * i32(anyAbove(a, b, valuesOf(field, brick, 2), valuesOf(field, brick, 3), splat(settled)));
  }
  return kept;
}

/** For each axis, the probes' positions in a layer's quanta: the nearest whole numbers, and the rest as f32. */
const wholes = memory.data(12, 4);
const fractions = memory.data(12, 4);

export function placeProbes(field: Field, quantum: f64): void {
  for (let axis = 0; axis < DIM; axis++) {
    const count = field.size(axis);
    set<usize>(wholes, axis, allocate(count + 3));
    set<usize>(fractions, axis, allocate(count + 3));
    for (let k = 0; k < count + 3; k++) {
      const x = (get<f64>(field.first, axis) + min(k, count - 1) * field.unit) / quantum;
      set<i32>(get<usize>(wholes, axis), k, i32(nearest(x)));
      set<f32>(get<usize>(fractions, axis), k, f32(x - nearest(x)));
    }
  }
}

/** Within half a quantum. */
// @inline
export function probePosition(axis: i32, index: i32): i32 {
  return axis < DIM ? get<i32>(get<usize>(wholes, axis), index) : 0;
}

/** Along x, a value for each lane of a brick; along the other axes, one for each of its rows. */
// @inline
function ofBrick(table: usize, axis: i32, brick: usize): v128 {
  if (axis >= DIM) return splat(0);
  const four = get4(get<usize>(table, axis), get<i32>(brick, axis));
  if (axis === 0 || DIM === 2) return four;
  return axis === 1 ? i32x4.shuffle(four, four, 0, 1, 0, 1) : i32x4.shuffle(four, four, 0, 0, 1, 1);
}

// @inline
function stepsFrom(particles: Table, row: i32, axis: i32, whole: v128, fraction: v128): v128 {
  return add(difference(whole, particles.splatPosition(axis, row)), fraction);
}

/** `scale` is the squared quantum in the field's unit. */
export function lowerBrickByPoints(field: Field, brick: usize, points: Table, scale: v128): void {
  const x = ofBrick(wholes, 0, brick);
  const y = ofBrick(wholes, 1, brick);
  const z = ofBrick(wholes, 2, brick);
  const restX = ofBrick(fractions, 0, brick);
  const restY = ofBrick(fractions, 1, brick);
  const restZ = ofBrick(fractions, 2, brick);
  let a = splat(Infinity);
  let b = a;
  let c = a;
  let d = a;
  for (let row = 0, count = points.count; row < count; row++) {
    const along = square(stepsFrom(points, row, 0, x, restX));
    let rows = DIM > 1 ? square(stepsFrom(points, row, 1, y, restY)) : splat(0);
    if (DIM > 2) rows = add(rows, square(stepsFrom(points, row, 2, z, restZ)));
    a = lesser(a, add(along, f32x4.shuffle(rows, rows, 0, 0, 0, 0)));
    b = lesser(b, add(along, f32x4.shuffle(rows, rows, 1, 1, 1, 1)));
    c = lesser(c, add(along, f32x4.shuffle(rows, rows, 2, 2, 2, 2)));
    d = lesser(d, add(along, f32x4.shuffle(rows, rows, 3, 3, 3, 3)));
  }
  lowerTo(valuesOf(field, brick, 0), mul(a, scale));
  lowerTo(valuesOf(field, brick, 1), mul(b, scale));
  lowerTo(valuesOf(field, brick, 2), mul(c, scale));
  lowerTo(valuesOf(field, brick, 3), mul(d, scale));
}

// @inline
function lowerTo(values: usize, lower: v128): void {
  v128.store(values, lesser(v128.load(values), lower));
}

const rowSteps = memory.data(32, 16);

/** `grains` lists rows of the layer's particles in its column `INDEX`. */
export function lowerBricksByGrains(
  field: Field,
  bricks: usize,
  end: usize,
  layer: Layer,
  grains: Table,
  reach: f32,
  clip: bool,
): void {
  const scale = splat(f32(layer.quantum / field.unit));
  for (let k = 0; k < grains.count; k++) {
    if (!takeGrain(field, layer, get<i32>(grains.column(INDEX), k), clip)) continue;
    for (let brick = bricks; brick < end; brick += BRICK_BYTES) {
      const dx = mul(stepsFrom(grains, k, 0, ofBrick(wholes, 0, brick), ofBrick(fractions, 0, brick)), scale);
      for (let axis = 1; axis < 3; axis++) {
        const steps = stepsFrom(grains, k, axis, ofBrick(wholes, axis, brick), ofBrick(fractions, axis, brick));
        set<v128>(rowSteps, axis - 1, mul(steps, scale));
      }
      for (let row = 0; row < (DIM > 1 ? 4 : 1); row++) {
        const at = rowSteps + 4 * row;
        lowerByGrain(valuesOf(field, brick, row), dx, v128.load32_splat(at), v128.load32_splat(at, 16), splat(reach));
      }
    }
  }
}
