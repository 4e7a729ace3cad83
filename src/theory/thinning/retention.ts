/**
 * The probability that a grain survives among Poisson rivals (Månsson & Rudemo, Theorems 2.1 and 2.3).
 * A grain's exposure is the mean volume of the places from which a rival would remove it.
 */

import type { Distribution } from "../../model/distribution.ts";
import type { Thinning } from "../../model/types.ts";
import { integrate } from "../../numerics/quadrature.ts";
import { remembered } from "../../numerics/remembered.ts";
import { tabulate } from "../../numerics/tabulate.ts";
import { polynomial } from "../grains/convex.ts";

/** For a grain of radius r, at an intensity of the germs. */
export type Retention = (r: number) => (intensity: number) => number;

/** Radii that part a law's range into stretches, each of which one interpolant can span. */
export function landmarksOf(radii: Distribution): number[] {
  return [radii.quantile(1e-15), ...[0.5, 1e-15, 1e-100].map((p) => radii.upperQuantile(p))];
}

/** (1 − e⁻ˣ) / x: the chance of having the highest of uniform weights, among rivals of Poisson number with mean x. */
export function winChance(rivals: number): number {
  return rivals > 0 ? -Math.expm1(-rivals) / rivals : 1;
}

function unchallenged(exposure: number): (intensity: number) => number {
  return (intensity) => Math.exp(-intensity * exposure);
}

/** E[Yᵏ; U Yᵃ ≥ eˢ] = E Yᵏ (1 − eˢ / Yᵃ)₊ as a function of s, the logarithm of the weight to beat. */
function strongerMoment(radii: Distribution, k: number, power: number, dim: number): (s: number) => number {
  const whole = radii.moment(k);
  // The exposure multiplies an error here by r^(d−k), and under a heavy tail the largest grains hold the volume.
  const negligible = 1e-20 * Math.min(whole, radii.moment(dim) / radii.upperQuantile(1e-100) ** (dim - k));
  const wholeShifted = power < 0 ? radii.moment(k - power) : 0;
  const moment = (s: number): number => {
    const [equal, weight] = [Math.exp(s / power), Math.exp(s)];
    // Partial moments are quick, but they can overflow, and under a negative power they can cancel.
    if (equal > 0 && weight * wholeShifted < 100 * whole) {
      const larger = radii.moment(k, equal) - weight * radii.moment(k - power, equal);
      const stronger = power > 0 ? Math.max(0, larger) : whole - weight * wholeShifted - larger;
      if (Number.isFinite(stronger) && (power > 0 || stronger > 1e-4 * Math.max(whole, weight * wholeShifted)))
        return stronger;
    }
    const term = (y: number): number => y ** k * Math.max(0, -Math.expm1(s - power * Math.log(y)));
    if (power > 0 || radii.kinks.length === 0 || equal >= radii.max) return radii.expect(term, [equal], negligible);
    // Only the first few of a table's many pieces hold rivals that are stronger.
    if (equal <= radii.min) return 0;
    return integrate((y) => term(y) * radii.density(y), radii.min, equal, {
      breaks: radii.kinks,
      absolute: negligible,
    });
  };
  if (radii.atoms.length > 0) return moment;
  const places = landmarksOf(radii).map((y) => power * Math.log(y));
  const weakest = Math.min(...places) - 40;
  const table = tabulate(moment, [weakest, ...places], 1e-11, negligible);
  const strongest = Math.max(...places);
  return (s) => (s >= strongest ? 0 : Math.max(0, table(Math.max(s, weakest))));
}

/** Weights U rᵃ. The grain's own U is drawn once (global) or for each rival (pairwise). */
function byPower(power: number, global: boolean, meeting: number[], radii: Distribution): Retention {
  const moments = meeting.map((_, k) => strongerMoment(radii, k, power, meeting.length - 1));
  const edges = radii.atoms.length > 0 ? radii.atoms.map(({ value }) => value) : [radii.min, radii.max];
  return (r) => {
    const exposure = (u: number): number => {
      const s = Math.log(u) + power * Math.log(r);
      return meeting.reduce((sum, term, k) => sum * r + term * moments[k](s), 0);
    };
    const breaks = edges.map((y) => (y / r) ** power);
    if (!global) return unchallenged(integrate(exposure, 0, 1, { breaks }));
    const known = remembered(exposure);
    return (intensity) => {
      // Among very many rivals, only a U in a thin layer below 1 wins.
      const layers = [1e-4, 1e-8, 1e-12].filter((gap) => gap * intensity * known(0.5) > 100).map((gap) => 1 - gap);
      return integrate((u) => Math.exp(-intensity * known(u)), 0, 1, { breaks: [...breaks, ...layers] });
    };
  };
}

/** `meeting` holds the coefficients of `plusRival`, and `radii` is the law before thinning. */
export function retentionOf({ weights, assignment }: Thinning, meeting: number[], radii: Distribution): Retention {
  const global = assignment === "global";
  if (typeof weights === "object" && weights.power !== 0) return byPower(weights.power, global, meeting, radii);
  if (weights === "radius") {
    // A rival of the same radius counts, also where rounding has put r a little above it.
    const slack = radii.atoms.length > 0 ? 1 - 1e-12 : 1;
    return (r) =>
      unchallenged(
        polynomial(
          meeting.map((term, k) => term * radii.moment(k, r * slack)),
          r,
        ),
      );
  }
  const terms = meeting.map((term, k) => term * radii.moment(k));
  if (weights === "equal") return (r) => unchallenged(polynomial(terms, r));
  if (!global) return (r) => unchallenged(polynomial(terms, r) / 2);
  return (r) => (intensity) => winChance(intensity * polynomial(terms, r));
}
