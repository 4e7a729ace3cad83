// Grains that are ellipsoids: see ball.wgsl. Everything comes down to the distance to an ellipsoid in its own axes.

const ROUND = false;

// 1 on the axes that the model lacks.
fn semiAxes() -> vec3f {
  return tableVector(TABLE_GRAIN + GRAIN_FIGURE);
}

// The nearest point is a² p / (t + a²), where t ≥ 0 makes v = a p / (t + a²) a unit vector. 1 / |v| is concave and
// almost linear in t, so Newton's method rises to the root in a few steps (Moré and Sorensen 1983).
fn gapToEllipsoid(p: vec3f, a: vec3f) -> vec3f {
  var t = max(0.0, greatest(a * abs(p) - a * a));
  for (var turn = 0; turn < 24; turn++) {
    let v = a * p / (t + a * a);
    let size = length(v);
    if (size <= 1.0) {
      break;
    }
    t += (size - 1.0) * size * size / dot(v, v / (t + a * a));
    if (size < 1.000001) {
      break;
    }
  }
  return -p * (t / (t + a * a));
}

// (cos, sin) of Jacobi's rotation, after which c u − s v and s u + c v are orthogonal.
fn orthogonalising(u: vec3f, v: vec3f) -> vec2f {
  let skew = 2.0 * dot(u, v);
  let excess = dot(v, v) - dot(u, u);
  let size = abs(excess) + length(vec2f(excess, skew));
  let tangent = select(skew, -skew, excess < 0.0) / max(size, 1e-30);
  return vec2f(1.0, tangent) / sqrt(1.0 + tangent * tangent);
}

// The map that takes the turned grain to the unit ball.
fn toBall(turn: vec4f, v: vec3f) -> vec3f {
  return rotateBack(turn, v) / semiAxes();
}

fn unitVector(axis: u32) -> vec3f {
  return select(vec3f(0), vec3f(1), vec3u(0, 1, 2) == vec3u(axis % 3u));
}

// The distance to the grain's part of the box's edge that runs along `along` through `anchor`.
fn distanceOnEdge(point: vec3f, turn: vec4f, anchor: vec3f, along: vec3f, low: vec3f, high: vec3f) -> f32 {
  let start = toBall(turn, anchor);
  let direction = toBall(turn, along);
  let middle = -dot(start, direction) / dot(direction, direction);
  let closest = start + middle * direction;
  let room = 1.0 - dot(closest, closest);
  let halfChord = sqrt(max(room, 0.0) / dot(direction, direction));
  let ends = vec2f(max(middle - halfChord, dot(low, along)), min(middle + halfChord, dot(high, along)));
  if (room < 0.0 || ends.x > ends.y) {
    return FAR;
  }
  return distance(point, anchor + along * clamp(dot(point, along), ends.x, ends.y));
}

// The distance to the ellipse that a face's plane cuts from the grain, if its nearest point lies on the face.
fn distanceOnFace(point: vec3f, turn: vec4f, axis: u32, level: f32, low: vec3f, high: vec3f) -> f32 {
  let spin = orthogonalising(toBall(turn, unitVector(axis + 1u)), toBall(turn, unitVector(axis + 2u)));
  let first = spin.x * unitVector(axis + 1u) - spin.y * unitVector(axis + 2u);
  let second = spin.y * unitVector(axis + 1u) + spin.x * unitVector(axis + 2u);
  let u = toBall(turn, first);
  let v = toBall(turn, second);
  let start = toBall(turn, level * unitVector(axis));
  let centre = -vec2f(dot(start, u) / dot(u, u), dot(start, v) / dot(v, v));
  let closest = start + centre.x * u + centre.y * v;
  let room = 1.0 - dot(closest, closest);
  if (room <= 0.0) {
    return FAR;
  }
  let onPlane = vec2f(dot(point, first), dot(point, second));
  let radii = sqrt(room / vec2f(dot(u, u), dot(v, v)));
  let nearest = onPlane + gapToEllipsoid(vec3f(onPlane - centre, 0.0), vec3f(radii, 1.0)).xy;
  let found = level * unitVector(axis) + nearest.x * first + nearest.y * second;
  return select(FAR, distance(point, found), all(found >= low) && all(found <= high));
}

fn gapToGrain(point: vec3f, turn: vec4f) -> vec3f {
  return rotate(turn, gapToEllipsoid(rotateBack(turn, point), semiAxes()));
}

// Given that the grain's nearest point is outside the box, that of its part inside lies on a face or on an edge.
fn clippedDistance(point: vec3f, turn: vec4f, low: vec3f, high: vec3f) -> f32 {
  var nearest = FAR;
  for (var face = 0u; face < 2u * DIM; face++) {
    let axis = face >> 1u;
    let level = select(low[axis], high[axis], (face & 1u) != 0u);
    if (abs(level) > circumradius()) {
      continue;
    }
    let anchor = level * unitVector(axis);
    if (DIM == 2) {
      nearest = min(nearest, distanceOnEdge(point, turn, anchor, unitVector(1u - axis), low, high));
    } else {
      nearest = min(nearest, distanceOnFace(point, turn, axis, level, low, high));
      for (var side = 0; side < 2; side++) {
        let corner = anchor + select(low, high, side == 1) * unitVector(axis + 1u);
        if (length(corner) <= circumradius()) {
          nearest = min(nearest, distanceOnEdge(point, turn, corner, unitVector(axis + 2u), low, high));
        }
      }
    }
  }
  return nearest;
}

// Where the second grain is the unit ball, the first is an ellipsoid whose axes Jacobi's one-sided method finds.
// They meet if it comes within 1 of the ball's centre.
fn grainsMeet(turn: vec4f, centre: vec3f, radius: f32, otherTurn: vec4f) -> bool {
  var u = toBall(otherTurn, rotate(turn, semiAxes() * unitVector(0u)));
  var v = toBall(otherTurn, rotate(turn, semiAxes() * unitVector(1u)));
  var w = toBall(otherTurn, rotate(turn, semiAxes() * unitVector(2u)));
  for (var sweep = 0; sweep < select(1, 15, DIM == 3); sweep++) {
    let spin = orthogonalising(u, v);
    let spun = spin.x * u - spin.y * v;
    u = spin.y * u + spin.x * v;
    v = w;
    w = spun;
  }
  let radii = vec3f(length(u), length(v), length(w));
  let point = toBall(otherTurn, centre) * mat3x3f(u, v, w) / radii;
  return length(gapToEllipsoid(point, radii)) <= radius;
}
