/** Distances from a block of probes, or from a list of points, while they are being lowered and once they are known. */

import { greater, mul, splat, sub } from "./lanes";
import { allocate, create, fill, get, get4, set, set4 } from "./memory";

/** A splat may write this many words beyond either end of a row. */
export const OVERHANG = 16;

@unmanaged
export class Field {
  values: usize;
  across: i32;
  down: i32;
  deep: i32;
  /** In words, from a row to the next. */
  pitch: i32;
  /** The values' unit of length, in the study's units. For probes it is their spacing. */
  unit: f64;
  /** If so, a value is the squared distance to the nearest point, and the set is the points dilated by `radius`. */
  squared: bool;
  radius: f32;
  /** For probes, three f64: the first one's position, relative to the frame's origin. */
  first: usize;
  /** For points, their b as f64, where it was asked for. */
  borders: usize;

  @inline size(axis: i32): i32 {
    return axis === 0 ? this.across : axis === 1 ? this.down : this.deep;
  }

  @inline row(y: i32, z: i32): usize {
    return this.values + 4 * (y + z * this.down) * this.pitch;
  }

  /** A position relative to the frame's origin, in spacings from the first probe. */
  @inline coordinate(axis: i32, x: f64): f64 {
    return axis < DIM ? (x - get<f64>(this.first, axis)) / this.unit : 0;
  }
}

/** Every value is infinite. */
export function newField(across: i32, down: i32, deep: i32, unit: f64): Field {
  const field = create<Field>();
  field.across = across;
  field.down = down;
  field.deep = deep;
  field.unit = unit;
  field.pitch = (across + OVERHANG + 3) & ~3;
  const words = i64(field.pitch) * down * deep + OVERHANG;
  const start = allocate(words);
  fill(start, i32(words), splat(Infinity));
  field.values = start + 4 * OVERHANG;
  return field;
}

/** Four values as distances in the field's unit. Under a grain they may be negative. */
// @inline
export function distancesOf(values: v128, squared: bool, radius: v128): v128 {
  return squared ? sub(f32x4.sqrt(values), radius) : values;
}

/** The distances as a plain array in the study's units, infinite above `reach`. */
export function listDistances(field: Field, reach: f32): usize {
  const list = allocate(field.across * field.down * field.deep);
  const unit = splat(f32(field.unit));
  for (let row = 0; row < field.down * field.deep; row++) {
    const values = field.row(row, 0);
    const out = list + 4 * row * field.across;
    for (let x = 0; x < field.across; x += 4) {
      const d = mul(greater(distancesOf(get4(values, x), field.squared, splat(field.radius)), splat(0)), unit);
      set4(out, x, v128.bitselect(d, splat(Infinity), f32x4.le(d, splat(reach))));
    }
  }
  return list;
}

/** A byte for each probe: 1 where its distance is 0. */
export function listCovered(field: Field): usize {
  const list = allocate((field.across * field.down * field.deep + 3) >> 2);
  const covered = splat(field.radius * field.radius);
  for (let row = 0; row < field.down * field.deep; row++) {
    const values = field.row(row, 0);
    for (let x = 0; x < field.across; x += 4) {
      const lanes = i32x4.bitmask(f32x4.le(get4(values, x), covered));
      // The product puts bit k at the foot of byte k.
      set<u32>(list + row * field.across + x, 0, (lanes * 0x00204081) & 0x01010101);
    }
  }
  return list;
}

export function bordersOf(field: Field): usize {
  return field.borders;
}

export function lengthOf(field: Field): i32 {
  return field.across * field.down * field.deep;
}
