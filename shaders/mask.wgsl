// Which probes are covered, one bit each.

struct Args {
  words: u32,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(1) var<storage, read> distances: array<f32>;
@group(0) @binding(2) var<storage, read_write> mask: array<u32>;

@compute @workgroup_size(LANES)
fn packMask(@builtin(global_invocation_id) id: vec3u) {
  let word = invocation(id);
  if (word >= args.words) {
    return;
  }
  var bits = 0u;
  for (var bit = 0u; bit < 32u; bit++) {
    bits |= u32(distances[32u * word + bit] == 0.0) << bit;
  }
  mask[word] = bits;
}
