// Whole clusters, for reading back: the offset of every daughter of the germs that a tile owns.

struct Args {
  parents: u32,
  capacity: u32,
  cell: f32,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(4) var<storage, read> germIdentities: array<vec4u>;
@group(0) @binding(5) var<storage, read_write> offsets: array<f32>;

@compute @workgroup_size(LANES)
fn writeOffsets(@builtin(global_invocation_id) id: vec3u) {
  let daughter = invocation(id);
  if (daughter >= min(args.capacity, starts[args.parents])) {
    return;
  }
  let parent = parentOf(daughter, 0u, args.parents);
  let cluster = clusterOf(germIdentities[parent]);
  let index = daughter - starts[parent];
  let offset = args.cell * daughterOffset(cluster, index, daughterIdentity(cluster, index));
  for (var axis = 0u; axis < DIM; axis++) {
    offsets[DIM * daughter + axis] = offset[axis];
  }
}
