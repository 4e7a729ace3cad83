/** From parents to the offsets of their daughters, a batch at a time. The formulas are in docs/realisations.md. */

import { add, cbrt, cosTurn, countFrom, log, mul, mulAdd, sinTurn, splat, square, sub } from "./lanes";
import { get, set } from "./memory";
import {
  BATCH_ROWS,
  CLUSTER_STREAM,
  COLUMN,
  DAUGHTER_STREAM,
  drawStream,
  fineUniform,
  K0,
  K1,
  K2,
  K3,
  newBatch,
  threefry,
  uniform,
  W0,
  W1,
  W2,
  W3,
  wordsToTurns,
} from "./random";
import { Component, componentAt, model, Scatter } from "./scene";
import { INDEX, KEY, OFFSET, Table, WORD } from "./table";

const NUMBER = INDEX * COLUMN;
const DX = OFFSET * COLUMN;
const DY = DX + COLUMN;
const DZ = DY + COLUMN;

const choices = newBatch();

/** To be called on a batch of parents before `componentOf`. */
export function chooseComponents(parents: Table): void {
  if (model.componentCount === 1) return;
  choices.count = parents.count;
  memory.copy(choices.column(KEY), parents.column(WORD), 4 * COLUMN);
  drawStream(choices, CLUSTER_STREAM);
}

// @inline
export function componentOf(row: i32): Component {
  return componentAt(model.componentCount === 1 ? 0 : model.choice.draw(get<u32>(choices.data + W3, row)));
}

/** Queues `count` daughters of the parent whose row starts at `parent`. `take` gets the component's batch when it is full. */
// @inline
export function queueDaughters(
  parent: usize,
  count: i32,
  component: Component,
  take: (daughters: Table) => void,
): void {
  const batch = component.batch;
  let done = 0;
  do {
    const rows = min(count - done, BATCH_ROWS - batch.count);
    let at = batch.data + 4 * batch.count;
    let k = 0;
    // Eight rows at a time, wanted or not: most clusters then take one turn, and the branch is foreseen.
    do {
      copyEight(parent, at);
      if (DIM > 1) copyEight(parent + COLUMN, at + COLUMN);
      if (DIM > 2) copyEight(parent + 2 * COLUMN, at + 2 * COLUMN);
      copyEight(parent + W0, at + K0);
      copyEight(parent + W1, at + K1);
      copyEight(parent + W2, at + K2);
      copyEight(parent + W3, at + K3);
      v128.store(at, countFrom(done + k), NUMBER);
      v128.store(at, countFrom(done + k + 4), NUMBER + 16);
      at += 32;
      k += 8;
    } while (k < rows);
    done += rows;
    batch.count += rows;
    if (batch.count === BATCH_ROWS) flushDaughters(component, take);
  } while (done < count);
}

// @inline
function copyEight(from: usize, to: usize): void {
  const word = v128.load32_splat(from);
  v128.store(to, word);
  v128.store(to, word, 16);
}

/** Hands over the queued daughters: each has its parent's position, its identity, and its offset in the study's units. */
export function flushDaughters(component: Component, take: (daughters: Table) => void): void {
  const batch = component.batch;
  const scale = splat(f32(component.scale));
  if (component.scatter === Scatter.Vertices) placeVertices(batch, component);
  if (component.scatter === Scatter.Gaussian && DIM === 3) {
    drawDaughters(batch, 1);
    scatterGaussian(batch, scale);
    memory.copy(batch.data + DZ, batch.data + DX, COLUMN);
  }
  drawDaughters(batch, 0);
  if (component.scatter === Scatter.Gaussian) scatterGaussian(batch, scale);
  else if (component.scatter !== Scatter.Vertices) scatterRound(batch, scale, component.scatter === Scatter.Ball);
  take(batch);
  batch.count = 0;
}

function drawDaughters(batch: Table, second: u32): void {
  for (let at = batch.data, end = at + 4 * batch.count; at < end; at += 16) {
    v128.store(at, v128.load(at, NUMBER), W0);
    v128.store(at, i32x4.splat(second), W1);
    v128.store(at, i32x4.splat(0), W2);
    v128.store(at, i32x4.splat(DAUGHTER_STREAM), W3);
  }
  threefry(batch);
}

function scatterGaussian(batch: Table, sigma: v128): void {
  for (let at = batch.data, end = at + 4 * batch.count; at < end; at += 16) {
    v128.store(at, mul(sigma, f32x4.sqrt(mul(splat(-2), log(fineUniform(v128.load(at, W0)))))), DX);
  }
  pointAround(batch);
}

/** In a ball if `solid`, or else on its sphere. */
function scatterRound(batch: Table, radius: v128, solid: bool): void {
  for (let at = batch.data, end = at + 4 * batch.count; at < end; at += 16) {
    const u = uniform(v128.load(at, W0));
    let length = radius;
    if (DIM === 1) {
      const signed = sub(add(u, u), splat(1));
      length = solid ? mul(radius, signed) : v128.or(radius, v128.and(signed, i32x4.splat(1 << 31)));
    } else if (solid) {
      length = mul(radius, DIM === 2 ? f32x4.sqrt(u) : cbrt(u));
    }
    if (DIM === 3) {
      const v = uniform(v128.load(at, W2));
      v128.store(at, mul(length, sub(add(v, v), splat(1))), DZ);
      // 1 − z² = 4 v (1 − v), without the cancellation at the poles.
      length = mul(add(length, length), f32x4.sqrt(mul(v, sub(splat(1), v))));
    }
    v128.store(at, length, DX);
  }
  if (DIM > 1) pointAround(batch);
}

/** Turns the length in the first offset column by the angle φ. */
function pointAround(batch: Table): void {
  for (let at = batch.data, end = at + 4 * batch.count; at < end; at += 16) {
    const length = v128.load(at, DX);
    const turn = uniform(v128.load(at, W1));
    v128.store(at, mul(length, cosTurn(turn)), DX);
    if (DIM > 1) v128.store(at, mul(length, sinTurn(turn)), DY);
  }
}

function placeVertices(batch: Table, component: Component): void {
  for (let row = 0; row < batch.count; row++) {
    const vertex = component.vertices + 12 * get<i32>(batch.data + NUMBER, row);
    for (let axis = 0; axis < 3; axis++) set<f32>(batch.data + DX + axis * COLUMN, row, get<f32>(vertex, axis));
  }
  if (!component.turned) return;
  drawStream(batch, CLUSTER_STREAM);
  wordsToTurns(batch);
  for (let at = batch.data, end = at + 4 * batch.count; at < end; at += 16) turnOffsets(at);
}

/** v + (2 / |q|²) (w t + u × t), with t = u × v, for the quaternion q = (u, w). */
// @inline
function turnOffsets(at: usize): void {
  const ux = v128.load(at, W0);
  const uy = v128.load(at, W1);
  const uz = v128.load(at, W2);
  const w = v128.load(at, W3);
  const x = v128.load(at, DX);
  const y = v128.load(at, DY);
  const z = v128.load(at, DZ);
  const twice = f32x4.div(splat(2), add(add(square(ux), square(uy)), add(square(uz), square(w))));
  const tx = mul(twice, sub(mul(uy, z), mul(uz, y)));
  const ty = mul(twice, sub(mul(uz, x), mul(ux, z)));
  const tz = mul(twice, sub(mul(ux, y), mul(uy, x)));
  v128.store(at, add(x, mulAdd(w, tx, sub(mul(uy, tz), mul(uz, ty)))), DX);
  v128.store(at, add(y, mulAdd(w, ty, sub(mul(uz, tx), mul(ux, tz)))), DY);
  v128.store(at, add(z, mulAdd(w, tz, sub(mul(ux, ty), mul(uy, tx)))), DZ);
}
