/** A layer's points before any is removed: its germs, or their daughters. Also whole clusters, for their own query. */

import { chooseInside } from "./box";
import { chooseComponents, componentOf, flushDaughters, queueDaughters } from "./daughters";
import { forEachGerm } from "./germs";
import { mul, splat } from "./lanes";
import { allocate, get, set } from "./memory";
import { BATCH_ROWS, COLUMN, W3 } from "./random";
import { componentAt, frame, Layer, layerAt, model } from "./scene";
import { appendChosen, INDEX, newChoice, newTable, OFFSET, reserve, Table } from "./table";

const chosenParents = newChoice(BATCH_ROWS);
const chosenPoints = newChoice(BATCH_ROWS);

/** AssemblyScript has no closures, so the callbacks below find their state here. */
let current = changetype<Layer>(0);
let offsets = changetype<Table>(0);
let sizes = changetype<Table>(0);

// @inline
function isChosen(choice: usize, row: i32): bool {
  return ((get<u8>(choice, row >> 2) >> u8(row & 3)) & 1) !== 0;
}

/** Fills `layer.particles` with the points in the box `layer.points`. */
export function makePoints(layer: Layer, replicate: u32, columns: u32): void {
  current = layer;
  layer.particles = newTable(columns, layer.expected + (layer.expected >> 3) + 2 * BATCH_ROWS);
  forEachGerm(layer, replicate, model.componentCount > 0 ? takeParents : takePoints);
  for (let k = 0; k < model.componentCount; k++) flushDaughters(componentAt(k), takeDaughters);
  layer.expected = layer.particles.count;
}

function takePoints(batch: Table): void {
  chooseInside(batch, current.points, chosenPoints);
  reserve(current.particles, batch.count);
  appendChosen(batch, chosenPoints, current.particles);
}

function takeParents(parents: Table): void {
  chooseInside(parents, current.points, chosenParents, i32((model.clusterReach / current.quantum) * (1 + 1e-6)) + 2);
  chooseComponents(parents);
  for (let row = 0; row < parents.count; row++) {
    if (!isChosen(chosenParents, row)) continue;
    const parent = parents.data + 4 * row;
    const component = componentOf(row);
    queueDaughters(parent, component.count.draw(load<u32>(parent, W3)), component, takeDaughters);
  }
}

function takeDaughters(batch: Table): void {
  const perQuantum = splat(f32(1 / current.quantum));
  for (let axis = 0; axis < DIM; axis++) {
    for (let at = batch.data + axis * COLUMN, end = at + 4 * batch.count; at < end; at += 16) {
      const steps = f32x4.nearest(mul(v128.load(at, OFFSET * COLUMN), perQuantum));
      v128.store(at, i32x4.add(v128.load(at), i32x4.trunc_sat_f32x4_s(steps)));
    }
  }
  takePoints(batch);
}

/** The clusters of the tile's parents. Gives the address of: their number, their `starts`, their `offsets`. */
export function wholeClusters(replicate: u32): usize {
  sizes = newTable(1 << INDEX, BATCH_ROWS);
  offsets = newTable(1 << OFFSET, DIM * BATCH_ROWS);
  if (model.componentCount > 0) forEachGerm(layerAt(0), replicate, takeWholeParents);
  const starts = allocate(sizes.count + 1);
  set<u32>(starts, 0, 0);
  for (let k = 0; k < sizes.count; k++) set<u32>(starts, k + 1, get<u32>(starts, k) + get<u32>(sizes.data, k));
  const answer = allocate(3);
  set<i32>(answer, 0, sizes.count);
  set<usize>(answer, 1, starts);
  set<usize>(answer, 2, offsets.data);
  return answer;
}

function takeWholeParents(parents: Table): void {
  chooseInside(parents, frame.inner, chosenParents);
  chooseComponents(parents);
  reserve(sizes, parents.count);
  let waiting = componentAt(0);
  for (let row = 0; row < parents.count; row++) {
    if (!isChosen(chosenParents, row)) continue;
    const parent = parents.data + 4 * row;
    const component = componentOf(row);
    // Only one component may have daughters waiting, or they would leave their parents' order.
    if (component !== waiting) flushDaughters(waiting, takeOffsets);
    waiting = component;
    const count = component.count.draw(load<u32>(parent, W3));
    set<i32>(sizes.data, sizes.count++, count);
    queueDaughters(parent, count, component, takeOffsets);
  }
  flushDaughters(waiting, takeOffsets);
}

function takeOffsets(batch: Table): void {
  reserve(offsets, DIM * batch.count);
  for (let row = 0; row < batch.count; row++) {
    for (let axis = 0; axis < DIM; axis++) {
      set<f32>(offsets.data, offsets.count++, get<f32>(batch.column(OFFSET + axis), row));
    }
  }
}
