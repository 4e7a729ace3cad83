/** A statistic against r: the estimates with their bands, theory, and the Poisson curve. */

import type { AnyEntry } from "../csv.ts";
import { bandOf, type Chart, colourOf, type Figure, GREY, INK, type Numbers, type Series } from "../plots/figure.ts";
import {
  axisLabel,
  byEstimator,
  byVariant,
  type Group,
  isDefined,
  listOf,
  spread,
  titleOf,
  variantText,
} from "./groups.ts";
import type { PoissonCurve } from "./poisson.ts";

/** With no more values than this, a line between them would suggest more than is known. */
const FEW = 12;
const MOST_VARIANTS = 16;

export type PoissonOf = (entry: AnyEntry) => PoissonCurve | undefined;

export function curveOf(entry: AnyEntry, y: Numbers, label: string, colour: string): Series {
  const x = entry.r ?? [];
  return { label, colour, x, y, ...(x.length > FEW ? { line: "solid", thick: true } : { dots: true }) };
}

export function bandCaption(entries: AnyEntry[]): string {
  return entries.some(({ se }) => isDefined(se)) ? "Bands and bars are ± 1.96 se, at each value on its own." : "";
}

function estimateSeries(entry: AnyEntry, label: string, colour: string, less?: Numbers): Series {
  const y = listOf(entry, entry.mean).map((value, i) => {
    const offset = less ? less[i] : 0;
    return value === null || offset === null ? null : value - offset;
  });
  return { ...curveOf(entry, y, label, colour), band: bandOf(y, listOf(entry, entry.se)) };
}

/** Theory is what a result without estimates is about; beside estimates it is a thin line on top of them. */
function theorySeries(entry: AnyEntry, label: string, colour: string): Series[] {
  if (!isDefined(entry.theory)) return [];
  const curve = curveOf(entry, listOf(entry, entry.theory), label, colour);
  if (entry.mean === undefined) return [curve];
  const isLone = curve.x.length === 1;
  return [{ ...curve, label: "theory", colour: INK, line: "dashed", thick: false, dots: isLone }];
}

function poissonSeries(entries: AnyEntry[], poissonOf: PoissonOf): Series[] {
  const curves = entries.flatMap((entry): Series[] => {
    const curve = poissonOf(entry);
    const x = entry.r ?? [];
    return curve
      ? [{ label: curve.label, x, y: curve.values, colour: GREY, line: "dotted", thick: true, dots: x.length === 1 }]
      : [];
  });
  return [...new Map(curves.map((curve) => [JSON.stringify([curve.x, curve.y]), curve])).values()];
}

export function curveFigure({ name, entries }: Group, poissonOf: PoissonOf): Figure {
  const all = byVariant(entries);
  const variants = spread(all, MOST_VARIANTS);
  const isSwept = all.length > 1;
  // Colour tells the points of a sweep apart, and then each estimator has a panel; otherwise it tells the estimators.
  const sets = isSwept ? byEstimator(variants.flat()) : variants;
  const labelOf = (entry: AnyEntry): string => (isSwept ? variantText(entry) : (entry.estimator ?? "theory"));
  const estimates = (set: AnyEntry[], residual: boolean): Series[] =>
    set.flatMap((entry, i) => {
      if (entry.mean === undefined) return [];
      return [
        estimateSeries(
          entry,
          labelOf(entry),
          colourOf(i, set.length),
          residual ? listOf(entry, entry.theory) : undefined,
        ),
      ];
    });
  const poisson = poissonSeries(
    variants.map(([entry]) => entry),
    poissonOf,
  );
  const panels = sets.map((set): Chart => {
    const theory = (isSwept ? set : set.slice(0, 1)).flatMap((entry, i) =>
      theorySeries(entry, labelOf(entry), colourOf(i, set.length)),
    );
    return {
      title: isSwept && sets.length > 1 ? set[0].estimator : undefined,
      x: { label: "r" },
      y: { label: axisLabel(set[0]) },
      series: [...estimates(set, false), ...theory, ...poisson],
    };
  });
  // A good simulation lies on the theory's curve, and only the difference shows how close.
  if (sets.length === 1 && sets[0].some(({ mean, theory }) => isDefined(mean) && isDefined(theory))) {
    const series = estimates(sets[0], true).map((one) => ({ ...one, thick: false }));
    panels.push({ x: { label: "r" }, y: { label: "estimate − theory" }, level: 0, series });
  }
  const caption = [
    bandCaption(entries),
    entries.some(({ bandwidth, mean }) => bandwidth && mean !== undefined)
      ? "The estimates are smoothed over the bandwidth; theory is not."
      : "",
    variants.length < all.length ? `${variants.length} of the sweep's ${all.length} points are shown.` : "",
  ];
  return {
    name,
    title: titleOf(entries),
    caption: caption.join(" ").trim(),
    panels,
    columns: panels.length > 4 || panels.length === 3 ? 3 : 2,
  };
}
