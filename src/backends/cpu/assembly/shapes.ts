/** Distances from four points to the model's unturned grain of radius 1. Inside it they are at most 0. */

import { add, dot, greater, lesser, mul, splat, square, squaredNorm, sub } from "./lanes";
import { get } from "./memory";
import { model } from "./scene";

/** As f32, in all lanes. */
// @inline
function real(array: usize, index: i32): v128 {
  return splat(f32(get<f64>(array, index)));
}

// @inline
function single(array: usize, index: i32): v128 {
  return v128.load32_splat(array + 4 * index);
}

// @inline
function height(facet: usize, x: v128, y: v128, z: v128): v128 {
  return sub(dot(single(facet, 0), single(facet, 1), single(facet, 2), x, y, z), single(facet, 3));
}

/** Where a lane's distance is above `wanted`, it may get any value above `wanted`. */
export function polytopeDistances(x: v128, y: v128, z: v128, wanted: v128): v128 {
  let highest = splat(-Infinity);
  for (let facet = model.planes, end = facet + 16 * model.facetCount; facet < end; facet += 16) {
    highest = greater(height(facet, x, y, z), highest);
  }
  const outside = f32x4.gt(highest, splat(0));
  if (!v128.any_true(v128.and(outside, f32x4.le(highest, wanted)))) return highest;
  const overFacet = DIM === 3 ? isOverFacet(x, y, z, highest) : i32x4.splat(0);
  return v128.bitselect(edgeDistances(x, y, z), highest, v128.andnot(outside, overFacet));
}

/** The nearest point lies within a facet only if that is the one the point is highest above, and its foot is within all others. */
function isOverFacet(x: v128, y: v128, z: v128, highest: v128): v128 {
  const end = model.planes + 16 * model.facetCount;
  let nx = splat(0);
  let ny = nx;
  let nz = nx;
  let own = nx;
  for (let facet = model.planes; facet < end; facet += 16) {
    const top = f32x4.eq(height(facet, x, y, z), highest);
    nx = v128.bitselect(single(facet, 0), nx, top);
    ny = v128.bitselect(single(facet, 1), ny, top);
    nz = v128.bitselect(single(facet, 2), nz, top);
    own = v128.bitselect(i32x4.splat(i32(facet)), own, top);
  }
  const footX = sub(x, mul(highest, nx));
  const footY = sub(y, mul(highest, ny));
  const footZ = sub(z, mul(highest, nz));
  let within = i32x4.splat(-1);
  for (let facet = model.planes; facet < end; facet += 16) {
    const below = f32x4.le(height(facet, footX, footY, footZ), splat(0));
    within = v128.and(within, v128.or(below, i32x4.eq(own, i32x4.splat(i32(facet)))));
  }
  return within;
}

function edgeDistances(x: v128, y: v128, z: v128): v128 {
  let least = splat(Infinity);
  for (let edge = model.edges, end = edge + 28 * model.edgeCount; edge < end; edge += 28) {
    const dx = sub(x, single(edge, 0));
    const dy = sub(y, single(edge, 1));
    const dz = sub(z, single(edge, 2));
    const along = mul(dot(dx, dy, dz, single(edge, 3), single(edge, 4), single(edge, 5)), single(edge, 6));
    const t = lesser(greater(along, splat(0)), splat(1));
    const gapX = sub(dx, mul(t, single(edge, 3)));
    least = lesser(squaredNorm(gapX, sub(dy, mul(t, single(edge, 4))), sub(dz, mul(t, single(edge, 5)))), least);
  }
  return f32x4.sqrt(least);
}

/**
 * The nearest point is aᵢ² xᵢ / (t + aᵢ²), for the t at which g(t) = Σ (aᵢ xᵢ / (t + aᵢ²))² is 1. Newton's method on
 * g^−½, which is nearly linear, approaches it from below (Moré and Sorensen 1983). `wanted` is as for polytopes.
 */
export function ellipsoidDistances(x: v128, y: v128, z: v128, wanted: v128): v128 {
  const one = splat(1);
  const a = real(model.semiAxes, 0);
  const b = real(model.semiAxes, 1);
  const c = real(model.semiAxes, 2);
  const ax = f32x4.abs(mul(a, x));
  const by = f32x4.abs(mul(b, y));
  const cz = f32x4.abs(mul(c, z));
  // The ellipsoid scaled by s holds the ellipsoid dilated by s − 1 times its least semi-axis.
  const scale = f32x4.sqrt(squaredNorm(f32x4.div(x, a), f32x4.div(y, b), f32x4.div(z, c)));
  const atLeast = mul(sub(scale, one), splat(f32(model.inradius)));
  const outside = f32x4.gt(atLeast, splat(0));
  if (!v128.any_true(v128.and(outside, f32x4.le(atLeast, wanted)))) return atLeast;

  let t = greater(greater(sub(ax, square(a)), sub(by, square(b))), splat(0));
  if (DIM > 2) t = greater(sub(cz, square(c)), t);
  for (let step = 0, converged = false; step < 40 && !converged; step++) {
    const overA = f32x4.div(one, add(t, square(a)));
    const overB = f32x4.div(one, add(t, square(b)));
    const overC = f32x4.div(one, add(t, square(c)));
    const u = square(mul(ax, overA));
    const v = square(mul(by, overB));
    const w = square(mul(cz, overC));
    const g = dot(u, v, w, one, one, one);
    const excess = v128.and(sub(f32x4.sqrt(g), one), outside);
    const change = v128.and(f32x4.div(mul(g, excess), dot(u, v, w, overA, overB, overC)), outside);
    t = greater(add(t, change), splat(0));
    converged = !v128.any_true(f32x4.gt(excess, splat(2e-6)));
  }
  const stepX = f32x4.div(mul(t, x), add(t, square(a)));
  const stepY = f32x4.div(mul(t, y), add(t, square(b)));
  const stepZ = f32x4.div(mul(t, z), add(t, square(c)));
  return v128.bitselect(f32x4.sqrt(squaredNorm(stepX, stepY, stepZ)), atLeast, outside);
}
