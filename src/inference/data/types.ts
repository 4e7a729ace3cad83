/** Users' data, as plain arrays. */

import type { Box } from "../../model/types.ts";
import type { Specimen, SpecimenKind } from "./specimen.ts";

export interface PointData {
  /** A row of coordinates for each point; or, with `dim`, all coordinates in one array, point after point. */
  points: ArrayLike<ArrayLike<number>> | ArrayLike<number>;
  dim?: number;
  /** With these, each point is the centre of a ball. */
  radii?: ArrayLike<number>;
  /** The line of its file that each point stands on, for messages. */
  lines?: ArrayLike<number>;
  /** How the data were read. They lead the notes of the result. */
  notes?: string[];
}

export interface ImageData {
  /** Row by row from the top, and slice by slice. The brighter pixels are the set. */
  pixels: ArrayLike<number>;
  /** [rows, columns], or [slices, rows, columns]: x runs along the last axis. */
  shape: number[];
  notes?: string[];
}

export type Data = PointData | ImageData | number[][];

/** Where the data lie, and which part of them is the set. */
export interface DataOptions {
  /** Side lengths, or the bounds on each axis. For points; without it, one is estimated. */
  window?: (number | [number, number])[];
  /** For points: one spacing, or one for each axis. */
  probeSpacing?: number | number[];
  /** For images: one size, or one for each of x, y and z. The default is 1. */
  pixelSize?: number | number[];
  /** For images: the set is the pixels at or above this value. */
  threshold?: number;
  /** For images: the set is the other pixels. */
  invert?: boolean;
}

/** What a result records of the data. Lists are in the order x, y, z. */
export interface DataSummary {
  kind: SpecimenKind;
  dim: number;
  window: Box;
  points?: number;
  probeSpacing?: number[];
  pixels?: number[];
  pixelSize?: number[];
}

export interface Loaded {
  specimen: Specimen;
  summary: DataSummary;
  notes: string[];
}
