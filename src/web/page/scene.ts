/** What a square view of unbounded space holds: the particles, and the distance to the set. */

import { blueprintOf } from "../../backends/blueprint.ts";
import type { Device, Request } from "../../backends/contract.ts";
import { Survey } from "../../backends/survey.ts";
import { wholeSample } from "../../engine/sample.ts";
import { gridOf, tileOf } from "../../estimators/grid.ts";
import type { Distances } from "../../estimators/queries.ts";
import { sidesOf } from "../../model/box.ts";
import { contactDistance } from "../../model/scales.ts";
import type { Box, Model, Study } from "../../model/types.ts";
import { picturedPart, pictureOf } from "../../report/figures/realisation.ts";
import type { Picture } from "../../report/plots/figure.ts";

export interface View {
  x: number;
  y: number;
  /** Of the slice, in space. */
  z: number;
  side: number;
}

/** How a study's realisation can be looked at. */
export interface Outlook {
  dim: number;
  home: View;
  /** A wider view would hold too many particles to draw. */
  widest: number;
  /** Of the slab in which points are shown, in space; 0 for grains, which are cut by the plane itself. */
  depth: number;
  /** The distance field is shown up to here. */
  reach: number;
  clustered: boolean;
}

const PARTICLES = { home: 500, most: 40_000 };
export const FIELD_PIXELS = 400;

function sidesFor(model: Model, particles: number): number[] {
  const unbounded: Box = Array.from({ length: model.dim }, (_, axis) => (axis < 2 ? [0, Infinity] : [-1e300, 1e300]));
  return sidesOf(picturedPart(model, unbounded, particles));
}

export function outlookOf({ model, window }: Study): Outlook {
  const [usual, , depth = 0] = sidesFor(model, PARTICLES.home);
  const side = Math.min(usual, 1.2 * Math.max(...sidesOf(window)));
  const [x, y = 0] = window.map(([from, to]) => from + Math.min(side, to - from) / 2);
  return {
    dim: model.dim,
    home: { x, y, z: window[2] ? (window[2][0] + window[2][1]) / 2 : 0, side },
    widest: sidesFor(model, PARTICLES.most)[0],
    depth: model.grains ? 0 : depth,
    reach: Number(contactDistance(model, 4).toPrecision(2)),
    clustered: model.cluster !== undefined,
  };
}

function boxOf({ x, y, z, side }: View, depth: number, dim: number): Box {
  const about = (centre: number, width: number): [number, number] => [centre - width / 2, centre + width / 2];
  return [about(x, side), about(y, side), about(z, depth)].slice(0, dim);
}

export async function pictureIn(device: Device, study: Study, view: View, replicate: number): Promise<Picture> {
  const window = boxOf(view, sidesFor(study.model, PARTICLES.home)[2], study.model.dim);
  return pictureOf(await wholeSample(device, { ...study, window }, { replicate, overhanging: true }), window);
}

/** From each pixel's centre, x fastest and y rising; Infinity beyond `reach`. In space the set counts on both sides of the slice. */
export async function distancesIn(
  device: Device,
  { model, seed }: Study,
  view: View,
  replicate: number,
  reach: number,
): Promise<Float32Array> {
  const pixel = view.side / FIELD_PIXELS;
  const window = boxOf(view, pixel, model.dim);
  // Far from the origin, rounding could otherwise gain or lose a pixel.
  const grid = { ...gridOf(window, pixel), probes: [FIELD_PIXELS, FIELD_PIXELS, 1].slice(0, model.dim) };
  const request: Request = {
    blueprint: blueprintOf(model, seed),
    grid,
    queries: [{ kind: "distances", of: "contact", view: "process", reach }],
  };
  const survey = new Survey(model, request, await device.prepare(request));
  const site = { replicate: replicate - 1, tile: tileOf(grid, [1, 1, 1], 0) };
  let field = new Float32Array();
  await survey.observe([site], (_, [answer]) => {
    field = new Float32Array((answer as Distances).distances);
  });
  survey.dispose();
  return field;
}
