/** The chain of directories in a TIFF or BigTIFF file, one for each page. */

import { DATA_LIMITS } from "../../inference/data/limits.ts";
import { InputError } from "../../model/errors.ts";
import { sampleReader, viewOf } from "./samples.ts";

const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  orientation: 274,
  channels: 277,
  rowsPerStrip: 278,
  stripBytes: 279,
  planar: 284,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileBytes: 325,
  sampleFormat: 339,
} as const;

type Tag = keyof typeof TAGS;

/** The bytes in one value, by field type: bytes, text and whole numbers. No field that is read has another type. */
const TYPE_SIZES: Record<number, number> = { 1: 1, 2: 1, 3: 2, 4: 4, 16: 8 };

interface Field {
  start: number;
  count: number;
  size: number;
}

export function damagedTiff(name: string, how: string): InputError {
  return new InputError(`${name} is a damaged TIFF file: ${how}. Save it again`);
}

export class Directory {
  readonly littleEndian: boolean;
  /** Where the next directory starts, or 0. */
  readonly next: number;
  private readonly bytes: Uint8Array;
  private readonly name: string;
  private readonly fields = new Map<number, Field>();

  /** Without `start`, the first. */
  constructor(bytes: Uint8Array, name: string, start?: number) {
    this.bytes = bytes;
    this.name = name;
    this.littleEndian = bytes[0] === 0x49;
    const [word, counter] = this.whole(2, 2) === 43 ? [8, 8] : [4, 2];
    let at = start ?? this.whole(word, word);
    const entries = this.whole(at, counter);
    at += counter;
    for (let i = 0; i < entries; i++, at += 4 + 2 * word) {
      const [size, count, inline] = [TYPE_SIZES[this.whole(at + 2, 2)], this.whole(at + 4, word), at + 4 + word];
      if (size && count > 0)
        this.fields.set(this.whole(at, 2), {
          size,
          count,
          start: size * count <= word ? inline : this.whole(inline, word),
        });
    }
    this.next = this.whole(at, word);
  }

  slice(start: number, length: number): Uint8Array {
    if (!(start + length <= this.bytes.length)) throw damagedTiff(this.name, "it is cut short");
    return this.bytes.subarray(start, start + length);
  }

  private whole(start: number, size: number): number {
    const read = sampleReader({ kind: "unsigned", bits: 8 * size, littleEndian: this.littleEndian });
    return read?.(viewOf(this.slice(start, size)), 0, 0) ?? NaN;
  }

  count(tag: Tag): number {
    return this.fields.get(TAGS[tag])?.count ?? 0;
  }

  get(tag: Tag, index = 0): number | undefined {
    const field = this.fields.get(TAGS[tag]);
    return field && index < field.count ? this.whole(field.start + index * field.size, field.size) : undefined;
  }

  need(tag: Tag, index = 0): number {
    const value = this.get(tag, index);
    if (value === undefined) throw damagedTiff(this.name, `its field ${tag} (${TAGS[tag]}) is missing or too short`);
    return value;
  }

  /** The start of the description, which is where programs say what the pages are. */
  description(): string {
    const field = this.fields.get(TAGS.description);
    return field ? new TextDecoder().decode(this.slice(field.start, Math.min(field.count, 65_536))) : "";
  }
}

/** The pages, without the thumbnails and reduced copies that some programs add. */
export function pagesOf(bytes: Uint8Array, name: string): Directory[] {
  const pages = [new Directory(bytes, name)];
  const seen = new Set<number>();
  for (let { next } = pages[0]; next !== 0; next = pages[pages.length - 1].next) {
    if (seen.has(next)) throw damagedTiff(name, "its pages form a loop");
    if (pages.length === DATA_LIMITS.pages)
      throw new InputError(`${name} has more than ${DATA_LIMITS.pages} pages, which is the limit`);
    seen.add(next);
    pages.push(new Directory(bytes, name, next));
  }
  const full = pages.filter((page) => (page.get("subfileType") ?? 0) % 2 === 0);
  return full.length > 0 ? full : pages.slice(0, 1);
}
