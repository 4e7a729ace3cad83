/** Roots and maxima of functions of one variable. */

type Curve = (x: number) => number;

/**
 * A root of f between two places where its signs differ, to the relative `tolerance`. Chandrupatla's method:
 * inverse quadratic interpolation where the last three values allow it, and bisection elsewhere.
 */
export function findRoot(f: Curve, from: number, to: number, tolerance = 1e-15): number {
  let [a, b] = [from, to];
  let [fa, fb] = [f(a), f(b)];
  if (fa === 0) return a;
  if (fb === 0) return b;
  if (Math.sign(fa) * Math.sign(fb) !== -1) {
    throw new RangeError(`no root is bracketed: f(${from}) is ${fa} and f(${to}) is ${fb}`);
  }
  for (let t = 0.5; ; ) {
    const x = a + t * (b - a);
    if (x === a || x === b) return x;
    const fx = f(x);
    const [c, fc] = Math.sign(fx) === Math.sign(fa) ? [a, fa] : [b, fb];
    if (c === b) [b, fb] = [a, fa];
    [a, fa] = [x, fx];
    const best = Math.abs(fa) < Math.abs(fb) ? a : b;
    const leastStep = Math.max(tolerance, Number.EPSILON) * Math.abs(best / (b - a));
    if (fa === 0 || leastStep > 0.5) return best;
    const xi = (a - b) / (c - b);
    const phi = (fa - fb) / (fc - fb);
    const smooth = phi * phi < xi && (1 - phi) ** 2 < 1 - xi;
    t = smooth ? (fa / (fb - fa)) * (fc / (fb - fc)) + ((c - a) / (b - a)) * (fa / (fc - fa)) * (fb / (fc - fb)) : 0.5;
    t = Math.min(Math.max(t, leastStep), 1 - leastStep);
    if (!(t > 1e-15 && t < 1 - 1e-15)) t = 0.5;
  }
}

/** The root of a monotone f on (0, ∞), bracketed by stepping outwards from `guess` in both directions. */
export function findPositiveRoot(f: Curve, guess: number, tolerance?: number): number {
  const sign = Math.sign(f(guess));
  if (sign === 0) return guess;
  for (let [low, high] = [guess, guess]; low > 0 || high * 4 < Infinity; low /= 4) {
    if (low > 0 && Math.sign(f(low / 4)) === -sign) return findRoot(f, low / 4, low, tolerance);
    if (high * 4 === Infinity) continue;
    if (Math.sign(f(high * 4)) === -sign) return findRoot(f, high, high * 4, tolerance);
    high *= 4;
  }
  throw new RangeError(`f has no positive root: it keeps the sign that it has at ${guess}`);
}

/** The maximum of a function with one peak in [from, to], by golden sections down to `tolerance` of the range. */
export function maximise(f: Curve, from: number, to: number, tolerance = 1e-8): { at: number; value: number } {
  const golden = (Math.sqrt(5) - 1) / 2;
  let [near, far] = [from, to];
  let at = near + golden * (far - near);
  let value = f(at);
  while (Math.abs(far - near) > tolerance * (to - from)) {
    const trial = far - golden * (far - near);
    const trialValue = f(trial);
    if (trialValue > value) [far, at, value] = [at, trial, trialValue];
    else [near, far] = [far, trial];
  }
  return { at, value };
}
