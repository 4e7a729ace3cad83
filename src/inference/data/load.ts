import { isMapping, quote } from "../../model/complaints.ts";
import { InputError } from "../../model/errors.ts";
import { loadImage } from "./image.ts";
import { loadPoints } from "./points.ts";
import type { Data, DataOptions, Loaded } from "./types.ts";

function isList(value: unknown): boolean {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** Checks data of any kind. Among points, there are by default at least `leastProbes` probes. */
export function load(data: Data, options: DataOptions, leastProbes: number): Loaded {
  if (Array.isArray(data)) return loadPoints({ points: data }, options, leastProbes);
  if (isMapping(data) && "pixels" in data && isList(data.pixels)) return loadImage(data as never, options);
  if (isMapping(data) && "points" in data && isList(data.points)) {
    if ("radius" in data) throw new InputError("the data have a key radius. Call it radii, with one for each point");
    return loadPoints(data as never, options, leastProbes);
  }
  throw new InputError(
    `the data are ${quote(data)}; they must be rows of coordinates, { points, radii } or { pixels, shape }`,
  );
}
