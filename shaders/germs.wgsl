// The germs of each cell, for brood.wgsl. Those too far away to put a point into the region are left out.

const USED_AXES = vec3(true, DIM > 1, DIM > 2);

struct Cell {
  region: u32,
  key: vec4u,
  coordinates: vec3u,
  corner: vec3i,
  bits: u32,
}

var<private> cell: Cell;

// Cells are numbered through the batch.
fn regionOfCell(number: u32) -> u32 {
  var low = 0u;
  var high = args.parentsAt - 1u;
  while (low < high) {
    let middle = (low + high + 1u) >> 1u;
    let reached = regions[middle].cellBase <= number;
    low = select(low, middle, reached);
    high = select(middle - 1u, high, reached);
  }
  return low;
}

fn adopt(parent: u32) -> Family {
  let region = regionOfCell(parent);
  let place = vec3i(unflatten(parent - regions[region].cellBase, regions[region].cells));
  let key = vec4u(regions[region].seed, 256u * regions[region].layer);
  let coordinates = bitcast<vec3u>(regions[region].firstCell + place);
  let bits = regions[region].bits;
  let corner = regions[region].corner + (place << vec3u(bits));
  cell = Cell(region, key + vec4u(0u, 0u, 0u, STREAM_GERM), coordinates, corner, bits);
  let words = threefry(key + vec4u(0u, 0u, 0u, STREAM_COUNT), vec4u(coordinates, 0u));
  let germs = drawCount(regions[region].germCounts, words.x);
  let sides = select(vec3i(1), vec3i(1i << bits), USED_AXES);
  return Family(germs, regions[region].germsMin, regions[region].germsMax, corner, corner + sides);
}

fn child(index: u32) -> Spot {
  identity = threefry(cell.key, vec4u(cell.coordinates, index));
  let offset = vec3i(identity.xyz >> vec3u(32u - cell.bits));
  return Spot(cell.corner + select(vec3i(0), offset, USED_AXES), cell.region);
}
