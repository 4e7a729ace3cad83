/** Decompression into a known size, so that damaged data can neither fill the memory nor run without end. */

import { Unzlib } from "fflate";

/** Fills `output` as far as the input goes, and returns the number of bytes that it gave: perhaps more than fit. */
export type Decompress = (input: Uint8Array, output: Uint8Array) => number;

/** A piece of this size inflates to 16 MB at most. */
const PIECE = 16_384;

export const inflate: Decompress = (input, output) => {
  let length = 0;
  const stream = new Unzlib((chunk) => {
    if (length < output.length) output.set(chunk.subarray(0, output.length - length), length);
    length += chunk.length;
  });
  try {
    for (let at = 0; at < input.length && length <= output.length; at += PIECE)
      stream.push(input.subarray(at, at + PIECE), at + PIECE >= input.length);
  } catch {
    return 0;
  }
  return length;
};

/** TIFF 6.0, section 9. */
export const unpackBits: Decompress = (input, output) => {
  let length = 0;
  for (let at = 0; at + 1 < input.length && length < output.length; ) {
    const header = input[at++];
    if (header < 128) {
      const literal = input.subarray(at, at + Math.min(header + 1, output.length - length));
      output.set(literal, length);
      length += literal.length;
      at += header + 1;
    } else if (header > 128) {
      output.fill(input[at++], length, length + 257 - header);
      length += 257 - header;
    }
  }
  return length;
};

const [CLEAR, END, FIRST_STRING, CODES] = [256, 257, 258, 4096];

/** TIFF 6.0, section 13. Each string of the table already stands in the output, so it is kept as a place there. */
export const expandLzw: Decompress = (input, output) => {
  const [starts, lengths] = [new Uint32Array(CODES), new Uint32Array(CODES)];
  let [length, next, width, bit] = [0, FIRST_STRING, 9, 0];
  while (length < output.length && bit + width <= 8 * input.length) {
    const at = Math.floor(bit / 8);
    const code =
      (((input[at] << 16) | (input[at + 1] << 8) | input[at + 2]) >> (24 - width - (bit % 8))) % (1 << width);
    bit += width;
    if (code === END || code >= next) break;
    if (code === CLEAR) {
      [next, width] = [FIRST_STRING, 9];
      continue;
    }
    const size = code < CLEAR ? 1 : lengths[code];
    if (code < CLEAR) output[length] = code;
    else for (let k = 0; k < size; k++) output[length + k] = output[starts[code] + k];
    // The new entry is this string and the first byte of the one that follows.
    if (next < CODES) {
      starts[next] = length;
      lengths[next++] = size + 1;
    }
    if (next === 1 << width && width < 12) width++;
    length += size;
  }
  return length;
};
