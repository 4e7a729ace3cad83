/** F and G, and the curves that follow from them. The definitions are in docs/estimators.md. */

import { bandsOf } from "../../model/bands.ts";
import type { EstimatorName } from "../../model/statistics.ts";
import { ballVolume } from "../../numerics/special.ts";
import type { Estimator, EstimatorFactory, Setting } from "../estimator.ts";
import type { DistanceKind } from "../queries.ts";
import { pastAtoms } from "./atoms.ts";
import {
  binnedHanischSplit,
  contactHanischSplit,
  contactKaplanMeierSplit,
  minusSplit,
  plainSplit,
  type Split,
} from "./histogram.ts";
import { coveredInsideTerm, erosionWeightedSplit, neighbourKaplanMeierSplit } from "./observations.ts";

function splitBy(name: EstimatorName, of: DistanceKind, r: number[], setting: Setting): Split {
  const contact = of === "contact";
  switch (name) {
    case "minus":
      return minusSplit(of, r);
    case "hanisch":
      if (contact) return contactHanischSplit(r, setting);
      return setting.model ? binnedHanischSplit(r, setting) : erosionWeightedSplit(of, r, false, setting);
    case "hanischScaled":
      return erosionWeightedSplit(of, r, true, setting);
    case "km":
      return contact ? contactKaplanMeierSplit(r, setting) : neighbourKaplanMeierSplit(r, setting);
    default:
      return plainSplit(of, name === "exact" ? "process" : "window", r, setting);
  }
}

/** P(d ≤ r), with P(d > r) as its `tail`. */
function distribution(
  of: DistanceKind,
  r: number[],
  name: EstimatorName,
  setting: Setting,
): Estimator & { tail(index: number): number } {
  const { within, beyond } = splitBy(name, of, of === "neighbour" ? pastAtoms(r, setting) : r, setting);
  const [near, far] = [within.values, beyond.values];
  return {
    terms: [within, beyond],
    value: (i) => near[i] / (near[i] + far[i]),
    tail: (i) => far[i] / (near[i] + far[i]),
  };
}

export const emptySpace: EstimatorFactory = ({ r = [] }, name, setting) => distribution("contact", r, name, setting);

export const nearestNeighbour: EstimatorFactory = ({ r = [] }, name, setting) =>
  distribution("neighbour", r, name, setting);

/** The point count. Whether a probe is covered never depends on what lies beyond the window. */
export const volumeFraction: EstimatorFactory = (_measure, _name, setting) =>
  distribution("contact", [0], "exact", setting);

/** H = (F(r) − F(0)) / (1 − F(0)). */
export const sphericalContact: EstimatorFactory = ({ r = [] }, name, setting) => {
  if (!setting.solid) return distribution("contact", r, name, setting);
  if (name === "minus") {
    // The uncovered probes with b ≥ r are the observations, so the covered ones leave both counts.
    const { within, beyond } = minusSplit("contact", r);
    const covered = coveredInsideTerm(r, setting);
    return {
      terms: [within, beyond, covered],
      value: (i) => (within.values[i] - covered.values[i]) / (within.values[i] + beyond.values[i] - covered.values[i]),
    };
  }
  const zeros = r.map(() => 0);
  const [at, origin] = [r, zeros].map((distances) => distribution("contact", distances, name, setting));
  return { terms: [...at.terms, ...origin.terms], value: (i) => 1 - at.tail(i) / origin.tail(i) };
};

/** J = (1 − G) / (1 − F). */
export const jFunction: EstimatorFactory = ({ r = [] }, name, setting) => {
  const [f, g] = [distribution("contact", r, name, setting), distribution("neighbour", r, name, setting)];
  return { terms: [...f.terms, ...g.terms], value: (i) => g.tail(i) / f.tail(i) };
};

/** A function of 1 − F at the two ends of each band. */
function overBands(slope: (tails: [number, number], band: [number, number], dim: number) => number): EstimatorFactory {
  return (measure, name, setting) => {
    const bands = bandsOf(setting.model, measure);
    const ends = [0, 1].map((end) => bands.map((band) => band[end]));
    const [lower, upper] = ends.map((r) => distribution("contact", r, name, setting));
    const dim = setting.grid.window.length;
    return {
      terms: [...lower.terms, ...upper.terms],
      value: (i) => slope([lower.tail(i), upper.tail(i)], bands[i], dim),
      bands,
    };
  };
}

export const contactDensity = overBands(([before, after], [from, to]) => (before - after) / (to - from));

export const hazard = overBands(
  ([before, after], [from, to], dim) => Math.log(before / after) / (ballVolume(dim) * (to ** dim - from ** dim)),
);
