/** Opening and closing by an interval (van Lieshout, Definition 7): on the line, or by a segment in any dimension. */

import { distributionOf } from "../../model/laws.ts";
import { meanGermIntensity } from "../../model/scales.ts";
import type { Body, Measure, Model } from "../../model/types.ts";
import { setDilation } from "../dilation.ts";
import { curve, type Exact, hasReached, noFormula } from "../formula.ts";
import { voidsOf } from "../voids.ts";
import { asBall, booleanOf, sweptTerms } from "./boolean.ts";
import { polynomial, polynomialSlope } from "./convex.ts";

/** A clump that is rarer than this counts as none. */
const NEGLIGIBLE = 1e-16;

/** The mean volume of the germs whose grains hit the interval of size r, and its derivative in r. */
interface Sweep {
  volume(r: number): number;
  slope(r: number): number;
}

function sweepOf(model: Model, body: Body): Sweep | undefined {
  if (model.dim === 1) {
    const [psi, radius] = [setDilation(model), asBall(body, 1)];
    if (!psi || radius === undefined) return undefined;
    return { volume: (r) => psi.volume(radius * r), slope: (r) => radius * psi.slope(radius * r) };
  }
  const boolean = body.shape === "segment" && booleanOf(model);
  if (!boolean) return undefined;
  const terms = sweptTerms(boolean, body);
  return { volume: (r) => polynomial(terms, r), slope: (r) => polynomialSlope(terms, r) };
}

/**
 * P(the closing covers a place that the set does not). If Q(r) is the chance that an interval of size r is empty,
 * a place lies in a gap longer than that with probability Q − r Q′.
 */
function poreSizeOf(model: Model, sweep: Sweep): (r: number) => number {
  const { hit, lnVoid } = voidsOf(model);
  const covered = sweep.volume(0);
  return (r) => {
    const volume = sweep.volume(r);
    const ending = meanGermIntensity(model) * Math.exp(lnVoid(volume, "point") - lnVoid(covered, "place"));
    return Math.max(0, hit(volume, "place", covered) - r * sweep.slope(r) * ending);
  };
}

/**
 * P(a place lies in a clump of at least the given length), for equal grains on the line; lengths are in grains, and
 * `load` is their mean number over a place. A clump is the busy period of an M/D/∞ queue. Its tail S drops from 1
 * to 1 − e^(−load) at 1, and then obeys S′(x) = −c S(x − 1), where c is the intensity of the clumps.
 */
function inLongClump(length: number, load: number): number {
  const clumps = load * Math.exp(-load);
  const whole = Math.floor(length);
  const atWhole = [1, -Math.expm1(-load)];
  /** S(k + x) for x in [0, 1], by Taylor's series, which ends. With c ≤ 1/e, 30 terms reach the last digit. */
  const tail = (k: number, x: number): number => {
    let sum = 0;
    for (let j = 0, term = 1; j <= Math.min(k, 30); term *= (-clumps * x) / ++j) sum += term * atWhole[k - j];
    return sum;
  };
  for (let k = 1; k <= whole; k++) {
    atWhole.push(tail(k, 1));
    if (atWhole[k + 1] < NEGLIGIBLE) return 0;
  }
  return tail(whole + 1, length - whole) + clumps * length * tail(whole, length - whole);
}

/** The coverage of the opening of a Boolean model on the line, where it is known. */
function opening(model: Model, body: Body, size: number, covered: number): number | null {
  const [boolean, radius] = [model.dim === 1 && booleanOf(model), asBall(body, model.dim)];
  if (!boolean || radius === undefined) return null;
  const { min, max } = boolean.radii;
  if (hasReached(min, radius * size)) return covered;
  if (min < max) return null;
  const given = (intensity: number): number => inLongClump((radius * size) / max, 2 * max * intensity);
  return distributionOf(model.intensity).expect(given, [], NEGLIGIBLE);
}

export function sizeDistribution(model: Model, measure: Measure): Exact {
  const { body = { shape: "ball" } } = measure;
  const sweep = sweepOf(model, body);
  if (!sweep) return noFormula();
  const covered = voidsOf(model).hit(sweep.volume(0), "place");
  const pores = poreSizeOf(model, sweep);
  return curve(measure, (r) => (r < 0 ? opening(model, body, -r, covered) : covered + (1 - covered) * pores(r)));
}

export function poreSize(model: Model, measure: Measure): Exact {
  const sweep = sweepOf(model, measure.body ?? { shape: "ball" });
  return sweep ? curve(measure, poreSizeOf(model, sweep)) : noFormula();
}
