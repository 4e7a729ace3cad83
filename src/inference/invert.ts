/**
 * Finds the grains to propose, so that thinning leaves a wanted intensity and radius law (Månsson & Rudemo,
 * Section 3.2.4). Their iteration f ← f_wanted / g is run here at a fixed proposal intensity, where it settles in a
 * few steps. A search over that intensity then finds the least one that is enough, or the most that can be reached.
 */

import { InputError } from "../model/errors.ts";
import { distributionOf } from "../model/laws.ts";
import type { Grains, Law, Model, TheoryStudy, Thinning } from "../model/types.ts";
import { mixingWeights } from "../numerics/anderson.ts";
import { findRoot, maximise } from "../numerics/roots.ts";
import { convexOf, plusRival, polynomial } from "../theory/grains/convex.ts";
import { retentionOf } from "../theory/thinning/retention.ts";
import { overRadii } from "../theory/thinning/survivors.ts";
import { type Curve, reweigher, TAIL_CUT } from "./proposal-law.ts";

interface Inversion {
  /** The proposal, ready to run. */
  model: Model;
  /** Its mean radius. */
  meanRadius: number;
  /** The share of its grains that survive. */
  retained: number;
  notes: string[];
}

type Target = Model & { intensity: number; grains: Grains; thinning: Thinning };

/** A proposal whose survivors have the wanted radii, and their intensity: 0 if there is no such proposal. */
interface Attempt {
  intensity: number;
  radius: number | Law;
  reached: number;
}

const MOST_STEPS = 60;
/** The earlier steps that are mixed into the next. */
const HISTORY = 6;
/** The relative change in retention at which the iteration stops. */
const SETTLED = 2e-9;
/** The limit is taken as reached once doubling the proposal would add less than this share of survivors. */
const PLATEAU = 2e-5;

/** ln(1 / density) grows as this power of r. A bounded law has no entry. */
const TAIL_DECAY: Partial<Record<Law["law"], number>> = { lognormal: 0, exponential: 1, gamma: 1, truncatedNormal: 2 };

function targetOf(model: Model): Target {
  const { intensity, grains, thinning } = model;
  if (!grains || !thinning) {
    throw new InputError("invert needs model.grains, with the radii wanted, and model.thinning, with the rule");
  }
  for (const stage of ["cluster", "hardcore"] as const) {
    if (model[stage]) throw new InputError(`model.${stage} is set; invert has formulas for Poisson germs only`);
  }
  if (typeof intensity !== "number") {
    throw new InputError("model.intensity is a law; for invert it must be the number wanted after thinning");
  }
  return { ...model, intensity, grains, thinning };
}

/** ln(1 / retention) grows as this power of r, where that is positive. */
function lossGrowth({ dim, thinning: { weights, assignment } }: Target): number {
  if (weights === "radius") return 0;
  const power = typeof weights === "object" ? weights.power : 0;
  if (weights === "equal" || power < 0) return dim;
  return assignment === "global" ? 0 : Math.max(0, dim - power);
}

/** Refuses a tail that the rule thins faster than it falls. Otherwise tells whether the inverse is explicit. */
function checkTail(target: Target): boolean {
  const { radius } = target.grains;
  const decay = typeof radius === "number" ? undefined : TAIL_DECAY[radius.law];
  if (typeof radius === "number" || decay === undefined) return false;
  const growth = lossGrowth(target);
  if (growth > decay) {
    throw new InputError(
      `model.grains.radius is ${radius.law}, and its tail is too heavy for this rule at any intensity: a grain of ` +
        `radius r survives with a chance like exp(−c r^${growth}). Use a bounded law, or weights: radius, or ` +
        "uniform weights with global assignment",
    );
  }
  const { weights } = target.thinning;
  return growth > 0 && (typeof weights === "string" || weights.power === 0);
}

/** Each attempt starts from the nearest less intense one that has settled. */
function attemptsOf(target: Target, meeting: number[]): (intensity: number) => Attempt {
  const reweigh = reweigher(target.grains.radius, target.dim, checkTail(target));
  const wanted = distributionOf(target.grains.radius);
  const probes = [1e-4, 0.01, 0.1, 0.25, 0.45].flatMap((p) => [wanted.quantile(p), wanted.upperQuantile(p)]);
  const starts = [{ intensity: 0, loss: (_: number): number => 0 }];
  return (intensity) => {
    // The iteration acts on the loss −ln g, which is nearly linear in the proposal.
    let { loss } = starts.reduce((a, b) => (b.intensity <= intensity && b.intensity >= a.intensity ? b : a));
    let history: { output: Curve; residual: number[] }[] = [];
    for (let step = 0; step < MOST_STEPS; step++) {
      const { law, total } = reweigh(loss);
      if (!Number.isFinite(total)) break;
      const retention = retentionOf(target.thinning, meeting, distributionOf(law));
      const retained = overRadii(wanted, (r) => retention(r)(intensity));
      const output = (r: number): number => -Math.log(retained(r));
      const residual = probes.map((r) => output(r) - loss(r));
      if (residual.every((change) => Math.abs(change) < SETTLED)) {
        starts.push({ intensity, loss });
        return { intensity, radius: law, reached: intensity / total };
      }
      history = [{ output, residual }, ...history.slice(0, HISTORY)];
      loss = mixed(
        history.map((past) => past.output),
        mixingWeights(history.map((past) => past.residual)),
      );
    }
    return { intensity, radius: target.grains.radius, reached: 0 };
  };
}

function mixed(curves: Curve[], weights: number[]): Curve {
  return (r) => curves.reduce((sum, curve, i) => (weights[i] === 0 ? sum : sum + weights[i] * curve(r)), 0);
}

/** Doubles the proposal's intensity until it is enough. Failing that, `high` is the attempt that reaches the most. */
function climb(
  target: Target,
  enough: number,
): { attempt: (intensity: number) => Attempt; low: number; high: Attempt } {
  const meeting = plusRival(convexOf(target.grains, target.dim));
  const attempt = attemptsOf(target, meeting);
  const exposure = polynomial(meeting, 1) * distributionOf(target.grains.radius).moment(target.dim);
  let first = attempt(Math.min(enough, 0.25 / exposure));
  let high = attempt(2 * first.intensity);
  while (high.reached <= first.reached) {
    if (first.intensity * exposure < 1e-60) {
      throw new InputError(
        "model.grains.radius has a tail too heavy for the proposal to be tabulated; use a narrower law",
      );
    }
    [first, high] = [attempt(first.intensity / 2), first];
  }
  let low = first.intensity;
  // Under uniform weights attempts stay quick at any intensity, so the limit is followed further.
  const plateau = target.thinning.weights === "uniform" ? 1e-8 : PLATEAU;
  for (let previous = 1; high.reached < enough; ) {
    const next = attempt(2 * high.intensity);
    const gain = next.reached / high.reached - 1;
    if (gain < -PLATEAU) {
      return { attempt, low, high: attempt(maximise((x) => attempt(x).reached, low, next.intensity, 1e-4).at) };
    }
    [low, high] = [high.intensity, next];
    // One small gain may only straddle a peak. Two in a row foretell the next.
    if (previous < 0.01 && gain * gain <= plateau * previous) break;
    previous = Math.abs(gain);
  }
  return { attempt, low, high };
}

/** The supremum of the intensities at which thinning can leave the model's radius law. */
export function largestIntensity(model: Model): number {
  return climb(targetOf(model), Infinity).high.reached;
}

/** The study's intensity and radii are those wanted after thinning. Of two proposals, the less intense is returned. */
export function invert(study: TheoryStudy): Inversion {
  const target = targetOf(study.model);
  const { attempt, low, high } = climb(target, target.intensity);
  if (high.reached < target.intensity) {
    throw new InputError(
      `model.intensity is ${target.intensity}, which this thinning cannot leave with these radii; ` +
        `the largest intensity that it can is ${Number(high.reached.toPrecision(5))}`,
    );
  }
  const found = attempt(findRoot((x) => attempt(x).reached / target.intensity - 1, low, high.intensity, 1e-9));
  const radii = distributionOf(found.radius);
  const notes: string[] = [];
  if (typeof found.radius === "object" && found.radius.law === "table") {
    notes.push(`The proposal's radius density is a table of ${found.radius.r.length} entries, linear between them.`);
    if (distributionOf(target.grains.radius).max === Infinity) {
      notes.push(
        `It ends at ${radii.max.toPrecision(4)}: larger grains hold less than ${TAIL_CUT} of the number and volume.`,
      );
    }
  }
  return {
    model: { ...target, intensity: found.intensity, grains: { ...target.grains, radius: found.radius } },
    meanRadius: radii.moment(1),
    retained: target.intensity / found.intensity,
    notes,
  };
}
