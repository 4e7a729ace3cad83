// Copies the points into sorted order, so that neighbours in space are neighbours in memory.

struct Args {
  capacity: u32,
  clustered: u32,
  identified: u32,
  bins: u32,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(2) var<storage, read> pairs: array<vec2u>;
@group(0) @binding(3) var<storage, read> spots: array<Spot>;
@group(0) @binding(4) var<storage, read> spotIdentities: array<vec4u>;
@group(0) @binding(5) var<storage, read> germs: array<Spot>;
@group(0) @binding(6) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(7) var<storage, read_write> identities: array<vec4u>;
@group(0) @binding(8) var<storage, read_write> states: array<u32>;

@compute @workgroup_size(LANES)
fn arrange(@builtin(global_invocation_id) id: vec3u) {
  let slot = invocation(id);
  if (slot >= args.capacity) {
    return;
  }
  let pair = pairs[slot];
  if (pair.x == args.bins) {
    states[slot] = FATE_UNKNOWN;
    return;
  }
  let spot = spots[pair.y];
  var region = spot.source;
  if (args.clustered != 0u) {
    region = germs[spot.source].source;
  }
  let owned = within(spot.position, regions[region].tileMin, regions[region].tileMax);
  particles[slot] = Particle(spot.position, 0.0);
  states[slot] = (region << REGION_SHIFT) | select(0u, OWNED, owned) | FATE_SURVIVED;
  if (args.identified != 0u) {
    identities[slot] = spotIdentities[pair.y];
  }
}
