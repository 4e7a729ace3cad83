// Makes the children of many parents (the germs of cells, or the daughters of germs) and keeps those in a box.
//
// An invocation takes a short run of children, whoever their parents are, so one huge cluster is spread as evenly as
// many small ones. The kernel runs twice: it counts what each run keeps, and after a prefix sum it writes them.
// What falls outside the box never takes memory.
//
// The stage supplies `adopt(parent)`, which sets `family`, and `child(index) -> Child`.

struct Args {
  parents: u32,
  runs: u32,
  capacity: u32,
  writes: u32,
  identified: u32,
}

struct Family {
  source: u32,
  low: vec3i,
  high: vec3i,
}

struct Child {
  position: vec3i,
  identity: vec4u,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(4) var<storage, read_write> runStarts: array<u32>;
@group(0) @binding(5) var<storage, read_write> spots: array<Spot>;
@group(0) @binding(6) var<storage, read_write> spotIdentities: array<vec4u>;

var<private> family: Family;

@compute @workgroup_size(LANES)
fn breed(@builtin(global_invocation_id) id: vec3u) {
  let run = invocation(id);
  if (run >= args.runs) {
    return;
  }
  let writes = args.writes != 0u;
  var end = min((run + 1u) * BROOD_RUN, starts[args.parents]);
  var slot = 0u;
  if (writes) {
    slot = runStarts[run];
    end = select(end, 0u, runStarts[run + 1u] == slot);
  }
  var nextParent = 0u;
  var siblings = vec2u(0);
  for (var i = run * BROOD_RUN; i < end; i++) {
    if (i >= siblings.y) {
      let parent = parentOf(i, nextParent, args.parents);
      nextParent = parent + 1u;
      siblings = vec2u(starts[parent], starts[nextParent]);
      adopt(parent);
    }
    let born = child(i - siblings.x);
    if (within(born.position, family.low, family.high)) {
      if (writes && slot < args.capacity) {
        spots[slot] = Spot(born.position, family.source);
        if (args.identified != 0u) {
          spotIdentities[slot] = born.identity;
        }
      }
      slot++;
    }
  }
  if (!writes) {
    runStarts[run] = slot;
  }
}
