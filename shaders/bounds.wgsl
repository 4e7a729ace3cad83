// One level of the tree, from the level below.

struct Args {
  nodes: u32,
  level: u32,
  circumradius: f32,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(1) var<storage, read> particles: array<Particle>;
@group(0) @binding(2) var<storage, read_write> tree: array<Node>;

fn childAt(first: u32) -> Node {
  if (args.level > 1u) {
    return tree[nodeAt(first, args.level - 1u)];
  }
  let particle = particles[first];
  return Node(particle.position, particle.radius * args.circumradius, particle.position);
}

@compute @workgroup_size(LANES)
fn boundNodes(@builtin(global_invocation_id) id: vec3u) {
  let index = invocation(id);
  if (index >= args.nodes) {
    return;
  }
  let first = index << (3u * args.level);
  var node = Node(vec3i(0x40000000), -1.0, vec3i(-0x40000000));
  for (var k = 0u; k < 8u; k++) {
    let part = childAt(first + (k << (3u * args.level - 3u)));
    if (part.reach >= 0.0) {
      node = Node(min(node.low, part.low), max(node.reach, part.reach), max(node.high, part.high));
    }
  }
  tree[nodeAt(first, args.level)] = node;
}
