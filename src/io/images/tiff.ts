/**
 * TIFF images and stacks. The libraries at hand either misread common kinds (tiles in colour, signed samples,
 * big-endian strips) or loop without end on a damaged file, so this reads the format itself.
 */

import type { ImageData } from "../../inference/data/types.ts";
import { InputError } from "../../model/errors.ts";
import { type Decompress, expandLzw, inflate, unpackBits } from "./decompress.ts";
import {
  brightnessOf,
  checkImageSize,
  type Samples,
  type SampleType,
  sampleReader,
  samplesFor,
  throughPalette,
  viewOf,
} from "./samples.ts";
import { type Directory, damagedTiff, pagesOf } from "./tiff-directory.ts";

const UNCOMPRESSED = 1;
const DECOMPRESSORS: Record<number, Decompress> = { 5: expandLzw, 8: inflate, 32946: inflate, 32773: unpackBits };
const OTHER_COMPRESSIONS: Record<number, string> = {
  2: "CCITT",
  3: "CCITT",
  4: "CCITT",
  7: "JPEG",
  50000: "Zstandard",
};
const [WHITE_IS_ZERO, BLACK_IS_ZERO, PALETTE] = [0, 1, 3];
const KINDS: Record<number, SampleType["kind"]> = { 1: "unsigned", 2: "signed", 3: "float" };

/** What all pages of a stack must share. */
interface Layout {
  width: number;
  height: number;
  channels: number;
  type: SampleType;
  photometric: number;
}

function notRead(name: string, what: string): InputError {
  return new InputError(`${name} has ${what}, which is not read. Save it as a plain grey TIFF, or as PNG or .npy`);
}

function layoutOf(page: Directory, name: string): Layout {
  const [channels, photometric] = [page.get("channels") ?? 1, page.get("photometric") ?? BLACK_IS_ZERO];
  const kind = KINDS[page.get("sampleFormat") ?? 1];
  if (photometric > PALETTE) throw notRead(name, `colour space ${photometric}`);
  if (channels > (photometric === 2 ? 4 : 1) && !(photometric === BLACK_IS_ZERO && channels === 2))
    throw notRead(name, `${channels} channels`);
  if ((page.get("orientation") ?? 1) !== 1) throw notRead(name, "a turned or mirrored orientation");
  if ((page.get("fillOrder") ?? 1) !== 1) throw notRead(name, "its bits in reverse order");
  const type = { kind, bits: page.get("bits") ?? 1, littleEndian: page.littleEndian };
  return { width: page.need("width"), height: page.need("height"), channels, type, photometric };
}

/** The bytes of one strip or tile. */
function blockBytes(page: Directory, index: number, length: number, name: string): Uint8Array {
  const tiled = page.count("tileOffsets") > 0;
  const start = page.need(tiled ? "tileOffsets" : "stripOffsets", index);
  const compression = page.get("compression") ?? UNCOMPRESSED;
  if (compression === UNCOMPRESSED) return page.slice(start, length);
  const decompress = DECOMPRESSORS[compression];
  if (!decompress) throw notRead(name, `${OTHER_COMPRESSIONS[compression] ?? `type ${compression}`} compression`);
  const [packed, bytes] = [
    page.slice(start, page.need(tiled ? "tileBytes" : "stripBytes", index)),
    new Uint8Array(length),
  ];
  if (decompress(packed, bytes) < length) throw damagedTiff(name, "its compressed data end too soon");
  return bytes;
}

/** Horizontal differencing stores each sample less the one to its left, in arithmetic that wraps around. */
function addDifferences(row: Float64Array, stride: number, { kind, bits }: SampleType): void {
  const [range, least] = [2 ** bits, kind === "signed" ? -(2 ** (bits - 1)) : 0];
  for (let i = stride; i < row.length; i++) row[i] = ((row[i] + row[i - stride] - least + range) % range) + least;
}

function readPage(page: Directory, { width, height, channels, type }: Layout, samples: Samples, name: string): void {
  const read = sampleReader(type);
  const predictor = page.get("predictor") ?? 1;
  if (!read) throw notRead(name, `${type.bits}-bit samples of that kind`);
  if (predictor !== 1 && (predictor !== 2 || type.kind === "float" || type.bits > 32))
    throw notRead(name, `predictor ${predictor} on ${type.bits}-bit samples`);
  const tiled = page.count("tileOffsets") > 0;
  const across = tiled ? page.need("tileWidth") : width;
  const down = tiled ? page.need("tileHeight") : Math.min(page.get("rowsPerStrip") ?? height, height);
  checkImageSize([down, across], channels, `A tile of ${name}`);
  const [planes, stride] = page.get("planar") === 2 ? [channels, 1] : [1, channels];
  const rowBytes = Math.ceil((across * stride * type.bits) / 8);
  const [columns, rows] = [Math.ceil(width / across), Math.ceil(height / down)];
  for (let block = 0; block < planes * rows * columns; block++) {
    const [left, top] = [(block % columns) * across, (Math.floor(block / columns) % rows) * down];
    const [plane, lines] = [Math.floor(block / columns / rows), Math.min(down, height - top)];
    const view = viewOf(blockBytes(page, block, lines * rowBytes, name));
    const row = new Float64Array(Math.min(across, width - left) * stride);
    for (let y = 0; y < lines; y++) {
      for (let i = 0; i < row.length; i++) row[i] = read(view, y * rowBytes, i);
      if (predictor === 2) addDifferences(row, stride, type);
      const start = ((top + y) * width + left) * channels + plane;
      for (let i = 0; i < row.length; i++) samples[start + i * planes] = row[i];
    }
  }
}

/** ImageJ and OME files may interleave channels and times with the slices, and ImageJ may leave pages unlisted. */
function checkStack(description: string, pages: number, name: string): void {
  const stated = (key: string): number => Number(new RegExp(`\\b(?:${key})="?(\\d+)`).exec(description)?.[1] ?? 1);
  if (pages > 1 && (stated("channels|SizeC") > 1 || stated("frames|SizeT") > 1))
    throw new InputError(`${name} holds several channels or times. Save the one image or z-stack that is the set`);
  if (description.startsWith("ImageJ") && stated("images") > pages)
    throw notRead(name, `${stated("images")} images of which only ${pages} are listed`);
}

function paletteOf(page: Directory): number[][] {
  const size = Math.min(Math.floor(page.count("colourMap") / 3), 65_536);
  return Array.from({ length: size }, (_, i) => [0, 1, 2].map((k) => page.need("colourMap", k * size + i) >> 8));
}

export function readTiff(bytes: Uint8Array, name: string): ImageData {
  const pages = pagesOf(bytes, name);
  const layout = layoutOf(pages[0], name);
  const { width, height, channels, type, photometric } = layout;
  const odd = pages.findIndex((page) => JSON.stringify(layoutOf(page, name)) !== JSON.stringify(layout));
  if (odd > 0) throw new InputError(`${name} is no stack: page ${odd + 1} differs from the first in size or depth`);
  checkStack(pages[0].description(), pages.length, name);
  const shape = pages.length > 1 ? [pages.length, height, width] : [height, width];
  checkImageSize(shape, channels, name);
  const size = width * height * channels;
  const samples = samplesFor(type, pages.length * size);
  for (const [z, page] of pages.entries()) readPage(page, layout, samples.subarray(z * size, (z + 1) * size), name);
  const picture = { shape, channels, samples };
  if (photometric === PALETTE) return brightnessOf(throughPalette(picture, paletteOf(pages[0]), name), name);
  if (photometric !== WHITE_IS_ZERO) return brightnessOf(picture, name);
  const white = type.kind === "unsigned" ? 2 ** type.bits - 1 : 0;
  for (let i = 0; i < samples.length; i++) samples[i] = white - samples[i];
  const note = `The file shows 0 as white (an inverted look-up table), so a stored value v was read as ${white} − v.`;
  return { shape, pixels: samples, notes: [note] };
}
