// What a pass searches for. Its regions point to a list of sights, one for each field of distances and each histogram.

// A sight holds these words.
const SIGHT_LIMIT = 0u; // in the study's units
const SIGHT_MUST_FIND = 1u;
const SIGHT_PROBES = 2u; // their number on each axis
const SIGHT_AXES = 5u; // for each axis, a table with two words a probe

fn sightOf(region: u32, index: u32) -> u32 {
  return tables[regions[region].sights + index];
}

fn probesOf(sight: u32) -> vec3u {
  return vec3u(tables[sight + SIGHT_PROBES], tables[sight + SIGHT_PROBES + 1u], tables[sight + SIGHT_PROBES + 2u]);
}

// A field has the probe's coordinate here, as whole quanta and a rest. A histogram has bin(b) and b.
fn axisEntry(sight: u32, axis: u32, probe: u32) -> vec2u {
  let at = tables[sight + SIGHT_AXES + axis] + 2u * probe;
  return vec2u(tables[at], tables[at + 1u]);
}
