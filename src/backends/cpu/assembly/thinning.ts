/** Thinning of grains that meet, within and across layers. A grain's search ends with the first rival that it fails to beat. */

import { Buckets, sortIntoBuckets } from "./buckets";
import { difference, log, mul, mulAdd, splat, square, squaredNorm } from "./lanes";
import { allocate, create, get, get4, mark, release, set } from "./memory";
import { grainsMeet } from "./overlap";
import { newBatch, threefry, uniform } from "./random";
import { frame, Layer, layerAt, model, Weights } from "./scene";
import { FATE, INDEX, KEY, RADIUS, SURVIVED, THINNED, UNDECIDED, WEIGHT, WORD } from "./table";

/** A layer's grains, ready to be searched. */
@unmanaged
class Rivals {
  layer: Layer;
  buckets: Buckets;
  /** The largest radius among them. */
  largest: f64;
}

/** Covers the f32 rounding in the tests of circumscribed balls. */
const SLACK = 1 + 1e-5;
/** A bucket this full is searched before those about it. */
const CROWD = 16;

const pair = newBatch();

/** Sets the column `FATE`. False if a survivor is beyond the frame's allowance. */
export function applyThinning(): bool {
  const marked = mark();
  const all = allocate(model.layerCount);
  let count = 0;
  for (let index = 0; index < model.layerCount; index++) {
    if (layerAt(index).particles.count > 0) set<Rivals>(all, count++, rivalsOf(layerAt(index)));
  }
  let settled = true;
  for (let own = 0; own < count && settled; own++) {
    // Under `radius`, a grain beats all in the layers below its own.
    settled = thinLayer(get<Rivals>(all, own).layer, all, model.weights === Weights.Radius ? own : 0, count);
  }
  release(marked);
  return settled;
}

function rivalsOf(layer: Layer): Rivals {
  const grains = layer.particles;
  const rivals = create<Rivals>();
  const radii = grains.column(RADIUS);
  let largest: f32 = 0;
  for (let row = 0; row < grains.count; row++) if (get<f32>(radii, row) > largest) largest = get<f32>(radii, row);
  const spacing =
    layer.index === 0 ? model.spacing / layer.quantum : (layer.points.volume() / grains.count) ** (1.0 / DIM);
  const side = max((2 * model.circumradius * largest) / layer.quantum, spacing);
  rivals.layer = layer;
  rivals.largest = largest;
  rivals.buckets = sortIntoBuckets(grains, layer.points, side, RADIUS);
  return rivals;
}

function thinLayer(layer: Layer, all: usize, from: i32, to: i32): bool {
  const grains = layer.particles;
  const fates = grains.column(FATE);
  const radii = grains.column(RADIUS);
  const toQuanta = splat(f32((model.circumradius * SLACK) / layer.quantum));
  for (let first = 0; first < grains.count; first += 4) {
    const reach = mul(get4(radii, first), toQuanta);
    const meeting = i32x4.bitmask(f32x4.le(layer.target.squaredDistances(grains, first), square(reach)));
    for (let row = first; row < min(first + 4, grains.count); row++) {
      let fate = (meeting >> (row - first)) & 1 ? SURVIVED : UNDECIDED;
      for (let k = from; k < to && fate === SURVIVED; k++) if (losesTo(layer, row, get<Rivals>(all, k))) fate = THINNED;
      if (fate === SURVIVED && get<f32>(radii, row) * model.circumradius > frame.allowance) return false;
      set<i32>(fates, row, fate);
    }
  }
  return true;
}

/** The bucket of a coordinate, which is first brought into the box. */
// @inline
function bucketAlong(buckets: Buckets, axis: i32, x: i64): i32 {
  return buckets.along(axis, i32(min(max(x, i64(buckets.box.lower(axis))), i64(buckets.box.upper(axis)))));
}

/** In the other layer's quanta, where it may lie beyond the range of an i32. */
// @inline
function positionIn(other: Layer, layer: Layer, axis: i32, row: i32): i64 {
  return (i64(layer.particles.position(axis, row)) << i64(layer.shift)) >> i64(other.shift);
}

function losesTo(layer: Layer, row: i32, rivals: Rivals): bool {
  const other = rivals.layer;
  const buckets = rivals.buckets;
  const all = buckets.sorted.count;
  if (all <= CROWD) return losesAmong(layer, row, rivals, 0, all);
  const radius = get<f32>(layer.particles.column(RADIUS), row);
  const reach = i64(((radius + rivals.largest) * model.circumradius * SLACK) / other.quantum) + 2;
  const x = positionIn(other, layer, 0, row);
  const y = positionIn(other, layer, 1, row);
  const z = positionIn(other, layer, 2, row);

  const home = buckets.at(bucketAlong(buckets, 0, x), bucketAlong(buckets, 1, y), bucketAlong(buckets, 2, z));
  const crowd = get<i32>(buckets.starts, home);
  const crowdEnd = get<i32>(buckets.starts, home + 1);
  if (crowdEnd - crowd > CROWD && losesAmong(layer, row, rivals, crowd, crowdEnd)) return true;

  const left = bucketAlong(buckets, 0, x - reach);
  const right = bucketAlong(buckets, 0, x + reach) + 1;
  const top = bucketAlong(buckets, 1, y - reach);
  const bottom = bucketAlong(buckets, 1, y + reach) + 1;
  const front = bucketAlong(buckets, 2, z - reach);
  const back = bucketAlong(buckets, 2, z + reach) + 1;
  const folded = buckets.mask >= 0;
  if (folded && f64(right - left) * f64(bottom - top) * f64(back - front) > all) {
    return losesAmong(layer, row, rivals, 0, all);
  }
  // Folded, only runs of three buckets are sure to lie together.
  const longest = folded ? 3 : right - left;
  for (let k = front; k < back; k++) {
    for (let j = top; j < bottom; j++) {
      for (let i = left; i < right; i += longest) {
        const run = buckets.starts + 4 * buckets.at(i, j, k);
        if (losesAmong(layer, row, rivals, load<i32>(run), get<i32>(run, min(longest, right - i)))) return true;
      }
    }
  }
  return false;
}

/** Among some sorted rows. Circumscribed balls are compared first, in the coarser layer's quanta. */
// @inline
function losesAmong(layer: Layer, row: i32, rivals: Rivals, from: i32, to: i32): bool {
  const other = rivals.layer;
  const sorted = rivals.buckets.sorted;
  const grains = layer.particles;
  const ownShift = max(other.shift - layer.shift, 0);
  const shift = max(layer.shift - other.shift, 0);
  const toQuanta = splat(f32((model.circumradius * SLACK) / (shift > 0 ? layer.quantum : other.quantum)));
  const ownReach = mulAdd(splat(get<f32>(grains.column(RADIUS), row)), toQuanta, splat(2));
  const x = i32x4.splat(grains.position(0, row) >> ownShift);
  const y = i32x4.splat(grains.position(1, row) >> ownShift);
  const z = i32x4.splat(grains.position(2, row) >> ownShift);
  const indices = sorted.column(INDEX);
  const radii = sorted.column(RADIUS);
  const self = i32x4.splat(other === layer ? row : -1);
  let lost = false;
  for (let at = from; at < to && !lost; at += 4) {
    const dx = difference(i32x4.shr_s(sorted.positions(0, at), shift), x);
    const dy = difference(i32x4.shr_s(sorted.positions(1, at), shift), y);
    const dz = difference(i32x4.shr_s(sorted.positions(2, at), shift), z);
    const near = f32x4.le(squaredNorm(dx, dy, dz), square(mulAdd(get4(radii, at), toQuanta, ownReach)));
    let lanes = i32x4.bitmask(v128.andnot(near, i32x4.eq(get4(indices, at), self)));
    for (; lanes !== 0 && !lost; lanes &= lanes - 1) {
      const otherRow = get<i32>(indices, at + ctz(lanes));
      lost = !beats(layer, row, other, otherRow) && grainsMeet(layer, row, other, otherRow);
    }
  }
  return lost;
}

// @inline
function wordOf(layer: Layer, column: i32, row: i32): u32 {
  return get<u32>(layer.particles.column(column), row);
}

function beats(layer: Layer, row: i32, other: Layer, otherRow: i32): bool {
  if (model.weights === Weights.Equal) return false;
  const radius = get<f32>(layer.particles.column(RADIUS), row);
  const otherRadius = get<f32>(other.particles.column(RADIUS), otherRow);
  if (model.weights === Weights.Radius) return radius > otherRadius;

  if (model.pairwise) drawPair(layer, row, other, otherRow);
  const word = model.pairwise ? get<u32>(pair.column(WORD), 0) : wordOf(layer, WEIGHT, row);
  const otherWord = model.pairwise ? get<u32>(pair.column(WORD), 1) : wordOf(other, WEIGHT, otherRow);
  if (model.weights === Weights.Power) {
    const logRadii = log(f32x4(radius, otherRadius, 1, 1));
    const scores = mulAdd(splat(model.power), logRadii, log(uniform(i32x4(word, otherWord, 0, 0))));
    const lead = f32x4.extract_lane(scores, 0) - f32x4.extract_lane(scores, 1);
    if (lead !== 0) return lead > 0;
  } else if (word !== otherWord) {
    return word > otherWord;
  }
  for (let column = WORD; column < WORD + 4; column++) {
    const own = wordOf(layer, column, row);
    if (own !== wordOf(other, column, otherRow)) return own > wordOf(other, column, otherRow);
  }
  return false;
}

/** Each one's identity is the key of its weight, and the other's the counter. */
function drawPair(layer: Layer, row: i32, other: Layer, otherRow: i32): void {
  for (let k = 0; k < 4; k++) {
    const words = i32x4(wordOf(layer, WORD + k, row), wordOf(other, WORD + k, otherRow), 0, 0);
    v128.store(pair.column(KEY + k), words);
    v128.store(pair.column(WORD + k), i32x4.shuffle(words, words, 1, 0, 2, 3));
  }
  pair.count = 2;
  threefry(pair);
}
