/** Each point lowers the squared distances of the probes within a fixed reach of it. */

import { Field } from "./field";
import { add, lesser, splat, square, sub } from "./lanes";
import { allocate, get, mark, release, set4 } from "./memory";
import { Table } from "./table";

/** A part of the ball about a point: a few vectors wide, some rows high, in one slice. Places count from its corner. */
@unmanaged
class Strip {
  x: i32;
  z: i32;
  top: i32;
  bottom: i32;
}

/** `reach` is in spacings. Values up to its square become exact; larger ones stay upper bounds. */
export function splatPoints(field: Field, points: Table, quantum: f64, reach: f64): void {
  const marked = mark();
  const width = max(1, i32(ceil(2 * reach * (1 - 1e-7))));
  const vectors = (width + 3) >> 2;
  const columns = (vectors + 3) >> 2;
  const wide = (vectors + columns - 1) / columns;
  const strips = allocate(4 * columns * (DIM === 3 ? width : 1));
  const end = cutStrips(strips, reach, width, 4 * wide);
  if (wide === 1) splatAll(field, points, quantum, reach, width, strips, end, 1);
  else if (wide === 2) splatAll(field, points, quantum, reach, width, strips, end, 2);
  else if (wide === 3) splatAll(field, points, quantum, reach, width, strips, end, 3);
  else splatAll(field, points, quantum, reach, width, strips, end, 4);
  release(marked);
}

/** Place k of the window lies between k − reach and k + 1 − reach from the point. This is the least gap of a range. */
function gap(from: i32, to: i32, reach: f64): f64 {
  return max(0, max(from - reach, reach - to));
}

function cutStrips(strips: usize, reach: f64, width: i32, step: i32): usize {
  let end = strips;
  for (let z = 0; z < (DIM === 3 ? width : 1); z++) {
    for (let x = 0; x < width; x += step) {
      const dx = gap(x, x + step, reach);
      const dz = DIM === 3 ? gap(z, z + 1, reach) : 0;
      const half = sqrt(max(0, reach * reach - dx * dx - dz * dz));
      const strip = changetype<Strip>(end);
      strip.x = x;
      strip.z = z;
      strip.top = DIM > 1 ? i32(reach - half) : 0;
      strip.bottom = DIM > 1 ? min(width, i32(reach + half) + 1) : 1;
      end += offsetof<Strip>();
    }
  }
  return end;
}

const CHUNK = 128;
/** For a chunk of points and each axis: the window's first probe, that probe less the nearest, and the point less the nearest. */
const corners = allocate(3 * CHUNK);
const wholes = allocate(3 * CHUNK);
const fractions = allocate(3 * CHUNK);

/** In f64, and from the nearest probe, so that the error of a difference is relative to the difference. */
function locate(field: Field, points: Table, first: i32, count: i32, quantum: f64, reach: f64): void {
  const scale = f64x2.splat(quantum / field.unit);
  // Adding 1.5 × 2⁵² leaves a whole number in the low word.
  const magic = f64x2.splat(6755399441055744.0);
  const far = f64x2.splat(1e9);
  for (let axis = 0; axis < DIM; axis++) {
    const origin = f64x2.splat(get<f64>(field.first, axis) / quantum);
    for (let k = 0; k < count; k += 2) {
      const x = f64x2.mul(f64x2.sub(f64x2.convert_low_i32x4_s(points.positions(axis, first + k)), origin), scale);
      const u = f64x2.pmin(f64x2.pmax(x, f64x2.neg(far)), far);
      const nearest = f64x2.nearest(u);
      const corner = f64x2.floor(f64x2.add(u, f64x2.splat(1 - reach)));
      const words = f64x2.add(corner, magic);
      set4(corners, axis * CHUNK + k, i32x4.shuffle(words, words, 0, 2, 0, 2));
      set4(wholes, axis * CHUNK + k, f32x4.demote_f64x2_zero(f64x2.sub(corner, nearest)));
      set4(fractions, axis * CHUNK + k, f32x4.demote_f64x2_zero(f64x2.sub(u, nearest)));
    }
  }
}

/** The squared steps from point k to four places of its window. */
// @inline
function squaredSteps(axis: i32, k: i32, places: v128): v128 {
  const at = 4 * (axis * CHUNK + k);
  return square(sub(add(v128.load32_splat(wholes + at), places), v128.load32_splat(fractions + at)));
}

// @inline
function splatAll(
  field: Field,
  points: Table,
  quantum: f64,
  reach: f64,
  width: i32,
  strips: usize,
  end: usize,
  wide: i32,
): void {
  const rows = allocate(width);
  const pitch = 4 * field.pitch;
  const lanes = f32x4(0, 1, 2, 3);
  const four = splat(4);
  for (let first = 0; first < points.count; first += CHUNK) {
    const count = min(CHUNK, points.count - first);
    locate(field, points, first, count, quantum, reach);
    for (let k = 0; k < count; k++) {
      const cornerX = get<i32>(corners, k);
      const cornerY = DIM > 1 ? get<i32>(corners, CHUNK + k) : 0;
      const cornerZ = DIM > 2 ? get<i32>(corners, 2 * CHUNK + k) : 0;
      for (let y = 0, places = lanes; y < (DIM > 1 ? width : 1); y += 4, places = add(places, four)) {
        set4(rows, y, DIM > 1 ? squaredSteps(1, k, places) : splat(0));
      }
      for (let next = strips; next < end; next += offsetof<Strip>()) {
        const strip = changetype<Strip>(next);
        const x = cornerX + strip.x;
        const z = cornerZ + strip.z;
        if (u32(x + 4 * wide - 1) >= u32(field.across + 4 * wide - 1) || u32(z) >= u32(field.deep)) continue;
        const top = max(strip.top, -cornerY);
        const bottom = min(strip.bottom, field.down - cornerY);
        const places = add(splat(f32(strip.x)), lanes);
        let a = squaredSteps(0, k, places);
        let b = squaredSteps(0, k, add(places, four));
        let c = squaredSteps(0, k, add(places, splat(8)));
        let d = squaredSteps(0, k, add(places, splat(12)));
        if (DIM > 2) {
          const slice = squaredSteps(2, k, splat(f32(strip.z)));
          a = add(a, slice);
          b = add(b, slice);
          c = add(c, slice);
          d = add(d, slice);
        }
        let at = field.row(cornerY + top, z) + 4 * x;
        for (let y = top; y < bottom; y++, at += pitch) {
          const row = v128.load32_splat(rows + 4 * y);
          v128.store(at, lesser(v128.load(at), add(a, row)));
          if (wide > 1) v128.store(at, lesser(v128.load(at, 16), add(b, row)), 16);
          if (wide > 2) v128.store(at, lesser(v128.load(at, 32), add(c, row)), 32);
          if (wide > 3) v128.store(at, lesser(v128.load(at, 48), add(d, row)), 48);
        }
      }
    }
  }
}
