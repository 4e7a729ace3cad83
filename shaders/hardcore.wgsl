// Matérn's hard cores: a point is removed by any rival (I), or by a rival that comes before it (II).

struct Args {
  capacity: u32,
  removesBoth: u32,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(7) var<storage, read> identities: array<vec4u>;
@group(0) @binding(8) var<storage, read_write> states: array<u32>;

var<private> ownWord: u32;
var<private> hardcore: f32;

fn horizon() -> f32 {
  return hardcore;
}

fn comesBefore(word: u32, offset: vec3f) -> bool {
  let firstDifference = select(select(offset.z, offset.y, offset.y != 0.0), offset.x, offset.x != 0.0);
  return select(firstDifference < 0.0, word < ownWord, word != ownWord);
}

fn meet(slot: u32) {
  countEvaluations(1u);
  let offset = vec3f(particles[slot].position - here.whole);
  if (dot(offset, offset) <= hardcore * hardcore && slot != own) {
    finished = args.removesBoth != 0u || comesBefore(identities[slot].w, offset);
  }
}

@compute @workgroup_size(LANES)
fn removeRivals(@builtin(global_invocation_id) id: vec3u) {
  own = invocation(id);
  if (own >= args.capacity || fateOf(states[own]) != FATE_SURVIVED) {
    return;
  }
  let region = states[own] >> REGION_SHIFT;
  let position = particles[own].position;
  if (!within(position, regions[region].rivalsMin, regions[region].rivalsMax)) {
    states[own] |= FATE_UNKNOWN;
    return;
  }
  ownWord = identities[own].w;
  hardcore = regions[region].hardcore;
  walk(region, Place(position, vec3f(0)), 0u, vec3f(0), false);
  if (finished) {
    states[own] |= FATE_HARDCORE;
  }
  finish();
}
