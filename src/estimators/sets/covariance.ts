/** The covariance and the variogram of a random set (van Lieshout's primer, sections 3 and 6). */

import { scaled } from "../../numerics/vector.ts";
import { counter, type EstimatorFactory, entryTerm, rowTerm } from "../estimator.ts";
import { blockOf, overlap, sizeOf } from "./blocks.ts";
import { lagsOf } from "./lags.ts";
import { Raster } from "./raster.ts";
import { checkSolid } from "./view.ts";

/** A function of the chance that a probe is covered, and of the chance that it and its moved copy both are. */
function twoPoint(formula: (one: number, both: number) => number): EstimatorFactory {
  return (measure, name, setting) => {
    const { r = [], direction } = measure;
    checkSolid(measure, setting);
    const unit = direction ?? setting.grid.window.map((_, axis) => (axis === 0 ? 1 : 0));
    const vectors = [0, ...r].map((length) => scaled(unit, length));
    const { queries, lags, reader } = lagsOf(vectors, setting);
    const count = r.length;
    // Rows: both covered; the same within the window; the pairs within the window. Then the covered probes, and all.
    const counts = counter(`two points ${vectors}`, 3 * count + 2, queries, (tally, masks, tile) => {
      const block = blockOf(tile);
      const read = reader(masks, tile);
      const [set, moved] = [read(lags[0], block, new Raster(block)), new Raster(block)];
      lags.slice(1).forEach((lag, i) => {
        moved.words.fill(0);
        const both = read(lag, block, moved).count(block, set);
        const pairs = sizeOf(overlap(block, lag.inside));
        tally[i] += both;
        tally[count + i] += pairs === sizeOf(block) ? both : moved.count(lag.inside, set);
        tally[2 * count + i] += pairs;
      });
      tally[3 * count] += set.count(block);
      tally[3 * count + 1] += sizeOf(block);
    });
    const [covered, probes] = [0, 1].map((k) => entryTerm(counts, 3 * count + k, count));
    const both = rowTerm(counts, name === "exact" ? 0 : count, count);
    const pairs = name === "minus" ? rowTerm(counts, 2 * count, count) : probes;
    return {
      terms: [...new Set([both, pairs, covered, probes])],
      value: (i) => formula(covered.values[i] / probes.values[i], both.values[i] / pairs.values[i]),
    };
  };
}

export const covariance = twoPoint((one, both) => both - one * one);

export const variogram = twoPoint((one, both) => one - both);
