/** Dilation and closing of rasters, exact for any element. */

import { type Block, widened } from "./blocks.ts";
import type { Element } from "./elements.ts";
import { MODULES } from "./generated/modules.ts";
import { Raster } from "./raster.ts";

/** See assembly/index.ts. */
interface Loops {
  memory: WebAssembly.Memory;
  takeRows(sum: number, above: number, below: number, bytes: number): void;
  spreadAndTake(sum: number, from: number, by: number, above: number, below: number, bytes: number): void;
}

const PAGE = 2 ** 16;
/** Words left free about each array, for the loops to overrun. */
const GUARD = 8;

let loaded: Loops | undefined;

/** The module is so small that even a page's main thread may compile it at once. */
function loopsWith(bytes: number): Loops {
  if (!loaded) {
    const code = Uint8Array.from(atob(MODULES[0]), (character) => character.charCodeAt(0));
    loaded = new WebAssembly.Instance(new WebAssembly.Module(code)).exports as unknown as Loops;
  }
  const lacking = bytes - loaded.memory.buffer.byteLength;
  if (lacking > 0) loaded.memory.grow(Math.ceil(lacking / PAGE));
  return loaded;
}

/**
 * Makes `result` the dilation of `set` within `target`; elsewhere it means nothing. The two have the same room, which
 * holds the target widened by the element. So the rows can be swept as one long one: what spills over an end of a row
 * never gets as far as the target.
 */
export function dilate(set: Raster, element: Element, { from, to }: Block, result: Raster): Raster {
  const [start, end] = [set.rowAt(from[1], from[2]), set.rowAt(to[1], to[2] - 1)];
  const length = end - start;
  let sum = set.words.length + 2 * GUARD;
  let spare = sum + length + GUARD;
  const loops = loopsWith(4 * (spare + length + GUARD));
  const heap = new Int32Array(loops.memory.buffer);
  heap.set(set.words, GUARD);
  heap.fill(0, sum, sum + length);
  for (const { shift, y, z } of element.passes) {
    const offset = z * set.plane + y * set.row;
    const above = 4 * (GUARD + start + offset);
    const below = 4 * (GUARD + start - offset);
    if (shift === 0) loops.takeRows(4 * sum, above, below, 4 * length);
    else {
      loops.spreadAndTake(4 * spare, 4 * sum, shift, above, below, 4 * length);
      [sum, spare] = [spare, sum];
    }
  }
  result.words.set(heap.subarray(sum, sum + length), start);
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
