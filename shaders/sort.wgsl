// One digit of a stable radix sort of (key, index) pairs. An invocation counts the digits of a run of pairs, a prefix
// sum over all (digit, run) gives each its place, and the same invocation moves them. Nothing depends on timing.

struct Args {
  count: u32,
  runs: u32,
  shift: u32,
  digits: u32,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(1) var<storage, read> pairs: array<vec2u>;
@group(0) @binding(2) var<storage, read_write> digitStarts: array<u32>;
@group(0) @binding(3) var<storage, read_write> moved: array<vec2u>;

fn digitOf(key: u32) -> u32 {
  return (key >> args.shift) & (args.digits - 1u);
}

@compute @workgroup_size(LANES)
fn countDigits(@builtin(global_invocation_id) id: vec3u) {
  let run = invocation(id);
  if (run >= args.runs) {
    return;
  }
  var counts: array<u32, MOST_DIGITS>;
  let end = min((run + 1u) * SORT_RUN, args.count);
  for (var i = run * SORT_RUN; i < end; i++) {
    counts[digitOf(pairs[i].x)] += 1u;
  }
  for (var digit = 0u; digit < args.digits; digit++) {
    digitStarts[digit * args.runs + run] = counts[digit];
  }
}

@compute @workgroup_size(LANES)
fn movePairs(@builtin(global_invocation_id) id: vec3u) {
  let run = invocation(id);
  if (run >= args.runs) {
    return;
  }
  var places: array<u32, MOST_DIGITS>;
  for (var digit = 0u; digit < args.digits; digit++) {
    places[digit] = digitStarts[digit * args.runs + run];
  }
  let end = min((run + 1u) * SORT_RUN, args.count);
  for (var i = run * SORT_RUN; i < end; i++) {
    let pair = pairs[i];
    let digit = digitOf(pair.x);
    let place = places[digit];
    moved[place] = pair;
    places[digit] = place + 1u;
  }
}
