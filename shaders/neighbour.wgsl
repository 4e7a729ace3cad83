// For each point that a tile owns, the distance to the nearest other and to the window's boundary, in the study's
// units. Other slots get a negative distance.

struct Args {
  capacity: u32,
  sight: u32,
  clipped: u32,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(7) var<storage, read> states: array<u32>;
@group(0) @binding(8) var<storage, read_write> distances: array<vec2f>;

var<private> nearestSquared: f32;

fn farthest() -> f32 {
  return sqrt(nearestSquared);
}

fn inView(slot: u32, position: vec3i) -> bool {
  if (args.clipped == 0u) {
    return true;
  }
  let region = states[slot] >> REGION_SHIFT;
  return within(position, regions[region].windowMin, regions[region].windowMax);
}

fn meet(slot: u32) {
  countEvaluations(1u);
  let particle = particles[slot];
  let offset = offsetTo(particle.position);
  let squared = dot(offset, offset);
  if (squared < nearestSquared && particle.radius >= 0.0 && slot != own && inView(slot, particle.position)) {
    nearestSquared = squared;
    finished = squared == 0.0;
  }
}

fn borderOf(region: u32, position: vec3i) -> f32 {
  let quantum = regions[region].quantum;
  let below = regions[region].gapBelow + vec3f(position - regions[region].tileMin) * quantum;
  let above = regions[region].gapAbove + vec3f(regions[region].tileMax - position) * quantum;
  return max(0.0, least(min(below, above)));
}

@compute @workgroup_size(LANES)
fn neighbour(@builtin(global_invocation_id) id: vec3u) {
  own = invocation(id);
  if (own >= args.capacity) {
    return;
  }
  if (!isCounted(states[own])) {
    distances[own] = vec2f(-1.0);
    return;
  }
  let ownRegion = states[own] >> REGION_SHIFT;
  let region = ownRegion - regions[ownRegion].layer;
  let position = particles[own].position << vec3u(regions[ownRegion].shift);
  let quantum = regions[region].quantum;
  let limit = tableFloat(sightOf(region, args.sight) + SIGHT_LIMIT) / quantum;
  nearestSquared = FAR;
  findNearest(region, Place(position, vec3f(0)), vec3f(0), regions[region].neighbourTrial, limit, false);
  distances[own] = vec2f(select(farthest() * quantum, FAR, nearestSquared >= FAR), borderOf(region, position));
  finish();
}
