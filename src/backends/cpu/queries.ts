/** Turns queries into calls of the kernels. What depends on the frame alone is done once, for all its replicates. */

import { type Grid, probeBorders } from "../../estimators/grid.ts";
import type {
  Answer,
  Clusters,
  DistancesQuery,
  HistogramQuery,
  MaskQuery,
  Particles,
  Query,
} from "../../estimators/queries.ts";
import { inThree } from "../../numerics/vector.ts";
import { type Frame, searchOf } from "../frame.ts";
import { type Address, type Kernels, upload } from "./kernels.ts";

/** Computes an answer, and gives the means to read it. Memory may yet grow, which would empty any view made now. */
type Step = (replicate: number) => (buffer: ArrayBuffer) => Answer;

/** Distances that serve one or more queries. `field` is their address in the current pass. */
interface Search {
  contact: boolean;
  windowOnly: boolean;
  limit: number;
  mustFind: boolean;
  field: Address;
}

/** Answers the queries on the current realisation; undefined if a search that must find has not. */
export type Answerer = (replicate: number) => Answer[] | undefined;

interface Context {
  kernels: Kernels;
  grid: Grid;
  frame: Frame;
  searches: Map<string, Search>;
}

export function answererOf(kernels: Kernels, grid: Grid, frame: Frame, queries: Query[], bins: Address[]): Answerer {
  const context: Context = { kernels, grid, frame, searches: new Map() };
  const steps = queries.map((query, index) => stepOf(context, query, bins[index]));
  const searches = [...context.searches.values()];
  const newField = probesOf(context, [], []);
  const run = (search: Search): boolean => {
    const { contact, limit, mustFind, windowOnly } = search;
    search.field = contact ? newField() : kernels.neighbourDistances(limit, mustFind, windowOnly);
    return (contact ? kernels.contactDistances(search.field, limit, mustFind, windowOnly) : search.field) !== 0;
  };
  return (replicate) => {
    if (!searches.every(run)) return undefined;
    const readers = steps.map((step) => step(replicate));
    const { buffer } = kernels.memory;
    return readers.map((read) => read(buffer));
  };
}

/** A histogram's thresholds; 0 for any other query. */
export function uploadBins(kernels: Kernels, query: Query): Address {
  if (query.kind !== "histogram") return 0;
  const { thresholds } = query;
  const [first] = thresholds;
  const step =
    thresholds.length === 1 ? first || 1 : (thresholds[thresholds.length - 1] - first) / (thresholds.length - 1);
  const even = thresholds.every((t, k) => Math.abs(first + k * step - t) <= 1e-9 * t);
  return kernels.newBins(upload(kernels, Float64Array.from(thresholds)), thresholds.length, even ? step : 0);
}

function stepOf(context: Context, query: Query, bins: Address): Step {
  const { kernels, grid } = context;
  const dim = grid.window.length;
  switch (query.kind) {
    case "count":
      return () => {
        const count = kernels.countPoints();
        return () => count;
      };
    case "histogram":
      return histogramStep(context, query, bins);
    case "distances":
      return distancesStep(context, query);
    case "mask":
      return maskStep(context, query);
    case "particles":
      return () => {
        const list = kernels.listParticles(query.margin, query.removed);
        return (buffer) => readParticles(buffer, list, dim);
      };
    case "clusters":
      return (replicate) => {
        const list = kernels.wholeClusters(replicate);
        return (buffer) => readClusters(buffer, list, dim);
      };
  }
}

/** Queries share a search if they look at the same set, and agree on whether it may end in vain beyond the margin. */
function searchFor({ frame, searches }: Context, query: HistogramQuery | DistancesQuery): Search {
  const { limit, mustFind } = searchOf(query, frame);
  const windowOnly = query.view === "window";
  const key = `${query.of} ${windowOnly} ${limit > frame.margin}`;
  const search = searches.get(key) ?? { contact: query.of === "contact", windowOnly, limit, mustFind, field: 0 };
  search.limit = Math.max(search.limit, limit);
  search.mustFind ||= mustFind;
  searches.set(key, search);
  return search;
}

/** A maker of empty fields over the tile's probes, moved and padded. */
function probesOf({ kernels, grid, frame }: Context, offset: number[], pad: number[]): () => Address {
  const { tile, origin } = frame;
  const [spacing] = grid.spacing;
  const first = grid.window.map(
    ([lower], axis) =>
      lower - origin[axis] + (tile.firstProbe[axis] - (pad[axis] ?? 0) + 0.5) * spacing + (offset[axis] ?? 0),
  );
  const counts = tile.probes.map((count, axis) => count + 2 * (pad[axis] ?? 0));
  const [across, down, deep] = inThree(counts, 1);
  const address = upload(kernels, Float64Array.from(inThree(first, 0)));
  return () => kernels.probeField(address, across, down, deep, spacing);
}

function histogramStep(context: Context, query: HistogramQuery, bins: Address): Step {
  const search = searchFor(context, query);
  const border = query.view === "border";
  const tally = border ? borderTally(context, query, bins) : (field: Address) => context.kernels.histogram(field, bins);
  const length = (border ? 3 : 1) * (query.thresholds.length + 1);
  return () => {
    const counts = tally(search.field);
    return (buffer) => new Uint32Array(buffer, counts, length);
  };
}

function borderTally(context: Context, query: HistogramQuery, bins: Address): (field: Address) => Address {
  const { kernels, grid, frame } = context;
  if (query.of === "neighbour") {
    const [{ quantum }] = frame.layers;
    return (field) => {
      const borders = kernels.newBorders(bins, kernels.bordersOf(field), kernels.lengthOf(field), quantum);
      return kernels.borderHistogram(field, bins, borders, 0, 0);
    };
  }
  const axes = probeBorders(grid, frame.tile).map((borders) =>
    kernels.newBorders(bins, upload(kernels, borders), borders.length, grid.spacing[0]),
  );
  const [x, y, z] = inThree(axes, 0);
  return (field) => kernels.borderHistogram(field, bins, x, y, z);
}

function distancesStep(context: Context, query: DistancesQuery): Step {
  const { kernels } = context;
  const search = searchFor(context, query);
  return () => {
    const length = kernels.lengthOf(search.field);
    const list = kernels.listDistances(search.field, query.reach);
    const borders = kernels.bordersOf(search.field);
    return (buffer) => ({
      distances: new Float32Array(buffer, list, length),
      borders: borders ? new Float64Array(buffer, borders, length) : undefined,
    });
  };
}

function maskStep(context: Context, { offset, pad }: MaskQuery): Step {
  const { kernels } = context;
  const newField = probesOf(context, offset, pad);
  return () => {
    const field = newField();
    const length = kernels.lengthOf(field);
    const mask = kernels.coveredProbes(field);
    return (buffer) => new Uint8Array(buffer, mask, length);
  };
}

function readParticles(buffer: ArrayBuffer, list: Address, dim: number): Particles {
  const [count, positions, fates, radii, rotations, parents] = new Uint32Array(buffer, list, 6);
  return {
    count,
    positions: new Float64Array(buffer, positions, dim * count),
    fates: new Uint8Array(buffer, fates, count),
    radii: radii ? new Float32Array(buffer, radii, count) : undefined,
    rotations: rotations ? new Float32Array(buffer, rotations, 4 * count) : undefined,
    parents: parents ? new Float64Array(buffer, parents, count) : undefined,
  };
}

function readClusters(buffer: ArrayBuffer, list: Address, dim: number): Clusters {
  const [count, startsAt, offsets] = new Uint32Array(buffer, list, 3);
  const starts = new Uint32Array(buffer, startsAt, count + 1);
  return { starts, offsets: new Float32Array(buffer, offsets, dim * starts[count]) };
}
