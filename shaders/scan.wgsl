// Exclusive prefix sums, or maxima, in place. An invocation takes a run of values, so there are no barriers:
// `reduce` gives each run's total, the totals are scanned in the same way, and `spread` finishes each run.

struct Args {
  count: u32,
  maxima: u32,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(1) var<storage, read_write> values: array<u32>;
@group(0) @binding(2) var<storage, read_write> totals: array<u32>;

// A sum sticks at 2³¹ − 1, so that an overflow shows.
fn combine(a: u32, b: u32) -> u32 {
  return select(min(a + b, 0x7fffffffu), max(a, b), args.maxima != 0u);
}

@compute @workgroup_size(LANES)
fn reduce(@builtin(global_invocation_id) id: vec3u) {
  let run = invocation(id);
  let end = min((run + 1u) * SCAN_RUN, args.count);
  if (run * SCAN_RUN >= end) {
    return;
  }
  var total = 0u;
  for (var i = run * SCAN_RUN; i < end; i++) {
    total = combine(total, values[i]);
  }
  totals[run] = total;
}

// The grand total goes after the last value.
@compute @workgroup_size(LANES)
fn spread(@builtin(global_invocation_id) id: vec3u) {
  let run = invocation(id);
  let end = min((run + 1u) * SCAN_RUN, args.count);
  if (run * SCAN_RUN >= end) {
    return;
  }
  var total = select(totals[run], 0u, run == 0u);
  for (var i = run * SCAN_RUN; i < end; i++) {
    let value = values[i];
    values[i] = total;
    total = combine(total, value);
  }
  if (end == args.count) {
    values[end] = total;
  }
}
