/** A single number against a swept value, or against its estimators where there is no sweep. */

import { greatestOf, leastOf } from "../../numerics/lists.ts";
import type { AnyEntry } from "../csv.ts";
import {
  type Axis,
  bandOf,
  type Chart,
  colourOf,
  type Figure,
  GREY,
  INK,
  type Numbers,
  type Series,
} from "../plots/figure.ts";
import { bandCaption, type PoissonOf } from "./curves.ts";
import {
  axisLabel,
  byEstimator,
  estimatorText,
  type Group,
  groupBy,
  isDefined,
  keyText,
  listOf,
  magnitudeOf,
  spread,
  titleOf,
  valueText,
  variantText,
} from "./groups.ts";

const MOST_LINES = 16;

/** Where entries stand along the horizontal axis. */
interface Abscissa {
  axis: Axis;
  /** The entries in order along it, and their places. */
  arrange(entries: AnyEntry[]): { entries: AnyEntry[]; x: Series["x"] };
}

export function sweptAbscissa(all: AnyEntry[], key: string): Abscissa {
  const magnitude = ({ at }: AnyEntry): number => magnitudeOf(key, at?.[key]) ?? Number.NaN;
  const values = all.map(magnitude);
  if (key === "seed" || values.some(Number.isNaN)) {
    const arrange: Abscissa["arrange"] = (entries) => ({
      entries,
      x: entries.map(({ at }) => valueText(key, at?.[key])),
    });
    return { axis: { label: keyText(key) }, arrange };
  }
  const least = leastOf(values);
  const ratio = greatestOf(values) / least;
  return {
    axis:
      key === "window"
        ? { label: "window size (geometric mean of its sides)", log: ratio >= 3 }
        : { label: keyText(key), log: least > 0 && ratio >= 50 },
    arrange(unsorted) {
      const entries = unsorted.toSorted((a, b) => magnitude(a) - magnitude(b));
      return { entries, x: entries.map(magnitude) };
    },
  };
}

function column(entries: AnyEntry[], field: "mean" | "se" | "theory"): Numbers {
  return entries.map((entry) => listOf(entry, entry[field])[0]);
}

/** Dots for the estimates, and lines for theory and the Poisson value. */
function seriesOf(
  entries: AnyEntry[],
  x: Series["x"],
  style: Pick<Series, "label" | "colour">,
  poissonOf: PoissonOf,
): Series[] {
  const [mean, theory, poisson] = [column(entries, "mean"), column(entries, "theory"), entries.map(poissonOf)];
  const rings = x.length === 1;
  const simulated = entries[0].mean !== undefined;
  const series: Series[] = [
    {
      x,
      y: poisson.map((one) => one?.values[0] ?? null),
      label: poisson.find(Boolean)?.label,
      colour: GREY,
      line: "dotted",
      thick: true,
      rings,
    },
    simulated
      ? { x, y: theory, label: "theory", colour: INK, line: "dashed", rings }
      : { x, y: theory, ...style, line: "solid", dots: true },
    { x, y: mean, ...style, dots: true, band: bandOf(mean, column(entries, "se")) },
  ];
  return series.filter(({ y }) => isDefined(y));
}

/** Each estimator is a category. The empty ones at both ends carry the lines across the chart. */
function unsweptChart(entries: AnyEntry[], poissonOf: PoissonOf): Chart {
  const x = ["", ...entries.map(({ estimator }) => estimator ?? "theory"), " "];
  const blank = { ...entries[0], mean: null, se: null };
  const series = seriesOf([blank, ...entries, blank], x, { label: "estimate", colour: colourOf(0, 1) }, poissonOf);
  return { x: { label: entries[0].estimator ? "estimator" : "" }, y: { label: axisLabel(entries[0]) }, series };
}

export function numberFigure({ name, entries }: Group, poissonOf: PoissonOf): Figure {
  const figure = { name, title: titleOf(entries), caption: bandCaption(entries) };
  const keys = Object.keys(entries[0].at ?? {});
  if (keys.length === 0) return { ...figure, panels: [unsweptChart(entries, poissonOf)] };
  const key = keys.find((one) => magnitudeOf(one, entries[0].at?.[one]) !== undefined) ?? keys[0];
  const { axis, arrange } = sweptAbscissa(entries, key);
  // Colour tells the other swept keys apart, and then each estimator has a panel; otherwise it tells the estimators.
  const sets = keys.length > 1 ? byEstimator(entries) : [entries];
  const labelOf = (entry: AnyEntry): string => (keys.length > 1 ? variantText(entry, key) : estimatorText(entry));
  const panels = sets.map((set): Chart => {
    const lines = spread(groupBy(set, labelOf), MOST_LINES).map(arrange);
    return {
      title: sets.length > 1 ? set[0].estimator : undefined,
      x: axis,
      y: { label: axisLabel(set[0]) },
      series: lines.flatMap((line, i) =>
        seriesOf(
          line.entries,
          line.x,
          { label: labelOf(line.entries[0]), colour: colourOf(i, lines.length) },
          poissonOf,
        ),
      ),
    };
  });
  const count = groupBy(sets[0], labelOf).length;
  const omission = count > MOST_LINES ? ` ${MOST_LINES} of the sweep's ${count} lines are shown.` : "";
  return { ...figure, caption: figure.caption + omission, panels };
}
