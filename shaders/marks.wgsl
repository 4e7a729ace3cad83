// The marks of a particle. All but the radius are made anew where they are needed, which costs less than to store them.

// The grain's table holds these words, and then its semi-axes or its facets.
const GRAIN_TURNED = 0u;
const GRAIN_INRADIUS = 1u;
const GRAIN_CIRCUMRADIUS = 2u;
const GRAIN_FACETS = 3u;
const GRAIN_FIGURE = 4u;

// Of a grain of radius 1.
fn inradius() -> f32 {
  return tableFloat(TABLE_GRAIN + GRAIN_INRADIUS);
}

fn circumradius() -> f32 {
  return tableFloat(TABLE_GRAIN + GRAIN_CIRCUMRADIUS);
}

fn marksOf(identity: vec4u) -> vec4u {
  return threefry(identity, vec4u(0u, 0u, 0u, STREAM_MARKS));
}

fn turnOf(identity: vec4u) -> vec4f {
  if (tables[TABLE_GRAIN + GRAIN_TURNED] == 0u) {
    return UNTURNED;
  }
  return drawTurn(threefry(identity, vec4u(0u, 0u, 0u, STREAM_TURN)));
}

// The table holds the number of thresholds, their high and low words, and a cubic for each segment.
fn radiusOf(table: u32, identity: vec4u) -> f32 {
  let marks = marksOf(identity);
  let thresholds = tables[table];
  var low = 0u;
  var high = thresholds;
  while (low < high) {
    let middle = (low + high) >> 1u;
    let upper = tables[table + 1u + 2u * middle];
    let passed = upper < marks.x || (upper == marks.x && tables[table + 2u + 2u * middle] <= marks.y);
    low = select(low, middle + 1u, passed);
    high = select(middle, high, passed);
  }
  let cubic = table + 1u + 2u * thresholds + 4u * low;
  let c = vec4f(tableVector(cubic), tableFloat(cubic + 3u));
  let v = uniformOf(marks.z);
  return max(0.0, c.x + v * (c.y + v * (c.z + v * c.w)));
}
