// The germs of each cell, for brood.wgsl. Those too far away to put a point into the region are left out.

@group(0) @binding(7) var<storage, read> cells: array<Spot>;

struct Cell {
  key: vec4u,
  coordinates: vec3u,
  corner: vec3i,
  bits: u32,
}

var<private> cell: Cell;

fn adopt(parent: u32) {
  let place = cells[parent].position;
  let region = cells[parent].source;
  let bits = regions[region].bits;
  family = Family(region, regions[region].germsMin, regions[region].germsMax);
  cell = Cell(
    vec4u(regions[region].seed, 256u * regions[region].layer + STREAM_GERM),
    bitcast<vec3u>(regions[region].firstCell + place),
    regions[region].corner + (place << vec3u(bits)),
    bits,
  );
}

fn child(index: u32) -> Child {
  let identity = threefry(cell.key, vec4u(cell.coordinates, index));
  let offset = vec3i(identity.xyz >> vec3u(32u - cell.bits));
  return Child(cell.corner + select(vec3i(0), offset, vec3(true, DIM > 1, DIM > 2)), identity);
}
