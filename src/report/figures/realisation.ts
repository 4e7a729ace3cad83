/** The picture of a realisation: all of a small window, a corner of a large one, and in space a slice. */

import type { Sample, SampleOptions } from "../../engine/sample.ts";
import { UNTURNED } from "../../estimators/queries.ts";
import { sidesOf } from "../../model/box.ts";
import { clusterSizes, grainRadius, pointSpacing } from "../../model/scales.ts";
import { shapeOf } from "../../model/shape.ts";
import type { Box, Model, Study } from "../../model/types.ts";
import { COLOURS, type Figure, type Picture } from "../plots/figure.ts";
import { formatNumber } from "../table.ts";
import { sectionOf } from "./section.ts";

/** How thick a slab of points in space is shown; for grains, about how deep a plane finds them. */
function depthOf(model: Model): number {
  return model.grains
    ? 2 * grainRadius(model) || pointSpacing(model)
    : Math.max(pointSpacing(model), ...clusterSizes(model));
}

/** The part of the window whose picture has up to about `most` particles, before thinning. In space it is a slab about the middle. */
export function picturedPart(model: Model, window: Box, most: number): Box {
  const [across, height] = [window.slice(0, 2), window[2]];
  const depth = height ? Math.min(depthOf(model), height[1] - height[0]) : 1;
  const area = ((model.dim === 1 ? most / 25 : most) * pointSpacing(model) ** model.dim) / depth;
  const shortest = Math.min(...sidesOf(across));
  const side = model.dim === 1 ? area : Math.max(Math.sqrt(area), area / shortest);
  // A window that is only a little too large is shown whole.
  const part = across.map(([from, to]): [number, number] => [
    from,
    to - from < 1.25 * side ? to : from + Number(side.toPrecision(2)),
  ]);
  if (!height) return part;
  const [middle, half] = [(height[0] + height[1]) / 2, Number(depth.toPrecision(2)) / 2];
  return [...part, [Math.max(height[0], middle - half), Math.min(height[1], middle + half)]];
}

export function pictureOf({ model, particles }: Sample, part: Box): Picture {
  const { dim } = model;
  const shape = model.grains && shapeOf(model.grains, dim);
  const plane = dim === 3 ? (part[2][0] + part[2][1]) / 2 : 0;
  const picture: Picture = { box: part.slice(0, 2), grains: [], points: [] };
  for (let i = 0; i < particles.count; i++) {
    const at = [...particles.positions.subarray(dim * i, dim * (i + 1))];
    const radius = particles.radii?.[i] ?? 0;
    const reach = radius * (shape?.circumradius ?? 0);
    if (part.some(([from, to], axis) => at[axis] < from - reach || at[axis] > to + reach)) continue;
    const colour = COLOURS[particles.parents ? particles.parents[i] % COLOURS.length : 0];
    if (!shape) {
      picture.points.push({ at, colour });
      continue;
    }
    const rotation = particles.rotations ? [...particles.rotations.subarray(4 * i, 4 * i + 4)] : UNTURNED;
    const outline = sectionOf(shape, { centre: [at[0], at[1] ?? 0, (at[2] ?? 0) - plane], radius, rotation }, dim);
    if (outline) picture.grains.push({ outline, colour });
  }
  return picture;
}

function boxText(box: Box): string {
  return box.map((side) => `[${side.map((end) => formatNumber(end, 10)).join(", ")}]`).join(" × ");
}

/** Shows `part` of the window, and says so. The sample must hold all that reaches into that part. */
function realisationFigure(sample: Sample, part: Box, window: Box): Figure {
  const { model, replicate } = sample;
  const isCorner = part.slice(0, 2).some(([, to], axis) => to < window[axis][1]);
  const caption = [
    isCorner
      ? `The corner ${boxText(part.slice(0, 2))} of the window ${boxText(window)}.`
      : `The window ${boxText(window)}.`,
    model.dim === 3 &&
      model.grains &&
      `The grains are cut by the plane z = ${formatNumber((part[2][0] + part[2][1]) / 2, 10)}.`,
    model.dim === 3 && !model.grains && `The points with z in ${boxText([part[2]])} are shown.`,
    model.cluster && "The daughters of one parent have one colour.",
  ];
  return {
    name: "realisation",
    title: `Realisation ${replicate}`,
    caption: caption.filter(Boolean).join(" "),
    panels: [pictureOf(sample, part)],
  };
}

/** The library's `sample`, or its like in a page. */
export type Sampler = (study: unknown, options: SampleOptions) => Promise<Sample>;

/** Samples no more of the window than is shown, since a larger window holds the same particles there. */
export async function sampledFigure(
  { model, window, seed }: Pick<Study, "model" | "window" | "seed">,
  most: number,
  sample: Sampler,
  options: SampleOptions = {},
): Promise<Figure> {
  const part = picturedPart(model, window, most);
  const taken = await sample({ model, window: part, seed, measure: ["intensity"] }, { ...options, overhanging: true });
  return realisationFigure(taken, part, window);
}
