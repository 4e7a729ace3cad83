/** An image starts at its top row, and the probes at the bottom one. This copies either order into the other. */
export function flipRows(pixels: Uint8Array, [width, height = 1]: number[]): Uint8Array {
  const flipped = new Uint8Array(pixels.length);
  for (let slice = 0; slice < pixels.length; slice += width * height) {
    for (let row = 0; row < height; row++) {
      const from = slice + row * width;
      flipped.set(pixels.subarray(from, from + width), slice + (height - 1 - row) * width);
    }
  }
  return flipped;
}
