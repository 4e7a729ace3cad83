/** The laws of a radius or an intensity. A new one is a definition here and a line in `LAWS`. */

import { gammaAbove, gammaBelow, lnGamma, normalBelow, normalQuantile } from "../numerics/special.ts";
import { type Distribution, ofAtoms, ofDensity } from "./distribution.ts";
import { tableDensity } from "./table-law.ts";
import type { Law } from "./types.ts";

type LawNamed<Name> = Extract<Law, { law: Name }>;

const normalDensity = (z: number): number => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

function gamma({ shape, scale }: Omit<LawNamed<"gamma">, "law">): Distribution {
  const lnNorm = lnGamma(shape);
  return ofDensity({
    min: 0,
    max: Infinity,
    typical: shape * scale,
    logarithmic: shape !== 1,
    density: (x) => Math.exp((shape === 1 ? 0 : (shape - 1) * Math.log(x / scale)) - x / scale - lnNorm) / scale,
    below: (x) => gammaBelow(shape, x / scale),
    above: (x) => gammaAbove(shape, x / scale),
    moment: (order, from) =>
      shape + order > 0
        ? scale ** order * Math.exp(lnGamma(shape + order) - lnNorm) * gammaAbove(shape + order, from / scale)
        : undefined,
  });
}

function lognormal({ mu, sigma }: LawNamed<"lognormal">): Distribution {
  const score = (x: number): number => (Math.log(x) - mu) / sigma;
  return ofDensity({
    min: 0,
    max: Infinity,
    typical: Math.exp(mu),
    logarithmic: true,
    density: (x) => (x > 0 ? normalDensity(score(x)) / (sigma * x) : 0),
    below: (x) => normalBelow(score(x)),
    above: (x) => normalBelow(-score(x)),
    moment: (order, from) => Math.exp(order * mu + (order * sigma) ** 2 / 2) * normalBelow(order * sigma - score(from)),
    tailQuantile: (p, side) => Math.exp(mu - side * sigma * normalQuantile(p)),
  });
}

function truncatedNormal({ mu, sigma }: LawNamed<"truncatedNormal">): Distribution {
  const mass = normalBelow(mu / sigma);
  const above = (x: number): number => normalBelow((mu - x) / sigma) / mass;
  return ofDensity({
    min: 0,
    max: Infinity,
    typical: Math.max(mu, sigma),
    density: (x) => normalDensity((x - mu) / sigma) / (sigma * mass),
    below: (x) => (mu > 0 ? (normalBelow((x - mu) / sigma) - normalBelow(-mu / sigma)) / mass : 1 - above(x)),
    above,
  });
}

const LAWS: { [Name in Law["law"]]: (law: LawNamed<Name>) => Distribution } = {
  exponential: ({ mean }) => gamma({ shape: 1, scale: mean }),
  uniform: ({ min, max }) => ofDensity(tableDensity([min, max], [1, 1])),
  truncatedNormal,
  lognormal,
  gamma,
  discrete: ({ values, weights }) => ofAtoms(values, weights),
  table: ({ r, density }) => ofDensity(tableDensity(r, density)),
};

/** Weights and table densities need not be normalised. */
export function distributionOf(law: number | Law): Distribution {
  if (typeof law === "number") return ofAtoms([law], [1]);
  return (LAWS[law.law] as (law: Law) => Distribution)(law);
}

/** The α with P(X ≤ x) ~ xᵅ near 0. Infinity where it vanishes faster than any power. */
export function powerAtZero(law: number | Law): number {
  if (typeof law === "number" || law.law === "lognormal") return Infinity;
  if (law.law === "gamma") return law.shape;
  // The other laws have an atom at 0, or a density there that is constant or linear, or keep away from it.
  const { below, density } = distributionOf(law);
  if (below(0) > 0) return 0;
  if (density(0) > 0) return 1;
  return law.law === "table" && law.r[0] === 0 && law.density[1] > 0 ? 2 : Infinity;
}
