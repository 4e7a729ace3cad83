/** NumPy's .npy files: one array of booleans or real numbers. */

import { InputError } from "../model/errors.ts";
import { product } from "../numerics/lists.ts";
import { checkImageSize, type Samples, type SampleType, sampleReader, samplesFor, viewOf } from "./images/samples.ts";

interface NumpyArray {
  shape: number[];
  /** The last axis counts fastest. */
  values: Samples;
  type: SampleType;
}

const KINDS: Record<string, SampleType["kind"]> = { b: "unsigned", u: "unsigned", i: "signed", f: "float" };

function headerOf(bytes: Uint8Array, name: string): { text: string; end: number } {
  const start = bytes[6] === 1 ? 10 : 12;
  const view = viewOf(bytes);
  const length = bytes.length < 12 ? Infinity : start === 10 ? view.getUint16(8, true) : view.getUint32(8, true);
  if (start + length > bytes.length) throw new InputError(`${name} is cut short in its header. Save it again`);
  return {
    text: new TextDecoder().decode(bytes.subarray(start, start + Math.min(length, 65_536))),
    end: start + length,
  };
}

export function readNpy(bytes: Uint8Array, name: string): NumpyArray {
  const { text, end } = headerOf(bytes, name);
  const [, order, letter, size] = /'descr': *'([<>|=])([buif])(\d)'/.exec(text) ?? [];
  const type = { kind: KINDS[letter], bits: 8 * Number(size), littleEndian: order !== ">" };
  const read = sampleReader(type);
  if (!read) throw new InputError(`${name} holds no plain numbers. Save it again with array.astype(float)`);
  const fortran = /'fortran_order': *(True|False)/.exec(text)?.[1];
  const shape = /'shape': *\(([\d, L]*)\)/.exec(text)?.[1].match(/\d+/g)?.map(Number) ?? [];
  if (!fortran) throw new InputError(`${name} has a damaged header. Save it again`);
  if (shape.length < 1 || shape.length > 3)
    throw new InputError(`${name} has ${shape.length} axes; it must have 1, 2 or 3`);
  const count = product(shape);
  // A table may have no rows.
  checkImageSize([shape[0] || 1, ...shape.slice(1)], 1, name);
  if (end + (count * type.bits) / 8 !== bytes.length)
    throw new InputError(`${name} is damaged: its length does not fit an array of shape (${shape.join(", ")})`);
  const [view, values] = [viewOf(bytes), samplesFor(type, count)];
  const [first, second = 1, third = 1] = shape;
  for (let i = 0, at = 0; i < first; i++) {
    for (let j = 0; j < second; j++) {
      for (let k = 0; k < third; k++, at++)
        values[at] = read(view, end, fortran === "True" ? i + first * (j + second * k) : at);
    }
  }
  return { shape, values, type };
}
