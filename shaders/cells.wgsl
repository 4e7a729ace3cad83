// The number of germs in each cell of the batch.

struct Args {
  cells: u32,
  regions: u32,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(3) var<storage, read_write> cells: array<Spot>;
@group(0) @binding(4) var<storage, read_write> germStarts: array<u32>;

fn regionOfCell(cell: u32) -> u32 {
  var low = 0u;
  var high = args.regions - 1u;
  while (low < high) {
    let middle = (low + high + 1u) >> 1u;
    let reached = regions[middle].cellBase <= cell;
    low = select(low, middle, reached);
    high = select(middle - 1u, high, reached);
  }
  return low;
}

@compute @workgroup_size(LANES)
fn countGerms(@builtin(global_invocation_id) id: vec3u) {
  let cell = invocation(id);
  if (cell >= args.cells) {
    return;
  }
  let region = regionOfCell(cell);
  let block = regions[region].cells;
  let index = cell - regions[region].cellBase;
  let place = vec3i(vec3u(index % block.x, (index / block.x) % block.y, index / (block.x * block.y)));
  let key = vec4u(regions[region].seed, 256u * regions[region].layer + STREAM_COUNT);
  let words = threefry(key, vec4u(bitcast<vec3u>(regions[region].firstCell + place), 0u));
  cells[cell] = Spot(place, region);
  germStarts[cell] = drawCount(regions[region].germCounts, words.x);
}
