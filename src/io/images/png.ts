import { type DecodedPng, decode } from "fast-png";
import type { ImageData } from "../../inference/data/types.ts";
import { InputError } from "../../model/errors.ts";
import { inflate } from "./decompress.ts";
import { brightnessOf, checkImageSize, type Samples, sampleReader, throughPalette, viewOf } from "./samples.ts";

const SIGNATURE_LENGTH = 8;
/** The chunks that make the picture. Others may hold compressed data of any size, so the decoder never sees them. */
const NEEDED = ["IHDR", "PLTE", "tRNS", "IDAT", "IEND"];
/** By colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];
const PALETTE = 3;
/** The first column, the first row and the steps of each pass of an interlaced image. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

interface Chunk {
  type: string;
  whole: Uint8Array;
  data: Uint8Array;
}

function damaged(name: string, how: string): InputError {
  return new InputError(`${name} is a damaged PNG file: ${how}. Save it again`);
}

function chunksOf(bytes: Uint8Array, name: string): Chunk[] {
  const chunks: Chunk[] = [];
  for (let at = SIGNATURE_LENGTH; chunks.at(-1)?.type !== "IEND"; ) {
    const end = at + 12 <= bytes.length ? at + 12 + viewOf(bytes).getUint32(at) : Infinity;
    if (end > bytes.length) throw damaged(name, "it is cut short");
    const type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    if (type === "acTL") throw new InputError(`${name} is an animation. Save one frame, or a stack as TIFF`);
    if (NEEDED.includes(type))
      chunks.push({ type, whole: bytes.subarray(at, end), data: bytes.subarray(at + 8, end - 4) });
    at = end;
  }
  if (chunks.findLastIndex(({ type }) => type === "IHDR") !== 0 || chunks[0].data.length !== 13)
    throw damaged(name, "it does not start with one header");
  return chunks;
}

function joined(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** The decoder trusts the header, and inflates without a bound. So both are checked first. */
function checkSize(chunks: Chunk[], name: string): void {
  const header = chunks[0].data;
  const [width, height] = [viewOf(header).getUint32(0), viewOf(header).getUint32(4)];
  const [depth, channels, interlaced] = [header[8], CHANNELS[header[9]], header[12]];
  if (!channels || ![1, 2, 4, 8, 16].includes(depth)) throw damaged(name, "its header names no known kind of pixel");
  checkImageSize([height, width], channels, name);
  if (interlaced && depth < 8)
    throw new InputError(
      `${name} is interlaced with ${depth} bit a pixel, which is not read. Save it without interlacing`,
    );
  const expected = (interlaced ? ADAM7 : [[0, 0, 1, 1]]).reduce((sum, [x, y, across, down]) => {
    const rowBytes = Math.ceil((Math.ceil((width - x) / across) * channels * depth) / 8);
    return sum + (rowBytes > 0 ? (rowBytes + 1) * Math.ceil((height - y) / down) : 0);
  }, 0);
  const packed = joined(chunks.filter(({ type }) => type === "IDAT").map(({ data }) => data));
  if (inflate(packed, new Uint8Array(expected)) !== expected)
    throw damaged(name, `its data do not make ${width} × ${height} pixels`);
}

function unpacked({ data, width, height, depth, channels }: DecodedPng): Samples {
  const read = sampleReader({ kind: "unsigned", bits: depth, littleEndian: false });
  if (depth >= 8 || !read) return data as Samples;
  const [view, row] = [viewOf(data as Uint8Array), width * channels];
  const samples = new Uint8Array(row * height);
  for (let y = 0; y < height; y++) {
    const start = y * Math.ceil((row * depth) / 8);
    for (let x = 0; x < row; x++) samples[y * row + x] = read(view, start, x);
  }
  return samples;
}

export function readPng(bytes: Uint8Array, name: string): ImageData {
  const chunks = chunksOf(bytes, name);
  checkSize(chunks, name);
  let png: DecodedPng;
  try {
    png = decode(joined([bytes.subarray(0, SIGNATURE_LENGTH), ...chunks.map(({ whole }) => whole)]), {
      checkCrc: true,
    });
  } catch (error) {
    throw damaged(name, (error as Error).message);
  }
  const picture = { shape: [png.height, png.width], channels: png.channels, samples: unpacked(png) };
  const indexed = chunks[0].data[9] === PALETTE;
  return brightnessOf(indexed ? throughPalette(picture, png.palette ?? [], name) : picture, name);
}
