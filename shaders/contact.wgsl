// The distance from a probe to the set, for any grain. Under CLIPPED the set is cut to the window.

@group(0) @binding(8) var<storage, read> identities: array<vec4u>;

var<private> nearest: f32;
var<private> outerRadius: f32;
// As seen from the probe.
var<private> windowLow: vec3f;
var<private> windowHigh: vec3f;

fn farthest() -> f32 {
  return nearest;
}

fn inWindow(offset: vec3f) -> bool {
  return all(offset >= windowLow) && all(offset < windowHigh);
}

fn distanceToGrain(slot: u32, offset: vec3f, radius: f32) -> f32 {
  let unit = max(radius, SPECK);
  let point = -offset / unit;
  var turn = UNTURNED;
  if (!ROUND) {
    turn = turnOf(identities[slot]);
  }
  let gap = gapToGrain(point, turn) * unit;
  if (!CLIPPED || inWindow(gap) || length(gap) >= nearest) {
    return length(gap);
  }
  let clipped = clippedDistance(point, turn, (windowLow - offset) / unit, (windowHigh - offset) / unit);
  if (clipped >= FAR) {
    return FAR;
  }
  return clipped * unit;
}

fn meet(slot: u32) {
  countEvaluations(1u);
  let particle = particles[slot];
  let offset = offsetTo(particle.position);
  // To the circumscribed ball.
  var found = max(0.0, length(offset) - particle.radius * outerRadius);
  if (particle.radius < 0.0 || found >= nearest) {
    return;
  }
  if (!GRAINS) {
    found = select(found, FAR, CLIPPED && !inWindow(offset));
  } else if (CLIPPED || !ROUND) {
    if (found > trial) {
      return;
    }
    found = max(found, distanceToGrain(slot, offset, particle.radius));
  }
  nearest = min(nearest, found);
  finished = nearest == 0.0;
}

@compute @workgroup_size(LANES)
fn contact(@builtin(global_invocation_id) id: vec3u) {
  let region = id.z * args.layers;
  let sight = sightOf(region, args.sight);
  let probes = probesOf(sight);
  let index = invocation(id);
  if (index >= probes.x * probes.y * probes.z) {
    return;
  }
  let place = placeOfProbe(sight, unflatten(index, probes));
  nearest = FAR;
  outerRadius = circumradius();
  if (CLIPPED) {
    // The axes that the model lacks have no walls.
    let walled = vec3(true, DIM > 1, DIM > 2);
    windowLow = select(vec3f(-4e9), vec3f(regions[region].windowMin - place.whole) - place.rest, walled);
    windowHigh = select(vec3f(4e9), vec3f(regions[region].windowMax - place.whole) - place.rest, walled);
  }
  findContact(region, sight, place, vec3f(0));
  distances[id.z * args.stride + index] = select(nearest * regions[region].quantum, FAR, nearest >= FAR);
  finish();
}
