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

// The last word of a kernel's arguments.
struct Slice {
  @size(252) args: u32,
  firstRow: u32,
}

@group(0) @binding(9) var<uniform> slice: Slice;

// A dispatch is folded into rows, since one axis holds too few workgroups. A long one comes a few rows at a time.
fn invocation(id: vec3u) -> u32 {
  return id.x + (slice.firstRow + id.y) * (ROW_OF_GROUPS * LANES);
}

// Counts x fastest.
fn unflatten(index: u32, sides: vec3u) -> vec3u {
  let row = index / sides.x;
  let plane = row / sides.y;
  return vec3u(index - row * sides.x, row - plane * sides.y, plane);
}

fn within(position: vec3i, low: vec3i, high: vec3i) -> bool {
  return all((position >= low) & (position < high));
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
