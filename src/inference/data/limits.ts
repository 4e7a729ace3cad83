import { LIMITS } from "../../model/limits.ts";

/** What data may be. Each limit is checked before the memory for it is taken. */
export const DATA_LIMITS = {
  /** A point table, as text. */
  tableBytes: 500_000_000,
  /** Any other file. */
  fileBytes: 2_000_000_000,
  /** The characters in one row of a table. */
  rowLength: 1_000_000,
  points: 20_000_000,
  /** The pixels of an image or a volume, times its channels; and the probes among points. */
  pixels: LIMITS.pixels,
  /** The pages of a TIFF stack. */
  pages: 65_536,
  /** The size of a coordinate, a radius or a pixel; and the inverse of the least side of a window. */
  magnitude: LIMITS.magnitude,
  simulations: 100_000,
} as const;
