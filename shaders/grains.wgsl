// Gives the survivors their radii, and hides the others from later searches. It runs after the stage that removed
// them, in which they were still rivals.

struct Args {
  capacity: u32,
  drawsRadii: u32,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(3) var<storage, read> states: array<u32>;
@group(0) @binding(4) var<storage, read> identities: array<vec4u>;
@group(0) @binding(5) var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(LANES)
fn writeRadii(@builtin(global_invocation_id) id: vec3u) {
  let slot = invocation(id);
  if (slot >= args.capacity) {
    return;
  }
  let state = states[slot];
  if (fateOf(state) != FATE_SURVIVED) {
    particles[slot].radius = -1.0;
  } else if (args.drawsRadii != 0u) {
    let region = state >> REGION_SHIFT;
    particles[slot].radius = radiusOf(regions[region].radii, identities[slot]) / regions[region].quantum;
  }
}
