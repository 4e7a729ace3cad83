// The number of surviving points that each tile owns.

struct Args {
  layers: u32,
  lanes: u32,
  resultsOfPass: u32,
  resultAt: u32,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(4) var<storage, read> states: array<u32>;
@group(0) @binding(5) var<storage, read> binStarts: array<u32>;

var<workgroup> total: atomic<u32>;

@compute @workgroup_size(LANES)
fn countPoints(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let start = binStarts[regions[id.z * args.layers].binBase];
  let end = binStarts[binsEnd((id.z + 1u) * args.layers - 1u)];
  var count = 0u;
  for (var slot = start + invocation(id); slot < end && invocation(id) < args.lanes; slot += args.lanes) {
    count += u32(isCounted(states[slot]));
  }
  atomicAdd(&total, count);
  workgroupBarrier();
  if (lane == 0u) {
    addToResult(RESULT_PASSES + id.z * args.resultsOfPass + args.resultAt, atomicLoad(&total));
  }
  finish();
}
