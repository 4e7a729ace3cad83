/** Binary rasters as files. In all three formats x is the last axis, the first row is the top one, and z rises. */

import { flipRows } from "../../inference/data/rows.ts";
import { InputError } from "../../model/errors.ts";

export type RasterFormat = "png" | "npy" | "tif";

export interface Raster {
  /** The number of pixels along x, y and z. */
  probes: number[];
  /** 1 on the set and 0 off it, in the order of the probes: x counts fastest, and y rises. */
  mask: Uint8Array;
}

function encodeNpy(rows: Uint8Array, sizes: number[]): Uint8Array {
  const shape = sizes.length === 1 ? `${sizes[0]},` : sizes.toReversed().join(", ");
  const description = `{'descr': '|b1', 'fortran_order': False, 'shape': (${shape}), }`;
  // The format aligns the data to 64 bytes, and ten bytes come before the description.
  const start = 64 * Math.ceil((description.length + 11) / 64);
  const bytes = new Uint8Array(start + rows.length);
  const text = new TextEncoder();
  bytes.set([0x93, ...text.encode("NUMPY"), 1, 0, start - 10, 0]);
  bytes.set(text.encode(`${description.padEnd(start - 11)}\n`), 10);
  bytes.set(rows, start);
  return bytes;
}

const [SHORT, LONG, RATIONAL] = [3, 4, 5];

/** Baseline TIFF 6.0, one uncompressed 8-bit page a slice. */
function encodeTiff(greys: Uint8Array, [width, height = 1, pages = 1]: number[]): Uint8Array {
  const [resolution, pixels] = [8, 16];
  const fieldsOf = (page: number): number[][] => [
    [256, LONG, width],
    [257, LONG, height],
    [258, SHORT, 8], // bits a sample
    [259, SHORT, 1], // no compression
    [262, SHORT, 1], // black is zero
    [273, LONG, pixels + page * width * height], // where the strip starts
    [277, SHORT, 1], // samples a pixel
    [278, LONG, height], // rows a strip
    [279, LONG, width * height], // bytes in the strip
    [282, RATIONAL, resolution],
    [283, RATIONAL, resolution],
    [296, SHORT, 1], // the resolution has no unit
  ];
  const [first, length] = [pixels + greys.length + (greys.length % 2), 6 + 12 * fieldsOf(0).length];
  if (first + pages * length >= 2 ** 32)
    throw new InputError("A TIFF file holds at most 4 GB. Write .npy, or take a larger pixel size");
  const bytes = new Uint8Array(first + pages * length);
  const view = new DataView(bytes.buffer);
  for (const [i, word] of [0x002a4949, first, 1, 1].entries()) view.setUint32(4 * i, word, true);
  bytes.set(greys, pixels);
  for (let page = 0, at = first; page < pages; page++, at += length) {
    const fields = fieldsOf(page);
    view.setUint16(at, fields.length, true);
    for (const [i, [tag, type, value]] of fields.entries()) {
      for (const [k, word] of [tag + type * 2 ** 16, 1, value].entries())
        view.setUint32(at + 2 + 12 * i + 4 * k, word, true);
    }
    view.setUint32(at + length - 4, page + 1 < pages ? at + length : 0, true);
  }
  return bytes;
}

/** The set is white, or true. */
export async function encodeRaster({ probes, mask }: Raster, format: RasterFormat): Promise<Uint8Array> {
  const rows = flipRows(mask, probes);
  if (format === "npy") return encodeNpy(rows, probes);
  for (let i = 0; i < rows.length; i++) rows[i] *= 255;
  if (format === "tif") return encodeTiff(rows, probes);
  if (probes.length > 2) throw new InputError("A PNG file holds one plane. Write a volume as .tif or .npy");
  const { encode } = await import("fast-png");
  return encode({ width: probes[0], height: probes[1] ?? 1, data: rows, channels: 1, depth: 8 });
}
