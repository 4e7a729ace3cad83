/** Size distributions by opening and closing (van Lieshout's primer, sections 4 and 6). */

import type { EstimatorName } from "../../model/statistics.ts";
import type { Measure } from "../../model/types.ts";
import { counter, type EstimatorFactory, rowTerm, type Setting, type Term } from "../estimator.ts";
import { blockOf, innerBlock, overlap, sizeOf, widened } from "./blocks.ts";
import { familyOf } from "./elements.ts";
import { hanischSizes } from "./hanisch.ts";
import { Sieve } from "./morphology.ts";
import { Raster } from "./raster.ts";
import { checkSolid, viewOf } from "./view.ts";

const GRID_BIAS = "it is measured on the probe grid, which biases it by an amount that falls with probeSpacing";

/** Of the probes that an estimator counts: those in the closing or opening, those not in it, and those in the set. */
type Coverage = [inside: Term, outside: Term, covered: Term];

/** One counter serves all probes and the inner ones, whose surroundings lie in the window whatever the view. */
function coverage({ r = [], body = { shape: "ball" } }: Measure, name: EstimatorName, setting: Setting): Coverage {
  const { grid, model } = setting;
  const family = familyOf(body, grid.spacing);
  const inner = r.map((size) => innerBlock(grid, family.halfWidths(2 * Math.abs(size))));
  const innerOnly = !model && name === "minus";
  const needed = r.map((size, i) => (innerOnly && sizeOf(inner[i]) === 0 ? 0 : Math.abs(size)));
  const pad = family.reach(Math.max(...needed)).map((count) => 2 * count);
  const view = viewOf(pad, name === "raw", setting);
  const elements = needed.map(family.element);
  const key = `${name === "raw" ? "raw " : ""}sizes ${JSON.stringify(body)} ${r}`;
  const counts = counter(key, 6 * r.length, [view.query], (tally, [mask], tile) => {
    const block = blockOf(tile);
    if (sizeOf(block) === 0) return;
    const set = view.raster(mask, tile);
    const background = r[0] < 0 ? new Raster(set.block).complement(set) : set;
    const sieve = new Sieve(widened(block, pad));
    const covered = set.count(block);
    r.forEach((size, i) => {
      // The opening of a set is the pores of its complement.
      const pores = sieve.pores(size < 0 ? background : set, elements[i], block);
      const all = pores.count(block);
      [block, overlap(block, inner[i])].forEach((part, k) => {
        const probes = sizeOf(part);
        const whole = probes === sizeOf(block);
        const found = whole ? all : pores.count(part);
        tally[3 * k * r.length + i] += size < 0 ? found : probes - found;
        tally[(3 * k + 1) * r.length + i] += size < 0 ? probes - found : found;
        tally[(3 * k + 2) * r.length + i] += whole ? covered : set.count(part);
      });
    });
  });
  const row = (k: number): Term => rowTerm(counts, (name === "minus" ? 3 + k : k) * r.length, r.length);
  return [row(0), row(1), row(2)];
}

export const sizeDistribution: EstimatorFactory = (measure, name, setting) => {
  checkSolid(measure, setting);
  if (name === "hanisch" || name === "hanischScaled") {
    return { ...hanischSizes(measure, name === "hanischScaled", setting), caveat: GRID_BIAS };
  }
  const [inside, outside] = coverage(measure, name, setting);
  return {
    terms: [inside, outside],
    value: (i) => inside.values[i] / (inside.values[i] + outside.values[i]),
    caveat: GRID_BIAS,
  };
};

/** The observations are the uncovered probes, so the covered ones leave both counts. */
export const poreSize: EstimatorFactory = (measure, name, setting) => {
  checkSolid(measure, setting);
  const terms = coverage(measure, name, setting);
  const [inside, outside, covered] = terms.map(({ values }) => values);
  return { terms, value: (i) => (inside[i] - covered[i]) / (inside[i] + outside[i] - covered[i]), caveat: GRID_BIAS };
};
