// The contact distances of a pass, for histogram.wgsl. The host gives b and bin(b) along each axis, where ties are
// exact.

@group(0) @binding(4) var<storage, read> distances: array<f32>;

fn gather(passIndex: u32, sight: u32, lane: u32) {
  let probes = probesOf(sight);
  // An invocation takes a short piece of a row at a time.
  let pieces = vec3u((probes.x + PIECE - 1u) / PIECE, probes.yz);
  for (var index = lane; index < pieces.x * pieces.y * pieces.z && lane < args.lanes; index += args.lanes) {
    let first = unflatten(index, pieces) * vec3u(PIECE, 1u, 1u);
    let end = min(first.x + PIECE, probes.x);
    let row = passIndex * args.stride + probes.x * (first.y + probes.y * first.z);
    // Floats that are not negative have the order of their bits.
    let across = min(axisEntry(sight, 1u, first.y), axisEntry(sight, 2u, first.z));
    // b is concave along a row, so if both ends are beyond the last threshold, all are.
    let inside = min(axisEntry(sight, 0u, first.x), axisEntry(sight, 0u, end - 1u));
    var border = min(across, inside);
    for (var x = first.x; x < end; x++) {
      if (inside.x < args.thresholds) {
        border = min(across, axisEntry(sight, 0u, x));
      }
      record(distances[row + x], bitcast<f32>(border.y), border.x);
    }
  }
}
