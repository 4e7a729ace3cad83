/** The capacity functional: the chance that the set hits a body, scaled by r and placed at a probe. */

import type { EstimatorName } from "../../model/statistics.ts";
import type { Body } from "../../model/types.ts";
import { scaled } from "../../numerics/vector.ts";
import { emptySpace } from "../distance/distributions.ts";
import { stepsOf } from "../distance/histogram.ts";
import { type Counter, counter, type EstimatorFactory, rowTerm, type Setting } from "../estimator.ts";
import { type Grid, ROUNDING } from "../grid.ts";
import { type Block, blockOf, innerBlock, overlap, sizeOf, windowBlock } from "./blocks.ts";
import { boxProber, contactsOf, segmentProber } from "./contacts.ts";
import { familyOf } from "./elements.ts";
import { lagsOf } from "./lags.ts";
import { dilate } from "./morphology.ts";
import { Raster } from "./raster.ts";
import { viewOf } from "./view.ts";

/** Each counter here has a row of the probes that hit at each r, and then a row of those that miss. */
interface HitTest {
  key: string;
  r: number[];
  name: EstimatorName;
  setting: Setting;
}

function addHits(tally: Float64Array, index: number, hits: Raster, counted: Block): void {
  const count = hits.count(counted);
  tally[index] += count;
  tally[tally.length / 2 + index] += sizeOf(counted) - count;
}

/** A body that is a list of vectors at each r. */
function finiteHits(bodies: number[][][], { key, r, name, setting }: HitTest): Counter {
  const { queries, lags, reader } = lagsOf(bodies.flat(), setting);
  let taken = 0;
  const groups = bodies.map(({ length }) => {
    taken += length;
    return lags.slice(taken - length, taken);
  });
  const all = windowBlock(setting.grid);
  const counted = groups.map((group) => (name === "minus" ? group.map((lag) => lag.inside).reduce(overlap, all) : all));
  return counter(key, 2 * r.length, queries, (tally, masks, tile) => {
    const block = blockOf(tile);
    const read = reader(masks, tile);
    const hits = new Raster(block);
    groups.forEach((group, i) => {
      hits.words.fill(0);
      for (const lag of group) read(lag, name === "exact" ? block : lag.inside, hits);
      addHits(tally, i, hits, overlap(block, counted[i]));
    });
  });
}

/** The points of a centred segment at each whole pixel along the axis on which it crosses the most. */
function digitalSegment(direction: number[], length: number, { spacing, probes }: Grid): number[][] {
  const rate = Math.max(...direction.map((x, axis) => Math.abs(x) / spacing[axis]));
  const steps = Math.min(Math.floor((rate * length * (1 + ROUNDING)) / 2), Math.max(...probes));
  return Array.from({ length: 2 * steps + 1 }, (_, k) => scaled(direction, (k - steps) / rate));
}

function imageBoxHits(body: Body, { key, r, name, setting }: HitTest): Counter {
  const { grid } = setting;
  const family = familyOf(body, grid.spacing);
  const view = viewOf(family.reach(r[r.length - 1]), true, setting);
  return counter(key, 2 * r.length, [view.query], (tally, [mask], tile) => {
    const [set, block] = [view.raster(mask, tile), blockOf(tile)];
    const hits = new Raster(set.block);
    r.forEach((size, i) => {
      const counted = name === "minus" ? innerBlock(grid, family.halfWidths(size)) : block;
      addHits(tally, i, dilate(set, family.element(size), block, hits), counted);
    });
  });
}

/** For each probe along an axis, the number of r at which it is counted. The blocks are nested. */
function levelsAlong(axis: number, block: Block, counted: Block[]): Int32Array {
  const levels = new Int32Array(block.to[axis] - block.from[axis]);
  counted.forEach(({ from, to }, i) => {
    levels.fill(i + 1, Math.max(0, from[axis] - block.from[axis]), Math.max(0, to[axis] - block.from[axis]));
  });
  return levels;
}

function particleHits(body: Body, direction: number[], { key, r, name, setting }: HitTest): Counter {
  const { grid } = setting;
  const view = name === "raw" ? grid.window : undefined;
  const prober = body.shape === "box" ? boxProber(body.edges, r, view) : segmentProber(direction, r, view);
  const contacts = contactsOf(prober, r, setting);
  const counted = r.map((size) => innerBlock(grid, scaled(prober.halfWidths, name === "minus" ? size : 0)));
  const margin = r[r.length - 1] * Math.max(...prober.halfWidths);
  return counter(key, 2 * r.length, [{ kind: "particles", margin, removed: false }], (tally, [particles], tile) => {
    const block = blockOf(tile);
    const firsts = contacts(particles, tile);
    const [xs, ys, zs] = [0, 1, 2].map((axis) => levelsAlong(axis, block, counted));
    const changes = new Float64Array(r.length + 1);
    let probe = 0;
    for (const z of zs) {
      for (const y of ys) {
        for (let x = 0; x < xs.length; x++) {
          const level = Math.min(xs[x], y, z);
          changes[Math.min(firsts[probe++], level)]++;
          changes[level]--;
        }
      }
    }
    for (let i = 0, hits = 0; i < r.length; i++) {
      hits += changes[i];
      tally[i] += hits;
      tally[r.length + i] += sizeOf(overlap(block, counted[i])) - hits;
    }
  });
}

function hitsOf(body: Body, direction: number[], hitTest: HitTest): Counter {
  const { r, setting } = hitTest;
  if (body.shape === "points") {
    const bodies = r.map((size) => body.points.map((point) => scaled(point, size)));
    return finiteHits(bodies, hitTest);
  }
  if (!setting.image) return particleHits(body, direction, hitTest);
  if (body.shape === "box") return imageBoxHits(body, hitTest);
  const segments = r.map((length) => digitalSegment(direction, length, setting.grid));
  return finiteHits(segments, hitTest);
}

export const capacity: EstimatorFactory = (measure, name, setting) => {
  const { r = [], body, direction = setting.grid.window.map((_, axis) => (axis === 0 ? 1 : 0)) } = measure;
  if (!body || body.shape === "ball") return emptySpace(measure, name, setting);
  const key = `capacity ${name} ${JSON.stringify([body, direction, r])}`;
  const outcomes = hitsOf(body, direction, { key, r, name, setting });
  const [hits, misses] = stepsOf("contact", setting).map((step, row) =>
    rowTerm(outcomes, row * r.length, r.length, step),
  );
  return { terms: [hits, misses], value: (i) => hits.values[i] / (hits.values[i] + misses.values[i]) };
};
