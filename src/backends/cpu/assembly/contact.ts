/** Contact distances: a splat as far as pays, then searches of a growing reach for the probes that are still open. */

import { keepOpenBricks, listOpenBricks, roomForBricks } from "./bricks";
import { Field } from "./field";
import { splatGrains, splatInscribedBalls } from "./grains";
import { get, mark, release } from "./memory";
import { Layer, layerAt, model, Shape } from "./scene";
import { searchBricks } from "./search";
import { splatCost, splatPoints } from "./splat";
import { numberRows, RADIUS } from "./table";

/** The first reach leaves about e⁻⁶ of the probes open: this many independent points or clusters are within it. */
const WITHIN_FIRST_REACH = 6;
/** Grains cost more, and the search is choosier than a splat. */
const GRAINS_WITHIN_FIRST_REACH = 2;
/** Costs, in vectors of a splat: a search for a few open probes, a point; a search for all, a point and a probe. */
const FINISHING_COST = DIM === 3 ? 80 : 40;
const SEARCH_COST_A_POINT = DIM === 3 ? 300 : 100;
const SEARCH_COST_A_PROBE = 8;
/** In spacings. Beyond it, a search has so few particles to a brick that it beats any splat. */
const WIDEST_SPLAT = DIM === 1 ? 4096 : DIM === 2 ? 64 : 24;
/** Where grains lie many times deeper than this, a sample of them covers nearly every probe. */
const ENOUGH_DEPTH = 10;
/** Only the covered probes are settled. */
const NO_REACH = -1.0;
/** In quanta: no two positions are farther apart. */
const DIAMETER = 4294967296.0;

/** Whether the set is the points, or the points dilated by one radius. */
function isDilation(clip: bool): bool {
  return model.shape === Shape.None || (model.shape === Shape.Ball && model.commonRadius >= 0 && !clip);
}

/** Of the box that holds a layer's particles, in probes. */
function volumeOf(field: Field, layer: Layer): f64 {
  let volume: f64 = 1;
  for (let axis = 0; axis < DIM; axis++) volume *= (layer.points.side(axis) * layer.quantum) / field.unit;
  return volume;
}

/** Particles to a probe. */
function density(field: Field): f64 {
  let sum: f64 = 0;
  for (let index = 0; index < model.layerCount; index++) {
    sum += layerAt(index).particles.count / volumeOf(field, layerAt(index));
  }
  return sum;
}

/** About how many inscribed balls cover a place. */
function coverDepth(field: Field): f64 {
  let depth: f64 = 0;
  for (let index = 0; index < model.layerCount; index++) {
    const grains = layerAt(index).particles;
    const scale = model.inradius / (field.unit * ballRadius(1));
    let volumes: f64 = 0;
    for (let row = 0; row < grains.count; row++) {
      const r = scale * get<f32>(grains.column(RADIUS), row);
      volumes += r * (DIM > 1 ? r : 1) * (DIM > 2 ? r : 1);
    }
    depth += volumes / volumeOf(field, layerAt(index));
  }
  return depth;
}

function ballRadius(volume: f64): f64 {
  return DIM === 1 ? volume / 2 : DIM === 2 ? sqrt(volume / Math.PI) : Math.cbrt((0.75 * volume) / Math.PI);
}

/**
 * In spacings, a guess at the radius of a ball that meets so many independent particles or clusters. It depends on this
 * pass alone: what earlier passes found must not reach a result, not even through the rounding of one method or another.
 */
function reachMeeting(field: Field, count: f64): f64 {
  const apart = ballRadius(count / density(field));
  if (model.componentCount === 0) return apart;
  const layer = layerAt(0);
  const cell = (layer.quantum * f64(1 << layer.bits)) / field.unit;
  return max(apart, cell * ballRadius(count / max(layer.germs.median(), 1)) - model.clusterSize / 2 / field.unit);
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
    reach = min(last, reach > 0 ? 2 * reach : reachMeeting(field, WITHIN_FIRST_REACH));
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
  if (layer.particles.count === 0) return last;
  // A window costs the same up to a multiple of four probes.
  let reach = 2 * ceil(reachMeeting(field, WITHIN_FIRST_REACH) / 2 - 0.25);
  reach = max(reach, min(2, reachMeeting(field, 2 * WITHIN_FIRST_REACH)));
  if (splatCost(last) <= splatCost(reach) + FINISHING_COST) reach = last;
  if (reach > WIDEST_SPLAT || splatCost(reach) > SEARCH_COST_A_POINT + SEARCH_COST_A_PROBE / density(field))
    return NO_REACH;
  splatPoints(field, layer.particles, layer.quantum, reach);
  return reach;
}

/** Likewise. Large grains come first, since they leave the least for the others. */
function splatUnion(field: Field, last: f64, clip: bool): f64 {
  const every = max(1, i32(min(coverDepth(field) / ENOUGH_DEPTH, 1e9)));
  const first = reachMeeting(field, GRAINS_WITHIN_FIRST_REACH);
  const reach = every > 1 ? 0 : last <= 1.5 * first ? last : first;
  // Exact distances are dear. The inscribed balls bound them, and so spare most.
  if (model.shape !== Shape.Ball && !clip && every === 1) {
    for (let index = 0; index < model.layerCount; index++) splatInscribedBalls(field, layerAt(index), reach);
  }
  for (let index = model.layerCount - 1; index >= 0; index--) splatGrains(field, layerAt(index), reach, clip, every);
  return every > 1 ? NO_REACH : reach;
}
