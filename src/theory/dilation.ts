/** The mean dilation ψ of what one germ gives rise to. With Poisson germs it fixes the law of the contact distance. */

import type { Model } from "../model/types.ts";
import { clusterTheory } from "./cluster/index.ts";
import type { Dilation } from "./cluster/types.ts";
import { curve, type Exact, type Formula, noFormula } from "./formula.ts";
import { grainDilation } from "./grains/dilation.ts";

/** Of a germ's grains, or of its points where there are none. Undefined where no formula is known. */
export function setDilation(model: Model): Dilation | undefined {
  if (model.hardcore || model.thinning) return undefined;
  const { grains } = model;
  const radius = grains ? grains.radius : 0;
  if ((grains && grains.shape !== "ball") || typeof radius !== "number") return grainDilation(model);
  const points = clusterTheory(model.cluster, model.dim).dilation;
  return (
    points && {
      volume: (r) => points.volume(r + radius),
      slope: (r) => points.slope(r + radius),
      breaks: points.breaks.map((r) => r - radius),
      notes: points.notes,
    }
  );
}

/** What to return where the dilation is unknown. The docs list the stages that have no formula, so only a figure gets a note. */
export function noDilation({ cluster, dim }: Model): Exact {
  if (dim <= 3 || clusterTheory(cluster, dim).dilation) return noFormula();
  return noFormula(
    "This cluster's dilation has no formula. Beyond three dimensions there is one for listed points that span at most " +
      "three or form a simplex of up to 8 vertices, and for boxes with up to 8 different edges.",
  );
}

export const dilation: Formula = (model, measure) => {
  const points = clusterTheory(model.cluster, model.dim).dilation;
  return points ? curve(measure, points.volume, points.notes) : noDilation(model);
};
