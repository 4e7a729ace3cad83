/**
 * What the queries have the kernels search for. Queries that look at the same thing share one field of distances.
 * Each field and each histogram has a sight (see shaders/sights.wgsl): how far to look, and from which probes.
 */

import { type Grid, probeBorders } from "../../estimators/grid.ts";
import type { DistanceKind, DistancesQuery, HistogramQuery, MaskQuery, Query } from "../../estimators/queries.ts";
import { sidesOf } from "../../model/box.ts";
import { remember } from "../../numerics/remembered.ts";
import type { Request } from "../contract.ts";
import { type Frame, searchOf } from "../frame.ts";
import { FAR } from "./constants.ts";
import { bitsOf, type Tables } from "./tables.ts";

export interface Field {
  of: DistanceKind;
  clipped: boolean;
  /** A mask is a field of its own, with other probes. */
  mask?: MaskQuery;
  /** Those that it answers, by their places in the request. */
  queries: number[];
}

export function fieldsOf(queries: Query[]): Field[] {
  const fields = new Map<string, Field>();
  queries.forEach((query, index) => {
    if (query.kind === "mask") {
      fields.set(`mask ${index}`, { of: "contact", clipped: false, mask: query, queries: [index] });
    } else if ("view" in query) {
      // Where d ≤ b the window hides nothing, so `border` needs no clipping.
      const clipped = query.view === "window";
      remember(fields, `${query.of} ${clipped}`, (): Field => ({ of: query.of, clipped, queries: [] })).queries.push(
        index,
      );
    }
  });
  return [...fields.values()];
}

export function probesOf({ tile }: Frame, mask?: MaskQuery): number[] {
  return tile.probes.map((count, axis) => count + 2 * (mask?.pad[axis] ?? 0));
}

/** As `searchOf`, but finite: within the window nothing is farther than its diagonal. */
export function limitOf(query: HistogramQuery | DistancesQuery, frame: Frame, grid: Grid): ReturnType<typeof searchOf> {
  const { limit, mustFind } = searchOf(query, frame);
  const diagonal = query.view === "process" ? Infinity : 1.01 * Math.hypot(...sidesOf(grid.window));
  return { limit: Math.fround(Math.min(limit, diagonal)), mustFind };
}

/** Adds a frame's sights: those of the fields, and then one for each query. Returns the place of their list. */
export function addSights(tables: Tables, { grid, queries }: Request, fields: Field[], frame: Frame): number {
  const add = (limit: number, mustFind: boolean, axes: Uint32Array[]): number => {
    const places = axes.map((axis) => tables.add(axis));
    return tables.add(
      bitsOf([limit]),
      [Number(mustFind)],
      axes.map((axis) => axis.length / 2),
      places,
    );
  };
  const ofFields = fields.map((field) => {
    const limits = field.queries.map((i) => ("view" in queries[i] ? limitOf(queries[i], frame, grid).limit : 0));
    return add(Math.max(...limits), false, field.of === "contact" ? coordinates(grid, frame, field.mask) : []);
  });
  const ofQueries = queries.map((query) => {
    if (query.kind !== "histogram") return 0;
    const { limit, mustFind } = limitOf(query, frame, grid);
    return add(limit, mustFind, query.of === "contact" ? borders(grid, frame, query.thresholds) : []);
  });
  return tables.add(ofFields, ofQueries);
}

/** For each of three axes, a whole number and a float for every probe. An axis that the model lacks has one probe. */
function axisTables(probes: number[], unused: number[], entry: (axis: number, k: number) => number[]): Uint32Array[] {
  return [0, 1, 2].map((axis) => {
    const words = new Uint32Array(2 * (probes[axis] ?? 1));
    const floats = new Float32Array(words.buffer);
    for (let k = 0; 2 * k < words.length; k++) {
      const [whole, float] = axis < probes.length ? entry(axis, k) : unused;
      words[2 * k] = whole;
      floats[2 * k + 1] = float;
    }
    return words;
  });
}

function coordinates({ window, spacing }: Grid, frame: Frame, mask?: MaskQuery): Uint32Array[] {
  return axisTables(probesOf(frame, mask), [0, 0], (axis, k) => {
    const index = frame.tile.firstProbe[axis] + k - (mask?.pad[axis] ?? 0);
    const along = window[axis][0] - frame.origin[axis] + (index + 0.5) * spacing[axis] + (mask?.offset[axis] ?? 0);
    const quanta = along / frame.layers[0].quantum;
    return [Math.round(quanta), quanta - Math.round(quanta)];
  });
}

function borders(grid: Grid, { tile }: Frame, thresholds: number[]): Uint32Array[] {
  const axes = probeBorders(grid, tile);
  let bin = 0;
  return axisTables(tile.probes, [thresholds.length, FAR], (axis, k) => {
    const border = axes[axis][k];
    while (bin < thresholds.length && thresholds[bin] <= border) bin++;
    while (bin > 0 && thresholds[bin - 1] > border) bin--;
    return [bin, border];
  });
}
