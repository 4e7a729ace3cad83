import { sumOf } from "../numerics/lists.ts";
import { integrate } from "../numerics/quadrature.ts";
import { remembered } from "../numerics/remembered.ts";
import { findPositiveRoot } from "../numerics/roots.ts";
import { countWhile } from "../numerics/sorted.ts";

/** What the formulas and the samplers need to know of a law on [0, ∞). A plain number is a law with one atom. */
export interface Distribution {
  /** The ends of the support; `max` may be Infinity. */
  min: number;
  max: number;
  /** In increasing order. Empty for a law with a density; otherwise they hold all the mass. */
  atoms: { value: number; weight: number }[];
  /** Places inside the support where the density is not smooth. */
  kinks: number[];
  /** 0 for a law of atoms. */
  density(x: number): number;
  /** P(X ≤ x) */
  below(x: number): number;
  /** P(X > x), with a small relative error far into the tail. */
  above(x: number): number;
  /** The least x with P(X ≤ x) ≥ p. */
  quantile(p: number): number;
  /** The least x with P(X > x) ≤ p, for p down to 10⁻¹⁰⁰. */
  upperQuantile(p: number): number;
  /** E[X^order; X > from], the whole moment where `from` is left out. A negative order needs a positive `from`. */
  moment(order: number, from?: number): number;
  /** E f(X), by quadrature that is told of the `breaks` of f, and of an `absolute` error that is good enough. */
  expect(f: (x: number) => number, breaks?: number[], absolute?: number): number;
}

/** What defines a law with a density. Its functions are called only within the support. */
export interface Density extends Pick<Distribution, "min" | "max" | "density" | "below" | "above"> {
  kinks?: number[];
  /** Where the search for a quantile starts. */
  typical: number;
  /** Integrate over ln x, because the density spans many decades or is singular at 0. */
  logarithmic?: boolean;
  /** By quadrature where left out or undefined. */
  moment?(order: number, from: number): number | undefined;
  /** The x with mass p below it (side −1) or above it (side 1). By root finding where left out. */
  tailQuantile?(p: number, side: -1 | 1): number;
}

/** Below this a double loses digits, so quadrature takes the mass there as one atom. */
const SMALLEST = 1e-280;

export function ofDensity(law: Density): Distribution {
  const { min, max, kinks = [] } = law;
  const density = (x: number): number => (x < min || x > max ? 0 : law.density(x));
  const below = (x: number): number => (x <= min ? 0 : x >= max ? 1 : law.below(x));
  const above = (x: number): number => (x <= min ? 1 : x >= max ? 0 : law.above(x));

  function tailQuantile(p: number, side: -1 | 1): number {
    if (p <= 0 || p >= 1) return p <= 0 === side < 0 ? min : max;
    if (law.tailQuantile) return law.tailQuantile(p, side);
    if (p > 0.5) return tailQuantile(1 - p, side < 0 ? 1 : -1);
    const gap = (x: number): number => Math.log((side < 0 ? below(x) : above(x)) / p);
    return side * gap(SMALLEST) <= 0 ? SMALLEST : findPositiveRoot(gap, law.typical);
  }

  /** From the start of the range to its end, with places between that keep quadrature from missing a narrow peak. */
  let landmarks: number[] | undefined;
  function expect(f: (x: number) => number, breaks: number[] = [], absolute?: number): number {
    landmarks ??=
      max < Infinity
        ? [min, ...kinks, max]
        : [
            law.logarithmic ? Math.max(SMALLEST, tailQuantile(1e-250, -1)) : min,
            ...(law.logarithmic || density(min) * law.typical < 1e-12 ? [tailQuantile(1e-13, -1)] : []),
            ...[0.5, 1e-13, 1e-250].map((p) => tailQuantile(p, 1)),
          ];
    const [from, to] = [landmarks[0], landmarks[landmarks.length - 1]];
    const places = [...landmarks, ...breaks];
    const weighted = (x: number): number => {
      const value = f(x);
      return value && value * law.density(x);
    };
    if (!law.logarithmic) return integrate(weighted, from, to, { breaks: places, absolute });
    const inLogarithm = (t: number): number => {
      const x = Math.exp(t);
      return x * weighted(x);
    };
    const least = below(from) > 1e-17 ? below(from) * f(from) : 0;
    return least + integrate(inLogarithm, Math.log(from), Math.log(to), { breaks: places.map(Math.log), absolute });
  }

  function moment(order: number, from = min): number {
    if (from >= max) return 0;
    return law.moment?.(order, Math.max(from, min)) ?? expect((x) => (x > from ? x ** order : 0), [from]);
  }

  const quantile = (p: number): number => tailQuantile(p, -1);
  const upperQuantile = (p: number): number => tailQuantile(p, 1);
  return { min, max, atoms: [], kinks, density, below, above, quantile, upperQuantile, moment, expect };
}

/** Equal values are joined, and those of weight 0 left out. */
export function ofAtoms(values: number[], weights: number[]): Distribution {
  const total = sumOf(weights);
  const joined = new Map<number, number>();
  for (const [i, value] of values.entries()) joined.set(value, (joined.get(value) ?? 0) + weights[i] / total);
  const atoms = [...joined]
    .map(([value, weight]) => ({ value, weight }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => a.value - b.value);
  const places = atoms.map(({ value }) => value);
  const [min, max] = [places[0], places[places.length - 1]];
  const countUpTo = (x: number): number => countWhile(places, (place) => place <= x);
  const heads = [0];
  for (const [i, { weight }] of atoms.entries()) heads.push(i + 1 < atoms.length ? heads[i] + weight : 1);
  const tails = tailSums(atoms.length, (order, i) => atoms[i].weight * places[i] ** order);
  const above = (x: number): number => (x < min ? 1 : tails(0)[countUpTo(x)]);
  const below = (x: number): number => heads[countUpTo(x)];
  return {
    min,
    max,
    atoms,
    kinks: [],
    density: () => 0,
    below,
    above,
    quantile: (p) => places[countWhile(places, (x) => below(x) < p)] ?? max,
    upperQuantile: (p) => places[countWhile(places, (x) => above(x) > p)] ?? max,
    moment: (order, from = -Infinity) => tails(order)[countUpTo(from)],
    expect: (f) => atoms.reduce((sum, { value, weight }) => sum + weight * f(value), 0),
  };
}

/** For each order, the sums of the terms from i on, where i runs up to `count`. Each order is summed once. */
export function tailSums(count: number, term: (order: number, i: number) => number): (order: number) => number[] {
  return remembered((order) => {
    const sums = Array<number>(count + 1).fill(0);
    for (let i = count - 1; i >= 0; i--) sums[i] = sums[i + 1] + term(order, i);
    return sums;
  });
}
