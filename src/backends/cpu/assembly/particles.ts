/** The answer to the query `particles`. */

import { drawMarks } from "./marks";
import { allocate, create, get, set } from "./memory";
import { frame, Hardcore, Layer, layerAt, model, Shape, Weights } from "./scene";
import { HARDCORE, KEY, RADIUS, SURVIVED, Table, THINNED, TURN, withFate } from "./table";

/** The host reads these six words. The arrays are as in estimators/queries.ts. */
@unmanaged
class Particles {
  count: i32;
  positions: usize;
  fates: usize;
  radii: usize;
  rotations: usize;
  parents: usize;
}

export function listParticles(margin: f64, removed: bool): Particles {
  const hardcore = removed && model.hardcore !== Hardcore.None;
  const thinned = removed && model.weights !== Weights.None;
  let most: i64 = 0;
  for (let index = 0; index < model.layerCount; index++) {
    const layer = layerAt(index);
    most += (hardcore ? layer.beforeHardcore : thinned ? layer.beforeThinning : layer.particles).count;
  }
  const list = create<Particles>();
  list.positions = allocate(2 * DIM * most);
  list.fates = allocate((most >> 2) + 1);
  if (model.shape !== Shape.None) list.radii = allocate(most);
  if (model.turned) list.rotations = allocate(4 * most);
  if (model.wantsParents) list.parents = allocate(2 * most);

  for (let index = 0; index < model.layerCount; index++) {
    const layer = layerAt(index);
    append(list, layer, layer.particles, SURVIVED, margin);
    if (thinned) append(list, layer, withFate(layer.beforeThinning, THINNED, layer.particles.columns), THINNED, margin);
    if (hardcore) {
      const points = withFate(layer.beforeHardcore, HARDCORE, layer.beforeHardcore.columns);
      if (model.shape !== Shape.None) drawMarks(layer, points);
      append(list, layer, points, HARDCORE, margin);
    }
  }
  return list;
}

function append(list: Particles, layer: Layer, particles: Table, fate: i32, margin: f64): void {
  const radii = particles.column(RADIUS);
  const keys = particles.column(KEY);
  const scale = fate === SURVIVED && list.radii !== 0 ? model.circumradius * (1 + 1e-6) : 0;
  for (let row = 0; row < particles.count; row++) {
    if (!meetsTile(layer, particles, row, margin, scale > 0 ? scale * get<f32>(radii, row) : 0)) continue;
    const at = list.count++;
    for (let axis = 0; axis < DIM; axis++) {
      const x = get<f64>(frame.origin, axis) + layer.quantum * particles.position(axis, row);
      set<f64>(list.positions, DIM * at + axis, x);
    }
    set<u8>(list.fates, at, u8(fate));
    if (list.radii) set<f32>(list.radii, at, get<f32>(radii, row));
    if (list.rotations) {
      for (let k = 0; k < 4; k++) set<f32>(list.rotations, 4 * at + k, get<f32>(particles.column(TURN + k), row));
    }
    if (list.parents) {
      const label = (u64(get<u32>(keys, row) >>> 11) << 32) | get<u32>(keys + particles.stride, row);
      set<f64>(list.parents, at, f64(i64(label)));
    }
  }
}

/** Whether a ball about the particle meets the tile's box, widened by the margin and by the box's rounding. */
// @inline
function meetsTile(layer: Layer, particles: Table, row: i32, margin: f64, radius: f64): bool {
  const quantum = layerAt(0).quantum;
  let squared: f64 = 0;
  for (let axis = 0; axis < DIM; axis++) {
    const x = layer.quantum * particles.position(axis, row);
    const below = quantum * (frame.inner.lower(axis) - 1) - margin - x;
    const above = x - quantum * frame.inner.upper(axis) - margin;
    const gap = below > 0 ? below : above > 0 ? above : 0;
    squared += gap * gap;
  }
  return squared <= radius * radius;
}
