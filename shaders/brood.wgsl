// Makes the children of many parents (the germs of cells, or the daughters of germs) and keeps those in a box.
//
// Each parent's children are cut into the same number of runs, and an invocation takes one, so a huge cluster is spread
// over thousands. The kernel runs twice: it counts what each run keeps, and after a prefix sum it writes them.
// What falls outside the box never takes memory.
//
// The stage supplies `adopt(parent) -> Family` and `child(index) -> Spot`, which also sets `identity`.

struct Args {
  runs: u32,
  runsOfParent: u32,
  capacity: u32,
  writes: u32,
  identified: u32,
  // For the stage: the number of regions, or the place of the number of germs.
  parentsAt: u32,
}

struct Family {
  children: u32,
  // The box that is kept, and a box that holds all the children.
  low: vec3i,
  high: vec3i,
  homeLow: vec3i,
  homeHigh: vec3i,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(3) var<storage, read_write> runStarts: array<u32>;
@group(0) @binding(4) var<storage, read_write> spots: array<Spot>;
@group(0) @binding(5) var<storage, read_write> spotIdentities: array<vec4u>;

var<private> identity: vec4u;

@compute @workgroup_size(LANES)
fn breed(@builtin(global_invocation_id) id: vec3u) {
  let run = invocation(id);
  if (run >= args.runs) {
    return;
  }
  let parent = run / args.runsOfParent;
  let family = adopt(parent);
  let length = (family.children + args.runsOfParent - 1u) / args.runsOfParent;
  let first = min((run - parent * args.runsOfParent) * length, family.children);
  var end = min(first + length, family.children);

  let writes = args.writes != 0u;
  var slot = 0u;
  if (writes) {
    slot = runStarts[run];
    end = select(end, first, runStarts[run + 1u] == slot);
  } else if (all(family.homeLow >= family.low) && all(family.homeHigh <= family.high)) {
    // All are kept, so they need not be made to be counted.
    slot = end - first;
    end = first;
  } else if (any(family.homeHigh <= family.low) || any(family.homeLow >= family.high)) {
    end = first;
  }
  for (var index = first; index < end; index++) {
    let spot = child(index);
    let kept = within(spot.position, family.low, family.high);
    if (kept & writes & (slot < args.capacity)) {
      spots[slot] = spot;
      if (args.identified != 0u) {
        spotIdentities[slot] = identity;
      }
    }
    slot += u32(kept);
  }
  if (!writes) {
    runStarts[run] = slot;
  }
}
