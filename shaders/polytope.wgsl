// Grains that are polytopes: see ball.wgsl. One routine, the nearest point of an intersection of half-spaces, gives the
// distance to a grain, the distance to its part in a box, and whether two grains meet.

const ROUND = false;
// Normals whose angle has a smaller sine are parallel.
const PARALLEL = 1e-6;

// The half-spaces after the grain's own, in its axes: the faces of a box, or the facets of a second grain.
struct Others {
  isBox: bool,
  axes: mat3x3f,
  low: vec3f,
  high: vec3f,
  centre: vec3f,
  radius: f32,
}

struct Nearest {
  gap: vec3f,
  exists: bool,
}

var<private> others: Others;

fn facetCount() -> u32 {
  return tables[TABLE_GRAIN + GRAIN_FACETS];
}

// ⟨xyz, x⟩ ≤ w
fn halfSpace(index: u32) -> vec4f {
  let facets = facetCount();
  if (index >= facets && others.isBox) {
    let axis = (index - facets) >> 1u;
    let normal = others.axes[axis];
    return select(vec4f(normal, others.high[axis]), -vec4f(normal, others.low[axis]), ((index - facets) & 1u) != 0u);
  }
  let at = TABLE_GRAIN + GRAIN_FIGURE + 4u * select(index, index - facets, index >= facets);
  let facet = vec4f(tableVector(at), tableFloat(at + 3u));
  if (index < facets) {
    return facet;
  }
  let normal = others.axes * facet.xyz;
  return vec4f(normal, others.radius * facet.w + dot(normal, others.centre));
}

// The same half-space, with `point` as the origin.
fn halfSpaceFrom(point: vec3f, index: u32) -> vec4f {
  let plane = halfSpace(index);
  return vec4f(plane.xyz, plane.w - dot(plane.xyz, point));
}

// The point nearest to `foot` on the line through it, within the first `count` half-spaces.
fn nearestOnLine(point: vec3f, foot: vec3f, direction: vec3f, count: u32, rounding: f32) -> Nearest {
  var ends = vec2f(-FAR, FAR);
  // The same with every half-space widened by the rounding error, to tell an empty stretch from a single point.
  var lenient = ends;
  var exists = true;
  for (var k = 0u; k < count; k++) {
    let plane = halfSpaceFrom(point, k);
    let slope = dot(plane.xyz, direction);
    let room = plane.w - dot(plane.xyz, foot);
    if (slope > PARALLEL) {
      ends.y = min(ends.y, room / slope);
      lenient.y = min(lenient.y, (room + rounding) / slope);
    } else if (slope < -PARALLEL) {
      ends.x = max(ends.x, room / slope);
      lenient.x = max(lenient.x, (room + rounding) / slope);
    } else if (room < -4.0 * rounding) {
      exists = false;
    }
  }
  let along = min(max(min(max(0.0, ends.x), ends.y), lenient.x), lenient.y);
  return Nearest(foot + along * direction, exists && lenient.x <= lenient.y);
}

// Seidel's (1991) method: if the nearest point so far breaks the next half-space, the new one lies on its boundary,
// which is the same problem with one dimension fewer.
fn nearestInHalfSpaces(point: vec3f, count: u32) -> Nearest {
  let rounding = 2e-7 * (1.0 + length(point));
  var nearest = Nearest(vec3f(0), true);
  for (var i = 0u; i < count && nearest.exists; i++) {
    let a = halfSpaceFrom(point, i);
    if (dot(a.xyz, nearest.gap) - a.w <= rounding) {
      continue;
    }
    let onPlane = a.w * a.xyz;
    nearest.gap = onPlane;
    for (var j = 0u; j < i && nearest.exists; j++) {
      let b = halfSpaceFrom(point, j);
      if (dot(b.xyz, nearest.gap) - b.w <= rounding) {
        continue;
      }
      let edge = cross(a.xyz, b.xyz);
      let sine = length(edge);
      if (sine <= PARALLEL) {
        nearest.exists = dot(a.xyz, b.xyz) > 0.0;
      } else {
        let direction = edge / sine;
        let onEdge = onPlane + cross(direction, a.xyz) * ((b.w - dot(b.xyz, onPlane)) / sine);
        nearest = nearestOnLine(point, onEdge, direction, j, rounding);
      }
      // The grain alone is never empty, whatever the rounding.
      nearest.exists = nearest.exists || i < facetCount();
    }
  }
  return nearest;
}

// The axes of a turned grain, as seen from another.
fn axesSeenFrom(viewer: vec4f, turn: vec4f) -> mat3x3f {
  return mat3x3f(
    rotateBack(viewer, rotate(turn, vec3f(1, 0, 0))),
    rotateBack(viewer, rotate(turn, vec3f(0, 1, 0))),
    rotateBack(viewer, rotate(turn, vec3f(0, 0, 1))),
  );
}

fn gapToGrain(point: vec3f, turn: vec4f) -> vec3f {
  return rotate(turn, nearestInHalfSpaces(rotateBack(turn, point), facetCount()).gap);
}

fn clippedDistance(point: vec3f, turn: vec4f, low: vec3f, high: vec3f) -> f32 {
  others = Others(true, axesSeenFrom(turn, UNTURNED), low, high, vec3f(0), 0.0);
  let nearest = nearestInHalfSpaces(rotateBack(turn, point), facetCount() + 2u * DIM);
  return select(FAR, length(nearest.gap), nearest.exists);
}

fn grainsMeet(turn: vec4f, centre: vec3f, radius: f32, otherTurn: vec4f) -> bool {
  others = Others(false, axesSeenFrom(turn, otherTurn), vec3f(0), vec3f(0), rotateBack(turn, centre), radius);
  return nearestInHalfSpaces(vec3f(0), 2u * facetCount()).exists;
}
