/** A grain lowers the distances of the probes about it. Lengths are in probe spacings. */

import { newMatrix, newVector } from "./algebra";
import { clipGrain, clipLower, clippedDistance, clipUpper } from "./clipping";
import { Field } from "./field";
import { add, dot, lesser, mul, splat, square, squaredNorm, sub } from "./lanes";
import { create, get, set } from "./memory";
import { frame, Layer, model, Shape } from "./scene";
import { ellipsoidDistances, polytopeDistances } from "./shapes";
import { RADIUS } from "./table";

@unmanaged
class Grain {
  radius: f32;
  circumradius: f32;
  /** Whether the window may cut it, and only the part within counts. */
  clipped: bool;
}

/** The grain in hand. */
const grain = create<Grain>();
const turn = newMatrix();
/** The turn's transpose over the radius, as f32: it takes a step from the germ to the unturned grain of radius 1. */
const unturn = memory.data(36, 16);
const lanes = memory.data(64, 16);
const point = newVector();

/** Keeps the steps to a grain of radius 0 finite, in units of its radius. */
const LEAST_RADIUS: f32 = 1e-9;

// @inline
function radiusOf(field: Field, layer: Layer, row: i32): f32 {
  return get<f32>(layer.particles.column(RADIUS), row) / f32(field.unit);
}

/** Makes a grain the one in hand. False if `clip` leaves nothing of it. */
export function takeGrain(field: Field, layer: Layer, row: i32, clip: bool): bool {
  grain.radius = max(radiusOf(field, layer, row), LEAST_RADIUS);
  grain.circumradius = grain.radius * f32(model.circumradius);
  grain.clipped = false;
  if (clip && !placeWindow(layer, row, grain.radius * field.unit)) return false;
  if (model.shape === Shape.Ball && !grain.clipped) return true;
  turn.turnOf(layer.particles, row);
  const inverse = 1 / f64(grain.radius);
  for (let i = 0; i < DIM; i++) {
    for (let j = 0; j < DIM; j++) set<f32>(unturn, 3 * i + j, f32(turn.row(j).at(i) * inverse));
  }
  if (grain.clipped) clipGrain(turn);
  return true;
}

/** Sets the window about the germ, in units of the radius. False if the grain is beyond it. */
function placeWindow(layer: Layer, row: i32, radius: f64): bool {
  let depth = Infinity;
  for (let axis = 0; axis < DIM; axis++) {
    const germ = layer.quantum * layer.particles.position(axis, row);
    clipLower.put(axis, (get<f64>(frame.windowLower, axis) - germ) / radius);
    clipUpper.put(axis, (get<f64>(frame.windowUpper, axis) - germ) / radius);
    depth = min(depth, min(-clipLower.at(axis), clipUpper.at(axis)));
  }
  // A ball's nearest point lies between the probe and the germ, so it is in the window if both are.
  grain.clipped = depth < (model.shape === Shape.Ball ? 0 : model.circumradius);
  return depth >= -model.circumradius;
}

// @inline
function unturned(axis: i32, dx: v128, dy: v128, dz: v128): v128 {
  const row = unturn + 12 * axis;
  return dot(v128.load32_splat(row), v128.load32_splat(row, 4), v128.load32_splat(row, 8), dx, dy, dz);
}

/** Lowers four values at these steps from the germ of the grain in hand. It may pass over distances above `reach`. */
// @inline
export function lowerByGrain(values: usize, dx: v128, dy: v128, dz: v128, reach: v128): void {
  const known = v128.load(values);
  const atLeast = sub(f32x4.sqrt(squaredNorm(dx, dy, dz)), splat(grain.circumradius));
  if (model.shape === Shape.Ball && !grain.clipped) {
    v128.store(values, lesser(atLeast, known));
  } else {
    const wanted = lesser(reach, known);
    const open = v128.and(f32x4.le(atLeast, wanted), f32x4.gt(known, splat(0)));
    if (v128.any_true(open)) lowerExactly(values, dx, dy, dz, wanted, atLeast);
  }
}

function lowerExactly(values: usize, dx: v128, dy: v128, dz: v128, wanted: v128, toBall: v128): void {
  const radius = splat(grain.radius);
  const most = f32x4.div(wanted, radius);
  let distances = f32x4.div(toBall, radius);
  if (DIM > 1 && model.shape !== Shape.Ball) {
    const x = unturned(0, dx, dy, dz);
    const y = unturned(1, dx, dy, dz);
    const z = DIM > 2 ? unturned(2, dx, dy, dz) : dz;
    distances = model.shape === Shape.Polytope ? polytopeDistances(x, y, z, most) : ellipsoidDistances(x, y, z, most);
  }
  const exact = f32x4.le(distances, most);
  if (grain.clipped) {
    distances = clipLanes(distances, i32x4.bitmask(v128.and(exact, f32x4.gt(distances, splat(0)))), dx, dy, dz);
  }
  const known = v128.load(values);
  v128.store(values, v128.bitselect(lesser(mul(distances, radius), known), known, exact));
}

function clipLanes(distances: v128, chosen: i32, dx: v128, dy: v128, dz: v128): v128 {
  v128.store(lanes, dx);
  v128.store(lanes, dy, 16);
  v128.store(lanes, dz, 32);
  v128.store(lanes, distances, 48);
  for (let rest = chosen; rest !== 0; rest &= rest - 1) {
    const lane = lanes + 4 * ctz(rest);
    point.assign(load<f32>(lane), load<f32>(lane, 16), load<f32>(lane, 32));
    point.scale(1 / f64(grain.radius), point);
    store<f32>(lane, f32(clippedDistance(point)), 48);
  }
  return v128.load(lanes, 48);
}

/** The germ of the grain in hand, in spacings from the first probe. */
const germ = newVector();

/** The first probe and one past the last, on an axis, that are within `extent` of a place; packed as two i32. */
// @inline
function probesWithin(centre: f64, extent: f64, probes: i32): v128 {
  const ends = f64x2.floor(f64x2.add(f64x2.splat(centre + 1), f64x2.mul(f64x2.splat(extent), f64x2(-1, 1))));
  return i32x4.trunc_sat_f64x2_s_zero(f64x2.pmin(f64x2.pmax(ends, f64x2.splat(0)), f64x2.splat(probes)));
}

/** Sets `germ`. False if no probe is within `extent` of it along x or y. */
// @inline
function placeGerm(field: Field, layer: Layer, row: i32, extent: f64): bool {
  const grains = layer.particles;
  germ.assign(
    field.coordinate(0, layer.quantum * grains.position(0, row)),
    field.coordinate(1, layer.quantum * grains.position(1, row)),
    field.coordinate(2, layer.quantum * grains.position(2, row)),
  );
  const across = probesWithin(germ.x, extent, field.across);
  const down = probesWithin(germ.y, extent, field.down);
  return (
    (i32(i32x4.extract_lane(across, 0) < i32x4.extract_lane(across, 1)) &
      i32(i32x4.extract_lane(down, 0) < i32x4.extract_lane(down, 1))) !==
    0
  );
}

/** Covers the rounding of a radius. The least extent takes in a probe on the very germ. */
// @inline
function extentOf(radius: f64, reach: f64): f64 {
  return (radius + reach) * (1 + 1e-6) + 1e-9;
}

/** Each grain of the layer, or one in `every`, lowers the probes within `reach` of it. */
export function splatGrains(field: Field, layer: Layer, reach: f64, clip: bool, every: i32): void {
  for (let row = 0; row < layer.particles.count; row += every) {
    const extent = extentOf(radiusOf(field, layer, row) * model.circumradius, reach);
    if (!placeGerm(field, layer, row, extent) || !takeGrain(field, layer, row, clip)) continue;
    if (model.shape === Shape.Ball && !grain.clipped) splatBall(field, extent, grain.radius);
    else splatGrain(field, extent, f32(reach));
  }
}

export function splatInscribedBalls(field: Field, layer: Layer, reach: f64): void {
  for (let row = 0; row < layer.particles.count; row++) {
    // A little smaller, so that where the ball touches the grain, the grain decides.
    const radius = radiusOf(field, layer, row) * f32(model.inradius * (1 - 1e-6));
    if (placeGerm(field, layer, row, extentOf(radius, reach))) splatBall(field, extentOf(radius, reach), radius);
  }
}

function splatBall(field: Field, extent: f64, radius: f32): void {
  sweep(field, extent, splat(radius), true);
}

function splatGrain(field: Field, extent: f64, reach: f32): void {
  sweep(field, extent, splat(reach), false);
}

/** Below this extent, the corners of a grain's box cost less than the square roots that would leave them out. */
const ROUND_EXTENT = 24;

/** Over the probes within `extent` of `germ`. `length` is the radius of a ball, or else the reach. */
// @inline
function sweep(field: Field, extent: f64, length: v128, ball: bool): void {
  const x = germ.x;
  const y = germ.y;
  const z = germ.z;
  const whole = nearest(x);
  const fraction = splat(f32(x - whole));
  const four = splat(4);
  const rows = probesWithin(y, extent, field.down);
  const slices = probesWithin(z, extent, field.deep);
  const top = i32x4.extract_lane(rows, 0);
  const bottom = i32x4.extract_lane(rows, 1);
  const pitch = 4 * field.pitch;
  let columns = probesWithin(x, extent, field.across);
  let first = add(splat(f32(i32x4.extract_lane(columns, 0) - whole)), f32x4(0, 1, 2, 3));
  for (let k = i32x4.extract_lane(slices, 0); k < i32x4.extract_lane(slices, 1); k++) {
    const dz = splat(f32(k - z));
    for (let j = top, values = field.row(top, k); j < bottom; j++, values += pitch) {
      if (extent > ROUND_EXTENT) {
        const squared = extent * extent - (j - y) * (j - y) - (k - z) * (k - z);
        if (squared < 0) continue;
        columns = probesWithin(x, sqrt(squared), field.across);
        first = add(splat(f32(i32x4.extract_lane(columns, 0) - whole)), f32x4(0, 1, 2, 3));
      }
      const dy = splat(f32(j - y));
      const aside = DIM > 2 ? add(square(dy), square(dz)) : square(dy);
      const end = values + 4 * i32x4.extract_lane(columns, 1);
      for (let at = values + 4 * i32x4.extract_lane(columns, 0), steps = first; at < end; at += 16) {
        const dx = sub(steps, fraction);
        if (ball) v128.store(at, lesser(sub(f32x4.sqrt(add(square(dx), aside)), length), v128.load(at)));
        else lowerByGrain(at, dx, dy, dz, length);
        steps = add(steps, four);
      }
    }
  }
}
