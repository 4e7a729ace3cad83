/** The moments of the contact and nearest-neighbour distances, and the limits of the tests built on them. */

import { meanDaughters } from "../model/clusters.ts";
import { powerAtZero } from "../model/laws.ts";
import { meanGermIntensity } from "../model/scales.ts";
import type { Measure, Model } from "../model/types.ts";
import { integrate } from "../numerics/quadrature.ts";
import { ballVolume, gamma } from "../numerics/special.ts";
import { clusterTheory } from "./cluster/index.ts";
import { noDilation, setDilation } from "./dilation.ts";
import { pointsOf } from "./distances.ts";
import { type Exact, type Formula, single } from "./formula.ts";
import { voidsOf } from "./voids.ts";

type Kind = NonNullable<Measure["distances"]>;

/** The law of a distance. */
interface Survival {
  /** P(distance > r) */
  beyond(r: number): number;
  breaks: number[];
  /** A distance at which one germ is expected, within a factor of 4. */
  typical: number;
  /** The power of 1/r with which `beyond` ends; Infinity where it falls faster than any. */
  decay: number;
  notes: string[];
}

function survivalOf(model: Model, kind: Kind): Survival | undefined {
  const isContact = kind === "contact";
  const psi = setDilation(isContact ? model : pointsOf(model));
  if (!psi) return undefined;
  const { siblings } = clusterTheory(isContact ? undefined : model.cluster, model.dim);
  const { lnVoid } = voidsOf(model);
  const [intensity, covered] = [meanGermIntensity(model), psi.volume(0)];
  let typical = (ballVolume(model.dim) * intensity * meanDaughters(model.cluster)) ** (-1 / model.dim);
  while (intensity * (psi.volume(typical) - covered) < 1 && intensity * covered < 1) typical *= 4;
  // Nearly empty replicates give the distances of Cox germs a heavy tail.
  const alpha = powerAtZero(model.intensity);
  const endsEarly = !isContact && (alpha === 0 || siblings.recluse(Number.MAX_VALUE) === 0);
  return {
    beyond(r) {
      const recluse = siblings.recluse(r);
      return recluse && recluse * Math.exp(lnVoid(psi.volume(r), isContact ? "place" : "point"));
    },
    breaks: [...psi.breaks, ...siblings.breaks],
    typical,
    decay: endsEarly ? Infinity : model.dim * (isContact ? alpha : alpha + 1),
    notes: psi.notes ?? [],
  };
}

/** ∫ order r^(order − 1) P(distance > r) dr, with a break at every fourfold r, since the law may span many scales. */
function momentOf({ beyond, breaks, typical, decay }: Survival, order: number): number {
  if (order >= decay) return Infinity;
  const atZero = beyond(0);
  const ladder = [typical];
  while (beyond(ladder[0]) < atZero / 2) ladder.unshift(ladder[0] / 4);
  const term = (r: number): number => Math.exp(order * Math.log(r / typical) + Math.log(beyond(r)));
  let [end, last, peak] = [typical, term(typical), term(ladder[0])];
  for (let rising = true; rising || last > 1e-14 * peak; ) {
    // Far enough out, a heavy tail is its power law.
    if (decay < Infinity && end > 1e12 * typical) break;
    end *= 4;
    ladder.push(end);
    const next = term(end);
    [rising, last, peak] = [next > last, next, Math.max(peak, last)];
  }
  const body = integrate((r) => (order * term(r)) / r, 0, end, { breaks: [...ladder, ...breaks], tolerance: 1e-9 });
  return typical ** order * (body + (last * order) / (decay - order));
}

function moment(model: Model, kind: Kind, order: number): Exact {
  const survival = survivalOf(model, kind);
  if (!survival) return noDilation(model);
  const infinite = `The ${kind} distance has no finite moment of order ${order}: the intensity is too often near 0.`;
  return single(momentOf(survival, order), order < survival.decay ? survival.notes : [infinite]);
}

function divided({ values, notes }: Exact, divisor: number): Exact {
  return values?.[0] == null ? { values, notes } : single(values[0] / divisor, notes);
}

/** A moment over that of a Poisson process with as many points. */
function poissonRatio(order: number): Formula {
  return (model, { distances = "neighbour" }) => {
    const { dim } = model;
    const inUnitBall = ballVolume(dim) * meanGermIntensity(model) * meanDaughters(model.cluster);
    return divided(moment(model, distances, order), gamma(1 + order / dim) * inUnitBall ** (-order / dim));
  };
}

export const contactMoment: Formula = (model, { order = 1 }) => moment(model, "contact", order);

export const neighbourMoment: Formula = (model, { order = 1 }) => moment(model, "neighbour", order);

export const clarkEvans = poissonRatio(1);

export const pielou = poissonRatio(2);

export const hopkins: Formula = (model) => {
  const neighbour = moment(model, "neighbour", 2);
  return neighbour.values?.[0] == null ? neighbour : divided(moment(model, "contact", 2), neighbour.values[0]);
};
