// Tables of any length, in one array of words. src/backends/webgpu/tables.ts writes them.

@group(0) @binding(2) var<storage, read> tables: array<u32>;

fn tableFloat(at: u32) -> f32 {
  return bitcast<f32>(tables[at]);
}

fn tableVector(at: u32) -> vec3f {
  return vec3f(tableFloat(at), tableFloat(at + 1u), tableFloat(at + 2u));
}

// The table holds the first count, the number of thresholds, and the thresholds. Gives first + #{threshold ≤ word}.
fn drawCount(table: u32, word: u32) -> u32 {
  var low = 0u;
  var high = tables[table + 1u];
  while (low < high) {
    let middle = (low + high) >> 1u;
    let passed = tables[table + 2u + middle] <= word;
    low = select(low, middle + 1u, passed);
    high = select(middle, high, passed);
  }
  return tables[table] + low;
}
