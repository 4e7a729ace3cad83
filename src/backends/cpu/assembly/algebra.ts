/** Vectors and matrices of f64 for the scalar geometry. All have three axes; those that the model lacks are passed over. */

import { create, get, set, zeros } from "./memory";
import { model } from "./scene";
import { Table, TURN } from "./table";

@unmanaged
export class Vector {
  x: f64;
  y: f64;
  z: f64;

  @inline at(axis: i32): f64 {
    return get<f64>(changetype<usize>(this), axis);
  }

  @inline put(axis: i32, value: f64): void {
    set<f64>(changetype<usize>(this), axis, value);
  }

  @inline assign(x: f64, y: f64, z: f64): void {
    this.x = x;
    this.y = DIM > 1 ? y : 0;
    this.z = DIM > 2 ? z : 0;
  }

  @inline dot(other: Vector): f64 {
    return this.x * other.x + this.y * other.y + (DIM > 2 ? this.z * other.z : 0);
  }

  /** a + t b. */
  @inline combine(a: Vector, t: f64, b: Vector): void {
    this.assign(a.x + t * b.x, a.y + t * b.y, a.z + t * b.z);
  }

  @inline scale(t: f64, a: Vector): void {
    this.assign(t * a.x, t * a.y, t * a.z);
  }
}

@unmanaged
export class Matrix {
  @inline row(index: i32): Vector {
    return changetype<Vector>(changetype<usize>(this) + index * offsetof<Vector>());
  }

  @inline apply(v: Vector, out: Vector): void {
    out.assign(this.row(0).dot(v), this.row(1).dot(v), this.row(2).dot(v));
  }

  /** Of a symmetric matrix, by Cramer's rule. */
  solve(v: Vector, out: Vector): void {
    const a = this.row(0).x;
    const b = this.row(0).y;
    const d = this.row(1).y;
    if (DIM < 3) {
      const inverse = 1 / (a * d - b * b);
      out.assign((d * v.x - b * v.y) * inverse, (a * v.y - b * v.x) * inverse, 0);
      return;
    }
    const c = this.row(0).z;
    const e = this.row(1).z;
    const f = this.row(2).z;
    const xx = d * f - e * e;
    const xy = c * e - b * f;
    const xz = b * e - c * d;
    const yz = b * c - a * e;
    const inverse = 1 / (a * xx + b * xy + c * xz);
    out.assign(
      (xx * v.x + xy * v.y + xz * v.z) * inverse,
      (xy * v.x + (a * f - c * c) * v.y + yz * v.z) * inverse,
      (xz * v.x + yz * v.y + (a * d - b * b) * v.z) * inverse,
    );
  }

  /** The rotation that takes the unturned shape to the grain in `row`. */
  turnOf(grains: Table, row: i32): void {
    const turned = model.turned;
    const x: f64 = turned ? get<f32>(grains.column(TURN), row) : 0;
    const y: f64 = turned ? get<f32>(grains.column(TURN + 1), row) : 0;
    const z: f64 = turned ? get<f32>(grains.column(TURN + 2), row) : 0;
    const w: f64 = turned ? get<f32>(grains.column(TURN + 3), row) : 1;
    const s = 2 / (x * x + y * y + z * z + w * w);
    this.row(0).assign(1 - s * (y * y + z * z), s * (x * y - z * w), s * (x * z + y * w));
    this.row(1).assign(s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w));
    this.row(2).assign(s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y));
  }

  /** Q D Qᵀ, for the rotation Q and the diagonal D. */
  conjugate(turn: Matrix, diagonal: Vector): void {
    for (let i = 0; i < DIM; i++) {
      const q = turn.row(i);
      scaled.assign(q.x * diagonal.x, q.y * diagonal.y, q.z * diagonal.z);
      turn.apply(scaled, this.row(i));
    }
  }
}

export function newVector(): Vector {
  return create<Vector>();
}

export function newMatrix(): Matrix {
  return changetype<Matrix>(zeros(18));
}

const scaled = newVector();
