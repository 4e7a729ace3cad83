// The distances from a block of 16 probes to points or balls: four rows of four, which in space are two by two.
// The block shares one search, and each particle that is loaded serves all its probes.

const BLOCK = select(vec3u(4, 4, 1), vec3u(4, 2, 2), DIM == 3);
const ROW_Y = select(vec4u(0, 1, 2, 3), vec4u(0, 1, 0, 1), DIM == 3);
const ROW_Z = select(vec4u(0), vec4u(0, 0, 1, 1), DIM == 3);

// From the block's first probe: x of each column, and y and z of each row.
var<private> columnsX: vec4f;
var<private> rowsY: vec4f;
var<private> rowsZ: vec4f;
// A vector for each row. Distances to points are kept squared.
var<private> nearest: mat4x4f;

fn farthest() -> f32 {
  let columns = max(max(nearest[0], nearest[1]), max(nearest[2], nearest[3]));
  let worst = max(greatest(columns.xyz), columns.w);
  if (GRAINS) {
    finished = worst <= 0.0;
    return max(worst, 0.0);
  }
  return sqrt(worst);
}

fn toParticle(squares: vec4f, radius: f32) -> vec4f {
  if (GRAINS) {
    return sqrt(squares) - radius;
  }
  return squares;
}

fn meet(slot: u32) {
  countEvaluations(16u);
  let particle = particles[slot];
  let offset = offsetTo(particle.position);
  let along = (columnsX - offset.x) * (columnsX - offset.x);
  var across = (rowsY - offset.y) * (rowsY - offset.y) + select(0.0, FAR, particle.radius < 0.0);
  if (DIM == 3) {
    across += (rowsZ - offset.z) * (rowsZ - offset.z);
  }
  nearest = mat4x4f(
    min(nearest[0], toParticle(along + across.x, particle.radius)),
    min(nearest[1], toParticle(along + across.y, particle.radius)),
    min(nearest[2], toParticle(along + across.z, particle.radius)),
    min(nearest[3], toParticle(along + across.w, particle.radius)),
  );
}

// Four probes of an axis, as seen from the block's first. Where the tile ends, the last probe stands in for those
// beyond.
fn offsetsAlong(sight: u32, axis: u32, wanted: vec4u, place: Place) -> vec4f {
  let probes = min(wanted, vec4u(tables[sight + SIGHT_PROBES + axis] - 1u));
  let a = axisEntry(sight, axis, probes.x);
  let b = axisEntry(sight, axis, probes.y);
  let c = axisEntry(sight, axis, probes.z);
  let d = axisEntry(sight, axis, probes.w);
  let whole = bitcast<vec4i>(vec4u(a.x, b.x, c.x, d.x)) - place.whole[axis];
  return vec4f(whole) + (bitcast<vec4f>(vec4u(a.y, b.y, c.y, d.y)) - place.rest[axis]);
}

fn writeRow(start: u32, probes: vec3u, first: vec3u, found: vec4f, quantum: f32) {
  if (any(first >= probes)) {
    return;
  }
  var lengths = max(found, vec4f(0));
  if (!GRAINS) {
    lengths = sqrt(lengths);
  }
  lengths = select(lengths * quantum, vec4f(FAR), found >= vec4f(select(FAR, 0.5 * sqrt(FAR), GRAINS)));
  let at = start + first.x + probes.x * (first.y + probes.y * first.z);
  for (var column = 0u; column < min(4u, probes.x - first.x); column++) {
    distances[at + column] = lengths[column];
  }
}

@compute @workgroup_size(LANES)
fn contactOfBlock(@builtin(global_invocation_id) id: vec3u) {
  let region = id.z * args.layers;
  let sight = sightOf(region, args.sight);
  let probes = probesOf(sight);
  let blocks = (probes + BLOCK - 1u) / BLOCK;
  if (invocation(id) >= blocks.x * blocks.y * blocks.z) {
    return;
  }
  let first = unflatten(invocation(id), blocks) * BLOCK;
  let place = placeOfProbe(sight, first);
  columnsX = offsetsAlong(sight, 0u, first.x + vec4u(0, 1, 2, 3), place);
  rowsY = offsetsAlong(sight, 1u, first.y + ROW_Y, place);
  if (DIM == 3) {
    rowsZ = offsetsAlong(sight, 2u, first.z + ROW_Z, place);
  }
  nearest = mat4x4f(vec4f(FAR), vec4f(FAR), vec4f(FAR), vec4f(FAR));
  findContact(region, sight, place, vec3f(columnsX.w, rowsY.w, rowsZ.w));

  let start = id.z * args.stride;
  let quantum = regions[region].quantum;
  writeRow(start, probes, first + vec3u(0u, ROW_Y.x, ROW_Z.x), nearest[0], quantum);
  writeRow(start, probes, first + vec3u(0u, ROW_Y.y, ROW_Z.y), nearest[1], quantum);
  writeRow(start, probes, first + vec3u(0u, ROW_Y.z, ROW_Z.z), nearest[2], quantum);
  writeRow(start, probes, first + vec3u(0u, ROW_Y.w, ROW_Z.w), nearest[3], quantum);
  finish();
}
