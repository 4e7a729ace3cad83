/** One realisation in a window, tile by tile. */

import { blueprintOf } from "../backends/blueprint.ts";
import type { Device, Request } from "../backends/contract.ts";
import { Survey } from "../backends/survey.ts";
import { type Grid, gridOf, pasteMask, type Tile, tileOf } from "../estimators/grid.ts";
import { type Answer, type Particles, plainMask, type Query } from "../estimators/queries.ts";
import { InputError } from "../model/errors.ts";
import { parseStudy } from "../model/parse.ts";
import type { Box, Model, Study } from "../model/types.ts";
import { product } from "../numerics/lists.ts";
import { checkTotalLoad, checkWindow } from "./feasibility.ts";
import { totalLoad } from "./jobs.ts";
import { planOf } from "./plan.ts";
import { type Controls, ProgressMeter } from "./progress.ts";

export interface SampleOptions extends Controls {
  /** From 1, which is the default. */
  replicate?: number;
  /** Replaces the study's own. */
  seed?: number | string;
  /** Also the grains whose germs lie outside the window, if they may reach into it. */
  overhanging?: boolean;
}

/** The points in a window, or the germs of the grains there. */
export interface Sample {
  model: Model;
  window: Box;
  replicate: number;
  particles: Omit<Particles, "fates">;
}

/** The study of which a sample is taken. */
export function sampledStudy(input: unknown, { seed, replicate = 1 }: SampleOptions): Study {
  if (!Number.isInteger(replicate) || replicate < 1 || replicate > 2 ** 32) {
    throw new InputError(`replicate is ${replicate}; it must be a whole number from 1 to ${2 ** 32}.`);
  }
  const { variants } = parseStudy(input, { seed });
  if (variants.length > 1) {
    throw new InputError(`sweep has ${variants.length} points; a sample is of one model. Leave the sweep out.`);
  }
  return variants[0].study;
}

/** The number of tiles on each axis for single realisations. It refuses a window that could not be done. */
export function sampleDivisions(model: Model, request: Request): number[] {
  checkWindow(request.grid.window, request.blueprint);
  const plan = planOf(model, request, false);
  checkTotalLoad(totalLoad(plan, 1));
  return plan.plain.tiles;
}

/** Puts one query to every tile of a replicate, and yields what `keep` makes of each answer while that is valid. */
async function* walk<Q extends Query, T>(
  device: Device,
  { model, seed }: Study,
  grid: Grid,
  query: Q,
  { replicate = 1, signal, onProgress }: SampleOptions,
  keep: (answer: Answer<Q>, tile: Tile) => T,
): AsyncGenerator<T> {
  const request: Request = { blueprint: blueprintOf(model, seed), grid, queries: [query] };
  const divisions = sampleDivisions(model, request);
  const survey = new Survey(model, request, await device.prepare(request));
  const meter = new ProgressMeter(onProgress);
  meter.expect(product(divisions));
  try {
    for (let index = 0; index < product(divisions); index++) {
      signal?.throwIfAborted();
      const kept: T[] = [];
      const site = { replicate: replicate - 1, tile: tileOf(grid, divisions, index) };
      await survey.observe([site], ({ tile }, [answer]) => kept.push(keep(answer as Answer<Q>, tile)));
      meter.advance(1);
      yield* kept;
      // The CPU never waits, so a timer could not abort it otherwise.
      if (signal) await new Promise((resume) => setTimeout(resume));
    }
    meter.finish();
  } finally {
    survey.dispose();
  }
}

/** The sample in parts, each particle in one of them, so that a window of any size takes constant memory. */
export function sampleParts(device: Device, study: Study, options: SampleOptions): AsyncGenerator<Sample> {
  const { model, window } = study;
  const query = { kind: "particles", margin: 0, removed: false } as const;
  const reach = model.grains && options.overhanging ? blueprintOf(model, 0).grains?.shape.circumradius : undefined;
  return walk(device, study, gridOf(window, study.probeSpacing), query, options, (particles, tile) => {
    const rows: number[] = [];
    for (let i = 0; i < particles.count; i++) {
      const gap = gapIfOwned(particles.positions, i, tile.box, window);
      if (gap === undefined || (reach && gap <= reach * (particles.radii?.[i] ?? 0))) rows.push(i);
    }
    return { model, window, replicate: options.replicate ?? 1, particles: select(particles, rows, model.dim) };
  });
}

/**
 * A tile owns the particles in it (undefined), and those outside the window to which it is the nearest tile (their
 * distance from the window). For any other this gives Infinity.
 */
function gapIfOwned(positions: Float64Array, row: number, box: Box, window: Box): number | undefined {
  let squared: number | undefined;
  for (let axis = 0; axis < box.length; axis++) {
    const x = positions[row * box.length + axis];
    const side = x < box[axis][0] ? 0 : x >= box[axis][1] ? 1 : undefined;
    if (side === undefined) continue;
    if (box[axis][side] !== window[axis][side]) return Infinity;
    squared = (squared ?? 0) + (x - box[axis][side]) ** 2;
  }
  return squared === undefined ? undefined : Math.sqrt(squared);
}

type Column = Float32Array | Float64Array;

/** Builds each column that the particles have, from its name and its number of entries a particle. */
function mapColumns(
  particles: Sample["particles"],
  count: number,
  dim: number,
  fill: (column: Column, name: "positions" | "radii" | "rotations" | "parents", width: number) => void,
): Sample["particles"] {
  const made: Sample["particles"] = { count, positions: new Float64Array(dim * count) };
  fill(made.positions, "positions", dim);
  if (particles.radii) made.radii = new Float64Array(count);
  if (particles.rotations) made.rotations = new Float32Array(4 * count);
  if (particles.parents) made.parents = new Float64Array(count);
  for (const name of ["radii", "rotations", "parents"] as const) {
    const column = made[name];
    if (column) fill(column, name, name === "rotations" ? 4 : 1);
  }
  return made;
}

function select(particles: Particles, rows: number[], dim: number): Sample["particles"] {
  return mapColumns(particles, rows.length, dim, (column, name, width) => {
    const source = particles[name] as Column;
    for (let i = 0; i < column.length; i++) column[i] = source[rows[Math.floor(i / width)] * width + (i % width)];
  });
}

/** The whole sample at once. */
export async function wholeSample(device: Device, study: Study, options: SampleOptions): Promise<Sample> {
  const parts: Sample[] = [];
  for await (const part of sampleParts(device, study, options)) parts.push(part);
  const count = parts.reduce((sum, part) => sum + part.particles.count, 0);
  const particles = mapColumns(parts[0].particles, count, study.model.dim, (column, name) => {
    let offset = 0;
    for (const part of parts) {
      const source = part.particles[name] as Column;
      column.set(source, offset);
      offset += source.length;
    }
  });
  return { ...parts[0], particles };
}

/** 1 where a grain covers the centre of a pixel of this size; x counts fastest. Pixels are placed as probes are. */
export async function coveredPixels(
  device: Device,
  study: Study,
  pixelSize: number,
  options: SampleOptions,
): Promise<{ grid: Grid; covered: Uint8Array }> {
  const grid = gridOf(study.window, pixelSize);
  const covered = new Uint8Array(product(grid.probes));
  const tiles = walk(device, study, grid, plainMask(grid.probes.length), options, (mask, tile) =>
    pasteMask(covered, grid, mask, tile.probes, tile.firstProbe),
  );
  while (!(await tiles.next()).done);
  return { grid, covered };
}
