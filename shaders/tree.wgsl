// A tree over the sorted particles that needs no pointers: a node of level k bounds 8^k particles in a row.

// Inclusive, about the germs. `reach` is the largest circumradius, and negative where all particles are removed.
struct Node {
  low: vec3i,
  reach: f32,
  high: vec3i,
}

// Nodes are stored by their midpoints, which differ from level to level.
fn nodeAt(first: u32, level: u32) -> u32 {
  return (first >> 2u) + (1u << (3u * level - 3u));
}
