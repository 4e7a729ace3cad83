/** Dilation and closing of rasters, exact for any element. */

import { type Block, widened } from "./blocks.ts";
import type { Element } from "./elements.ts";
import { Raster } from "./raster.ts";

function takeRows(sum: Int32Array, set: Int32Array, start: number, end: number, offset: number): void {
  for (let i = start; i < end; i++) sum[i] |= set[i + offset] | set[i - offset];
}

function takeAndSpread(sum: Int32Array, set: Int32Array, start: number, end: number, offset: number, by: number): void {
  const back = 32 - by;
  let before = 0;
  let word = sum[start] | set[start + offset] | set[start - offset];
  for (let i = start + 1; i < end; i++) {
    const after = sum[i] | set[i + offset] | set[i - offset];
    sum[i - 1] = word | (word << by) | (word >>> by) | (before >>> back) | (after << back);
    before = word;
    word = after;
  }
  sum[end - 1] = word | (word << by) | (word >>> by) | (before >>> back);
}

/**
 * Makes `result` the dilation of `set` within `target`; elsewhere it means nothing. The two have the same room, which
 * holds the target widened by the element. So the rows can be swept as one long one: what spills over an end of a row
 * never gets as far as the target.
 */
export function dilate(set: Raster, element: Element, { from, to }: Block, result: Raster): Raster {
  const [start, end] = [set.rowAt(from[1], from[2]), set.rowAt(to[1], to[2] - 1)];
  result.words.fill(0, start, end);
  for (const { y, z, shift } of element.passes) {
    const offset = z * set.plane + y * set.row;
    if (shift === 0) takeRows(result.words, set.words, start, end, offset);
    else takeAndSpread(result.words, set.words, start, end, offset, shift);
  }
  return result;
}

/** Works out the pores of a set: the union of the translates of an element that miss it, which is what its closing leaves. */
export class Sieve {
  private readonly centres: Raster;
  private readonly result: Raster;

  /** The room must hold each target widened by twice the element. */
  constructor(room: Block) {
    this.centres = new Raster(room);
    this.result = new Raster(room);
  }

  /** Right within `target`, and good until the next call. */
  pores(set: Raster, element: Element, target: Block): Raster {
    dilate(set, element, widened(target, element.reach), this.centres).complement();
    return dilate(this.centres, element, target, this.result);
  }
}
