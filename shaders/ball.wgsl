// Grains that are balls. Every shape's file has these three functions, about a grain of radius 1 at the origin.

const ROUND = true;

// From a point to the nearest one of the grain.
fn gapToGrain(point: vec3f, turn: vec4f) -> vec3f {
  return point * (1.0 / max(length(point), 1.0) - 1.0);
}

// From a point of the box to the part of the grain in the box, or FAR if there is none.
//
// With a multiplier for the ball alone the problem splits by axis, and the nearest point is the clamp of a point on the
// ray to `point`. Its length grows along the ray, so bisection finds where that is 1.
fn clippedDistance(point: vec3f, turn: vec4f, low: vec3f, high: vec3f) -> f32 {
  if (length(clamp(vec3f(0), low, high)) > 1.0) {
    return FAR;
  }
  let ray = point / max(length(point), 1.0);
  var along = 0.0;
  for (var stride = 0.5; stride > 5e-8; stride *= 0.5) {
    let tried = clamp((along + stride) * ray, low, high);
    along += select(0.0, stride, dot(tried, tried) <= 1.0);
  }
  return distance(point, clamp(along * ray, low, high));
}

// Whether it meets a second grain.
fn grainsMeet(turn: vec4f, centre: vec3f, radius: f32, otherTurn: vec4f) -> bool {
  return length(centre) <= 1.0 + radius;
}
