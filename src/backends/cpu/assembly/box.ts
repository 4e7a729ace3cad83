/** Half-open boxes on the lattice. */

import { difference, greater, splat, squaredNorm } from "./lanes";
import { get } from "./memory";
import { choose, chosenRows, newChoice, Table } from "./table";

/** Three lower bounds and three upper bounds, as the host wrote them. */
@unmanaged
export class Box {
  @inline lower(axis: i32): i32 {
    return get<i32>(changetype<usize>(this), axis);
  }

  @inline upper(axis: i32): i32 {
    return get<i32>(changetype<usize>(this), 3 + axis);
  }

  @inline side(axis: i32): f64 {
    return f64(this.upper(axis)) - f64(this.lower(axis));
  }

  volume(): f64 {
    return this.side(0) * this.side(1) * this.side(2);
  }

  /** Which of four rows lie within `slack` of the box on every axis. */
  @inline holds(table: Table, row: i32, slack: i32 = 0): v128 {
    let inside = this.spans(0, table.positions(0, row), slack);
    if (DIM > 1) inside = v128.and(inside, this.spans(1, table.positions(1, row), slack));
    if (DIM > 2) inside = v128.and(inside, this.spans(2, table.positions(2, row), slack));
    return inside;
  }

  /** Likewise for positions in quanta 2^shift times as large as the box's. */
  holdsCoarse(table: Table, row: i32, shift: i32): v128 {
    let inside = i32x4.splat(-1);
    for (let axis = 0; axis < DIM; axis++) {
      const x = table.positions(axis, row);
      inside = v128.and(inside, i32x4.gt_s(x, i32x4.splat((this.lower(axis) - 1) >> shift)));
      inside = v128.and(inside, i32x4.le_s(x, i32x4.splat((this.upper(axis) - 1) >> shift)));
    }
    return inside;
  }

  /** From each of four rows to the closed box. */
  @inline squaredDistances(table: Table, row: i32): v128 {
    const x = this.gap(0, table.positions(0, row));
    return squaredNorm(x, this.gap(1, table.positions(1, row)), this.gap(2, table.positions(2, row)));
  }

  @inline private spans(axis: i32, x: v128, slack: i32): v128 {
    const below = i32x4.lt_s(x, i32x4.splat(this.lower(axis) - slack));
    return v128.andnot(i32x4.lt_s(x, i32x4.splat(this.upper(axis) + slack)), below);
  }

  @inline private gap(axis: i32, x: v128): v128 {
    const below = difference(i32x4.splat(this.lower(axis)), x);
    return greater(greater(below, difference(x, i32x4.splat(this.upper(axis)))), splat(0));
  }
}

export function chooseInside(table: Table, box: Box, choice: usize, slack: i32 = 0): void {
  for (let row = 0; row < table.count; row += 4) choose(choice, row, box.holds(table, row, slack));
}

export function rowsInside(table: Table, box: Box, columns: u32): Table {
  const choice = newChoice(table.count);
  chooseInside(table, box, choice);
  return chosenRows(table, choice, columns);
}

export function countInside(table: Table, box: Box): i32 {
  let count = 0;
  for (let row = 0; row < table.count; row += 4) {
    count += popcnt(i32x4.bitmask(box.holds(table, row)) & ((1 << min(table.count - row, 4)) - 1));
  }
  return count;
}
