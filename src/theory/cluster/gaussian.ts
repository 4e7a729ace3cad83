/** Normal daughters. The share of a ball is a non-central χ² probability. */

import { sumOf } from "../../numerics/lists.ts";
import { integrate } from "../../numerics/quadrature.ts";
import { findRoot } from "../../numerics/roots.ts";
import { ballVolume, gammaAbove, lnGamma, normalBelow } from "../../numerics/special.ts";
import { type Coverage, FULL_COVERAGE, type OfCoverage, type Placement } from "./coverage.ts";

/** In units of σ: the coverage of a ball whose centre lies at `distance` = r + `excess` from the parent. */
type Profile = (distance: number, excess: number) => Coverage;

const LAGUERRE_ORDER = 12;

/** The mean of P(d/2 + J, r²/2) over a Poisson J of mean distance²/2, summed so that every term is positive. */
function seriesProfile(r: number, dim: number, sigma: number): Profile {
  const [a, y] = [dim / 2, (r * r) / 2];
  const firstTerm = Math.exp(a * Math.log(y) - y - lnGamma(a + 1));
  const firstAbove = gammaAbove(a, y);
  return (distance) => {
    const mean = (distance * distance) / 2;
    let term = firstTerm;
    let above = firstAbove;
    let poisson = Math.exp(-mean);
    let poissonBelow = 0;
    let share = 0;
    let rest = 0;
    let slope = 0;
    for (let k = 0; k <= y || term > 1e-17 * share || (share > 0.5 && poisson > 1e-17 * rest); k++) {
      poissonBelow += poisson;
      share += term * poissonBelow;
      rest += poisson * above;
      slope += poisson * term * (a + k);
      above += term;
      term *= y / (a + k + 1);
      poisson *= mean / (k + 1);
    }
    return { share, rest: share > 0.5 ? rest : 1 - share, slope: r > 0 ? (2 * slope) / (r * sigma) : 0 };
  };
}

function laguerre(order: number, alpha: number, x: number): number {
  let [before, value] = [0, 1];
  for (let k = 0; k < order; k++)
    [before, value] = [value, ((2 * k + 1 + alpha - x) * value - (k + alpha) * before) / (k + 1)];
  return value;
}

type Rule = { squared: number; weight: number }[];

/** Gauss's rule for a χ² law. The roots of each Laguerre polynomial bracket those of the next. */
function chiSquareRule(freedom: number): Rule {
  if (freedom === 0) return [{ squared: 0, weight: 1 }];
  const alpha = freedom / 2 - 1;
  let roots: number[] = [];
  for (let order = 1; order <= LAGUERRE_ORDER; order++) {
    const ends = [0, ...roots, 4 * order + 2 * alpha + 3];
    roots = ends.slice(1).map((end, i) => findRoot((x) => laguerre(order, alpha, x), ends[i], end));
  }
  const weights = roots.map((x) => x / laguerre(LAGUERRE_ORDER + 1, alpha, x) ** 2);
  const total = sumOf(weights);
  return roots.map((x, i) => ({ squared: 2 * x, weight: weights[i] / total }));
}

/** A large ball is nearly a half-space: given the daughter's offset across the axis, the share is a normal probability. */
function flatProfile(r: number, across: Rule, sigma: number): Profile {
  const chords = across.map(({ squared, weight }) => {
    const half = Math.sqrt(r * r - squared);
    return { weight, sag: squared / (r + half), stretch: r / half };
  });
  return (_, excess) => {
    const coverage = { share: 0, rest: 0, slope: 0 };
    for (const { weight, sag, stretch } of chords) {
      const z = excess + sag;
      const tail = normalBelow(-Math.abs(z));
      coverage.share += weight * (z > 0 ? tail : 1 - tail);
      coverage.rest += weight * (z > 0 ? 1 - tail : tail);
      coverage.slope += (weight * stretch * Math.exp((-z * z) / 2)) / (Math.sqrt(2 * Math.PI) * sigma);
    }
    return coverage;
  };
}

export function gaussianPlacement(sigma: number, dim: number): Placement {
  const kappa = ballVolume(dim);
  /** Fewer than 10⁻²⁴ of the daughters lie farther from the parent. */
  const reach = Math.sqrt(dim) + 10.5;
  let across: Rule | undefined;

  function profileOf(r: number): Profile {
    if (r <= 12 + 2 * Math.sqrt(dim)) return seriesProfile(r, dim, sigma);
    across ??= chiSquareRule(dim - 1);
    return flatProfile(r, across, sigma);
  }

  function overSpace(radius: number, n: number, f: OfCoverage): number {
    const r = radius / sigma;
    const profile = profileOf(r);
    const depth = Math.min(r, reach);
    const atExcess = (excess: number): number => dim * (r + excess) ** (dim - 1) * f(profile(r + excess, excess));
    const rim = integrate(atExcess, -depth, reach, { breaks: [Math.sqrt(2 * Math.log(n + 1))] });
    return kappa * sigma ** dim * ((r - depth) ** dim * f(FULL_COVERAGE) + rim);
  }

  function overDaughter(radius: number, f: OfCoverage): number {
    const r = radius / sigma;
    // Two daughters are this far apart with a probability below the smallest number.
    if (r > 6 * reach) return f(FULL_COVERAGE);
    const profile = profileOf(r);
    const scale = (dim * kappa) / (2 * Math.PI) ** (dim / 2);
    const atDistance = (t: number): number => scale * t ** (dim - 1) * Math.exp((-t * t) / 2) * f(profile(t, t - r));
    return integrate(atDistance, 0, r + reach, { breaks: [Math.max(Math.sqrt(dim) + 2, r / 2)] });
  }

  const coverage = (r: number, distance: number): Coverage =>
    profileOf(r / sigma)(distance / sigma, (distance - r) / sigma);
  return { coverage, overSpace, overDaughter, breaks: [] };
}
