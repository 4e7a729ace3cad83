/** A density that is linear between the entries of a table. */

import { countWhile } from "../numerics/sorted.ts";
import { type Density, tailSums } from "./distribution.ts";

/** Gauss's four-point rule on [0, 1], as pairs of node and weight. */
const GAUSS = [-1, 1].flatMap((side) =>
  [-1, 1].map((root) => [
    (1 + side * Math.sqrt(3 / 7 + root * (2 / 7) * Math.sqrt(6 / 5))) / 2,
    (18 - root * Math.sqrt(30)) / 72,
  ]),
);

/** ∫ xᵏ f(x) dx over [a, b], for the linear f with the given end values. */
function linearMoment(k: number, a: number, b: number, atA: number, atB: number): number {
  const width = b - a;
  // The rule is exact for a low whole order; on a narrow piece it beats the closed form, which cancels.
  if ((Number.isInteger(k) && k >= 0 && k <= 6) || width * (Math.abs(k) + 1) < 0.1 * a) {
    return GAUSS.reduce((sum, [u, weight]) => sum + weight * width * (a + u * width) ** k * (atA + u * (atB - atA)), 0);
  }
  const power = (n: number): number => (n === 0 ? Math.log(b / a) : (-(b ** n) * Math.expm1(n * Math.log(a / b))) / n);
  return width > 0 ? atA * power(k + 1) + ((atB - atA) / width) * (power(k + 2) - a * power(k + 1)) : 0;
}

/** The piece of a table that starts at the last entry to pass the test. */
function lastPassing(entries: number[], passes: (entry: number) => boolean): number {
  return Math.max(0, Math.min(entries.length - 1, countWhile(entries, passes)) - 1);
}

/** The distance over which a density that starts at `height` with the given slope gathers `mass`. */
function runFor(mass: number, height: number, slope: number): number {
  return mass > 0 ? (2 * mass) / (height + Math.sqrt(Math.max(0, height * height + 2 * slope * mass))) : 0;
}

export function tableDensity(places: number[], heights: number[]): Density {
  const first = Math.max(0, heights.findIndex((height) => height > 0) - 1);
  const last = heights.findLastIndex((height) => height > 0) + 1;
  const [x, raw] = [places.slice(first, last + 1), heights.slice(first, last + 1)];
  const gathered = [0];
  for (let i = 1; i < x.length; i++) gathered.push(gathered[i - 1] + ((x[i] - x[i - 1]) * (raw[i] + raw[i - 1])) / 2);
  const [f, heads] = [raw, gathered].map((row) => row.map((entry) => entry / gathered[x.length - 1]));

  const pieceAt = (at: number): number => lastPassing(x, (place) => place <= at);
  const slope = (i: number): number => (f[i + 1] - f[i]) / (x[i + 1] - x[i]);
  const heightIn = (i: number, at: number): number =>
    (f[i] * (x[i + 1] - at) + f[i + 1] * (at - x[i])) / (x[i + 1] - x[i]);

  const tails = tailSums(x.length - 1, (order, i) => linearMoment(order, x[i], x[i + 1], f[i], f[i + 1]));

  function moment(order: number, from: number): number {
    const i = pieceAt(from);
    return tails(order)[i + 1] + linearMoment(order, from, x[i + 1], heightIn(i, from), f[i + 1]);
  }

  return {
    min: x[0],
    max: x[x.length - 1],
    typical: x[x.length - 1],
    kinks: x.slice(1, -1),
    density: (at) => heightIn(pieceAt(at), at),
    below(at) {
      const i = pieceAt(at);
      return heads[i] + ((at - x[i]) * (f[i] + heightIn(i, at))) / 2;
    },
    above: (at) => moment(0, at),
    moment,
    tailQuantile(p, side) {
      const i = side < 0 ? lastPassing(heads, (mass) => mass < p) : lastPassing(tails(0), (mass) => mass > p);
      return side < 0
        ? x[i] + runFor(p - heads[i], f[i], slope(i))
        : x[i + 1] - runFor(p - tails(0)[i + 1], f[i + 1], -slope(i));
    },
  };
}
