/** Realisations of a model, seen as the data are: in their window, and as points, balls or their pixels. */

import { blueprintOf } from "../backends/blueprint.ts";
import type { Device, Request } from "../backends/contract.ts";
import { Survey } from "../backends/survey.ts";
import { type Controls, ProgressMeter } from "../engine/progress.ts";
import { sampleDivisions } from "../engine/sample.ts";
import { type Grid, pasteMask, type Tile, tileOf } from "../estimators/grid.ts";
import { type Answer, type Particles, plainMask, type Query } from "../estimators/queries.ts";
import { holds, sidesOf } from "../model/box.ts";
import { isMapping, StudyError } from "../model/complaints.ts";
import { DEFAULT_SEED } from "../model/defaults.ts";
import { InputError } from "../model/errors.ts";
import { parseTheoryStudy } from "../model/parse.ts";
import { studyOf } from "../model/stored.ts";
import type { Model } from "../model/types.ts";
import { product } from "../numerics/lists.ts";
import { generatorOf } from "../numerics/seed.ts";
import { DATA_LIMITS } from "./data/limits.ts";
import { pointSpecimen } from "./data/pattern.ts";
import { imageSpecimen } from "./data/raster.ts";
import type { Specimen } from "./data/specimen.ts";

export interface MonteCarloOptions extends Controls {
  /** Replaces the study's own. */
  seed?: number | string;
}

/** The model and seed of a study, or of the study in a result. Its window and measures give way to the data's. */
export function modelFor(
  input: unknown,
  { kind, setting }: Specimen,
  options: MonteCarloOptions,
): { model: Model; seed: number | string } {
  const dim = setting.grid.window.length;
  const study = studyOf(input);
  const written =
    isMapping(study) && isMapping(study.model)
      ? { ...study, model: { dim, ...study.model }, window: undefined, measure: ["intensity"] }
      : study;
  const { variants } = parseTheoryStudy(written);
  if (variants[0].at) throw new StudyError(["sweep"], "data are compared with one model. Leave the sweep out");
  const { model } = variants[0].study;
  if (model.dim !== dim)
    throw new StudyError(["model", "dim"], `the model has dim ${model.dim}, and the data have ${dim} axes`);
  if (kind === "image" && !model.grains)
    throw new StudyError(["model"], "the data are an image, so the model needs grains");
  if (kind === "balls" && model.grains?.shape !== "ball")
    throw new StudyError(
      ["model"],
      "the data have radii, so the model needs grains that are balls. To compare the centres alone, give --columns",
    );
  return { model, seed: options.seed ?? (study as MonteCarloOptions).seed ?? DEFAULT_SEED };
}

/**
 * A back end's grid is cubic. So along the axes whose pixels differ from those of x, a tile is cut into layers one
 * probe thick, and each stands at the fractional index that puts it in its place.
 */
function layersOf(tile: Tile, { spacing }: Grid): { tile: Tile; corner: number[] }[] {
  let layers = [{ tile, corner: tile.firstProbe }];
  spacing.forEach((step, axis) => {
    if (step === spacing[0]) return;
    layers = layers.flatMap(({ tile: { box, firstProbe, probes }, corner }) =>
      Array.from({ length: probes[axis] }, (_, k) => {
        const index = corner[axis] + k;
        const layer = {
          box: box.with(axis, [index * step, (index + 1) * step]),
          firstProbe: firstProbe.with(axis, ((index + 0.5) * step) / spacing[0] - 0.5),
          probes: probes.with(axis, 1),
        };
        return { tile: layer, corner: corner.with(axis, index) };
      }),
    );
  });
  return layers;
}

/** Gathers one realisation from its tiles. */
interface Collector {
  add(answer: Answer, tile: Tile, corner: number[]): void;
  specimen(): Specimen;
}

function pixelCollector({ setting }: Specimen): Collector {
  const covered = new Uint8Array(product(setting.grid.probes));
  return {
    add: (mask, { probes }, corner) => pasteMask(covered, setting.grid, mask as Uint8Array, probes, corner),
    specimen: () => imageSpecimen(setting, covered),
  };
}

function pointCollector({ kind, setting }: Specimen): Collector {
  const [kept, sizes]: number[][] = [[], []];
  return {
    add(answer, { box }) {
      const { count, positions, radii } = answer as Particles;
      for (let i = 0, dim = box.length; i < count; i++) {
        if (!holds(box, positions, i)) continue;
        for (let axis = 0; axis < dim; axis++) kept.push(positions[dim * i + axis]);
        sizes.push(radii?.[i] ?? 0);
      }
      if (sizes.length > DATA_LIMITS.points)
        throw new InputError(
          `the model puts over ${DATA_LIMITS.points} points in the data's window. Are its lengths in the data's unit?`,
        );
    },
    specimen: () =>
      pointSpecimen(setting, Float64Array.from(kept), kind === "balls" ? Float64Array.from(sizes) : undefined),
  };
}

/** Realisations without end. Their seed is not the study's own, so none of them is a `sample` of it. */
export async function* realisations(
  device: Device,
  model: Model,
  seed: number | string,
  like: Specimen,
): AsyncGenerator<Specimen> {
  const { grid } = like.setting;
  const isImage = like.kind === "image";
  const query: Query = isImage ? plainMask(grid.probes.length) : { kind: "particles", margin: 0, removed: false };
  const cubic = { ...grid, spacing: grid.spacing.map(() => grid.spacing[0]) };
  const request: Request = { blueprint: blueprintOf(model, `null model ${seed}`), grid: cubic, queries: [query] };
  const divisions = sampleDivisions(model, request);
  const parts = Array.from({ length: product(divisions) }, (_, index) =>
    layersOf(tileOf(grid, divisions, index), isImage ? grid : cubic),
  ).flat();
  const survey = new Survey(model, request, await device.prepare(request));
  try {
    for (let replicate = 0; ; replicate++) {
      const collector = isImage ? pixelCollector(like) : pointCollector(like);
      await survey.observe(
        parts.map((part) => ({ ...part, replicate })),
        ({ tile, corner }, [answer]) => collector.add(answer, tile, corner),
      );
      yield collector.specimen();
    }
  } finally {
    survey.dispose();
  }
}

/** The data's points, or balls, scattered anew: complete randomness, given their number. */
export function* scatterings(seed: number | string, { setting, particles }: Specimen): Generator<Specimen> {
  const random = generatorOf(`null model ${seed}`);
  const sides = sidesOf(setting.grid.window);
  while (true) {
    const positions = particles.positions.map((_, at) => random() * sides[at % sides.length]);
    yield pointSpecimen(setting, positions, particles.radii && Float64Array.from(particles.radii));
  }
}

/** What `read` makes of the first `count` specimens, which is at least one; or of fewer, if a reading is `enough`. */
export async function readEach<T>(
  specimens: AsyncIterable<Specimen> | Iterable<Specimen>,
  count: number,
  read: (specimen: Specimen) => T,
  { onProgress, signal }: MonteCarloOptions,
  enough?: (reading: T) => boolean,
): Promise<T[]> {
  const meter = new ProgressMeter(onProgress);
  meter.expect(count);
  const readings: T[] = [];
  let rested = performance.now();
  for await (const specimen of specimens) {
    const reading = read(specimen);
    if (readings.push(reading) >= count || enough?.(reading)) break;
    meter.advance(1);
    // A signal can fire only while the event loop turns.
    if (signal && performance.now() > rested + 100)
      rested = await new Promise((wake) => setTimeout(() => wake(performance.now())));
    signal?.throwIfAborted();
  }
  meter.finish();
  return readings;
}
