/** Each particle's grain: its radius, its weight and its turn. */

import { greater, mulAdd, splat } from "./lanes";
import { fill, get, get4, set, set4 } from "./memory";
import {
  BATCH_ROWS,
  drawStream,
  MARKS_STREAM,
  newBatch,
  TURN_STREAM,
  uniform,
  W0,
  W1,
  W2,
  wordsToTurns,
} from "./random";
import { Layer, model, Weights } from "./scene";
import { IDENTITY, KEY, RADIUS, Table, TURN, WEIGHT, WORD } from "./table";

const batch = newBatch();

/** The columns that the model's grains need. */
export function markColumns(): u32 {
  let columns: u32 = 1 << RADIUS;
  if (model.commonRadius < 0) columns |= IDENTITY;
  if (model.turned) columns |= IDENTITY | (15 << TURN);
  if (model.weights >= Weights.Uniform) columns |= IDENTITY | (model.pairwise ? 0 : 1 << WEIGHT);
  return columns;
}

export function drawMarks(layer: Layer, particles: Table): void {
  const random = model.commonRadius < 0;
  if (!random) fill(particles.column(RADIUS), particles.count, splat(f32(model.commonRadius)));
  if (!random && !particles.has(WEIGHT) && !model.turned) return;
  for (let first = 0; first < particles.count; first += BATCH_ROWS) {
    batch.count = min(BATCH_ROWS, particles.count - first);
    for (let k = 0; k < 4; k++) copyRows(particles.column(WORD + k) + 4 * first, batch.column(KEY + k));
    if (random || particles.has(WEIGHT)) drawStream(batch, MARKS_STREAM);
    if (random) drawRadii(layer, particles.column(RADIUS) + 4 * first);
    if (particles.has(WEIGHT)) copyRows(batch.column(WORD + 3), particles.column(WEIGHT) + 4 * first);
    if (model.turned) {
      drawStream(batch, TURN_STREAM);
      wordsToTurns(batch);
      for (let k = 0; k < 4; k++) copyRows(batch.column(WORD + k), particles.column(TURN + k) + 4 * first);
    }
  }
}

function copyRows(from: usize, to: usize): void {
  for (let row = 0; row < batch.count; row += 4) set4(to, row, get4(from, row));
}

function drawRadii(layer: Layer, radii: usize): void {
  const segments = layer.segments;
  for (let row = 0; row < batch.count; row++) {
    const high = get<u32>(batch.data + W0, row);
    let segment = segments.draw(high);
    // The high words decide, but for the thresholds that share this one.
    while (
      segment > 0 &&
      get<u32>(segments.thresholds, segment - 1) === high &&
      get<u32>(layer.lowWords, segment - 1) > get<u32>(batch.data + W1, row)
    ) {
      segment--;
    }
    const cubic = layer.cubics + 16 * segment;
    const v = uniform(v128.load32_splat(batch.data + 4 * row, W2));
    const upper = mulAdd(
      mulAdd(v128.load32_splat(cubic, 12), v, v128.load32_splat(cubic, 8)),
      v,
      v128.load32_splat(cubic, 4),
    );
    set<f32>(radii, row, f32x4.extract_lane(greater(mulAdd(upper, v, v128.load32_splat(cubic)), splat(0)), 0));
  }
}
