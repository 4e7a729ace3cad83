// The cluster of a germ: its component of the mixture, its size, and the offset of each daughter, in cells.
// It is compiled for one CLUSTER_KIND, or for a mixture of any.

// A component's table holds these words, and then its vertices.
const COMPONENT_KIND = 0u;
const COMPONENT_COUNTS = 1u;
const COMPONENT_SCALE = 2u;
const COMPONENT_TURNED = 3u;
const COMPONENT_VERTICES = 4u;

struct Cluster {
  germ: vec4u,
  component: u32,
  kind: u32,
  scale: f32,
  turn: vec4f,
}

fn clusterOf(germ: vec4u) -> Cluster {
  var component = tables[tables[TABLE_COMPONENTS]];
  var turn = UNTURNED;
  if (CLUSTER_KIND >= KIND_VERTICES) {
    let words = threefry(germ, vec4u(0u, 0u, 0u, STREAM_CLUSTER));
    component = tables[tables[TABLE_COMPONENTS] + drawCount(tables[TABLE_CHOICE], words.w)];
    if (tables[component + COMPONENT_TURNED] != 0u) {
      turn = drawTurn(words);
    }
  }
  return Cluster(germ, component, tables[component + COMPONENT_KIND], tableFloat(component + COMPONENT_SCALE), turn);
}

fn sizeOf(cluster: Cluster) -> u32 {
  return drawCount(tables[cluster.component + COMPONENT_COUNTS], cluster.germ.w);
}

fn daughterIdentity(cluster: Cluster, index: u32) -> vec4u {
  return threefry(cluster.germ, vec4u(index, 0u, 0u, STREAM_DAUGHTER));
}

// Two independent standard normals (Box and Muller 1958).
fn normalPair(words: vec4u) -> vec2f {
  return sqrt(-2.0 * logarithm(tailUniformOf(words.x))) * circle(uniformOf(words.y));
}

fn onSphere(words: vec4u) -> vec3f {
  if (DIM == 1) {
    return vec3f(select(1.0, -1.0, words.x < 0x80000000u), 0.0, 0.0);
  }
  let around = circle(uniformOf(words.y));
  if (DIM == 2) {
    return vec3f(around, 0.0);
  }
  // With z = 2u − 1, this is √(1 − z²) without cancellation.
  let u = uniformOf(words.z);
  return vec3f(2.0 * sqrt(u * (1.0 - u)) * around, 2.0 * u - 1.0);
}

fn inBall(words: vec4u) -> vec3f {
  let u = uniformOf(words.x);
  if (DIM == 1) {
    return vec3f(2.0 * u - 1.0, 0.0, 0.0);
  }
  if (DIM == 2) {
    return sqrt(u) * onSphere(words);
  }
  return cubeRoot(u) * onSphere(words);
}

fn isKind(cluster: Cluster, kind: u32) -> bool {
  return select(CLUSTER_KIND, cluster.kind, CLUSTER_KIND == KIND_MIXTURE) == kind;
}

fn daughterOffset(cluster: Cluster, index: u32, identity: vec4u) -> vec3f {
  if (isKind(cluster, KIND_BALL)) {
    return cluster.scale * inBall(identity);
  }
  if (isKind(cluster, KIND_SPHERE)) {
    return cluster.scale * onSphere(identity);
  }
  if (isKind(cluster, KIND_VERTICES)) {
    return rotate(cluster.turn, tableVector(cluster.component + COMPONENT_VERTICES + 3u * index));
  }
  var normal = vec3f(normalPair(identity), 0.0);
  if (DIM == 1) {
    normal.y = 0.0;
  }
  if (DIM == 3) {
    normal.z = normalPair(threefry(cluster.germ, vec4u(index, 1u, 0u, STREAM_DAUGHTER))).x;
  }
  return cluster.scale * normal;
}
