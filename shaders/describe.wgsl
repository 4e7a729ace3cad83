// For reading back: each particle's radius, rotation and parent, as far as the model has them.

struct Args {
  capacity: u32,
  // The words of a particle's record, and where in it each mark stands. A mark that is not wanted stands beyond it.
  words: u32,
  radiusAt: u32,
  turnAt: u32,
  parentAt: u32,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(3) var<storage, read> states: array<u32>;
@group(0) @binding(4) var<storage, read> identities: array<vec4u>;
@group(0) @binding(5) var<storage, read> pairs: array<vec2u>;
@group(0) @binding(6) var<storage, read> spots: array<Spot>;
@group(0) @binding(7) var<storage, read> germIdentities: array<vec4u>;
@group(0) @binding(8) var<storage, read_write> records: array<u32>;

@compute @workgroup_size(LANES)
fn describe(@builtin(global_invocation_id) id: vec3u) {
  let slot = invocation(id);
  if (slot >= args.capacity || fateOf(states[slot]) == FATE_UNKNOWN) {
    return;
  }
  let record = slot * args.words;
  if (args.radiusAt < args.words) {
    let table = regions[states[slot] >> REGION_SHIFT].radii;
    records[record + args.radiusAt] = bitcast<u32>(radiusOf(table, identities[slot]));
  }
  if (args.turnAt < args.words) {
    let turn = bitcast<vec4u>(turnOf(identities[slot]));
    for (var k = 0u; k < 4u; k++) {
      records[record + args.turnAt + k] = turn[k];
    }
  }
  if (args.parentAt < args.words) {
    let parent = germIdentities[spots[pairs[slot].y].source];
    records[record + args.parentAt] = parent.x >> 11u;
    records[record + args.parentAt + 1u] = parent.y;
  }
}
