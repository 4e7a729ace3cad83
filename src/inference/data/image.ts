/** Checks a user's image, finds its foreground, and makes a specimen of it. */

import type { Setting } from "../../estimators/estimator.ts";
import { quote } from "../../model/complaints.ts";
import { InputError } from "../../model/errors.ts";
import type { Box } from "../../model/types.ts";
import { product } from "../../numerics/lists.ts";
import { DATA_LIMITS } from "./limits.ts";
import { lengthsOf, refuseOptions } from "./options.ts";
import { imageSpecimen } from "./raster.ts";
import { flipRows } from "./rows.ts";
import { roundingAt } from "./specimen.ts";
import type { DataOptions, ImageData, Loaded } from "./types.ts";

function placeOf(index: number, [width, height = 1, depth]: number[]): string {
  const slice = depth ? `slice ${Math.floor(index / width / height) + 1}, ` : "";
  return `${slice}row ${(Math.floor(index / width) % height) + 1}, column ${(index % width) + 1}`;
}

function rangeOf(pixels: ArrayLike<number>, sizes: number[]): [number, number] {
  let darkest = Infinity;
  let brightest = -Infinity;
  for (let i = 0; i < pixels.length; i++) {
    const value = Number(pixels[i] ?? NaN);
    if (Number.isNaN(value))
      throw new InputError(`the pixel at ${placeOf(i, sizes)} has no value (NaN). Fill it in, or crop the image`);
    if (value < darkest) darkest = value;
    if (value > brightest) brightest = value;
  }
  return [darkest, brightest];
}

function shown(value: number): number {
  return Number(value.toPrecision(7));
}

/** The brighter of two values. If there is only one, it is the set unless it is black. */
function binaryThreshold(pixels: ArrayLike<number>, sizes: number[], [darkest, brightest]: [number, number]): number {
  for (let i = 0; i < pixels.length; i++) {
    if (pixels[i] > darkest && pixels[i] < brightest) {
      throw new InputError(
        `the image has more than two values: from ${shown(darkest)} to ${shown(brightest)}, with ${shown(pixels[i])} at ${placeOf(i, sizes)}. ` +
          "Give --threshold, the least value that belongs to the set",
      );
    }
  }
  return darkest < brightest || brightest > 0 ? brightest : 1;
}

function foreground(pixels: ArrayLike<number>, sizes: number[], options: DataOptions, notes: string[]): Uint8Array {
  const range = rangeOf(pixels, sizes);
  const { threshold = binaryThreshold(pixels, sizes, range), invert } = options;
  if (typeof threshold !== "number" || Number.isNaN(threshold))
    throw new InputError(`threshold is ${quote(threshold)}; it must be a number`);
  const covered = new Uint8Array(pixels.length);
  const [bright, dark] = invert ? [0, 1] : [1, 0];
  let count = 0;
  for (let i = 0; i < pixels.length; i++) {
    covered[i] = pixels[i] >= threshold ? bright : dark;
    count += covered[i];
  }
  notes.push(
    `The foreground is the ${invert ? "darker pixels, below" : "brighter pixels, from"} ${shown(threshold)} (the values run from ${range.map(shown).join(" to ")}): ` +
      `${count} of ${pixels.length}.${invert ? "" : " --invert takes the others."}`,
  );
  return flipRows(covered, sizes);
}

export function loadImage({ pixels, shape, notes: read = [] }: ImageData, options: DataOptions): Loaded {
  refuseOptions(
    options,
    ["window", "probeSpacing"],
    "the data are an image, whose window and probes follow from --pixel-size",
  );
  const isShape =
    Array.isArray(shape) &&
    [1, 2, 3].includes(shape.length) &&
    shape.every((length) => Number.isInteger(length) && length > 0);
  if (!isShape || product(shape) !== pixels.length)
    throw new InputError(
      `shape is ${quote(shape)}; it must be 1, 2 or 3 lengths whose product is the ${pixels.length} pixels`,
    );
  if (pixels.length > DATA_LIMITS.pixels)
    throw new InputError(`the image has ${pixels.length} pixels, and the limit is ${DATA_LIMITS.pixels}`);
  const [probes, notes] = [shape.toReversed(), [...read]];
  const spacing = lengthsOf(options.pixelSize ?? 1, probes.length, "pixel size");
  const covered = foreground(pixels, probes, options, notes);
  if (options.pixelSize === undefined) notes.push("No --pixel-size was given, so lengths are in pixels.");
  const window: Box = probes.map((count, axis) => [0, count * spacing[axis]]);
  const setting: Setting = {
    grid: { window, spacing, probes },
    solid: true,
    image: true,
    quantum: roundingAt(Math.max(...window.flat())),
  };
  const summary = { kind: "image", dim: probes.length, pixels: probes, window, pixelSize: spacing } as const;
  return { specimen: imageSpecimen(setting, covered), summary, notes };
}
