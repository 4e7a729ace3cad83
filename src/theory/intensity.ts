/** The first-order statistics: how many points are left, and how much their grains cover. */

import { meanDaughters } from "../model/clusters.ts";
import { distributionOf } from "../model/laws.ts";
import { meanGermIntensity } from "../model/scales.ts";
import { shapeOf } from "../model/shape.ts";
import type { Measure, Model } from "../model/types.ts";
import { emptySpace } from "./distances.ts";
import { type Exact, noFormula, single } from "./formula.ts";
import { hardCoreIntensity, hardCoreOf, separatesGrains } from "./thinning/hard-core.ts";
import { packing, proposalOf, survivorsOf } from "./thinning/survivors.ts";

function intensityOf(model: Model): number | undefined {
  if (!model.hardcore && !model.thinning) return meanGermIntensity(model) * meanDaughters(model.cluster);
  const core = hardCoreOf(model);
  if (core) return hardCoreIntensity(model, core);
  const proposal = proposalOf(model);
  return proposal?.radii.expect(survivorsOf(model, proposal), proposal.tails);
}

export function intensity(model: Model): Exact {
  const value = intensityOf(model);
  return value === undefined ? noFormula() : single(value);
}

export function volumeFraction(model: Model, measure: Measure): Exact {
  const { dim, grains, hardcore, thinning } = model;
  if (!grains || (!hardcore && !thinning)) return emptySpace(model, { ...measure, r: [0] });
  const proposal = proposalOf(model);
  if (proposal) return single(packing(proposal, survivorsOf(model, proposal)));
  // What is left has grains that do not overlap, and whose sizes played no part in the removal.
  const points = thinning || separatesGrains(model) ? intensityOf(model) : undefined;
  if (points === undefined) return noFormula();
  return single(points * shapeOf(grains, dim).volume * distributionOf(grains.radius).moment(dim));
}
