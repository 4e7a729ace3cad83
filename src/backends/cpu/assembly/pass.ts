/** One pass: the realisation about a tile, stage by stage, and the queries on it. */

import { countInside, rowsInside } from "./box";
import { lowerField } from "./contact";
import { Field, listCovered, newField } from "./field";
import { applyHardcore, HARDCORE_COLUMNS } from "./hardcore";
import { drawMarks, markColumns } from "./marks";
import { get4, set4 } from "./memory";
import { neighbourField } from "./neighbours";
import { makePoints } from "./points";
import { frame, Hardcore, layerAt, model, Shape, Weights } from "./scene";
import {
  appendChosen,
  choose,
  FATE,
  IDENTITY,
  INDEX,
  KEY,
  newChoice,
  newTable,
  POSITIONS,
  SURVIVED,
  Table,
  WEIGHT,
  withFate,
} from "./table";
import { applyThinning } from "./thinning";

/** The columns that the stages after the hard core need. */
function laterColumns(): u32 {
  let columns = POSITIONS;
  if (model.wantsParents) columns |= 3 << KEY;
  if (model.shape !== Shape.None) columns |= markColumns() | (1 << INDEX);
  if (model.weights !== Weights.None) columns |= 1 << FATE;
  return columns;
}

/** Leaves each layer's survivors in its `particles`. False if the frame's allowance is too small. */
export function realise(replicate: u32): bool {
  for (let index = 0; index < model.layerCount; index++) {
    const layer = layerAt(index);
    makePoints(layer, replicate, laterColumns() | (model.hardcore === Hardcore.None ? 0 : HARDCORE_COLUMNS));
    if (model.hardcore !== Hardcore.None) {
      applyHardcore(layer);
      layer.beforeHardcore = layer.particles;
      layer.particles = withFate(layer.particles, SURVIVED, laterColumns());
    }
    if (model.shape !== Shape.None) drawMarks(layer, layer.particles);
  }
  if (model.weights === Weights.None) return true;
  if (!applyThinning()) return false;
  for (let index = 0; index < model.layerCount; index++) {
    const layer = layerAt(index);
    layer.beforeThinning = layer.particles;
    layer.particles = withFate(layer.particles, SURVIVED, laterColumns() & ~(IDENTITY | (1 << WEIGHT) | (1 << FATE)));
  }
  return true;
}

/** The survivors of all layers that lie in the target, and perhaps more, in the first layer's quanta. */
function allPoints(): Table {
  if (model.layerCount === 1) return layerAt(0).particles;
  let total = 0;
  for (let index = 0; index < model.layerCount; index++) total += layerAt(index).particles.count;
  const points = newTable(POSITIONS, total);
  const box = layerAt(0).target;
  for (let index = 0; index < model.layerCount; index++) {
    const particles = layerAt(index).particles;
    const shift = layerAt(index).shift;
    const choice = newChoice(particles.count);
    for (let row = 0; row < particles.count; row += 4) choose(choice, row, box.holdsCoarse(particles, row, shift));
    const first = points.count;
    appendChosen(particles, choice, points);
    for (let axis = 0; axis < DIM; axis++) {
      const column = points.column(axis);
      for (let row = first; row < points.count; row += 4) set4(column, row, i32x4.shl(get4(column, row), shift));
    }
  }
  return points;
}

export function countPoints(): i32 {
  return countInside(allPoints(), frame.inner);
}

/** Null if a search that must find has not. */
export function neighbourDistances(limit: f64, mustFind: bool, windowOnly: bool): Field | null {
  const points = windowOnly ? rowsInside(allPoints(), frame.window, POSITIONS) : allPoints();
  return neighbourField(points, layerAt(0).points, limit, mustFind);
}

/** `first` is the first probe's position, as three f64 relative to the frame's origin. */
export function probeField(first: usize, across: i32, down: i32, deep: i32, spacing: f64): Field {
  const field = newField(across, down, deep, spacing);
  field.first = first;
  return field;
}

/** Fills a field of probes. False if a search that must find has not. */
export function contactDistances(field: Field, limit: f64, mustFind: bool, windowOnly: bool): bool {
  if (field.across === 0 || field.down === 0 || field.deep === 0) return true;
  if (model.shape !== Shape.None) return lowerField(field, limit, mustFind, windowOnly);
  const layer = layerAt(0);
  const points = layer.particles;
  if (windowOnly) layer.particles = rowsInside(points, frame.window, POSITIONS);
  const settled = lowerField(field, limit, mustFind, false);
  layer.particles = points;
  return settled;
}

/** A byte for each probe of an empty field: 1 where a grain covers it. */
export function coveredProbes(field: Field): usize {
  if (model.shape !== Shape.None) contactDistances(field, 0, false, false);
  return listCovered(field);
}
