// The keys by which points are sorted: their bin, and in crowded models first their place in it along Morton's curve.

struct Args {
  capacity: u32,
  runs: u32,
  clustered: u32,
  bins: u32,
  // Whether an earlier key has already put the pairs in an order.
  ordered: u32,
  // The key is this many halvings of the bin, after the first `skipped`. With none it is the bin itself.
  halvings: u32,
  skipped: u32,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(3) var<storage, read> runStarts: array<u32>;
@group(0) @binding(4) var<storage, read> spots: array<Spot>;
@group(0) @binding(5) var<storage, read> germs: array<Spot>;
@group(0) @binding(6) var<storage, read_write> pairs: array<vec2u>;
@group(0) @binding(7) var<storage, read_write> binStarts: array<u32>;

fn mortonKey(offset: vec3u, shift: vec3u) -> u32 {
  let inBin = offset & ((vec3u(1) << shift) - 1u);
  var rest = (inBin << vec3u(32u - max(shift.x, max(shift.y, shift.z)))) << vec3u(args.skipped);
  var key = 0u;
  for (var halving = 0u; halving < args.halvings; halving++) {
    key = (key << DIM) | dot(rest >> vec3u(31), vec3u(1, 2, 4));
    rest = rest << vec3u(1);
  }
  return key;
}

fn keyOf(spot: Spot) -> u32 {
  var region = spot.source;
  if (args.clustered != 0u) {
    region = germs[spot.source].source;
  }
  let offset = vec3u(spot.position - regions[region].pointsMin);
  if (args.halvings > 0u) {
    return mortonKey(offset, regions[region].binShift);
  }
  let bin = offset >> regions[region].binShift;
  let bins = vec2u(regions[region].bins.xy);
  return regions[region].binBase + bin.x + bins.x * (bin.y + bins.y * bin.z);
}

// Unused slots get the bin after the last, and so end up at the back.
@compute @workgroup_size(LANES)
fn writeKeys(@builtin(global_invocation_id) id: vec3u) {
  let slot = invocation(id);
  if (slot >= args.capacity) {
    return;
  }
  var pair = vec2u(args.bins, slot);
  if (args.ordered != 0u) {
    pair.y = pairs[slot].y;
  }
  if (pair.y < runStarts[args.runs]) {
    pair.x = keyOf(spots[pair.y]);
  }
  pairs[slot] = pair;
}

// Marks where each bin that holds points ends. A prefix maximum turns that into where every bin starts.
@compute @workgroup_size(LANES)
fn markBins(@builtin(global_invocation_id) id: vec3u) {
  let slot = invocation(id);
  if (slot >= args.capacity) {
    return;
  }
  let bin = pairs[slot].x;
  if (bin < args.bins && (slot + 1u == args.capacity || pairs[slot + 1u].x != bin)) {
    binStarts[bin] = slot + 1u;
  }
}
