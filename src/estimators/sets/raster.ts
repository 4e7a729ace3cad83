/** A set of probes, one bit each, so that one operation serves 32 of them. */

import { type Block, overlap } from "./blocks.ts";

function ones(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Multiplying by this gathers the low bits of four bytes in the top four bits. */
const GATHER = 0x10204080;

export class Raster {
  /** The probes that it has room for. Bits that fill up the last word of a row mean nothing. */
  readonly block: Block;
  readonly words: Int32Array;
  /** Words from one row to the next, and from one plane to the next. */
  readonly row: number;
  readonly plane: number;

  constructor(block: Block) {
    const { from, to } = block;
    this.block = block;
    this.row = (to[0] - from[0] + 31) >> 5;
    this.plane = this.row * (to[1] - from[1]);
    this.words = new Int32Array(this.plane * (to[2] - from[2]));
  }

  /** From the answer to a mask query. */
  static of(mask: Uint8Array, block: Block): Raster {
    const raster = new Raster(block);
    const { words } = raster;
    const bytes = new DataView(mask.buffer, mask.byteOffset, mask.byteLength);
    const width = block.to[0] - block.from[0];
    for (let word = 0, start = 0; word < words.length; start += width) {
      for (let x = start, end = start + width; x < end; word++) {
        let bits = 0;
        let bit = 0;
        for (; bit < 32 && x + 4 <= end; bit += 4, x += 4) {
          bits |= (Math.imul(bytes.getInt32(x, true), GATHER) >>> 28) << bit;
        }
        for (; bit < 32 && x < end; bit++, x++) bits |= mask[x] << bit;
        words[word] = bits;
      }
    }
    return raster;
  }

  /** The first word of a row. */
  rowAt(y: number, z: number): number {
    return (z - this.block.from[2]) * this.plane + (y - this.block.from[1]) * this.row;
  }

  /** The number of its probes that lie in a block, and in `also` if that is given, which must have the same room. */
  count(within: Block, also: Raster = this): number {
    const { from, to } = overlap(within, this.block);
    if (to[0] <= from[0]) return 0;
    const [begin, last] = [from[0] - this.block.from[0], to[0] - 1 - this.block.from[0]];
    const [head, tail] = [-1 << (begin & 31), (-1 >>> (31 - (last & 31))) | 0];
    const [a, b] = [this.words, also.words];
    let count = 0;
    for (let z = from[2]; z < to[2]; z++) {
      for (let y = from[1]; y < to[1]; y++) {
        const start = this.rowAt(y, z);
        const end = start + (last >> 5);
        let keep = head;
        for (let i = start + (begin >> 5); i < end; i++, keep = -1) count += ones(a[i] & b[i] & keep);
        count += ones(a[end] & b[end] & keep & tail);
      }
    }
    return count;
  }

  /** Adds each probe p of `within` for which `source` holds p + shift. */
  include(source: Raster, within: Block, shift: number[] = [0, 0, 0]): this {
    const back = (corner: number[]): number[] => corner.map((k, axis) => k - shift[axis]);
    const available = { from: back(source.block.from), to: back(source.block.to) };
    const { from, to } = overlap(overlap(within, this.block), available);
    if (to[0] <= from[0]) return this;
    const [begin, last] = [from[0] - this.block.from[0], to[0] - 1 - this.block.from[0]];
    const [head, tail] = [-1 << (begin & 31), (-1 >>> (31 - (last & 31))) | 0];
    const slide = this.block.from[0] - available.from[0];
    const [bits, words, theirs] = [slide & 31, this.words, source.words];
    for (let z = from[2]; z < to[2]; z++) {
      for (let y = from[1]; y < to[1]; y++) {
        const start = this.rowAt(y, z);
        const other = source.rowAt(y + shift[1], z + shift[2]) + (slide >> 5);
        for (let i = begin >> 5, keep = head; i <= last >> 5; i++, keep = -1) {
          const low = other + i >= 0 ? theirs[other + i] >>> bits : 0;
          const high = other + i + 1 < theirs.length ? (theirs[other + i + 1] << 1) << (31 - bits) : 0;
          words[start + i] |= (low | high) & (i === last >> 5 ? keep & tail : keep);
        }
      }
    }
    return this;
  }

  /** Becomes the complement of a raster with the same room. */
  complement(of: Raster = this): this {
    const [words, theirs] = [this.words, of.words];
    for (let i = 0; i < words.length; i++) words[i] = ~theirs[i];
    return this;
  }

  /** Keeps what a raster with the same room holds too. */
  intersect(other: Raster): this {
    const [words, theirs] = [this.words, other.words];
    for (let i = 0; i < words.length; i++) words[i] &= theirs[i];
    return this;
  }
}
