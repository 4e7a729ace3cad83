/** Which of two grains wins, under each rule of thinning. See docs/realisations.md. */

import { log, mulAdd, splat } from "./lanes";
import { get } from "./memory";
import { newBatch, threefry, uniform } from "./random";
import { Layer, model, Weights } from "./scene";
import { KEY, RADIUS, WEIGHT, WORD } from "./table";

const pair = newBatch();

// @inline
function wordOf(layer: Layer, column: i32, row: i32): u32 {
  return get<u32>(layer.particles.column(column), row);
}

export function beats(layer: Layer, row: i32, other: Layer, otherRow: i32): bool {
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
