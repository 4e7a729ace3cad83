// What the two kernels for contact distances share. Each pass has `stride` distances, in the study's units.

struct Args {
  layers: u32,
  sight: u32,
  stride: u32,
}

@group(0) @binding(0) var<uniform> args: Args;
@group(0) @binding(7) var<storage, read_write> distances: array<f32>;

fn placeOfProbe(sight: u32, probe: vec3u) -> Place {
  let x = axisEntry(sight, 0u, probe.x);
  let y = axisEntry(sight, 1u, probe.y);
  let z = axisEntry(sight, 2u, probe.z);
  return Place(bitcast<vec3i>(vec3u(x.x, y.x, z.x)), bitcast<vec3f>(vec3u(x.y, y.y, z.y)));
}

fn findContact(region: u32, sight: u32, place: Place, extent: vec3f) {
  let limit = tableFloat(sight + SIGHT_LIMIT) / regions[region].quantum;
  findNearest(region, place, extent, regions[region].contactTrial, limit, true);
}
