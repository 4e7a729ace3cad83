// Threefry4x32 with 13 rounds (Salmon, Moraes, Dror and Shaw 2011), and the uniforms of docs/realisations.md.

// Two rounds, with their four rotations.
fn mixTwice(x: vec4u, turn: vec4u) -> vec4u {
  return mixOnce(mixOnce(x, turn.xy).xwzy, turn.zw).xwzy;
}

fn mixOnce(x: vec4u, turn: vec2u) -> vec4u {
  let sums = x.xz + x.yw;
  let mixed = ((x.yw << turn) | (x.yw >> (32u - turn))) ^ sums;
  return vec4u(sums.x, mixed.x, sums.y, mixed.y);
}

fn threefry(key: vec4u, counter: vec4u) -> vec4u {
  let parity = 0x1bd11bdau ^ key.x ^ key.y ^ key.z ^ key.w;
  var x = counter + key;
  x = mixTwice(mixTwice(x, vec4u(10, 26, 11, 21)), vec4u(13, 27, 23, 5)) + vec4u(key.yzw, parity + 1u);
  x = mixTwice(mixTwice(x, vec4u(6, 20, 17, 11)), vec4u(25, 10, 18, 20)) + vec4u(key.zw, parity, key.x + 2u);
  x = mixTwice(mixTwice(x, vec4u(10, 26, 11, 21)), vec4u(13, 27, 23, 5)) + vec4u(key.w, parity, key.x, key.y + 3u);
  return mixOnce(x, vec2u(6, 20));
}

// U(w), in (0, 1).
fn uniformOf(word: u32) -> f32 {
  return (f32(word >> 9u) + 0.5) * 0x1p-23f;
}

// V(w), which reaches down to 2⁻³³.
fn tailUniformOf(word: u32) -> f32 {
  return select(uniformOf(word), (f32(word) + 0.5) * 0x1p-32f, word < 0x800000u);
}
