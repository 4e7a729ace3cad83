// Thinning of overlapping grains (Månsson and Rudemo 2001): a grain survives if it beats every grain that it meets.

struct Args {
  capacity: u32,
  weights: u32,
  power: f32,
  pairwise: u32,
  resultsOfPass: u32,
}

struct Grain {
  radius: f32,
  identity: vec4u,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(7) var<storage, read> identities: array<vec4u>;
@group(0) @binding(8) var<storage, read_write> states: array<u32>;

var<private> ownGrain: Grain;
var<private> ownPosition: vec3i;
var<private> ownShift: u32;
var<private> rivalShift: u32;
var<private> outerRadius: f32;

fn horizon() -> f32 {
  return ownGrain.radius * outerRadius;
}

fn isLarger(a: vec4u, b: vec4u) -> bool {
  return select(select(select(a.w > b.w, a.z > b.z, a.z != b.z), a.y > b.y, a.y != b.y), a.x > b.x, a.x != b.x);
}

// Taken on the coarser lattice, and to the bit the opposite of what the rival finds.
fn offsetToRival(position: vec3i) -> vec3f {
  if (rivalShift == ownShift) {
    return vec3f(position - ownPosition) * scale;
  }
  let coarser = max(ownShift, rivalShift);
  let start = requantise(Place(ownPosition, vec3f(0)), ownShift, coarser);
  let end = requantise(Place(position, vec3f(0)), rivalShift, coarser);
  return (vec3f(end.whole - start.whole) + (end.rest - start.rest)) * f32(1u << coarser);
}

fn weightWord(grain: Grain, rival: Grain) -> u32 {
  let pairwise = args.pairwise != 0u;
  let words = threefry(grain.identity, select(vec4u(0u, 0u, 0u, STREAM_MARKS), rival.identity, pairwise));
  return select(words.w, words.x, pairwise);
}

// Whether a, and whether b, beats the other.
fn verdict(a: Grain, b: Grain) -> vec2<bool> {
  if (args.weights == WEIGHTS_EQUAL) {
    return vec2(false);
  }
  if (args.weights == WEIGHTS_RADIUS) {
    return vec2(a.radius > b.radius, b.radius > a.radius);
  }
  let words = vec2u(weightWord(a, b), weightWord(b, a));
  var tied = words.x == words.y;
  var wins = words.x > words.y;
  if (args.weights == WEIGHTS_POWER) {
    let sizes = logarithm(max(a.radius, SPECK) / max(b.radius, SPECK));
    let lead = logarithm(uniformOf(words.x)) - logarithm(uniformOf(words.y)) + args.power * sizes;
    tied = lead == 0.0;
    wins = lead > 0.0;
  }
  wins = select(wins, isLarger(a.identity, b.identity), tied);
  return vec2(wins, !wins);
}

// Given that their circumscribed balls meet. The offset leads from a to b.
fn overlap(a: Grain, b: Grain, offset: vec3f) -> bool {
  if (ROUND || length(offset) <= (a.radius + b.radius) * inradius()) {
    return true;
  }
  let unit = max(a.radius, max(1e-9 * b.radius, SPECK));
  return grainsMeet(turnOf(a.identity), offset / unit, max(b.radius / unit, 1.0), turnOf(b.identity));
}

fn meet(slot: u32) {
  countEvaluations(1u);
  let particle = particles[slot];
  let offset = offsetToRival(particle.position);
  let reach = (ownGrain.radius + particle.radius) * outerRadius;
  if (particle.radius < 0.0 || dot(offset, offset) > reach * reach || slot == own) {
    return;
  }
  // Both grains put the smaller first, so they make the same calculation and reach the same verdict.
  var a = ownGrain;
  var b = Grain(particle.radius, identities[slot]);
  let swapped = select(a.radius > b.radius, isLarger(a.identity, b.identity), a.radius == b.radius);
  if (swapped) {
    a = b;
    b = ownGrain;
  }
  let wins = verdict(a, b);
  if (!select(wins.x, wins.y, swapped)) {
    finished = overlap(a, b, select(offset, -offset, swapped));
  }
}

fn meetsTarget(region: u32) -> bool {
  let outside = max(regions[region].targetMin - ownPosition, ownPosition - regions[region].targetMax);
  let gap = vec3f(max(outside, vec3i(0))) * f32(1u << ownShift);
  return length(gap) <= horizon() * SLACK;
}

@compute @workgroup_size(LANES)
fn thin(@builtin(global_invocation_id) id: vec3u) {
  own = invocation(id);
  if (own >= args.capacity || fateOf(states[own]) != FATE_SURVIVED) {
    return;
  }
  let region = states[own] >> REGION_SHIFT;
  ownGrain = Grain(particles[own].radius, identities[own]);
  ownPosition = particles[own].position;
  ownShift = regions[region].shift;
  outerRadius = circumradius();
  if (!meetsTarget(region)) {
    states[own] |= FATE_UNKNOWN;
    return;
  }
  let layers = regions[region].layers;
  let firstRegion = region - regions[region].layer;
  // Under `radius` a grain has nothing to fear from the smaller classes.
  let firstFeared = select(firstRegion, region, args.weights == WEIGHTS_RADIUS);
  for (var rivals = firstRegion + layers; rivals > firstFeared && !finished; rivals--) {
    rivalShift = regions[rivals - 1u].shift;
    walk(rivals - 1u, Place(ownPosition, vec3f(0)), ownShift, vec3f(0), true);
  }
  if (finished) {
    states[own] |= FATE_THINNED;
  } else if (horizon() > regions[region].allowance) {
    raiseFlag(RESULT_PASSES + (region / layers) * args.resultsOfPass, UNSETTLED_ALLOWANCE);
  }
  finish();
}
