// For reading back: the clusters of the germs that a tile owns. After a prefix sum of their sizes, the daughters of
// germ g run from offsetStarts[g] up to offsetStarts[g + 1].

struct Args {
  germs: u32,
  germRuns: u32,
  capacity: u32,
  cell: f32,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(3) var<storage, read> germRuns: array<u32>;
@group(0) @binding(4) var<storage, read> germs: array<Spot>;
@group(0) @binding(5) var<storage, read> germIdentities: array<vec4u>;
@group(0) @binding(6) var<storage, read_write> offsetStarts: array<u32>;
@group(0) @binding(7) var<storage, read_write> offsets: array<f32>;

fn isOwned(germ: Spot) -> bool {
  return within(germ.position, regions[germ.source].tileMin, regions[germ.source].tileMax);
}

@compute @workgroup_size(LANES)
fn countDaughters(@builtin(global_invocation_id) id: vec3u) {
  let germ = invocation(id);
  if (germ >= args.germs) {
    return;
  }
  var size = 0u;
  if (germ < germRuns[args.germRuns] && isOwned(germs[germ])) {
    size = sizeOf(clusterOf(germIdentities[germ]));
  }
  offsetStarts[germ] = size;
}

fn germOf(daughter: u32) -> u32 {
  var low = 0u;
  var high = args.germs - 1u;
  while (low < high) {
    let middle = (low + high + 1u) >> 1u;
    let reached = offsetStarts[middle] <= daughter;
    low = select(low, middle, reached);
    high = select(middle - 1u, high, reached);
  }
  return low;
}

@compute @workgroup_size(LANES)
fn writeOffsets(@builtin(global_invocation_id) id: vec3u) {
  let daughter = invocation(id);
  if (daughter >= min(args.capacity, offsetStarts[args.germs])) {
    return;
  }
  let germ = germOf(daughter);
  let cluster = clusterOf(germIdentities[germ]);
  let index = daughter - offsetStarts[germ];
  let offset = args.cell * daughterOffset(cluster, index, daughterIdentity(cluster, index));
  for (var axis = 0u; axis < DIM; axis++) {
    offsets[DIM * daughter + axis] = offset[axis];
  }
}
