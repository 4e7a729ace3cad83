/** Which grains survive thinning, by radius (Månsson & Rudemo 2001). */

import { type Band, bandsOf } from "../../model/bands.ts";
import { countBelow, sortedDistinct } from "../../numerics/sorted.ts";
import { counter, type EstimatorFactory, ratio, type Setting, type Term, term } from "../estimator.ts";
import { ROUNDING } from "../grid.ts";
import { FATE } from "../queries.ts";
import { liesIn, radiiOf } from "./select.ts";

/** Simulated radii are in single precision, so an atom of their law lies this near its value. */
const SINGLE_ROUNDING = 1e-6;

/** The number of the tile's grains of one fate with a radius in each closed band. */
function grainsIn(bands: Band[], setting: Setting, removed: boolean): (fate: number) => Term {
  const slack = setting.model ? SINGLE_ROUNDING : ROUNDING;
  const widened = bands.map(([from, to]) => [from > 0 ? from * (1 - slack) : -1, to * (1 + slack)]);
  const thresholds = sortedDistinct(widened.flat());
  const ends = widened.map((band) => band.map((end) => countBelow(thresholds, end)));
  const row = thresholds.length + 1;
  const histogram = counter(
    `radii ${thresholds}`,
    removed ? 3 * row : row,
    [{ kind: "particles", margin: 0, removed }],
    (tally, [particles], tile) => {
      const radii = radiiOf(particles);
      for (let i = 0; i < particles.count; i++) {
        if (!liesIn(tile.box, particles, i, setting)) continue;
        tally[particles.fates[i] * row + countBelow(thresholds, radii[i])]++;
      }
    },
  );
  const sums = new Float64Array(row);
  return (fate) =>
    term(histogram, bands.length, (tally, values) => {
      for (let j = 0; j < row; j++) sums[j] = tally[fate * row + j] + (j > 0 ? sums[j - 1] : 0);
      for (let i = 0; i < ends.length; i++) values[i] = sums[ends[i][1]] - sums[ends[i][0]];
    });
}

/** A point that the hard core removed never got a grain, and is no proposal. */
export const retention: EstimatorFactory = (measure, _name, setting) => {
  const bands = bandsOf(setting.model, measure);
  const [kept, lost] = [FATE.survived, FATE.thinned].map(grainsIn(bands, setting, true));
  return { terms: [kept, lost], value: (i) => kept.values[i] / (kept.values[i] + lost.values[i]), bands };
};

export const radiusDistribution: EstimatorFactory = ({ r = [] }, _name, setting) => {
  const survivors = (bands: Band[]): Term => grainsIn(bands, setting, false)(FATE.survived);
  const [within, all] = [survivors(r.map((end) => [0, end])), survivors(r.map(() => [0, Infinity]))];
  return ratio(within, all);
};
