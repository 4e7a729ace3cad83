/**
 * The laws of the contact and nearest-neighbour distances (Saxl & Rataj 1996). Given the intensity λ of the germs,
 * 1 − F = exp(−λψ), and 1 − G is that times the recluse probability. G is of the points, whatever grains they bear.
 */

import { meanGermIntensity } from "../model/scales.ts";
import type { Model } from "../model/types.ts";
import { ballVolume } from "../numerics/special.ts";
import { clusterTheory } from "./cluster/index.ts";
import type { Dilation } from "./cluster/types.ts";
import { noDilation, setDilation } from "./dilation.ts";
import { type BandFormula, curve, type Formula, finiteOrNull } from "./formula.ts";
import { type Voids, voidsOf } from "./voids.ts";

/** The model without its grains. */
export function pointsOf(model: Model): Model {
  return { ...model, grains: undefined };
}

function contactCurve(curveOf: (psi: Dilation, voids: Voids, model: Model) => (r: number) => number): Formula {
  return (model, measure) => {
    const psi = setDilation(model);
    return psi ? curve(measure, curveOf(psi, voidsOf(model), model), psi.notes) : noDilation(model);
  };
}

export const emptySpace = contactCurve((psi, voids) => (r) => voids.hit(psi.volume(r), "place"));

export const sphericalContact = contactCurve((psi, voids) => {
  const covered = psi.volume(0);
  return (r) => voids.hit(psi.volume(r), "place", covered);
});

export const contactDensity = contactCurve((psi, voids, model) => {
  const intensity = meanGermIntensity(model);
  return (r) => intensity * psi.slope(r) * Math.exp(voids.lnVoid(psi.volume(r), "point"));
});

/** The probability of no stranger within r of a typical point, over that of no set within r of a fixed place. */
function voidRatio(model: Model, voids: Voids, points: Dilation, set: Dilation, r: number): number {
  if (typeof model.intensity === "number" && points === set) return 1;
  const volume = set.volume(r);
  return Math.exp(voids.lnVoid(points === set ? volume : points.volume(r), "point") - voids.lnVoid(volume, "place"));
}

export const hazard = contactCurve((psi, voids, model) => {
  const { dim, cluster, grains } = model;
  const intensity = meanGermIntensity(model);
  const rate = (r: number): number =>
    r === 0 && !grains ? clusterTheory(cluster, dim).places : psi.slope(r) / (dim * ballVolume(dim) * r ** (dim - 1));
  return (r) => intensity * rate(r) * voidRatio(model, voids, psi, psi, r);
});

export const nearestNeighbour: Formula = (model, measure) =>
  contactCurve((psi, voids) => {
    const { siblings } = clusterTheory(model.cluster, model.dim);
    return (r) => {
      const stranger = voids.hit(psi.volume(r), "point");
      return Math.min(1, stranger + (1 - stranger) * siblings.accompanied(r));
    };
  })(pointsOf(model), measure);

export const jFunction: Formula = (model, measure) => {
  const set = setDilation(model);
  const points = model.grains ? setDilation(pointsOf(model)) : set;
  if (!set || !points) return noDilation(model);
  const { siblings } = clusterTheory(model.cluster, model.dim);
  const voids = voidsOf(model);
  return curve(measure, (r) => siblings.recluse(r) * voidRatio(model, voids, points, set, r), set.notes);
};

/** `slope` takes ψ at the two ends of a band, and the ends themselves. */
function contactBands(slope: (voids: Voids, volumes: number[], ends: number[], dim: number) => number): BandFormula {
  return (model, _measure, bands) => {
    const psi = setDilation(model);
    const voids = voidsOf(model);
    return psi
      ? bands.map((ends) =>
          finiteOrNull(
            slope(
              voids,
              ends.map((r) => psi.volume(r)),
              ends,
              model.dim,
            ),
          ),
        )
      : null;
  };
}

export const contactDensityBands = contactBands(
  (voids, [before, after], [from, to]) =>
    (Math.exp(voids.lnVoid(before, "place")) * voids.hit(after, "place", before)) / (to - from),
);

export const hazardBands = contactBands(
  (voids, [before, after], [from, to], dim) =>
    (voids.lnVoid(before, "place") - voids.lnVoid(after, "place")) / (ballVolume(dim) * (to ** dim - from ** dim)),
);
