// A region is one layer of one pass. Those of a pass follow each other, finest first.
// Positions and boxes are in the region's own quanta. Lengths in f32 are in the first layer's, unless said otherwise.

struct Region {
  seed: vec3u, // and the replicate
  layer: u32,
  firstCell: vec3i,
  cellBase: u32, // among the cells of the batch
  cells: vec3u,
  germCounts: u32, // in `tables`
  corner: vec3i,
  bits: u32,
  germsMin: vec3i,
  shift: u32,
  germsMax: vec3i,
  layers: u32,
  pointsMin: vec3i,
  quantum: f32, // the first layer's, in the study's units
  pointsMax: vec3i,
  bound: f32,
  rivalsMin: vec3i,
  allowance: f32,
  rivalsMax: vec3i,
  hardcore: f32,
  targetMin: vec3i,
  radii: u32, // in `tables`
  targetMax: vec3i,
  sights: u32, // in `tables`: see sights.wgsl
  tileMin: vec3i,
  contactTrial: f32,
  tileMax: vec3i,
  neighbourTrial: f32,
  windowMin: vec3i,
  binBase: u32, // among the bins of the batch
  windowMax: vec3i,
  bins: vec3i, // they cover the box of the points, x fastest
  binShift: vec3u,
  gapBelow: vec3f, // in the study's units
  gapAbove: vec3f,
}

@group(0) @binding(1) var<storage, read> regions: array<Region>;

// The bin after the last of a region.
fn binsEnd(region: u32) -> u32 {
  let bins = regions[region].bins;
  return regions[region].binBase + u32(bins.x * bins.y * bins.z);
}
