/** Contact distances: a splat as far as pays, then searches of a growing reach for the probes that are still open. */

import { keepOpenBricks, listOpenBricks, roomForBricks } from "./bricks";
import { Field } from "./field";
import { splatGrains } from "./grains";
import { mark, release } from "./memory";
import { layerAt, model, Shape } from "./scene";
import { searchBricks } from "./search";
import { splatPoints } from "./splat";
import { numberRows } from "./table";

/** A splat's cost is the number of particles in the cube of its reach about a probe. Up to here it goes all the way. */
const MOST_IN_REACH = DIM === 1 ? 16 : DIM === 2 ? 64 : 128;
/** Otherwise it goes so far as to settle most probes, unless the particles are clustered. */
const FIRST_IN_REACH = DIM === 1 ? 8 : DIM === 2 ? 12 : 18;
/** In spacings. Beyond it, a search has so few particles to a brick that it beats any splat. */
const WIDEST_SPLAT = DIM === 1 ? 4096 : DIM === 2 ? 64 : 24;
/** In quanta: no two positions are farther apart. */
const DIAMETER = 4294967296.0;

/** Whether the set is the points, or the points dilated by one radius. */
function isDilation(clip: bool): bool {
  return model.shape === Shape.None || (model.shape === Shape.Ball && model.commonRadius >= 0 && !clip);
}

/** The reach, in spacings, whose cube holds this many particles on average. */
function reachHolding(field: Field, particles: f64): f64 {
  let density: f64 = 0;
  for (let index = 0; index < model.layerCount; index++) {
    const layer = layerAt(index);
    const box = layer.points;
    let volume: f64 = 1;
    for (let axis = 0; axis < DIM; axis++) volume *= (box.side(axis) * layer.quantum) / field.unit;
    density += layer.particles.count / volume;
  }
  const cube = particles / density;
  return (DIM === 1 ? cube : DIM === 2 ? sqrt(cube) : Math.cbrt(cube)) / 2;
}

/**
 * Makes the field exact up to `limit`, in the study's units; with `clip`, for the parts of grains in the window. False
 * if a probe is farther from the set and the search `mustFind`.
 */
export function lowerField(field: Field, limit: f64, mustFind: bool, clip: bool): bool {
  field.squared = isDilation(clip);
  field.radius = field.squared ? f32(model.commonRadius / field.unit) : 0;
  const last = min(limit, DIAMETER * layerAt(model.layerCount - 1).quantum) / field.unit + field.radius;
  let reach = field.squared ? splatDilation(field, last) : splatUnion(field, last, clip);
  if (reach === last && !mustFind) return true;

  const marked = mark();
  const bricks = roomForBricks(field);
  let end = listOpenBricks(field, settledValue(field, reach), bricks);
  if (!field.squared) for (let index = 0; index < model.layerCount; index++) numberRows(layerAt(index).particles);
  while (end > bricks && reach < last) {
    reach = min(last, reach > 0 ? (field.squared ? 4 : 2) * reach : reachHolding(field, FIRST_IN_REACH));
    for (let index = 0; index < model.layerCount; index++)
      searchBricks(field, bricks, end, layerAt(index), reach, clip);
    end = keepOpenBricks(field, settledValue(field, reach), bricks, end);
  }
  release(marked);
  return end === bricks || !mustFind;
}

/** A value up to this is exact, or belongs to a covered probe. */
function settledValue(field: Field, reach: f64): f32 {
  const settled = max(f32(reach), field.radius);
  return field.squared ? settled * settled : settled;
}

/** Gives the reach up to which the field is exact. */
function splatDilation(field: Field, last: f64): f64 {
  const layer = layerAt(0);
  const reach = last <= reachHolding(field, MOST_IN_REACH) ? last : reachHolding(field, FIRST_IN_REACH);
  if (layer.particles.count === 0) return last;
  if (reach > WIDEST_SPLAT) return 0;
  splatPoints(field, layer.particles, layer.quantum, reach);
  return reach;
}

function splatUnion(field: Field, last: f64, clip: bool): f64 {
  const first = reachHolding(field, FIRST_IN_REACH / 2);
  const reach = last <= 1.5 * first ? last : first;
  // Covered probes need no distance, and exact distances are dear.
  if (model.shape !== Shape.Ball && reach > 0) splatLayers(field, 0, clip);
  splatLayers(field, reach, clip);
  return reach;
}

/** Large grains first, since they leave the least for the others. */
function splatLayers(field: Field, reach: f64, clip: bool): void {
  for (let index = model.layerCount - 1; index >= 0; index--) splatGrains(field, layerAt(index), reach, clip);
}
