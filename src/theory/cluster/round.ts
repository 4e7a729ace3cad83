/** Daughters uniform in a ball or on a sphere of radius R (Rataj & Saxl 1997, (9)–(11)). */

import { capShare } from "../../numerics/lens.ts";
import { integrate } from "../../numerics/quadrature.ts";
import { findRoot } from "../../numerics/roots.ts";
import { ballVolume, betaBelow } from "../../numerics/special.ts";
import { hasReached } from "../formula.ts";
import { type Coverage, FULL_COVERAGE, NO_COVERAGE, type OfCoverage, type Placement } from "./coverage.ts";

/** Once a ball expects this many daughters, it misses them all with a probability lost in rounding. */
const CERTAIN_HIT = 40;

/** A cap of the unit sphere: its height, and that of the remainder. They add up to 2. */
interface Cap {
  height: number;
  remainder: number;
}

/**
 * The sphere of radius r crosses the cluster's where its centre has a distance t between |R − r| and R + r. A place
 * there is given by its gaps to both ends, `inner` and `outer`, which keep their digits when r and R differ greatly.
 */
type Crossing = (r: number, inner: number, outer: number) => Coverage;

/** The cap of the sphere of the given radius that lies within the other. */
function capOf(radius: number, other: number, inner: number, outer: number): Cap {
  const distance = Math.abs(radius - other) + inner;
  const scale = 2 * radius * distance;
  return {
    height: (outer * (inner + 2 * Math.max(0, other - radius))) / scale,
    remainder: ((distance + radius + other) * (inner + 2 * Math.max(0, radius - other))) / scale,
  };
}

/** The share of the unit sphere in a cap. */
function sphereShare(dim: number, height: number, remainder: number): number {
  if (dim === 1) return 0.5;
  if (dim === 2) return (2 / Math.PI) * Math.atan(Math.sqrt(height / remainder));
  return dim === 3 ? height / 2 : betaBelow((dim - 1) / 2, (dim - 1) / 2, height / 2, remainder / 2);
}

function ballCrossing(R: number, dim: number): Crossing {
  return (r, inner, outer) => {
    const own = capOf(R, r, inner, outer);
    const probe = capOf(r, R, inner, outer);
    const ratio = (r / R) ** dim;
    const bulge = ratio * capShare(dim, probe.height);
    const share = capShare(dim, own.height) + bulge;
    const rest = share < 0.9 ? 1 - share : Math.max(0, capShare(dim, own.remainder) - bulge);
    return { share, rest, slope: ((dim * ratio) / r) * sphereShare(dim, probe.height, probe.remainder) };
  };
}

function sphereCrossing(R: number, dim: number): Crossing {
  const surfaceRatio = ((dim - 1) * ballVolume(dim - 1)) / (dim * ballVolume(dim));
  return (r, inner, outer) => {
    const { height, remainder } = capOf(R, r, inner, outer);
    const share = sphereShare(dim, height, remainder);
    const rest = share < 0.9 ? 1 - share : sphereShare(dim, remainder, height);
    const density = surfaceRatio * Math.sqrt(height * remainder) ** (dim - 3);
    return { share, rest, slope: (density * r) / (R * (Math.abs(R - r) + inner)) };
  };
}

/**
 * ∫ f dx over a stretch of the crossing on which the share only rises, by the gap from the end where it is 0.
 * With many daughters f changes in a thin layer at that end, which quadrature must be shown.
 */
function overRise(
  length: number,
  at: (gap: number) => Coverage,
  surfaceAt: (gap: number) => number,
  n: number,
  f: OfCoverage,
): number {
  const excess = (lnGap: number): number => n * at(length * Math.exp(lnGap)).share - CERTAIN_HIT;
  const hasLayer = n > CERTAIN_HIT && length > 0 && excess(-1) > 0 && excess(-200) < 0;
  const breaks = hasLayer ? [length * Math.exp(findRoot(excess, -200, -1, 0.001))] : [];
  return integrate((gap) => surfaceAt(gap) * f(at(gap)), 0, length, { breaks });
}

export function roundPlacement(shape: "ball" | "sphere", R: number, dim: number): Placement {
  const isBall = shape === "ball";
  const crossing = isBall ? ballCrossing(R, dim) : sphereCrossing(R, dim);
  const kappa = ballVolume(dim);

  /** Where one of the two balls lies within the other. */
  function nested(r: number): Coverage {
    if (r >= R) return FULL_COVERAGE;
    const share = (r / R) ** dim;
    return isBall ? { share, rest: 1 - share, slope: (dim * (r / R) ** (dim - 1)) / R } : NO_COVERAGE;
  }

  function coverage(r: number, distance: number): Coverage {
    const inner = r < R ? distance - R + r : distance - (r - R);
    const outer = r < R ? R - distance + r : r - distance + R;
    return inner <= 0 ? nested(r) : outer <= 0 ? NO_COVERAGE : crossing(r, inner, outer);
  }

  function overSpace(r: number, n: number, f: OfCoverage): number {
    const [start, width] = [Math.abs(R - r), 2 * Math.min(R, r)];
    // A small ball covers most of a sphere where its rim is a great circle, at t² = R² − r².
    const peak = isBall || r >= R ? 0 : (2 * r * start) / (start + Math.sqrt(start * (R + r)));
    const surface = (inner: number): number => dim * kappa * (start + inner) ** (dim - 1);
    return (
      kappa * start ** dim * f(nested(r)) +
      overRise(peak, (inner) => crossing(r, inner, width - inner), surface, n, f) +
      overRise(
        width - peak,
        (outer) => crossing(r, width - outer, outer),
        (outer) => surface(width - outer),
        n,
        f,
      )
    );
  }

  function overDaughter(r: number, f: OfCoverage): number {
    if (r >= 2 * R) return f(FULL_COVERAGE);
    if (!isBall) return f(coverage(r, R));
    const [start, width] = [Math.abs(R - r), Math.min(r, 2 * R - r)];
    const atDepth = (depth: number): number =>
      (dim / R) * (1 - depth / R) ** (dim - 1) * f(crossing(r, width - depth, r + depth));
    return (start / R) ** dim * f(nested(r)) + integrate(atDepth, 0, width);
  }

  return { coverage, overSpace, overDaughter, breaks: [R, 2 * R] };
}

/** On the line a sphere is the two places ±R. The share moves in steps, so its slope says nothing. */
export function twoPlaces(R: number): Placement {
  const half: Coverage = { share: 0.5, rest: 0.5, slope: 0 };
  return {
    coverage: (r, distance) => (distance + R <= r ? FULL_COVERAGE : Math.abs(distance - R) <= r ? half : NO_COVERAGE),
    overSpace: (r, _n, f) => 4 * Math.min(r, R) * f(half) + 2 * Math.max(0, r - R) * f(FULL_COVERAGE),
    overDaughter: (r, f) => f(hasReached(r, 2 * R) ? FULL_COVERAGE : half),
    breaks: [R, 2 * R],
  };
}
