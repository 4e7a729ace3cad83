/**
 * The Hanisch-style estimator of the size distribution (van Lieshout's primer, Theorem 2). A probe's size η is the least
 * r whose closing covers it. Closings by digital balls are not quite nested, so every distinct element is tried in turn.
 */

import { sidesOf, volumeOf } from "../../model/box.ts";
import { RunError } from "../../model/errors.ts";
import { distributionOf } from "../../model/laws.ts";
import { contactDistance } from "../../model/scales.ts";
import type { Measure } from "../../model/types.ts";
import { product } from "../../numerics/lists.ts";
import { countBelow } from "../../numerics/sorted.ts";
import { counter, type Estimator, entryTerm, type Setting, term } from "../estimator.ts";
import { ROUNDING } from "../grid.ts";
import { type Block, blockOf, innerBlock, overlap, sizeOf, widened, windowBlock } from "./blocks.ts";
import { type Element, type Family, familyOf } from "./elements.ts";
import { Sieve } from "./morphology.ts";
import { Raster } from "./raster.ts";
import { viewOf } from "./view.ts";

/** A void in which this many germs are expected has no chance to turn up, even if that count is rough. */
const VOID_EXPONENT = 60;
/** Cox germs are taken at this quantile of their intensity. */
const SPARSE_REPLICATE = 1e-6;

/** One size of the element. The window shows whether η is this size at the `inner` probes. */
interface Step {
  size: number;
  element: Element;
  inner: Block;
  weight: number;
}

/** The largest size that the window can show anywhere. */
function largestVisible(family: Family, { grid }: Setting): number {
  const halves = family.halfWidths(1);
  return Math.min(...sidesOf(grid.window).map((side, axis) => side / (4 * halves[axis])));
}

/** A size that no void of the model should have. For a thin body, a void is long for the same volume. */
function largestVoid(family: Family, { grid, model }: Setting): number {
  if (!model) return Infinity;
  const halves = family.halfWidths(1).filter((half) => half > 0);
  const sparsest = { ...model, intensity: distributionOf(model.intensity).quantile(SPARSE_REPLICATE) };
  const radius =
    halves.length < model.dim
      ? VOID_EXPONENT * contactDistance(sparsest) * model.dim
      : contactDistance(sparsest, VOID_EXPONENT);
  return (radius + 2 * grid.spacing[0]) / Math.min(...halves);
}

/** Steps are made as they are needed, since most sets are closed long before the last. */
function ladder(family: Family, largest: number, scaled: boolean, { grid }: Setting): (k: number) => Step | undefined {
  const sizes = family.steps(largest);
  const steps: Step[] = [];
  return (k) => {
    if (k >= steps.length && k < sizes.length) {
      const margins = family.halfWidths(2 * sizes[k]);
      const inner = innerBlock(grid, margins);
      const eroded = product(sidesOf(grid.window).map((side, axis) => side - 2 * margins[axis]));
      const weight = scaled ? volumeOf(grid.window) / Math.max(0, eroded) : product(grid.probes) / sizeOf(inner);
      steps.push({ size: sizes[k], element: family.element(sizes[k]), inner, weight });
    }
    return steps[k];
  };
}

/** Visits each step with the number of probes seen to have that size. Returns whether the steps ran out before the probes. */
function climb(
  set: Raster,
  block: Block,
  stepAt: (k: number) => Step | undefined,
  visit: (step: Step, count: number) => void,
): boolean {
  const sieve = new Sieve(set.block);
  const open = new Raster(set.block).complement();
  for (let k = 0, probes = -1, left = 0; ; k++) {
    const step = stepAt(k);
    if (!step) return true;
    const target = overlap(block, step.inner);
    // The targets are nested, so one of the same size is the same.
    const before = sizeOf(target) === probes ? left : open.count(target);
    if (before === 0) return false;
    probes = sizeOf(target);
    left = open.intersect(sieve.pores(set, step.element, target)).count(target);
    if (left < before) visit(step, before - left);
    if (left === 0) return false;
  }
}

export function hanischSizes(measure: Measure, scaled: boolean, setting: Setting): Estimator {
  const { r = [], body = { shape: "ball" } } = measure;
  const { grid, model } = setting;
  const family = familyOf(body, grid.spacing);
  const visible = largestVisible(family, setting);
  const asked = Math.max(0, ...r);
  const largest = Math.min(visible, scaled ? Math.max(asked, largestVoid(family, setting)) : asked);
  const pad = family.reach(largest).map((count) => (model ? 2 * count : 0));
  const view = viewOf(pad, true, setting);
  const stepAt = ladder(family, largest, scaled, setting);
  const key = `${scaled ? "scaled " : ""}Hanisch sizes ${JSON.stringify(body)} ${r}`;
  const weights = counter(key, r.length + 2, [view.query], (tally, [mask], tile) => {
    const block = blockOf(tile);
    const set = view.raster(mask, tile, overlap(widened(block, pad), windowBlock(grid)));
    const unfinished = climb(set, block, stepAt, ({ size, weight }, count) => {
      tally[countBelow(r, size / (1 + ROUNDING))] += weight * count;
      if (scaled) tally[r.length + 1] += weight * count;
    });
    if (!scaled) tally[r.length + 1] += sizeOf(block);
    else if (unfinished && largest < visible) {
      throw new RunError(
        `hanischScaled needs the size of every void, and one is larger than r = ${largest.toPrecision(3)}. Ask for a larger r as well, or use hanisch.`,
      );
    }
  });
  const defined = r.map((size) => size >= 0 && sizeOf(innerBlock(grid, family.halfWidths(2 * size))) > 0);
  const within = term(weights, r.length, (tally, values) => {
    for (let i = 0; i < r.length; i++) values[i] = tally[i] + (i > 0 ? values[i - 1] : 0);
  });
  const total = entryTerm(weights, r.length + 1, r.length);
  return { terms: [within, total], value: (i) => (defined[i] ? within.values[i] / total.values[i] : NaN) };
}
