// The nearest-neighbour distances of a pass, for histogram.wgsl.

@group(0) @binding(4) var<storage, read> distances: array<vec2f>;
@group(0) @binding(5) var<storage, read> binStarts: array<u32>;

fn gather(passIndex: u32, sight: u32, lane: u32) {
  let start = binStarts[regions[passIndex * args.layers].binBase];
  let end = binStarts[binsEnd((passIndex + 1u) * args.layers - 1u)];
  for (var slot = start + lane; slot < end && lane < args.lanes; slot += args.lanes) {
    let found = distances[slot];
    if (found.x >= 0.0) {
      // #{t ≤ b} is #{t < the float after b}.
      let justAbove = max(bitcast<f32>(bitcast<u32>(found.y) + 1u), 1e-37);
      record(found.x, found.y, binOf(justAbove));
    }
  }
}
