/**
 * Each point lowers the squared distances of the probes within a fixed reach of it. Its window is a cube of probes,
 * cut into strips of up to four vectors across; of each strip and slice, only the rows that may meet the ball are done.
 */

import { Field } from "./field";
import { add, splat, square, sub } from "./lanes";
import { allocate, create, get, get4, mark, release, set, zeros } from "./memory";
import { Table } from "./table";

@unmanaged
class Window {
  /** In probes, on every axis. */
  width: i32;
  /** For each strip and slice, its first row and one past its last. */
  rows: usize;
  /** For each row, and for each slice: the squared step to it from each point of the chunk. */
  down: usize;
  deep: usize;
}

const window = create<Window>();

const CHUNK = 128;
/** In bytes, from one row's squared steps to the next. A power of two would crowd them into a few sets of the cache. */
const STEPS_PITCH = 4 * CHUNK + 64;
/** For a chunk of points and each axis: the window's first probe, that probe less the nearest, and the point less the nearest. */
const CORNERS = memory.data(12 * CHUNK + 16, 16);
const WHOLES = memory.data(12 * CHUNK + 16, 16);
const FRACTIONS = memory.data(12 * CHUNK + 16, 16);

function widthOf(reach: f64): i32 {
  return max(1, i32(ceil(2 * reach * (1 - 1e-7))));
}

/** About how many vectors a point's splat lowers. */
export function splatCost(reach: f64): f64 {
  const width = ceil(2 * reach * (1 - 1e-7));
  return ceil(width / 4) * (DIM > 1 ? width : 1) * (DIM > 2 ? 0.85 * width : 1);
}

/** `reach` is in spacings. Values up to its square become exact; larger ones stay upper bounds. */
export function splatPoints(field: Field, points: Table, quantum: f64, reach: f64): void {
  const marked = mark();
  const vectors = (widthOf(reach) + 3) >> 2;
  const strips = (vectors + 3) >> 2;
  const wide = (vectors + strips - 1) / strips;
  shapeWindow(reach, strips, 4 * wide);
  const splatStrip =
    wide === 1 ? splatOneWide : wide === 2 ? splatTwoWide : wide === 3 ? splatThreeWide : splatFourWide;
  for (let first = 0; first < points.count; first += CHUNK) {
    const count = min(CHUNK, points.count - first);
    locate(field, points, first, count, quantum, reach);
    if (DIM > 1) tabulateSteps(1, count, window.down);
    if (DIM > 2) tabulateSteps(2, count, window.deep);
    for (let strip = 0; strip < strips; strip++) splatStrip(field, count, strip);
  }
  release(marked);
}

/** Place k of the window lies between k − reach and k + 1 − reach from the point. This is the least gap of a range. */
function gap(from: i32, to: i32, reach: f64): f64 {
  return max(0, max(from - reach, reach - to));
}

function shapeWindow(reach: f64, strips: i32, step: i32): void {
  const width = widthOf(reach);
  const slices = DIM === 3 ? width : 1;
  window.width = width;
  window.down = zeros(((DIM > 1 ? width : 1) * STEPS_PITCH) / 4);
  window.deep = allocate((slices * STEPS_PITCH) / 4);
  window.rows = allocate(2 * strips * slices);
  for (let strip = 0; strip < strips; strip++) {
    for (let z = 0; z < slices; z++) {
      const dx = gap(strip * step, (strip + 1) * step, reach);
      const dz = DIM === 3 ? gap(z, z + 1, reach) : 0;
      const half = sqrt(max(0, reach * reach - dx * dx - dz * dz));
      set<i32>(window.rows, 2 * (strip * slices + z), DIM > 1 ? i32(reach - half) : 0);
      set<i32>(window.rows, 2 * (strip * slices + z) + 1, DIM > 1 ? min(width, i32(ceil(reach + half))) : 1);
    }
  }
}

/** In f64, and from the nearest probe, so that the error of a step is relative to the step. */
function locate(field: Field, points: Table, first: i32, count: i32, quantum: f64, reach: f64): void {
  const scale = f64x2.splat(quantum / field.unit);
  const back = f64x2.splat(1 - reach);
  // Adding 1.5 × 2⁵² leaves a whole number in the low word.
  const magic = f64x2.splat(6755399441055744.0);
  const farthest = f64x2.splat(1e9);
  const farthestBack = f64x2.splat(-1e9);
  for (let axis = 0; axis < DIM; axis++) {
    const origin = f64x2.splat(get<f64>(field.first, axis) / quantum);
    let position = points.column(axis) + 4 * first;
    for (let at: usize = 4 * axis * CHUNK, end = at + 4 * count; at < end; at += 8, position += 8) {
      const x = f64x2.mul(f64x2.sub(f64x2.convert_low_i32x4_s(v128.load64_zero(position)), origin), scale);
      const nearest = f64x2.nearest(x);
      const corner = f64x2.floor(f64x2.add(x, back));
      const words = f64x2.add(f64x2.pmin(farthest, f64x2.pmax(farthestBack, corner)), magic);
      v128.store(at, i32x4.shuffle(words, words, 0, 2, 0, 2), CORNERS);
      v128.store(at, f32x4.demote_f64x2_zero(f64x2.sub(corner, nearest)), WHOLES);
      v128.store(at, f32x4.demote_f64x2_zero(f64x2.sub(x, nearest)), FRACTIONS);
    }
  }
}

// @inline
function squaredSteps(wholes: v128, fractions: v128, places: v128): v128 {
  return square(sub(add(wholes, places), fractions));
}

function tabulateSteps(axis: i32, count: i32, table: usize): void {
  const end = table + window.width * STEPS_PITCH;
  for (let k = 0; k < count; k += 4) {
    const wholes = get4(WHOLES, axis * CHUNK + k);
    const fractions = get4(FRACTIONS, axis * CHUNK + k);
    for (let at = table + 4 * k, place = splat(0); at < end; at += STEPS_PITCH, place = add(place, splat(1))) {
      v128.store(at, squaredSteps(wholes, fractions, place));
    }
  }
}

/** One copy of the loop for each width, so that a strip stays in registers. */
function splatOneWide(field: Field, count: i32, strip: i32): void {
  splatLocated(field, count, strip, 1);
}

function splatTwoWide(field: Field, count: i32, strip: i32): void {
  splatLocated(field, count, strip, 2);
}

function splatThreeWide(field: Field, count: i32, strip: i32): void {
  splatLocated(field, count, strip, 3);
}

function splatFourWide(field: Field, count: i32, strip: i32): void {
  splatLocated(field, count, strip, 4);
}

// @inline
function splatLocated(field: Field, count: i32, strip: i32, wide: i32): void {
  const width = window.width;
  const down = window.down;
  const deep = window.deep;
  const rows = window.rows + 8 * strip * (DIM > 2 ? width : 1);
  const left = 4 * wide * strip;
  const values = field.values;
  const across = field.across;
  const height = field.down;
  const pitch = 4 * field.pitch;
  const places = add(splat(f32(left)), f32x4(0, 1, 2, 3));
  for (let k: usize = 0, end: usize = 4 * count; k < end; k += 4) {
    const x = load<i32>(k, CORNERS) + left;
    const cornerY = DIM > 1 ? load<i32>(k, CORNERS + 4 * CHUNK) : 0;
    const cornerZ = DIM > 2 ? load<i32>(k, CORNERS + 8 * CHUNK) : 0;
    const wholes = v128.load32_splat(k, WHOLES);
    const fractions = v128.load32_splat(k, FRACTIONS);
    const a = squaredSteps(wholes, fractions, places);
    const b = squaredSteps(wholes, fractions, add(places, splat(4)));
    const c = squaredSteps(wholes, fractions, add(places, splat(8)));
    const d = squaredSteps(wholes, fractions, add(places, splat(12)));
    if (u32(x + 4 * wide - 1) >= u32(across + 4 * wide - 1)) continue;
    const back = DIM > 2 ? min(width, field.deep - cornerZ) : 1;
    let z = DIM > 2 ? max(0, -cornerZ) : 0;
    if (z >= back) continue;
    let corner = values + 4 * x + (cornerY + (cornerZ + z) * height) * pitch;
    do {
      const top = max(load<i32>(rows + 8 * z), -cornerY);
      const bottom = min(load<i32>(rows + 8 * z, 4), height - cornerY);
      const slice = DIM > 2 ? v128.load32_splat(deep + k + z * STEPS_PITCH) : a;
      if (top < bottom) {
        const steps = down + k;
        lowerRows(
          corner + top * pitch,
          pitch,
          steps + top * STEPS_PITCH,
          steps + bottom * STEPS_PITCH,
          slice,
          a,
          b,
          c,
          d,
          wide,
        );
      }
      corner += pitch * height;
    } while (DIM > 2 && ++z < back);
  }
}

/** Floats that are not negative are ordered like their bits, and a processor has more units for integers. */
// @inline
function lowerRows(
  at: usize,
  pitch: usize,
  step: usize,
  end: usize,
  slice: v128,
  a: v128,
  b: v128,
  c: v128,
  d: v128,
  wide: i32,
): void {
  do {
    const row = DIM > 2 ? add(v128.load32_splat(step), slice) : v128.load32_splat(step);
    v128.store(at, i32x4.min_s(v128.load(at), add(a, row)));
    if (wide > 1) v128.store(at, i32x4.min_s(v128.load(at, 16), add(b, row)), 16);
    if (wide > 2) v128.store(at, i32x4.min_s(v128.load(at, 32), add(c, row)), 32);
    if (wide > 3) v128.store(at, i32x4.min_s(v128.load(at, 48), add(d, row)), 48);
    at += pitch;
    step += STEPS_PITCH;
  } while (step < end);
}
