/** What the image formats share: packed numbers, channels, palettes and the limit on size. */

import { DATA_LIMITS } from "../../inference/data/limits.ts";
import type { ImageData } from "../../inference/data/types.ts";
import { InputError } from "../../model/errors.ts";

export type Samples = Uint8Array | Uint16Array | Float32Array | Float64Array;

export interface SampleType {
  kind: "unsigned" | "signed" | "float";
  bits: number;
  littleEndian: boolean;
}

export function checkImageSize(shape: number[], channels: number, name: string): void {
  const size = shape.toReversed().join(" × ") + (channels > 1 ? ` pixels of ${channels} channels` : " pixels");
  if (![...shape, channels].every((length) => length >= 1)) throw new InputError(`${name} is empty: it has ${size}`);
  if (shape.reduce((total, length) => total * length, channels) > DATA_LIMITS.pixels)
    throw new InputError(`${name} has ${size}, and the limit is ${DATA_LIMITS.pixels} values. Crop it, or bin it`);
}

/** The narrowest array that holds such numbers. */
export function samplesFor({ kind, bits }: SampleType, length: number): Samples {
  if (kind === "unsigned" && bits <= 16) return bits <= 8 ? new Uint8Array(length) : new Uint16Array(length);
  return bits <= (kind === "float" ? 32 : 16) ? new Float32Array(length) : new Float64Array(length);
}

function halfFloat(word: number): number {
  const [sign, exponent, fraction] = [word >> 15 ? -1 : 1, (word >> 10) & 31, (word & 1023) / 1024];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? 1 + fraction : 2 * fraction) * 2 ** (exponent - 15);
}

/** Reads number `index` of the row that starts at byte `start`. */
type SampleReader = (view: DataView, start: number, index: number) => number;

/** Undefined for a type that no program writes. */
export function sampleReader({ kind, bits, littleEndian: little }: SampleType): SampleReader | undefined {
  const readers: Record<string, SampleReader> = {
    unsigned8: (view, start, i) => view.getUint8(start + i),
    unsigned16: (view, start, i) => view.getUint16(start + 2 * i, little),
    unsigned32: (view, start, i) => view.getUint32(start + 4 * i, little),
    unsigned64: (view, start, i) => Number(view.getBigUint64(start + 8 * i, little)),
    signed8: (view, start, i) => view.getInt8(start + i),
    signed16: (view, start, i) => view.getInt16(start + 2 * i, little),
    signed32: (view, start, i) => view.getInt32(start + 4 * i, little),
    signed64: (view, start, i) => Number(view.getBigInt64(start + 8 * i, little)),
    float16: (view, start, i) => halfFloat(view.getUint16(start + 2 * i, little)),
    float32: (view, start, i) => view.getFloat32(start + 4 * i, little),
    float64: (view, start, i) => view.getFloat64(start + 8 * i, little),
  };
  const packed: SampleReader = (view, start, i) => {
    let value = 0;
    for (let bit = i * bits; bit < (i + 1) * bits; bit++)
      value = 2 * value + ((view.getUint8(start + (bit >>> 3)) >> (7 - (bit & 7))) & 1);
    return value;
  };
  return readers[kind + bits] ?? (kind === "unsigned" && bits >= 1 && bits < 16 ? packed : undefined);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Grey or red, green and blue, and then perhaps opacity: 1 to 4 channels a pixel. */
interface Picture {
  shape: number[];
  channels: number;
  samples: Samples;
}

/** Each entry of the palette is red, green, blue and perhaps opacity, from 0 to 255. */
export function throughPalette({ shape, samples }: Picture, palette: number[][], name: string): Picture {
  const channels = palette[0]?.length ?? 3;
  checkImageSize(shape, channels, name);
  const colours = new Uint8Array(samples.length * channels);
  for (let i = 0; i < samples.length; i++) {
    const colour = palette[samples[i]];
    if (!colour) throw new InputError(`${name} is damaged: a pixel has colour ${samples[i]}, which its palette lacks`);
    for (let k = 0; k < channels; k++) colours[i * channels + k] = colour[k];
  }
  return { shape, channels, samples: colours };
}

function eachPixel({ channels, samples }: Picture, value: (at: number) => number): Float32Array | Float64Array {
  const values = new (samples instanceof Float64Array ? Float64Array : Float32Array)(samples.length / channels);
  for (let i = 0; i < values.length; i++) values[i] = value(i * channels);
  return values;
}

/** One value a pixel: its brightness (the luma of ITU-R BT.601), or its opacity if the drawing lies in that alone. */
export function brightnessOf(picture: Picture, name: string): Required<ImageData> {
  const { shape, channels, samples: s } = picture;
  if (channels === 1) return { shape, pixels: s, notes: [] };
  const pixels = eachPixel(picture, (at) =>
    channels < 3 ? s[at] : s[at + 1] + 0.299 * (s[at] - s[at + 1]) + 0.114 * (s[at + 2] - s[at + 1]),
  );
  const opacity = channels % 2 === 0 ? eachPixel(picture, (at) => s[at + channels - 1]) : undefined;
  if (!opacity?.some((value) => value !== opacity[0])) return { shape, pixels, notes: [] };
  const ink = pixels[opacity.findIndex((value) => value > 0)];
  if (pixels.some((value, i) => opacity[i] > 0 && value !== ink))
    throw new InputError(`${name} varies in both colour and transparency. Flatten it onto black or white`);
  return { shape, pixels: opacity, notes: ["The image is one colour on a clear ground, so its opacity was read."] };
}
