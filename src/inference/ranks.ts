/** The extreme rank length ordering of curves, which gives a Monte Carlo test over all r at once. */

/** For each place in a sorted list, the first and the last place of the items that tie with it. */
function eachTie<T>(
  sorted: T[],
  tie: (a: T, b: T) => boolean,
  visit: (item: T, first: number, last: number) => void,
): void {
  for (let first = 0, last = 0; first < sorted.length; first = ++last) {
    while (last + 1 < sorted.length && tie(sorted[first], sorted[last + 1])) last++;
    for (let k = first; k <= last; k++) visit(sorted[k], first, last);
  }
}

/**
 * For each curve and r, its rank from the nearer end, with ties sharing their mean rank. An undefined value is the
 * least extreme. All curves are treated alike, which is what keeps the test exact.
 */
function twoSidedRanks(curves: Float64Array[]): Float64Array[] {
  const ranks = curves.map((curve) => curve.map(() => curves.length));
  for (let at = 0; at < curves[0].length; at++) {
    const defined = [...curves.keys()].filter((i) => !Number.isNaN(curves[i][at]));
    defined.sort((a, b) => curves[a][at] - curves[b][at]);
    eachTie(
      defined,
      (a, b) => curves[a][at] === curves[b][at],
      (i, first, last) => {
        ranks[i][at] = 1 + Math.min((first + last) / 2, defined.length - 1 - (first + last) / 2);
      },
    );
  }
  return ranks;
}

function compare(a: Float64Array, b: Float64Array): number {
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return a[k] - b[k];
  return 0;
}

/** For each list of ranks, the share of all that are at least as extreme: by their least rank, then the next, and so on. */
function shareAsExtreme(ranks: Float64Array[]): Float64Array {
  const sorted = ranks.map((list) => list.toSorted());
  const shares = new Float64Array(ranks.length);
  eachTie(
    [...sorted.keys()].sort((a, b) => compare(sorted[a], sorted[b])),
    (a, b) => compare(sorted[a], sorted[b]) === 0,
    (i, _, last) => {
      shares[i] = (last + 1) / ranks.length;
    },
  );
  return shares;
}

/** The p-value that each curve would have as the data. */
export function rankPValues(curves: Float64Array[]): Float64Array {
  return shareAsExtreme(twoSidedRanks(curves));
}

/** The same for several statistics together, from each one's own. They weigh alike, whatever their number of r. */
export function jointPValues(pValues: Float64Array[]): Float64Array {
  return shareAsExtreme(Array.from(pValues[0], (_, i) => Float64Array.from(pValues, (own) => own[i])));
}
