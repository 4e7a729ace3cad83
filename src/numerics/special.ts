/** Special functions. Each tail has a small relative error, however small it is. */

import { findPositiveRoot } from "./roots.ts";

const EPSILON = 2 ** -52;
/** From here on, seven terms of Stirling's series reach the last digit. */
const STIRLING_FROM = 10;

/** ln Γ(x) − [(x − ½) ln x − x + ½ ln 2π] */
function stirlingError(x: number): number {
  if (x < STIRLING_FROM) return lnGamma(x) - stirling(x);
  const y = 1 / (x * x);
  return (1 / 12 - y * (1 / 360 - y * (1 / 1260 - y * (1 / 1680 - y * (1 / 1188 - y * (691 / 360360 - y / 156)))))) / x;
}

function stirling(x: number): number {
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI);
}

/** ln Γ(x) for x > 0. */
export function lnGamma(x: number): number {
  let product = 1;
  let shifted = x;
  while (shifted < STIRLING_FROM) product *= shifted++;
  return stirling(shifted) + stirlingError(shifted) - Math.log(product);
}

/** Γ(x) for x > 0. */
export function gamma(x: number): number {
  return Math.exp(lnGamma(x));
}

/** κ_d, the volume of the unit ball in a whole number of dimensions. */
export function ballVolume(dim: number): number {
  let volume = dim % 2 === 0 ? 1 : 2;
  for (let d = 2 + (dim % 2); d <= dim; d += 2) volume *= (2 * Math.PI) / d;
  return volume;
}

/** b₀ + a₁/(b₁ + a₂/(b₂ + …)), by Lentz's method. */
function continuedFraction(a: (k: number) => number, b: (k: number) => number): number {
  const tiny = 1e-300;
  let value = b(0) || tiny;
  let c = value;
  let d = 0;
  for (let k = 1; ; k++) {
    const ak = a(k);
    const bk = b(k);
    d = 1 / (bk + ak * d || tiny);
    c = bk + ak / c || tiny;
    value *= c * d;
    if (!(Math.abs(c * d - 1) > 2 * EPSILON)) return value;
  }
}

/** a ln(x/a) + a − x, without cancellation where x is near a. */
function lnKernel(a: number, x: number): number {
  const excess = (x - a) / a;
  return a * ((excess > -0.5 ? Math.log1p(excess) : Math.log(x / a)) - excess);
}

/** xᵃ e⁻ˣ / Γ(a) */
function gammaKernel(a: number, x: number): number {
  return Math.sqrt(a / (2 * Math.PI)) * Math.exp(lnKernel(a, x) - stirlingError(a));
}

/** The regularised lower incomplete gamma function P(a, x). */
export function gammaBelow(a: number, x: number): number {
  if (x <= 0) return 0;
  if (x > a + 1) return 1 - gammaAbove(a, x);
  let sum = 0;
  for (let k = 1, term = 1 / a; term > EPSILON * sum; term *= x / (a + k++)) sum += term;
  return sum * gammaKernel(a, x);
}

/** Q(a, x) = 1 − P(a, x). */
export function gammaAbove(a: number, x: number): number {
  if (x === Infinity) return 0;
  if (x <= a + 1) return 1 - gammaBelow(a, x);
  const fraction = continuedFraction(
    (k) => k * (a - k),
    (k) => x - a + 2 * k + 1,
  );
  return gammaKernel(a, x) / fraction;
}

/** The regularised incomplete beta function Iₓ(a, b). Pass y = 1 − x where it is known better than x gives it. */
export function betaBelow(a: number, b: number, x: number, y = 1 - x): number {
  if (x <= 0) return 0;
  if (y <= 0) return 1;
  return x * (b + 1) > y * (a + 1) ? 1 - betaTail(b, a, y, x) : betaTail(a, b, x, y);
}

/** DLMF 8.17.22, which converges quickly below the mean. */
function betaTail(a: number, b: number, x: number, y: number): number {
  const n = a + b;
  const exponent = lnKernel(a, n * x) + lnKernel(b, n * y) + stirlingError(n) - stirlingError(a) - stirlingError(b);
  const numerator = (k: number): number => {
    const m = k >> 1;
    return (x * (k % 2 === 0 ? m * (b - m) : -(a + m) * (n + m))) / ((a + k - 1) * (a + k));
  };
  return (Math.sqrt(b / (2 * Math.PI * a * n)) * Math.exp(exponent)) / continuedFraction(numerator, () => 1);
}

/** P(Z ≤ z) for a standard normal Z. Its upper tail is normalBelow(−z). */
export function normalBelow(z: number): number {
  const tail = gammaAbove(0.5, (z * z) / 2) / 2;
  return z < 0 ? tail : 1 - tail;
}

/** The x > 0 at which a decreasing tail, which starts at `atZero`, has fallen to p. */
function invertTail(above: (x: number) => number, p: number, atZero: number, guess: number): number {
  if (p <= 0) return Infinity;
  if (p >= atZero) return 0;
  return findPositiveRoot((x) => Math.log(above(x) / p), guess);
}

/** The z with P(Z ≤ z) = p. */
export function normalQuantile(p: number): number {
  const tail = Math.min(p, 1 - p);
  const size = invertTail((z) => normalBelow(-z), tail, 0.5, Math.sqrt(-2 * Math.log(tail)));
  return p < 0.5 ? -size : size;
}

/** P(T > t) for Student's T. */
export function studentAbove(t: number, freedom: number): number {
  const tail = betaBelow(freedom / 2, 0.5, freedom / (freedom + t * t), 1 / (1 + freedom / (t * t))) / 2;
  return t > 0 ? tail : 1 - tail;
}

/** The t with P(T > t) = p. */
export function studentUpperQuantile(p: number, freedom: number): number {
  const size = invertTail((t) => studentAbove(t, freedom), Math.min(p, 1 - p), 0.5, 2);
  return p > 0.5 ? -size : size;
}
