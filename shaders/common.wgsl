// What every kernel starts with. Constants in capitals that no file declares come from src/backends/webgpu/kernels.ts.

// A germ or daughter, in the quanta of its region. A germ's source is its region, and a daughter's is its germ.
struct Spot {
  position: vec3i,
  source: u32,
}

// What a search loads of each candidate. The radius is 0 without grains, and negative once the particle is removed.
struct Particle {
  position: vec3i,
  radius: f32,
}

// A dispatch is folded into rows, since one axis holds too few workgroups.
fn invocation(id: vec3u) -> u32 {
  return id.x + id.y * (ROW_OF_GROUPS * LANES);
}

fn within(position: vec3i, low: vec3i, high: vec3i) -> bool {
  return all(position >= low) && all(position < high);
}

fn least(v: vec3f) -> f32 {
  return min(v.x, min(v.y, v.z));
}

fn greatest(v: vec3f) -> f32 {
  return max(v.x, max(v.y, v.z));
}

// A particle's state holds its fate, whether the tile owns it, and its region.
fn fateOf(state: u32) -> u32 {
  return state & FATE_MASK;
}

fn isCounted(state: u32) -> bool {
  return (state & (FATE_MASK | OWNED)) == (FATE_SURVIVED | OWNED);
}
