// A workgroup tallies thousands of distances of one pass in its own memory, and then adds the bins that are not empty
// to the results. Thousands of thresholds make more than HELD_COUNTERS, and then the rest SPILLS straight to the
// results.
//
// The stage supplies `gather(passIndex, sight, lane)`, which calls `record` for the share of one of `args.lanes`.

struct Args {
  layers: u32,
  sight: u32,
  stride: u32,
  lanes: u32,
  resultsOfPass: u32,
  resultAt: u32,
  bordered: u32,
  thresholds: u32,
  thresholdsAt: u32,
  // guide[k] = #{t < k / guideScale} leaves a binary search next to nothing to do.
  guideAt: u32,
  guideScale: f32,
  guideEnd: f32,
}

// Equal observations in a row, such as those far from the border, are counted in a register.
struct Streak {
  counter: u32,
  count: u32,
}

@group(0) @binding(0) var<uniform> args: Args;

var<workgroup> held: array<atomic<u32>, HELD_COUNTERS>;
var<private> firstResult: u32;
var<private> limit: f32;
var<private> missed: bool;
var<private> distanceStreak: Streak;
var<private> borderStreak: Streak;

// #{t < x}
fn binOf(x: f32) -> u32 {
  let guide = args.guideAt + u32(min(x, args.guideEnd) * args.guideScale);
  var low = tables[guide];
  var high = tables[guide + 1u];
  while (low < high) {
    let middle = (low + high) >> 1u;
    let passed = tableFloat(args.thresholdsAt + middle) < x;
    low = select(low, middle + 1u, passed);
    high = select(middle, high, passed);
  }
  return low;
}

fn settle(streak: Streak) {
  if (!SPILLS || streak.counter < HELD_COUNTERS) {
    atomicAdd(&held[streak.counter], streak.count);
  } else {
    addToResult(firstResult + streak.counter, streak.count);
  }
}

fn extend(streak: Streak, counter: u32) -> Streak {
  if (counter == streak.counter) {
    return Streak(counter, streak.count + 1u);
  }
  settle(streak);
  return Streak(counter, 1u);
}

fn record(found: f32, border: f32, borderBin: u32) {
  let inReach = found <= limit;
  let seen = inReach && found <= border;
  missed = missed || !inReach;
  if (seen || args.bordered == 0u) {
    distanceStreak = extend(distanceStreak, select(args.thresholds, binOf(found), inReach));
  }
  if (args.bordered != 0u) {
    borderStreak = extend(borderStreak, select(2u, 1u, seen) * (args.thresholds + 1u) + borderBin);
  }
}

@compute @workgroup_size(LANES)
fn tally(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let region = id.z * args.layers;
  let sight = sightOf(region, args.sight);
  let flags = RESULT_PASSES + id.z * args.resultsOfPass;
  firstResult = flags + args.resultAt;
  limit = tableFloat(sight + SIGHT_LIMIT);
  gather(id.z, sight, invocation(id));
  settle(distanceStreak);
  settle(borderStreak);
  if (missed && tables[sight + SIGHT_MUST_FIND] != 0u) {
    raiseFlag(flags, UNSETTLED_MARGIN);
  }
  workgroupBarrier();
  let counters = min(HELD_COUNTERS, select(1u, 3u, args.bordered != 0u) * (args.thresholds + 1u));
  for (var counter = lane; counter < counters; counter += LANES) {
    let count = atomicLoad(&held[counter]);
    if (count > 0u) {
      addToResult(firstResult + counter, count);
    }
  }
  finish();
}
