/** A statistic against r: the estimates with their bands, theory, and the Poisson curve. */

import type { AnyEntry } from "../csv.ts";
import { bandOf, type Chart, colourOf, type Figure, GREY, INK, type Numbers, type Series } from "../plots/figure.ts";
import {
  axisLabel,
  estimatorText,
  type Group,
  groupBy,
  isDefined,
  listOf,
  settingText,
  spread,
  titleOf,
  variantText,
} from "./groups.ts";
import type { PoissonCurve } from "./poisson.ts";

/** With no more values than this, a line between them would suggest more than is known. */
const FEW = 12;
const MOST_CURVES = 12;
const MOST_PANELS = 12;

interface Curve {
  entry: AnyEntry;
  label: string;
  colour: string;
}

export type PoissonOf = (entry: AnyEntry) => PoissonCurve | undefined;

export function curveOf(entry: AnyEntry, y: Numbers, label: string, colour: string): Series {
  const x = entry.r ?? [];
  return { label, colour, x, y, ...(x.length > FEW ? { line: "solid", thick: true } : { dots: true }) };
}

export function bandCaption(entries: AnyEntry[]): string {
  return entries.some(({ se }) => isDefined(se)) ? "Bands and bars are ± 1.96 se, at each value on its own." : "";
}

function estimateSeries({ entry, label, colour }: Curve, lessTheory: boolean): Series[] {
  if (entry.mean === undefined) return [];
  const theory = listOf(entry, entry.theory);
  const y = listOf(entry, entry.mean).map((value, i) => {
    const offset = lessTheory ? theory[i] : 0;
    return value === null || offset === null ? null : value - offset;
  });
  return [{ ...curveOf(entry, y, label, colour), thick: !lessTheory, band: bandOf(y, listOf(entry, entry.se)) }];
}

/** Theory is what a result without estimates is about; beside estimates it is a thin line on top of them. */
function theorySeries({ entry, label, colour }: Curve): Series[] {
  if (!isDefined(entry.theory)) return [];
  const curve = curveOf(entry, listOf(entry, entry.theory), label, colour);
  if (entry.mean === undefined) return [curve];
  return [
    { x: curve.x, y: curve.y, label: "theory", colour: INK, ...(curve.dots ? { rings: true } : { line: "dashed" }) },
  ];
}

/** One grey curve where it serves all; otherwise each takes the colour of the curve that it belongs to. */
function poissonSeries(curves: Curve[], poissonOf: PoissonOf): Series[] {
  const found = curves
    .toSorted((a, b) => (a.entry.r?.at(-1) ?? 0) - (b.entry.r?.at(-1) ?? 0))
    .flatMap(({ entry, colour }) => {
      const poisson = poissonOf(entry);
      return poisson ? [{ ...poisson, colour, x: entry.r ?? [] }] : [];
    });
  const longest = [...new Map(found.map((one) => [one.key, one])).values()];
  const series = longest.map(
    ({ label, x, values: y, colour }): Series => ({
      label,
      x,
      y,
      colour: longest.length > 1 ? colour : GREY,
      thick: longest.length === 1,
      ...(x.length > 1 ? { line: "dotted" } : { rings: true }),
    }),
  );
  // An empty series gives the legend a key in no curve's colour.
  return series.length > 1 ? [{ ...series[0], x: [], y: [], colour: GREY }, ...series] : series;
}

/** The swept key that takes the most values. */
function richestKey(entries: AnyEntry[]): string | undefined {
  const size = (key: string): number => groupBy(entries, (entry) => settingText(key, entry)).length;
  return Object.keys(entries[0].at ?? {}).sort((a, b) => size(b) - size(a))[0];
}

function chartOf(curves: Curve[], poissonOf: PoissonOf, title?: string): Chart {
  const theories = curves[0].entry.at ? curves : curves.slice(0, 1);
  const series = [
    ...curves.flatMap((curve) => estimateSeries(curve, false)),
    ...theories.flatMap(theorySeries),
    ...poissonSeries(theories, poissonOf),
  ];
  return { title, x: { label: "r" }, y: { label: axisLabel(curves[0].entry) }, series };
}

/** Colour tells the estimators apart. In a sweep it tells one key's values, and the rest have a panel each. */
export function curveFigure({ name, entries }: Group, poissonOf: PoissonOf): Figure {
  const key = richestKey(entries);
  const labelOf = (entry: AnyEntry): string => (key ? settingText(key, entry) : estimatorText(entry));
  const panelOf = (entry: AnyEntry): string =>
    key ? [entry.estimator, variantText(entry, key)].filter(Boolean).join(", ") : "";
  const sets = spread(groupBy(entries, panelOf), MOST_PANELS).map((set) =>
    spread(set, MOST_CURVES).map((entry, i, { length }) => ({
      entry,
      label: labelOf(entry),
      colour: colourOf(i, length),
    })),
  );
  const panels = sets.map((set) => chartOf(set, poissonOf, sets.length > 1 ? panelOf(set[0].entry) : undefined));
  // A good simulation lies on the theory's curve, and only the difference shows how close.
  if (sets.length === 1 && entries.some(({ mean, theory }) => isDefined(mean) && isDefined(theory))) {
    const series = sets[0].flatMap((curve) => estimateSeries(curve, true));
    panels.push({ x: { label: "r" }, y: { label: "estimate − theory" }, level: 0, series });
  }
  const shown = sets.flat().length;
  const isSmoothed = entries.some(({ bandwidth, mean, theory }) => bandwidth && isDefined(mean) && isDefined(theory));
  const caption = [
    bandCaption(entries),
    isSmoothed && "The estimates are smoothed over the bandwidth; theory is not.",
    shown < entries.length && `${shown} of the ${entries.length} curves are shown.`,
  ];
  const columns = panels.length > 4 || panels.length === 3 ? 3 : 2;
  return { name, title: titleOf(entries), caption: caption.filter(Boolean).join(" "), panels, columns };
}
