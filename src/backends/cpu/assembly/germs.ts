/** The Poisson germs of a layer's block of cells, a batch at a time. */

import { countFrom } from "./lanes";
import { get } from "./memory";
import { BATCH_ROWS, COLUMN, COUNT_STREAM, fillWords, GERM_STREAM, newBatch, threefry, W0, W3 } from "./random";
import { Layer, model } from "./scene";
import { KEY, Table } from "./table";

const cells = newBatch();
const germs = newBatch();

/** Hands every germ, with its position and identity, to `take`. */
export function forEachGerm(layer: Layer, replicate: u32, take: (germs: Table) => void): void {
  const across = get<i32>(layer.cells, 0);
  const down = get<i32>(layer.cells, 1);
  const deep = get<i32>(layer.cells, 2);
  const keyed = i32(min<i64>(i64(across) * down * deep, BATCH_ROWS));
  fillWords(cells, KEY, keyed, model.seed0, model.seed1, replicate, 256 * layer.index + COUNT_STREAM);
  cells.count = 0;
  germs.count = 0;
  for (let z = 0; z < deep; z++) {
    for (let y = 0; y < down; y++) {
      for (let x = 0; x < across; x++) {
        const at = cells.data + 4 * cells.count;
        addCell(at, layer, 0, x);
        addCell(at, layer, 1, y);
        addCell(at, layer, 2, z);
        store<u32>(at, 0, W3);
        if (++cells.count === BATCH_ROWS) populateCells(layer, replicate, take);
      }
    }
  }
  populateCells(layer, replicate, take);
  placeGerms(layer, replicate, take);
}

/** A cell's position is its place in the block; its counter is its place in all of space. */
// @inline
function addCell(at: usize, layer: Layer, axis: i32, place: i32): void {
  store<i32>(at + axis * COLUMN, place);
  store<i32>(at + axis * COLUMN, get<i32>(layer.firstCell, axis) + place, W0);
}

/** Draws the number of germs in each waiting cell, and gives each germ a row with its cell and its number. */
function populateCells(layer: Layer, replicate: u32, take: (germs: Table) => void): void {
  threefry(cells);
  const law = layer.germs;
  for (let cell = cells.data, end = cell + 4 * cells.count; cell < end; cell += 4) {
    const count = law.draw(load<u32>(cell, W0));
    for (let done = 0; done < count; ) {
      const rows = min(count - done, BATCH_ROWS - germs.count);
      for (let k = 0, at = germs.data + 4 * germs.count; k < rows; k += 4, at += 16) {
        v128.store(at, v128.load32_splat(cell));
        if (DIM > 1) v128.store(at, v128.load32_splat(cell, COLUMN), COLUMN);
        if (DIM > 2) v128.store(at, v128.load32_splat(cell, 2 * COLUMN), 2 * COLUMN);
        v128.store(at, countFrom(done + k), W3);
      }
      done += rows;
      germs.count += rows;
      if (germs.count === BATCH_ROWS) placeGerms(layer, replicate, take);
    }
  }
  cells.count = 0;
}

function placeGerms(layer: Layer, replicate: u32, take: (germs: Table) => void): void {
  const bytes = 4 * germs.count;
  fillWords(germs, KEY, germs.count, model.seed0, model.seed1, replicate, 256 * layer.index + GERM_STREAM);
  for (let axis = 0; axis < 3; axis++) {
    const first = i32x4.splat(get<i32>(layer.firstCell, axis));
    for (let at = germs.data + axis * COLUMN, end = at + bytes; at < end; at += 16) {
      v128.store(at, axis < DIM ? i32x4.add(first, v128.load(at)) : first, W0);
    }
  }
  threefry(germs);
  const bits = layer.bits;
  for (let axis = 0; axis < DIM; axis++) {
    const corner = i32x4.splat(get<i32>(layer.corner, axis));
    for (let at = germs.data + axis * COLUMN, end = at + bytes; at < end; at += 16) {
      const offset = i32x4.shr_u(v128.load(at, W0), 32 - bits);
      v128.store(at, i32x4.add(i32x4.add(corner, i32x4.shl(v128.load(at), bits)), offset));
    }
  }
  take(germs);
  germs.count = 0;
}
