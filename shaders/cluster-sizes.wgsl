// The number of daughters of each germ, or of each that its tile owns.

struct Args {
  capacity: u32,
  runs: u32,
  ownedOnly: u32,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(3) var<storage, read> germRuns: array<u32>;
@group(0) @binding(4) var<storage, read> germs: array<Spot>;
@group(0) @binding(5) var<storage, read> germIdentities: array<vec4u>;
@group(0) @binding(6) var<storage, read_write> sizes: array<u32>;

fn isWanted(germ: Spot) -> bool {
  return args.ownedOnly == 0u || within(germ.position, regions[germ.source].tileMin, regions[germ.source].tileMax);
}

@compute @workgroup_size(LANES)
fn countDaughters(@builtin(global_invocation_id) id: vec3u) {
  let germ = invocation(id);
  if (germ >= args.capacity) {
    return;
  }
  var size = 0u;
  if (germ < germRuns[args.runs] && isWanted(germs[germ])) {
    size = sizeOf(clusterOf(germIdentities[germ]));
  }
  sizes[germ] = size;
}
