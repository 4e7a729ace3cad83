/** Arithmetic on four f32 at a time. The elementary functions are good to about 10⁻⁷. */

// @inline
export function splat(x: f32): v128 {
  return f32x4.splat(x);
}

// @inline
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

// @inline
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

// @inline
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

// @inline
export function square(a: v128): v128 {
  return f32x4.mul(a, a);
}

/** a b + c, rounded twice. */
// @inline
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** `b` must not be NaN. Unlike `f32x4.min`, this is one instruction. */
// @inline
export function lesser(a: v128, b: v128): v128 {
  return f32x4.pmin(b, a);
}

// @inline
export function greater(a: v128, b: v128): v128 {
  return f32x4.pmax(b, a);
}

/** Over the axes that the model has. */
// @inline
export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  let sum = mul(ax, bx);
  if (DIM > 1) sum = mulAdd(ay, by, sum);
  if (DIM > 2) sum = mulAdd(az, bz, sum);
  return sum;
}

// @inline
export function squaredNorm(x: v128, y: v128, z: v128): v128 {
  return dot(x, y, z, x, y, z);
}

/** a − b of lattice positions. It is taken in integers, so its error is relative to the difference itself. */
// @inline
export function difference(a: v128, b: v128): v128 {
  return f32x4.convert_i32x4_s(i32x4.sub(a, b));
}

// @inline
export function leastLane(a: v128): f32 {
  const pairs = lesser(a, f32x4.shuffle(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(lesser(pairs, f32x4.shuffle(pairs, pairs, 1, 0, 3, 2)), 0);
}

/** The integers first, …, first + 3. */
// @inline
export function countFrom(first: i32): v128 {
  return i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
}

/** sin 2πt for |t| ≤ ¼: a least-squares fit at Chebyshev's nodes. */
// @inline
function sineNearZero(t: v128): v128 {
  const s = square(t);
  const high = mulAdd(mulAdd(splat(-14.3941353), s, splat(42.0098057)), s, splat(-76.7042813));
  return mul(t, mulAdd(mulAdd(mulAdd(high, s, splat(81.6052262)), s, splat(-41.3417021)), s, splat(2 * Mathf.PI)));
}

/** sin 2πt for t in [0, 1]. */
// @inline
export function sinTurn(t: v128): v128 {
  return sineNearZero(greater(lesser(sub(splat(0.5), t), t), sub(t, splat(1))));
}

/** cos 2πt for t in [0, 1]. */
// @inline
export function cosTurn(t: v128): v128 {
  return sineNearZero(sub(f32x4.abs(sub(t, splat(0.5))), splat(0.25)));
}

/** With x = 2ᵉ m and m within √2 of 1, ln m = 2 artanh((m − 1) / (m + 1)). Zero gives −88. */
// @inline
export function log(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, splat(Mathf.SQRT1_2)), 23);
  const m = i32x4.sub(x, i32x4.shl(exponent, 23));
  const ratio = f32x4.div(sub(m, splat(1)), add(m, splat(1)));
  const s = square(ratio);
  const high = mulAdd(mulAdd(splat(2.0 / 9), s, splat(2.0 / 7)), s, splat(2.0 / 5));
  const series = mulAdd(mulAdd(high, s, splat(2.0 / 3)), s, splat(2));
  return mulAdd(f32x4.convert_i32x4_s(exponent), splat(Mathf.LN2), mul(ratio, series));
}

/** For x > 0. A third of the exponent is within 6%; a step of Halley's method and one of Newton's do the rest. */
// @inline
export function cbrt(x: v128): v128 {
  const third = splat(1.0 / 3);
  const guess = i32x4.add(i32x4.trunc_sat_f32x4_s(mul(difference(x, splat(1)), third)), splat(1));
  const cube = mul(square(guess), guess);
  const y = mul(guess, f32x4.div(add(cube, add(x, x)), add(add(cube, cube), x)));
  return mulAdd(sub(f32x4.div(x, square(y)), y), third, y);
}
